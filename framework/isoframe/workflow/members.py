"""The design of the concrete members and their cost, for a model that asks for it."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from isoframe.codes.e060.materials import FRAME, WALL_SYSTEM, WALL_SYSTEM_SHARE, Rules, Steel
from isoframe.errors import InputError
from isoframe.model.member_schema import Members
from isoframe.model.meshing import mesh_of
from isoframe.model.model import Model
from isoframe.model.resolving import building_of
from isoframe.results.analysed import Analysed
from isoframe.results.findings import Findings
from isoframe.results.members.basis import Basis, why_skipped
from isoframe.results.members.cost import cost_table, device_lines
from isoframe.results.members.earthquake import earthquake_of
from isoframe.results.members.quantities import quantities_of
from isoframe.results.members.schedule import schedule_of
from isoframe.results.members.summary import extended_summary
from isoframe.results.members.tables import design_tables
from isoframe.results.storeys import wall_share
from isoframe.workflow.linear import spectrum_analysis
from isoframe.workflow.subject import eccentricities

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
    if all(why_skipped(mesh, member) for member in mesh.members):
        raise InputError(
            "the building has no concrete beam, column or wall of a shape that is designed", place
        )
    list(device_lines(mesh, members.prices))


def with_members(findings: Findings, analysed: Analysed, members: Members) -> Findings:
    """`findings` must hold the `NEEDED_TABLES` that the building has."""
    with threadpool_limits(1):
        basis = basis_of(findings, analysed, members)
        schedule = schedule_of(basis)
    quantities = quantities_of(basis.mesh, schedule, members.prices)
    tables = design_tables(schedule)
    tables |= {"quantities": quantities, "cost": cost_table(basis.mesh, quantities, members.prices)}
    summary = extended_summary(findings.summary, basis, schedule, tables, members.prices)
    return replace(findings, summary=summary, tables={**findings.tables, **tables})


def basis_of(findings: Findings, analysed: Analysed, members: Members) -> Basis:
    subject, summary, tables = analysed.subject, findings.summary, findings.tables
    design = summary["design" if subject.isolated else "fixed_base"]
    if not np.any([analysed.shaken(each) for each in design["procedures"]], axis=0).all():
        raise InputError(
            "the design of members needs shaking along both axes: "
            "run the spectrum analysis too, or add to analysis.orientations",
            subject.structure.building.model.place("members"),
        )
    bound = "nominal" if subject.isolated else "fixed"
    variant, analysis = subject.variants[bound], spectrum_analysis(subject, bound)
    if analysis.direction_rule == "separate" and "history" in design["procedures"]:
        analysis = replace(analysis, direction_rule="100_30")  # a history shakes both ways at once
    shifts = eccentricities(subject.file.analysis.eccentricity)
    responses = [[analysis.response(variant.bearings, way, shift) for shift in shifts] for way in (0, 1)]
    storeys = tables["design_storeys"]
    first = storeys[(storeys["level"] == 1) & storeys["procedure"].isin(design["procedures"])]
    shears = np.array([first[f"design_shear_{axis}_kN"].max() for axis in "xy"])
    return Basis(
        mesh=variant.structure.mesh,
        tables=tables,
        earthquake=earthquake_of(variant.structure, tables, responses, shears),
        steel=Steel(members.fy, members.cover, members.slab_steel_ratio),
        superstructure=_rules(analysed, design["procedures"]),
        reductions=(design["r_a"],) * 2 if subject.isolated else (design["r_x"], design["r_y"]),
        drift=design["max_drift"],
        displacement=design.get("displacement_m", np.inf),
        d_tm=design.get("d_tm_m", 0.0),
    )


def _rules(analysed: Analysed, procedures: Collection[str]) -> Rules:
    """By the walls' share of the base shear in the weaker direction, whatever system the model declares."""
    subject, shares = analysed.subject, []
    first_storey = subject.structure.base + subject.isolated
    for procedure in procedures:
        shaken = analysed.shaken(procedure)
        outcomes = analysed.isolated_outcomes(procedure) if subject.isolated else analysed.outcomes[procedure]
        shares += [wall_share(each.demands, shaken)[first_storey, shaken].min() for each in outcomes.values()]
    return WALL_SYSTEM if min(shares) >= WALL_SYSTEM_SHARE else FRAME
