"""The acceptance criteria of E.031 for tested isolators. Each test is the cycles of one isolator."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import fmean

from isoframe.bearing_tests.cycles import Cycle
from isoframe.bearing_tests.specimen import Specimen, effective_properties, post_yield_stiffness
from isoframe.checks.check import Check
from isoframe.codes.e031 import testing
from isoframe.messages import Message, joined, msg

Tests = Mapping[str, Sequence[Cycle]]
LocatedValues = list[tuple[float, str]]
"""Values, each with where it was found. One that depends on a blank fit is NaN."""

SAME_AMPLITUDE = 0.05
_TITLES = {
    "rising": msg("Minimum slope of the loading curve"),
    "between_specimens": msg("keff, deviation from the mean of the specimens"),
    "stiffness_change": msg("keff, change in the endurance cycles"),
    "damping_loss": msg("Damping, loss in the endurance cycles"),
    "stable": msg("Stable at DTM under the extreme loads"),
    "variation": msg("Variation from cycle to cycle"),
    "mean_kd": msg("Mean kd at DM, deviation from nominal"),
    "mean_energy": msg("Mean energy at DM, deviation from nominal"),
    "least_kd": msg("Minimum kd of a cycle, over the mean"),
    "greatest_kd": msg("Maximum kd of a cycle, over the mean"),
    "least_energy": msg("Minimum energy of a cycle, over the mean"),
    "greatest_energy": msg("Maximum energy of a cycle, over the mean"),
    "k_eff_each": msg("keff, deviation from nominal"),
    "k_eff_all": msg("keff of all, deviation from nominal"),
    "beta_each": msg("Damping, deviation from nominal"),
    "beta_all": msg("Damping of all, deviation from nominal"),
}


def prototype_checks(tests: Tests, specimen: Specimen) -> list[Check]:
    """Return the acceptance checks of the prototype tests of one type of isolator."""

    def at(fraction: float) -> dict[str, list[Cycle]]:
        return _at(tests, fraction * specimen.d_m)

    rising = _check("rising")
    slope, where = min(
        (each.minimum_slope, msg("{name}, cycle {number}", name=name, number=number))
        for name, cycles in tests.items()
        for number, each in enumerate(cycles, 1)
    )
    flat = msg("a flat slider has no slope") if specimen.type.device.kind == "flat_slider" else None
    fractions = (*testing.STEPS, testing.ENDURANCE_STEP)
    endurance = {
        name: each for name, each in at(testing.ENDURANCE_STEP).items() if len(each) >= testing.DYNAMIC_SET
    }
    endurance_needs = msg(
        "{count} or more cycles at {amplitude:.3f} m in each file",
        count=testing.DYNAMIC_SET,
        amplitude=testing.ENDURANCE_STEP * specimen.d_m,
    )
    endurance = endurance if len(endurance) == len(tests) else {}
    return [
        rising.above(slope, 0.0, "kN/m").noting(where).waived(flat),
        *_means_at_d_m(at(1.0) if len(at(1.0)) == len(tests) else {}, specimen),
        *_variation(
            specimen,
            [at(fraction) for fraction in fractions if fraction >= testing.PRODUCTION_STEP],
            endurance,
            endurance_needs,
        ),
        _at_most(
            _check("between_specimens"),
            [each for fraction in fractions for each in _spread(at(fraction), fraction)],
            testing.BETWEEN_SPECIMENS,
            msg("the files of two prototypes, with cycles at a step of the programme"),
        ),
        _at_most(
            _check("stiffness_change"),
            [
                (abs(each.k_eff / cycles[0].k_eff - 1), name)
                for name, cycles in endurance.items()
                for each in cycles
            ],
            testing.DEGRADATION,
            endurance_needs,
        ),
        _at_most(
            _check("damping_loss"),
            [
                (1 - each.beta / cycles[0].beta, name)
                for name, cycles in endurance.items()
                if cycles[0].beta
                for each in cycles
            ],
            testing.DEGRADATION,
            endurance_needs,
        ),
        _check("stable").needs(msg("the laboratory's own observation")),
    ]


def production_checks(tests: Tests, specimen: Specimen) -> Iterator[Check]:
    """Yield the acceptance checks of the production tests, on the last three cycles of each."""
    law, amplitude = specimen.law(), testing.PRODUCTION_STEP * specimen.displacements["lower"]
    last = {
        name: each[-3:]
        for name, each in _at(tests, amplitude).items()
        if len(each) >= testing.PRODUCTION_CYCLES
    }
    last = last if len(last) == len(tests) else {}
    missing = msg(
        "{count} cycles at {amplitude:.3f} m in each file",
        count=testing.PRODUCTION_CYCLES,
        amplitude=amplitude,
    )
    required = testing.production_count(
        specimen.count, flat_slider=specimen.type.device.kind == "flat_slider"
    )
    all_files = msg("the files of {count} bearings", count=required)
    for index, key in enumerate(("k_eff", "beta")):
        each, whole = _check(f"{key}_each"), _check(f"{key}_all")
        if not effective_properties(law, amplitude)[index]:
            yield each.not_applicable(msg("the design counts on none"))
            continue
        ratios = {
            test: fmean(
                getattr(cycle, key) / effective_properties(law, cycle.amplitude)[index] for cycle in cycles
            )
            for test, cycles in last.items()
        }
        yield _at_most(
            each, [(abs(ratio - 1), test) for test, ratio in ratios.items()], testing.PRODUCTION_EACH, missing
        )
        together = [(abs(fmean(ratios.values()) - 1), "")] if len(ratios) >= required else []
        yield _at_most(whole, together, testing.PRODUCTION_SYSTEM, all_files if ratios else missing)


def _check(name: str) -> Check:
    return Check(f"test_{name}", testing.CLAUSE, _TITLES[name])


def _at_most(check: Check, found: LocatedValues, limit: float, missing: Message) -> Check:
    return _judged(
        check, found, missing, lambda known: check.at_most(max(known)[0], limit).noting(max(known)[1])
    )


def _at_least(check: Check, found: LocatedValues, limit: float, missing: Message) -> Check:
    return _judged(
        check, found, missing, lambda known: check.at_least(min(known)[0], limit).noting(min(known)[1])
    )


def _judged(
    check: Check, found: LocatedValues, missing: Message, judge: Callable[[LocatedValues], Check]
) -> Check:
    """Judge the known values. They can fail a check, but cannot pass it while another value is unknown."""
    known = [each for each in found if not math.isnan(each[0])]
    blank = dict.fromkeys(name for value, name in found if math.isnan(value))
    judged = judge(known) if known else check.needs(missing)
    if blank and judged.status != "fail":
        return check.needs(
            msg("a value for each cycle, which {files} does not give", files=joined(", ", blank))
        )
    return judged


def _kd(cycle: Cycle) -> float:
    return cycle.fit.kd if cycle.fit else math.nan


def _over(value: float, reference: float) -> float:
    return value / reference if reference else math.nan


def _at(tests: Tests, amplitude: float) -> dict[str, list[Cycle]]:
    near = {
        name: [each for each in cycles if abs(each.amplitude / amplitude - 1) <= SAME_AMPLITUDE]
        for name, cycles in tests.items()
    }
    return {name: cycles for name, cycles in near.items() if cycles}


def _means_at_d_m(tests: Tests, specimen: Specimen) -> Iterator[Check]:
    law, missing = (
        specimen.law(),
        msg("cycles at DM = {amplitude:.3f} m in each file", amplitude=specimen.d_m),
    )
    properties: dict[str, tuple[Callable[[Cycle], float], Callable[[float], float]]] = {
        "kd": (_kd, lambda amplitude: post_yield_stiffness(law, amplitude)),
        "energy": (lambda cycle: cycle.energy, law.energy_per_cycle),
    }
    for key, (measured, nominal) in properties.items():
        check = _check(f"mean_{key}")
        if nominal(specimen.d_m) <= 0:
            yield check.not_applicable(msg("the design counts on none"))
            continue
        found = [
            (abs(fmean(measured(each) / nominal(each.amplitude) for each in cycles) - 1), name)
            for name, cycles in tests.items()
        ]
        yield _at_most(check, found, testing.MANUFACTURE, missing)


def _variation(
    specimen: Specimen, steps: Sequence[Tests], endurance: Tests, endurance_needs: Message
) -> Iterator[Check]:
    """Check each cycle against the mean of the first three of its specimen at that amplitude."""
    device = specimen.type.device
    ranges = testing.LAMBDA_TVS.get((device.bound_category or "", str(device.bounds)))
    if ranges is None:
        yield _check("variation").needs(msg("bounds of class_I or class_II"))
        return
    stiffnesses = [(name, [_kd(each) for each in cycles]) for step in steps for name, cycles in step.items()]
    energies = [(name, [each.energy for each in cycles]) for name, cycles in endurance.items()]
    wanted = (
        ("kd", stiffnesses, msg("two or more cycles at 0.67, 0.75 or 1 DM")),
        ("energy", energies, endurance_needs),
    )
    for allowed, (key, series, missing) in zip(ranges, wanted, strict=True):
        if allowed is None:
            continue
        found = [
            (_over(value, fmean(values[:3])), name)
            for name, values in series
            if len(values) > 1
            for value in values
        ]
        minimum = _check(f"least_{key}")
        yield _at_least(minimum, found, allowed[0], missing)
        yield _at_most(_check(f"greatest_{key}"), found, allowed[1], missing)


def _spread(tests: Tests, fraction: float) -> LocatedValues:
    means = {name: fmean(each.k_eff for each in cycles) for name, cycles in tests.items()}
    if len(means) < testing.PROTOTYPES:
        return []
    return [
        (
            abs(mean / fmean(means.values()) - 1),
            msg("{name}, at {fraction:g} DM", name=name, fraction=fraction),
        )
        for name, mean in means.items()
    ]
