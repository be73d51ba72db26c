"""The conditions under which the code allows the linear procedures for an isolated building.

A "linear" condition applies to the static and the spectrum procedures, and a "static" one to the first.
"""

from collections.abc import Iterator

from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.checks.bearings import capacity_check
from isoframe.checks.check import DYNAMIC_REQUIRED, HISTORY_REQUIRED, SUPERSEDED, Check, governing, worked
from isoframe.checks.common import irregularity_check
from isoframe.checks.forces.isolated import IsolatedCodeForces
from isoframe.checks.kinds import CheckKind, declare
from isoframe.codes.regularity import TESTS
from isoframe.messages import Message, Quantity, msg


def procedure_checks(results: AnalysisResults, code_forces: IsolatedCodeForces) -> Iterator[Check]:
    """Yield the conditions. One that is not met is waived if the analysis that it calls for was run."""
    prepared, dynamic = results.prepared, results.dynamic
    waivers = {
        "linear": HISTORY_REQUIRED if "history" in dynamic else None,
        "static": DYNAMIC_REQUIRED if dynamic else None,
    }
    for group, waiver in waivers.items():
        for check in _conditions(prepared, code_forces, group):
            is_superseded = waiver and check.status == "not_checked"
            yield check.not_applicable(SUPERSEDED) if is_superseded else check.waived(waiver)


def allows_spectrum_analysis(prepared: PreparedModel, code_forces: IsolatedCodeForces) -> bool:
    """Return whether the building is known to meet every condition of the spectrum procedure."""
    return all(
        check.status in ("pass", "not_applicable") for check in _conditions(prepared, code_forces, "linear")
    )


def _conditions(prepared: PreparedModel, code_forces: IsolatedCodeForces, group: str) -> list[Check]:
    return [*_building_conditions(prepared, code_forces, group), *_isolator_conditions(prepared, group)]


def _declare_both(name: str, title: Message, symbols: str, values: str = "") -> dict[str, CheckKind]:
    return {group: declare(f"{group}_{name}", title, symbols, values) for group in ("linear", "static")}


SITE = {
    "linear": declare("linear_site", msg("Site admits linear procedures (1 = yes)"), "f(Z, S)"),
    "static": declare("static_site", msg("Site admits the static procedure (1 = yes)"), "f(Z, S)"),
}
FAULT_DISTANCE = declare("static_fault_distance", msg("Distance to active faults"), "d", "fault_distance")
STOREYS = _declare_both("storeys", msg("Storeys over the base level"), "N", "most_storeys")
HEIGHT = _declare_both("height", msg("Height over the base level"), "H", "greatest_height")
REGULARITY = _declare_both("regularity", msg("Irregularities"), "n", " ".join(TESTS))


def _building_conditions(
    prepared: PreparedModel, code_forces: IsolatedCodeForces, group: str
) -> Iterator[Check]:
    building, code = prepared.structure.building, prepared.static["nominal"].code
    if check := SITE[group].required_by(code):
        allowed, site = code.site_allows(group)
        yield check.needs(site) if allowed is None else check.at_least(allowed, 1, working=f"f({site})")
    if group == "static" and (check := FAULT_DISTANCE.required_by(code)):
        if code.fault_distance is None:
            yield check.needs("site.fault_distance")
        else:
            yield check.above(code.fault_distance, code["fault_distance"], "m")
    no_uplift = code_forces.peak_response.uplift <= 0 and prepared.structure.rises_evenly
    waiver = msg("no bearing lifts") if code.TALL_WITHOUT_UPLIFT and no_uplift else None
    if check := STOREYS[group].required_by(code):
        yield check.at_most(len(building.levels) - 1, code["most_storeys"]).waived(waiver)
    if check := HEIGHT[group].required_by(code):
        yield check.at_most(round(building.height, 9), code["greatest_height"], "m").waived(waiver)
    if check := REGULARITY[group].required_by(code):
        yield irregularity_check(prepared, check, code.counted_irregularities)


PERIOD = _declare_both("period", msg("Effective period"), "TM", "longest_period")
DAMPING = _declare_both("damping", msg("Effective damping"), "βM", "greatest_damping")
DAMPERS = _declare_both("dampers", msg("Viscous dampers"), "n")
SLIDERS = _declare_both("sliders", msg("Bearings that depend on rate and load"), "n")
PERIOD_RATIO = _declare_both(
    "period_ratio", msg("Effective over fixed-base period"), "TM/Tf", "period_separation"
)
STIFFNESS_RATIO = _declare_both(
    "stiffness_ratio", msg("Stiffness at DM over that at 0.2 DM"), "k(DM)/k(0.2·DM)", "stiffness_ratio"
)
CAPACITY = _declare_both(
    "travel", msg("Displacement of the bearings, against capacity"), "max(DM, f·DTD) <= Dcap", "travel_factor"
)


def _isolator_conditions(prepared: PreparedModel, group: str) -> Iterator[Check]:
    code, structure = prepared.code, prepared.structure
    at_maximum, for_forces = prepared.static.values(), prepared.for_forces.static.values()
    if check := PERIOD[group].required_by(code):
        yield check.at_most(max(each.t_m for each in at_maximum), code["longest_period"], "s")
    if check := DAMPING[group].required_by(code):
        yield check.at_most(max(each.bearings.damping for each in at_maximum), code["greatest_damping"])
    for kinds, count in ((DAMPERS, len(structure.building.plane_dampers)), (SLIDERS, structure.slides.sum())):
        if count and (check := kinds[group].required_by(code)):
            yield check.at_most(int(count), 0)
    if check := PERIOD_RATIO[group].required_by(code):
        t_m, t_f = min(each.t_m for each in for_forces), max(prepared.fixed_periods)
        yield check.above(t_m / t_f, code["period_separation"], working=worked("{}/{}", t_m, t_f))
    if check := STIFFNESS_RATIO[group].required_by(code):
        secants = [
            (each.bearings.stiffness, each.bearings.devices.force(0.2 * each.d_m) / (0.2 * each.d_m))
            for each in for_forces
        ]
        yield governing(
            check.above(
                at_d_m / at_a_fifth,
                code["stiffness_ratio"],
                working=worked("{} / {}", Quantity(at_d_m, "kN/m"), Quantity(at_a_fifth, "kN/m")),
            )
            for at_d_m, at_a_fifth in secants
        )
    if check := CAPACITY[group].required_by(code):
        factored = (code["travel_factor"] * each.d_tm for each in for_forces)
        yield capacity_check(prepared, check, max(*(each.d_m for each in at_maximum), *factored))
