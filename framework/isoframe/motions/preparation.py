"""A suite brought to a target, with the evidence that it complies."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from isoframe.errors import InputError, Place
from isoframe.motions.compliance import SuiteSpectra, table_periods
from isoframe.motions.fitting import Fitted, fit
from isoframe.motions.kinematics import drift_warning
from isoframe.motions.pair import Pair
from isoframe.motions.scaling import amplitude_factors, mean_compliance
from isoframe.motions.suite import Suite, SuiteRecord
from isoframe.motions.target import Target
from isoframe.units import G

LARGE_FACTOR = 4.0
POOR_MATCH = 1.3
PLAUSIBLE_PEAKS_G = (0.005, 10.0)
"""Of a recorded pair as it is run. Outside them, its unit is wrong."""


@dataclass(frozen=True)
class PreparedSuite:
    """Pairs that are ready to run."""

    pairs: tuple[Pair, ...]
    scaling: str
    simulated: bool
    """Whether any pair is."""
    events: int
    provenance: tuple[dict[str, Any], ...]
    compliance: float
    """The least ratio of the mean SRSS spectrum to the target, over the scaling range."""
    component_compliance: float | None
    """The least ratio of a matched or simulated component to the target, over the matching range."""
    spectra: SuiteSpectra
    warnings: tuple[str, ...]


def prepare(suite: Suite, target: Target, jobs: int = 1) -> PreparedSuite:
    """Simulate, match and scale as the suite asks, working on `jobs` pairs at a time."""
    # The compiled loops release the GIL, so threads do; they need no `__main__` guard on any system.
    with threadpool_limits(1), ThreadPoolExecutor(max(1, jobs)) as pool:
        fitted = list(
            pool.map(partial(fit, target=target, matched=suite.scaling == "matched"), suite.records)
        )

    factors = [record.scale for record in suite.records]
    if suite.scaling == "amplitude":
        factors = amplitude_factors([one.pair for one in fitted], _spectra(fitted, target), target).tolist()
        # Simulated pairs that are scaled along with recorded ones answer to the rule for the mean alone.
        fitted = [replace(one, band=None) for one in fitted]
    fitted = [one.scaled(factor) for one, factor in zip(fitted, factors, strict=True)]

    for one in fitted:
        _refuse_impossible_peak(one)

    pairs, spectra = tuple(one.pair for one in fitted), _spectra(fitted, target)
    prepared = PreparedSuite(
        pairs=pairs,
        scaling=suite.scaling,
        simulated=any(record.simulated for record in suite.records),
        events=len({record.event.casefold() for record in suite.records}),
        provenance=tuple(one.provenance() for one in fitted),
        compliance=mean_compliance(pairs, spectra, target),
        component_compliance=min((one.band[0] for one in fitted if one.band), default=None),
        spectra=spectra,
        warnings=tuple(warning for one in fitted for warning in _pair_warnings(one)),
    )
    warnings = *prepared.warnings, *_filter_warnings(fitted), *_suite_warnings(suite, prepared, target)
    return replace(prepared, warnings=warnings)


def _refuse_impossible_peak(fitted: Fitted) -> None:
    """Scaling and matching undo a wrong unit. Without them it would end in a failure to converge."""
    record = fitted.record
    if not (record.files and isinstance(record.motion, Pair)):
        return
    if min(record.motion.peak, fitted.pair.peak) > PLAUSIBLE_PEAKS_G[1] * G:
        raise InputError(
            f"{record.name} peaks at {record.motion.peak / G:.3g} g, which no earthquake does; "
            "check its unit (`units:` in the suite file)",
            Place(record.files[0].path),
        )


def _filter_warnings(fitted: list[Fitted]) -> Iterator[str]:
    for corner in sorted({one.corner for one in fitted if one.corner}):
        yield (
            f"matching filters out periods over {corner:g} s, "
            "so the ground may move less than in the original records"
        )


def _spectra(fitted: list[Fitted], target: Target) -> SuiteSpectra:
    periods = table_periods(target)
    return SuiteSpectra(periods, target.spectrum(periods), np.array([one.spectra for one in fitted]))


def _pair_warnings(fitted: Fitted) -> Iterator[str]:
    pair = fitted.pair
    yield from fitted.record.warnings
    if fitted.factor > LARGE_FACTOR:
        yield f"{pair.name} is scaled by {fitted.factor:.2f}, which is more than {LARGE_FACTOR:g}"
    if not (pair.x.any() and pair.y.any()):
        yield f"{pair.name} acts in one direction only"
    elif np.array_equal(pair.x, pair.y):
        yield f"{pair.name} has the same motion along x and y"
    if fitted.record.files and pair.peak < PLAUSIBLE_PEAKS_G[0] * G:
        yield f"{pair.name} peaks at only {pair.peak / G:.3g} g; check its units"
    drift = drift_warning(pair.name, (pair.x, pair.y), pair.dt, remedy="processing: {highpass: 0.05}")
    if fitted.record.files and drift:
        yield drift
    if fitted.band and fitted.band[1] > POOR_MATCH:
        yield f"{pair.name} is a poor match: it reaches {fitted.band[1]:.2f} times the target"


def _suite_warnings(suite: Suite, prepared: PreparedSuite, target: Target) -> Iterator[str]:
    for first, second in combinations(suite.records, 2):
        if first.files and _origin(first) == _origin(second):
            yield f"{second.name} is the same recording as {first.name}"
    if len(prepared.pairs) < target.minimum_pairs:
        yield f"the code asks for {target.minimum_pairs} pairs, and the suite has {len(prepared.pairs)}"
    elif prepared.events < target.minimum_pairs:
        yield f"the code asks for {target.minimum_pairs} events, and the suite has {prepared.events}"
    if prepared.compliance < target.scaling_minimum:
        yield f"the mean SRSS spectrum falls to {prepared.compliance:.3f} of the target"


def _origin(record: SuiteRecord) -> tuple[set[str], set[str]]:
    return {file.sha256 for file in record.files}, set(record.channels)
