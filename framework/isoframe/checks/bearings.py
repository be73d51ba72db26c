"""Uplift, displacement capacity and stability of each bearing, under the code's load combinations."""

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from isoframe.analysis.demands.quantities import worse
from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.checks.check import ALLOWED, HISTORY_GOVERNS, SLIDER_LIFTS, Check, worked, worst_of_many
from isoframe.checks.forces.isolated import Design
from isoframe.checks.kinds import check_of
from isoframe.checks.stability import BearingStability, stabilities, tensile_stress
from isoframe.codes.code import Code
from isoframe.codes.nch2745.formulas import rollout
from isoframe.elements.links.viscous import ViscousDamper


def bearing_checks(analysed: AnalysisResults, design: Design) -> Iterator[Check]:
    prepared, isolation = analysed.prepared, analysed.prepared.file.isolation
    allowed = ALLOWED if isolation and isolation.allow_tension else None
    for procedure in design.governing:
        yield from _uplift(prepared, design, procedure, allowed)
    if check := check_of(prepared.code, "displacement_capacity"):
        yield capacity_check(prepared, check, design.d_tm)
    yield from _strokes(prepared, design)
    for check in _of_rubber(prepared, design):
        yield check.waived(allowed) if check.id == "rollout" else check


def _uplift(prepared: PreparedModel, design: Design, procedure: str, allowed: str | None) -> Iterator[Check]:
    outcomes = {bound: each.bearings for bound, each in design.of(procedure).items()}
    bearings, slides = prepared.structure.mesh.bearings, prepared.structure.slides
    demands = reduce(worse, (each.demands for each in outcomes.values()))
    if procedure == "history" and slides.any() and (check := check_of(prepared.code, "lift_off", procedure)):
        yield worst_of_many(
            check.at_most(demands.uplift[index], 0.0, "m").noting(f"bearing {bearings[index].name}")
            for index in np.flatnonzero(slides)
        ).waived(allowed)
        if slides.all():
            return
    if not (check := check_of(prepared.code, "uplift", procedure)):
        return
    tension, bound = max((each.peak_response.tension, bound) for bound, each in outcomes.items())
    worst, pulled = int(outcomes[bound].demands.tension.argmax()), demands.tension > 0
    gravity = float(prepared.bound_models[bound].loads.minimum[worst])
    count = f"; {pulled.sum()} of {len(bearings)} fail" * bool(pulled.any())
    judged = check.at_least(0.0 - tension, 0.0, "kN", worked("{} kN − {} kN", gravity, gravity + tension))
    judged = judged.noting(f"bearing {bearings[worst].name}, {bound} bound{count}")
    if not (allowed and (pulled & slides).any()):
        yield judged.waived(allowed)
    elif "history" in design.governing:
        yield judged.not_applicable(HISTORY_GOVERNS)
    else:
        yield judged.needs(SLIDER_LIFTS)


def capacity_check(prepared: PreparedModel, check: Check, displacement: float) -> Check:
    """Rubber is held to its shear strain and to any `capacity`, and a slider to its `capacity`."""
    checks = []
    for bearing, slides in zip(prepared.structure.mesh.bearings, prepared.structure.slides, strict=True):
        name, device = bearing.type.name, bearing.type.device
        by_strain = prepared.code["shear_strain"] * device.rubber.rubber_height if device.rubber else None
        judged = check
        if capacity := min(filter(None, (device.displacement_capacity, by_strain)), default=None):
            judged = check.at_most(displacement, capacity, "m").noting(f"bearing type {name}")
        if judged.status != "fail" and not (capacity if slides else by_strain):
            judged = judged.needs(f"isolation.devices.{name}.{'capacity' if slides else 'geometry'}")
        checks.append(judged)
    return worst_of_many(checks)


def _strokes(prepared: PreparedModel, design: Design) -> Iterator[Check]:
    """Where the bearings' displacement is raised to its minimum, the dampers beside them go with it."""
    if not (check := check_of(prepared.code, "damper_stroke")):
        return
    raised, checks = max(design.d_tm / design.peak_response.bearing_displacement, 1.0), []
    for link, analysed in zip(prepared.structure.mesh.links, design.demands.link_deformation, strict=True):
        if not isinstance(damper := link.type.device, ViscousDamper):
            continue
        factor = raised if link.level == 0 else 1.0
        if damper.capacity:
            working = worked("{}·{}", factor, analysed) if factor > 1 else ""
            judged = check.at_most(factor * analysed, damper.capacity, "m", working)
            checks.append(judged.noting(f"damper {link.name}"))
        else:
            checks.append(check.needs(f"the capacity of {link.type.name}"))
    if checks:
        yield worst_of_many(checks)


def _of_rubber(prepared: PreparedModel, design: Design) -> Iterator[Check]:
    bearings, known = prepared.structure.mesh.bearings, stabilities(prepared, design)
    unknown = [
        bearing.type.name
        for bearing, slides in zip(bearings, prepared.structure.slides, strict=True)
        if not (slides or bearing.type.device.rubber)
    ]
    laws = dict(
        zip((each.name for each in bearings), prepared.static["upper"].bearings.devices.bearings, strict=True)
    )

    def rolls_out(check: Check, _: Code, each: BearingStability) -> Check:
        k_eff, sizes = laws[each.bearing.name].force(design.d_tm) / design.d_tm, each.geometry
        reach = rollout(sizes.diameter, sizes.overall_height, k_eff, -each.tension)
        working = worked(
            "{}/(1 + {} kN/m·{}/{} kN)", sizes.diameter, k_eff, sizes.overall_height, -each.tension
        )
        return check.at_least(reach, design.d_tm, "m", working if reach else "")

    judges: dict[str, Callable[[Check, Code, BearingStability], Check]] = {
        "tension_stress": _cavitates,
        "buckling_at_rest": _buckles_at_rest,
        "buckling_displaced": _buckles_displaced,
        "total_strain": _tears,
        "rollout": rolls_out,
    }
    for name, judge in judges.items():
        if (known or unknown) and (check := check_of(prepared.code, name)):
            judged = [(judge(check, prepared.code, each), each.bearing.name) for each in known]
            yield worst_of_many(
                [
                    *(each.noting(each.note or f"bearing {bearing}") for each, bearing in judged),
                    *(check.needs(f"isolation.devices.{each}.geometry") for each in sorted(unknown)),
                ]
            )


def _cavitates(check: Check, code: Code, each: BearingStability) -> Check:
    geometry, multiple = each.geometry, code["cavitation"]
    return check.at_most(
        tensile_stress(geometry, each.tension),
        multiple * geometry.shear_modulus,
        "kPa",
        worked("{} kN/{}", max(each.tension, 0.0), geometry.rubber_area),
        worked("{}·{} kPa", multiple, geometry.shear_modulus),
    )


def _buckles_at_rest(check: Check, code: Code, each: BearingStability) -> Check:
    working = worked("{} kN/{} kN", each.p_cr_at_rest, each.mean_load)
    return check.at_least(each.factor_at_rest, code["buckling_at_rest"], working=working)


def _buckles_displaced(check: Check, code: Code, each: BearingStability) -> Check:
    working = worked("{} kN/{} kN", each.p_cr_displaced, each.p_max)
    return check.above(each.factor_displaced, code["buckling_displaced"], working=working)


def _tears(check: Check, code: Code, each: BearingStability) -> Check:
    if not each.overlap:
        return check.not_applicable(f"bearing {each.bearing.name} is displaced beyond its own diameter")
    working = worked("{} + {} + 0.5·{}", each.gamma_d, each.gamma_c, each.gamma_theta)
    return check.at_most(each.total_strain, code["total_strain"], working=working)
