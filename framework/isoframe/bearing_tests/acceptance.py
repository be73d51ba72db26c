"""Whether tested bearings are accepted under E.031. Each test is the cycles of one bearing."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import fmean

from isoframe.bearing_tests.cycles import Cycle
from isoframe.bearing_tests.specimen import Specimen, effective, post_yield_stiffness
from isoframe.checks.check import Check
from isoframe.codes.e031 import testing

Tests = Mapping[str, Sequence[Cycle]]
Found = list[tuple[float, str]]
"""Values, each with where it was found. One that rests on a blank fit is not a number."""

SAME_AMPLITUDE = 0.05


def prototype_checks(tests: Tests, specimen: Specimen) -> list[Check]:
    def at(share: float) -> dict[str, list[Cycle]]:
        return _at(tests, share * specimen.d_m)

    rising = _check("rising", "Least slope of the loading curve")
    slopes = [
        (each.least_slope, f"{name}, cycle {n}")
        for name, cycles in tests.items()
        for n, each in enumerate(cycles, 1)
    ]
    flat = "a flat slider has no slope" if specimen.type.device.kind == "flat_slider" else None
    shares = (*testing.STEPS, testing.ENDURANCE_STEP)
    endurance = {
        name: each for name, each in at(testing.ENDURANCE_STEP).items() if len(each) >= testing.DYNAMIC_SET
    }
    lasting = (
        f"{testing.DYNAMIC_SET} or more cycles at {testing.ENDURANCE_STEP * specimen.d_m:.3f} m in each file"
    )
    endurance = endurance if len(endurance) == len(tests) else {}
    return [
        rising.above(min(slopes)[0], 0.0, "kN/m").noting(min(slopes)[1]).waived(flat),
        *_means_at_d_m(at(1.0) if len(at(1.0)) == len(tests) else {}, specimen),
        *_variation(
            specimen, [at(share) for share in shares if share >= testing.PRODUCTION_STEP], endurance, lasting
        ),
        _worst(
            _check("between_specimens", "keff, off the specimens' mean"),
            [each for share in shares for each in _spread(at(share), share)],
            testing.BETWEEN_SPECIMENS,
            "the files of two prototypes, with cycles at a step of the programme",
        ),
        _worst(
            _check("stiffness_change", "keff, change in the endurance cycles"),
            [
                (abs(each.k_eff / cycles[0].k_eff - 1), name)
                for name, cycles in endurance.items()
                for each in cycles
            ],
            testing.DEGRADATION,
            lasting,
        ),
        _worst(
            _check("damping_loss", "Damping, loss in the endurance cycles"),
            [
                (1 - each.beta / cycles[0].beta, name)
                for name, cycles in endurance.items()
                if cycles[0].beta
                for each in cycles
            ],
            testing.DEGRADATION,
            lasting,
        ),
        _check("stable", "Stable at DTM under the extreme loads").needs("the laboratory's own observation"),
    ]


def production_checks(tests: Tests, specimen: Specimen) -> Iterator[Check]:
    law, amplitude = specimen.law(), testing.PRODUCTION_STEP * specimen.displacements["lower"]
    last = {
        name: each[-3:]
        for name, each in _at(tests, amplitude).items()
        if len(each) >= testing.PRODUCTION_CYCLES
    }
    last = last if len(last) == len(tests) else {}
    missing = f"{testing.PRODUCTION_CYCLES} cycles at {amplitude:.3f} m in each file"
    due = testing.production_count(specimen.count, flat_slider=specimen.type.device.kind == "flat_slider")
    for index, (key, name) in enumerate((("k_eff", "keff"), ("beta", "Damping"))):
        each, whole = (
            _check(f"{key}_each", f"{name}, off nominal"),
            _check(f"{key}_all", f"{name} of all, off nominal"),
        )
        if not effective(law, amplitude)[index]:
            yield each.not_applicable("the design counts on none")
            continue
        ratios = {
            test: fmean(getattr(cycle, key) / effective(law, cycle.amplitude)[index] for cycle in cycles)
            for test, cycles in last.items()
        }
        yield _worst(
            each, [(abs(ratio - 1), test) for test, ratio in ratios.items()], testing.PRODUCTION_EACH, missing
        )
        together = [(abs(fmean(ratios.values()) - 1), "")] if len(ratios) >= due else []
        yield _worst(
            whole, together, testing.PRODUCTION_SYSTEM, f"the files of {due} bearings" if ratios else missing
        )


def _check(name: str, title: str) -> Check:
    return Check(f"test_{name}", testing.CLAUSE, title)


def _worst(check: Check, found: Found, limit: float, missing: str) -> Check:
    return _judged(
        check, found, missing, lambda known: check.at_most(max(known)[0], limit).noting(max(known)[1])
    )


def _least(check: Check, found: Found, limit: float, missing: str) -> Check:
    return _judged(
        check, found, missing, lambda known: check.at_least(min(known)[0], limit).noting(min(known)[1])
    )


def _judged(check: Check, found: Found, missing: str, judge: Callable[[Found], Check]) -> Check:
    """What is known can fail a check, but cannot pass it beside a value that is not."""
    known = [each for each in found if not math.isnan(each[0])]
    blank = dict.fromkeys(name for value, name in found if math.isnan(value))
    judged = judge(known) if known else check.needs(missing)
    if blank and judged.status != "fail":
        return check.needs(f"a value for each cycle, which {', '.join(blank)} does not give")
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
    law, missing = specimen.law(), f"cycles at DM = {specimen.d_m:.3f} m in each file"
    properties: dict[str, tuple[Callable[[Cycle], float], Callable[[float], float]]] = {
        "kd": (_kd, lambda reach: post_yield_stiffness(law, reach)),
        "energy": (lambda cycle: cycle.energy, law.energy_per_cycle),
    }
    for key, (measured, nominal) in properties.items():
        check = _check(f"mean_{key}", f"Mean {key} at DM, off nominal")
        if nominal(specimen.d_m) <= 0:
            yield check.not_applicable("the design counts on none")
            continue
        found = [
            (abs(fmean(measured(each) / nominal(each.amplitude) for each in cycles) - 1), name)
            for name, cycles in tests.items()
        ]
        yield _worst(check, found, testing.MANUFACTURE, missing)


def _variation(specimen: Specimen, steps: Sequence[Tests], endurance: Tests, lasting: str) -> Iterator[Check]:
    """Each cycle, against the mean of the first three of its specimen at that amplitude."""
    device = specimen.type.device
    ranges = testing.LAMBDA_TVS.get((device.bound_category or "", str(device.bounds)))
    if ranges is None:
        yield _check("variation", "Variation from cycle to cycle").needs("bounds of class_I or class_II")
        return
    stiffnesses = [(name, [_kd(each) for each in cycles]) for step in steps for name, cycles in step.items()]
    energies = [(name, [each.energy for each in cycles]) for name, cycles in endurance.items()]
    wanted = ("kd", stiffnesses, "two or more cycles at 0.67, 0.75 or 1 DM"), ("energy", energies, lasting)
    for allowed, (key, series, missing) in zip(ranges, wanted, strict=True):
        if allowed is None:
            continue
        found = [
            (_over(value, fmean(values[:3])), name)
            for name, values in series
            if len(values) > 1
            for value in values
        ]
        least = _check(f"least_{key}", f"Least {key} of a cycle, over the mean")
        yield _least(least, found, allowed[0], missing)
        yield _worst(
            _check(f"greatest_{key}", f"Greatest {key} of a cycle, over the mean"), found, allowed[1], missing
        )


def _spread(tests: Tests, share: float) -> Found:
    means = {name: fmean(each.k_eff for each in cycles) for name, cycles in tests.items()}
    if len(means) < testing.PROTOTYPES:
        return []
    return [
        (abs(mean / fmean(means.values()) - 1), f"{name}, at {share:g} DM") for name, mean in means.items()
    ]
