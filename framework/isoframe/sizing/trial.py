"""One system under the spectrum analysis of the 3D model, and how near it comes to each check."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from isoframe.analysis.linear.spectrum import MINIMUM_ISOLATION_DAMPING
from isoframe.checks.check import RELATIONS, SLIDER_LIFTS
from isoframe.codes.code import IsolationCode
from isoframe.codes.e031.static import MINIMUM_TORSION_FACTOR
from isoframe.pipeline.run import Request, run_model
from isoframe.results.output import RunOutput
from isoframe.sizing.layout import Layout
from isoframe.sizing.revision import content_of, revised
from isoframe.sizing.systems import BilinearTarget, IsolatorDemand, System

WIDEST_MARGIN = 3.0
LIFT_OFF_SCALE = 0.005
"""The lift-off that counts as a margin of −1, in m."""
UPLIFT_WEIGHT = 0.5
"""So that a nearest miss gives up on uplift, which has other remedies, before any other check."""
_TABLES = ("gravity_bearings", "bearings", "design_bearings", "design_storeys")
_OF_THE_BEARINGS = ("linear_period", "linear_damping")


@dataclass(frozen=True)
class Trial:
    system: System
    shear: float
    period: float
    damping: float
    """Effective, as is `period`: those of the static procedure at nominal properties."""
    duties: tuple[IsolatorDemand, ...]
    margins: Mapping[str, float]
    """By check; negative where it fails."""


def trial_of(layout: Layout, system: System) -> Trial:
    model = layout.fitted(system)
    asked = [bound for bound in model.file.analysis.bounds if bound != "fixed"]
    bounds = ["lower", "upper"] if {"lower", "upper"} <= set(asked) else asked
    model = revised(model, analysis=content_of(model.file.analysis) | {"bounds": bounds})
    output = run_model(model, Request(["spectrum"], jobs=1, tables=_TABLES), lambda *_: None, layout.prepared)
    summary, nominal = output.summary, output.summary["static"]["nominal"]
    shear = max(each[f"base_shear_{axis}_kN"] for each in summary["spectrum"].values() for axis in "xy")
    margins = {
        check: margin
        for check, margin in margins_of(output).items()
        if not _asks_for_histories(check, has_records=bool(model.records))
    }
    shear = summary.get("design", {}).get("v_b_kN", shear)
    return Trial(system, shear, nominal["t_m_s"], nominal["beta"], duties_of(layout, output), margins)


def _asks_for_histories(check: str, *, has_records: bool) -> bool:
    """The conditions on the linear procedures are met by running histories, not by other bearings."""
    return check.startswith("linear_") and (has_records or check not in _OF_THE_BEARINGS)


def margins_of(output: RunOutput) -> dict[str, float]:
    """The logarithm of capacity over demand, also where a limit of the method leaves the check open."""
    margins = {}
    for check in output.summary["checks"]:
        if check["status"] != "not_applicable" and check["relation"] and SLIDER_LIFTS not in check["note"]:
            margin, holds = _margin(check, output), RELATIONS[check["relation"]]
            margins[check["id"]] = (
                max(margin, 0.0) if holds(check["demand"], check["limit"]) else min(margin, -1e-6)
            )
    return margins


def _margin(check: Mapping[str, Any], output: RunOutput) -> float:
    demand, limit, sign = check["demand"], check["limit"], -1 if check["relation"].startswith("<") else 1
    kind, _, procedure = check["id"].rpartition("_")
    if kind == "uplift":
        return UPLIFT_WEIGHT * _held_down(output, procedure)
    if limit <= 0:
        return float(sign * (demand - limit) / (LIFT_OFF_SCALE if kind == "lift_off" else 1.0))
    return float(np.clip(sign * math.log(max(demand / limit, 1e-9)), -WIDEST_MARGIN, WIDEST_MARGIN))


def _held_down(output: RunOutput, procedure: str) -> float:
    """The logarithm of gravity over the earthquake's pull, at the worst bearing."""
    tables = output.tables
    at_the_plane = tables["design_storeys"].query("level == 0 and procedure == @procedure")
    rows = (
        tables["bearings"]
        .merge(at_the_plane, on=["procedure", "bound"])
        .merge(tables["gravity_bearings"], on="bearing")
    )
    pull = rows["member_force_factor"] * (rows["minimum_kN"] - rows["p_min_kN"])
    return math.log((rows["minimum_kN"].clip(lower=1.0) / pull.clip(lower=1.0)).min())


def duties_of(layout: Layout, output: RunOutput) -> tuple[IsolatorDemand, ...]:
    demands = output.tables.get("design_bearings", output.tables["bearings"])
    gravity = output.tables["gravity_bearings"]
    displacement = output.summary.get("design", {}).get("d_tm_m", demands["displacement_m"].max())
    duties = []
    for group in layout.groups:
        own, at_rest = (table[table["bearing"].isin(group.bearings)] for table in (demands, gravity))
        peaks = (
            at_rest["mean_kN"].max(),
            own["p_max_kN"].max(),
            -own["p_min_kN"].min(),
            own["rotation_rad"].max(),
        )
        duties.append(IsolatorDemand(float(displacement), *map(float, peaks)))
    return tuple(duties)


def rigid_displacement(layout: Layout, period: float, damping: float) -> float:
    code = layout.prepared.code
    assert isinstance(code, IsolationCode)
    return code.displacement(period, max(damping, MINIMUM_ISOLATION_DAMPING))


def rough_duties(layout: Layout, aim: BilinearTarget) -> tuple[IsolatorDemand, ...]:
    """Before any analysis: a rigid building's displacement, and gravity with a little for overturning."""
    displacement = 0.3
    for _ in range(10):
        secant = aim.stiffness + aim.strength / displacement
        damping = 2 * aim.strength / (math.pi * secant * displacement)
        displacement = rigid_displacement(layout, BilinearTarget.of(0.0, secant).period, min(damping, 0.3))
    loads, bearings = layout.prepared.bound_models["nominal"].loads, layout.prepared.structure.mesh.bearings
    members = [[each.name in group.bearings for each in bearings] for group in layout.groups]
    total = MINIMUM_TORSION_FACTOR * displacement
    return tuple(
        IsolatorDemand(total, loads.mean[own].max(), 1.1 * loads.maximum[own].max(), 0.0, 0.0)
        for own in members
    )
