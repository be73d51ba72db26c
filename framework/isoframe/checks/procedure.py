"""Whether the code allows the procedures that were run on an isolated building."""

from collections.abc import Iterator

from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.checks.bearings import capacity_check
from isoframe.checks.check import (
    DYNAMIC_REQUIRED,
    HISTORY_REQUIRED,
    SUPERSEDED,
    Check,
    governing,
    worked,
)
from isoframe.checks.common import none_of, plane_dampers
from isoframe.checks.forces.isolated import Design
from isoframe.checks.kinds import check_of


def procedure_checks(analysed: AnalysisResults, design: Design) -> Iterator[Check]:
    """`linear` conditions bind the static and the spectrum procedure, and `static` ones the first alone."""
    prepared, dynamic = analysed.prepared, analysed.dynamic
    excuses = {
        "linear": HISTORY_REQUIRED if "history" in dynamic else None,
        "static": DYNAMIC_REQUIRED if dynamic else None,
    }
    for which, excuse in excuses.items():
        for check in _conditions(prepared, design, which):
            needless = excuse and check.status == "not_checked"
            yield check.not_applicable(SUPERSEDED) if needless else check.waived(excuse)


def admits_the_spectrum(prepared: PreparedModel, design: Design) -> bool:
    return all(
        check.status in ("pass", "not_applicable") for check in _conditions(prepared, design, "linear")
    )


def _conditions(prepared: PreparedModel, design: Design, which: str) -> list[Check]:
    return [*_of_the_building(prepared, design, which), *_of_the_bearings(prepared, which)]


def _of_the_building(prepared: PreparedModel, design: Design, which: str) -> Iterator[Check]:
    building, code = prepared.structure.building, prepared.static["nominal"].code
    if check := check_of(code, f"{which}_site"):
        allowed, site = code.site_allows(which)
        yield check.needs(site) if allowed is None else check.at_least(allowed, 1, working=f"f({site})")
    if which == "static" and (check := check_of(code, "static_fault_distance")):
        if code.fault_distance is None:
            yield check.needs("site.fault_distance")
        else:
            yield check.above(code.fault_distance, code["fault_distance"], "m")
    seated = design.peak_response.uplift <= 0 and prepared.structure.rises_evenly
    grounded = "no bearing lifts" if code.TALL_WITHOUT_UPLIFT and seated else None
    if check := check_of(code, f"{which}_storeys"):
        yield check.at_most(len(building.levels) - 1, code["most_storeys"]).waived(grounded)
    if check := check_of(code, f"{which}_height"):
        yield check.at_most(round(building.height, 9), code["greatest_height"], "m").waived(grounded)
    if check := check_of(code, f"{which}_regularity"):
        yield none_of(prepared, check, code.counted)


def _of_the_bearings(prepared: PreparedModel, which: str) -> Iterator[Check]:
    code, structure = prepared.code, prepared.structure
    maximum, design = prepared.static.values(), prepared.for_forces.static.values()
    if check := check_of(code, f"{which}_period"):
        yield check.at_most(max(each.t_m for each in maximum), code["longest_period"], "s")
    if check := check_of(code, f"{which}_damping"):
        yield check.at_most(max(each.bearings.damping for each in maximum), code["greatest_damping"])
    counts = {
        "dampers": len(plane_dampers(prepared)),
        "sliders": int(structure.slides.sum()),
    }
    for name, count in counts.items():
        if count and (check := check_of(code, f"{which}_{name}")):
            yield check.at_most(count, 0)
    if check := check_of(code, f"{which}_period_ratio"):
        t_m, t_f = min(each.t_m for each in design), max(prepared.fixed_periods)
        yield check.above(t_m / t_f, code["period_separation"], working=worked("{}/{}", t_m, t_f))
    if check := check_of(code, f"{which}_stiffness_ratio"):
        secants = [
            (each.bearings.stiffness, each.bearings.devices.force(0.2 * each.d_m) / (0.2 * each.d_m))
            for each in design
        ]
        yield governing(
            check.above(far / near, code["stiffness_ratio"], working=worked("{} kN/m / {} kN/m", far, near))
            for far, near in secants
        )
    if check := check_of(code, f"{which}_travel"):
        travel = max(*(each.d_m for each in maximum), *(code["travel_factor"] * each.d_tm for each in design))
        yield capacity_check(prepared, check, travel)
