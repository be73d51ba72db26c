"""The design of the concrete members and their cost, for a model that asks for it."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from isoframe.analysis.demands.storeys import wall_shear_ratio
from isoframe.analysis.linear.cases import spectrum_analysis
from isoframe.analysis.preparation import eccentricities
from isoframe.analysis.results import AnalysisResults
from isoframe.codes.e060.materials import FRAME, WALL_SYSTEM, WALL_SYSTEM_FRACTION, Rules, Steel
from isoframe.concrete.basis import Basis, why_skipped
from isoframe.concrete.cost import cost_table, device_lines
from isoframe.concrete.earthquake import earthquake_of
from isoframe.concrete.quantities import quantities_of
from isoframe.concrete.schedule import schedule_of
from isoframe.concrete.summary import extended_summary
from isoframe.concrete.tables import design_tables
from isoframe.errors import InputError
from isoframe.model.meshing import mesh_of
from isoframe.readers.modelfile.member_schema import Members
from isoframe.readers.modelfile.model import Model
from isoframe.readers.resolving import building_of
from isoframe.results.output import RunOutput

NEEDED_TABLES = (
    *("gravity_members", "gravity_piers", "gravity_bearings"),
    *("design_members", "design_piers", "design_bearings", "design_storeys"),
)


def members_asked(model: Model, tables: Collection[str] | None) -> Members | None:
    """A run that keeps only some tables, as a trial of the bearings' design does, must name the cost."""
    return model.file.members if tables is None or "cost" in tables else None


def require_designable(model: Model, members: Members, only: Collection[str] | None) -> None:
    """Before any analysis is paid for."""
    file, place = model.file, model.place("members")
    if not file.site.code.startswith("E.030"):
        raise InputError(
            f"E.060 designs for the forces of E.030 and E.031, but site.code is {file.site.code}", place
        )
    if file.system is None:
        raise InputError("the design of members needs `system`, which sets R", place)
    giving_forces = ("static", "spectrum", "history") if file.isolation else ("static", "spectrum")
    if only and set(only).isdisjoint(giving_forces):
        raise InputError(f"the design of members needs one of: {', '.join(giving_forces)}", place)
    if file.isolation and file.analysis.bounds == ("fixed",):
        raise InputError("the design of members needs a bound of the bearings in analysis.bounds", place)
    mesh = mesh_of(building_of(model))
    if all(why_skipped(member) for member in mesh.members):
        raise InputError(
            "the building has no concrete beam, column or wall of a shape that is designed", place
        )
    list(device_lines(mesh, members.prices))


def with_members(output: RunOutput, analysed: AnalysisResults, members: Members) -> RunOutput:
    """`output` must hold the `NEEDED_TABLES` that the building has."""
    with threadpool_limits(1):
        basis = basis_of(output, analysed, members)
        schedule = schedule_of(basis)
    quantities = quantities_of(basis.mesh, schedule, members.prices)
    tables = design_tables(schedule)
    tables |= {"quantities": quantities, "cost": cost_table(basis.mesh, quantities, members.prices)}
    summary = extended_summary(output.summary, basis, schedule, tables, members.prices)
    return replace(output, summary=summary, tables={**output.tables, **tables})


def basis_of(output: RunOutput, analysed: AnalysisResults, members: Members) -> Basis:
    prepared, summary, tables = analysed.prepared, output.summary, output.tables
    design = summary["design" if prepared.isolated else "fixed_base"]
    if not np.any([analysed.is_excited(each) for each in design["procedures"]], axis=0).all():
        raise InputError(
            "the design of members needs shaking along both axes: "
            "run the spectrum analysis too, or add to analysis.orientations",
            prepared.structure.building.place("members"),
        )
    bound = "nominal" if prepared.isolated else "fixed"
    bound_model, analysis = prepared.bound_models[bound], spectrum_analysis(prepared, bound)
    if analysis.direction_rule == "separate" and "history" in design["procedures"]:
        analysis = replace(analysis, direction_rule="100_30")  # a history shakes both ways at once
    shifts = eccentricities(prepared.file.analysis.eccentricity)
    responses = [[analysis.response(bound_model.bearings, way, shift) for shift in shifts] for way in (0, 1)]
    storeys = tables["design_storeys"]
    first = storeys[(storeys["level"] == 1) & storeys["procedure"].isin(design["procedures"])]
    shears = np.array([first[f"design_shear_{axis}_kN"].max() for axis in "xy"])
    return Basis(
        mesh=bound_model.structure.mesh,
        tables=tables,
        earthquake=earthquake_of(bound_model.structure, tables, responses, shears),
        steel=Steel(members.fy, members.cover, members.slab_steel_ratio),
        superstructure=_rules(analysed, design["procedures"]),
        reductions=(design["r_a"],) * 2 if prepared.isolated else (design["r_x"], design["r_y"]),
        drift=design["max_drift"],
        displacement=design.get("displacement_m", np.inf),
        d_tm=design.get("d_tm_m", 0.0),
        system=prepared.file.system,
    )


def _rules(analysed: AnalysisResults, procedures: Collection[str]) -> Rules:
    """By the walls' share of the base shear in the weaker direction, whatever system the model declares."""
    prepared, shares = analysed.prepared, []
    first_storey = prepared.structure.base + prepared.isolated
    for procedure in procedures:
        is_excited = analysed.is_excited(procedure)
        outcomes = (
            analysed.isolated_outcomes(procedure) if prepared.isolated else analysed.outcomes[procedure]
        )
        shares += [
            wall_shear_ratio(each.demands, is_excited)[first_storey, is_excited].min()
            for each in outcomes.values()
        ]
    return WALL_SYSTEM if min(shares) >= WALL_SYSTEM_FRACTION else FRAME
