"""The checks of each isolator's uplift, displacement capacity and stability, and of dampers' strokes."""

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from isoframe.analysis.demands.quantities import envelope_of
from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.checks.check import (
    ALLOWED,
    HISTORY_GOVERNS,
    SLIDER_LIFTS,
    Check,
    failure_count,
    worked,
    worst_of_many,
)
from isoframe.checks.forces.isolated import IsolatedCodeForces
from isoframe.checks.kinds import BEARING_LOADS, BOUND_NAMES, ENVELOPE, MODEL_ONLY, CheckKind, declare
from isoframe.checks.response import DTM_VALUES
from isoframe.checks.stability import BearingStability, stabilities, tensile_stress
from isoframe.codes.code import Code
from isoframe.codes.nch2745.formulas import rollout
from isoframe.elements.links.viscous import ViscousDamper
from isoframe.messages import Message, Quantity, joined, msg


def bearing_checks(results: AnalysisResults, code_forces: IsolatedCodeForces) -> Iterator[Check]:
    """Yield the checks of the isolators and dampers, each for the device that governs."""
    prepared, isolation = results.prepared, results.prepared.file.isolation
    allowed = ALLOWED if isolation and isolation.allow_tension else None
    for procedure in code_forces.governing:
        yield from _uplift(prepared, code_forces, procedure, allowed)
    if check := CAPACITY.required_by(prepared.code):
        yield capacity_check(prepared, check, code_forces.d_tm)
    yield from _strokes(prepared, code_forces)
    for check in _rubber_checks(prepared, code_forces):
        yield check.waived(allowed) if check.id == ROLLOUT.id else check


def _bearing(name: str) -> Message:
    return msg("bearing {name}", name=name)


LIFT_OFF = declare("lift_off", msg("Lift-off of sliding bearings"), "uz", "vertical_factor", BEARING_LOADS)
UPLIFT = declare(
    "uplift", msg("No uplift: minimum bearing load"), "Pmin = Pg − PE", "vertical_factor", BEARING_LOADS
)


def _uplift(
    prepared: PreparedModel, code_forces: IsolatedCodeForces, procedure: str, allowed: Message | None
) -> Iterator[Check]:
    procedure_results = {bound: each.bearings for bound, each in code_forces.of(procedure).items()}
    bearings, slides = prepared.structure.mesh.bearings, prepared.structure.slides
    demands = reduce(envelope_of, (each.demands for each in procedure_results.values()))
    if procedure == "history" and slides.any() and (check := LIFT_OFF.required_by(prepared.code, procedure)):
        yield worst_of_many(
            check.at_most(demands.uplift[index], 0.0, "m").noting(_bearing(bearings[index].name))
            for index in np.flatnonzero(slides)
        ).waived(allowed)
        if slides.all():
            return
    if not (check := UPLIFT.required_by(prepared.code, procedure)):
        return
    tension, bound = max((each.peak_response.tension, bound) for bound, each in procedure_results.items())
    worst, in_tension = int(procedure_results[bound].demands.tension.argmax()), demands.tension > 0
    gravity = float(prepared.bound_models[bound].loads.minimum[worst])
    working = worked("{} − {}", Quantity(gravity, "kN"), Quantity(gravity + tension, "kN"))
    place = joined(", ", (_bearing(bearings[worst].name), BOUND_NAMES[bound]))
    evaluated = check.at_least(0.0 - tension, 0.0, "kN", working)
    evaluated = evaluated.noting(place, failure_count(int(in_tension.sum()), len(bearings)))
    if not (allowed and (in_tension & slides).any()):
        yield evaluated.waived(allowed)
    elif "history" in code_forces.governing:
        yield evaluated.not_applicable(HISTORY_GOVERNS)
    else:
        yield evaluated.needs(SLIDER_LIFTS)


CAPACITY = declare(
    "displacement_capacity",
    msg("Total displacement, against capacity"),
    "DTM <= min(Dcap, γ·Hr)",
    f"shear_strain {DTM_VALUES}",
    ENVELOPE,
)


def capacity_check(prepared: PreparedModel, check: Check, displacement: float) -> Check:
    """Evaluate a `displacement`, in m, against each isolator's `capacity` and its rubber's strain limit."""
    checks = []
    for bearing, slides in zip(prepared.structure.mesh.bearings, prepared.structure.slides, strict=True):
        name, device = bearing.type.name, bearing.type.device
        by_strain = prepared.code["shear_strain"] * device.rubber.rubber_height if device.rubber else None
        evaluated = check
        if capacity := min(filter(None, (device.displacement_capacity, by_strain)), default=None):
            evaluated = check.at_most(displacement, capacity, "m").noting(
                msg("bearing type {name}", name=name)
            )
        if evaluated.status != "fail" and not (capacity if slides else by_strain):
            evaluated = evaluated.needs(f"isolation.devices.{name}.{'capacity' if slides else 'geometry'}")
        checks.append(evaluated)
    return worst_of_many(checks)


STROKE = declare("damper_stroke", msg("Damper stroke, against capacity"), "u <= ucap", depends_on=ENVELOPE)


def _strokes(prepared: PreparedModel, code_forces: IsolatedCodeForces) -> Iterator[Check]:
    if not (check := STROKE.required_by(prepared.code)):
        return
    # If the isolators' displacement is raised to its minimum, so is the stroke of the dampers beside them.
    raised, checks = max(code_forces.d_tm / code_forces.peak_response.bearing_displacement, 1.0), []
    for link, stroke in zip(prepared.structure.mesh.links, code_forces.demands.link_deformation, strict=True):
        if not isinstance(damper := link.type.device, ViscousDamper):
            continue
        factor = raised if link.level == 0 else 1.0
        if damper.capacity:
            working = worked("{}·{}", factor, stroke) if factor > 1 else ""
            evaluated = check.at_most(factor * stroke, damper.capacity, "m", working)
            checks.append(evaluated.noting(msg("damper {name}", name=link.name)))
        else:
            checks.append(check.needs(msg("the capacity of {name}", name=link.type.name)))
    if checks:
        yield worst_of_many(checks)


TENSILE_STRESS = declare(
    "tension_stress",
    msg("Tensile stress, against 3G"),
    "−Pmin/A <= 3·G",
    "cavitation vertical_factor",
    ENVELOPE | BEARING_LOADS,
)
BUCKLING_AT_REST = declare(
    "buckling_at_rest",
    msg("Buckling factor, undeformed"),
    "Pcr/P, Pcr = (π/√8)·G·S·(De/Hr)·A",
    "buckling_at_rest",
    MODEL_ONLY,
)
BUCKLING_DISPLACED = declare(
    "buckling_displaced",
    msg("Buckling factor, at DTM under Pmax"),
    "Pcr/Pmax, Pcr = (π/√8)·G·S·(De/Hr)·AR",
    "buckling_displaced vertical_factor",
    ENVELOPE | BEARING_LOADS,
)
TOTAL_STRAIN = declare(
    "total_strain",
    msg("Total shear strain in the rubber"),
    "γD + γC + 0.5·γθ",
    "total_strain rubber_constant vertical_factor",
    ENVELOPE | BEARING_LOADS,
)
ROLLOUT = declare(
    "rollout",
    msg("Rollout displacement, against DTM"),
    "φ/(1 + keff·H/Pmin) >= DTM",
    DTM_VALUES,
    ENVELOPE | BEARING_LOADS,
)


def _rubber_checks(prepared: PreparedModel, code_forces: IsolatedCodeForces) -> Iterator[Check]:
    bearings, known = prepared.structure.mesh.bearings, stabilities(prepared, code_forces)
    unknown = [
        bearing.type.name
        for bearing, slides in zip(bearings, prepared.structure.slides, strict=True)
        if not (slides or bearing.type.device.rubber)
    ]
    laws = dict(
        zip((each.name for each in bearings), prepared.static["upper"].bearings.devices.bearings, strict=True)
    )

    def rollout_check(check: Check, _: Code, each: BearingStability) -> Check:
        k_eff, sizes = laws[each.bearing.name].force(code_forces.d_tm) / code_forces.d_tm, each.geometry
        capacity = rollout(sizes.diameter, sizes.overall_height, k_eff, -each.tension)
        working = worked(
            "{}/(1 + {}·{}/{})",
            sizes.diameter,
            Quantity(k_eff, "kN/m"),
            sizes.overall_height,
            Quantity(-each.tension, "kN"),
        )
        return check.at_least(capacity, code_forces.d_tm, "m", working if capacity else "")

    evaluators: dict[CheckKind, Callable[[Check, Code, BearingStability], Check]] = {
        TENSILE_STRESS: _cavitation,
        BUCKLING_AT_REST: _buckling_at_rest,
        BUCKLING_DISPLACED: _buckling_displaced,
        TOTAL_STRAIN: _total_strain,
        ROLLOUT: rollout_check,
    }
    for kind, evaluate in evaluators.items():
        if (known or unknown) and (check := kind.required_by(prepared.code)):
            evaluated = [(evaluate(check, prepared.code, each), each.bearing.name) for each in known]
            yield worst_of_many(
                [
                    *(each.noting(each.note or _bearing(bearing)) for each, bearing in evaluated),
                    *(check.needs(f"isolation.devices.{each}.geometry") for each in sorted(unknown)),
                ]
            )


def _cavitation(check: Check, code: Code, each: BearingStability) -> Check:
    geometry, multiple = each.geometry, code["cavitation"]
    return check.at_most(
        tensile_stress(geometry, each.tension),
        multiple * geometry.shear_modulus,
        "kPa",
        worked("{}/{}", Quantity(max(each.tension, 0.0), "kN"), geometry.rubber_area),
        worked("{}·{}", multiple, Quantity(geometry.shear_modulus, "kPa")),
    )


def _buckling_at_rest(check: Check, code: Code, each: BearingStability) -> Check:
    working = worked("{}/{}", Quantity(each.p_cr_at_rest, "kN"), Quantity(each.mean_load, "kN"))
    return check.at_least(each.factor_at_rest, code["buckling_at_rest"], working=working)


def _buckling_displaced(check: Check, code: Code, each: BearingStability) -> Check:
    working = worked("{}/{}", Quantity(each.p_cr_displaced, "kN"), Quantity(each.p_max, "kN"))
    return check.above(each.factor_displaced, code["buckling_displaced"], working=working)


def _total_strain(check: Check, code: Code, each: BearingStability) -> Check:
    if not each.overlap:
        return check.not_applicable(
            msg("bearing {name} is displaced beyond its own diameter", name=each.bearing.name)
        )
    working = worked("{} + {} + 0.5·{}", each.gamma_d, each.gamma_c, each.gamma_theta)
    return check.at_most(each.total_strain, code["total_strain"], working=working)
