"""Amplitude scaling: one factor for both components of a pair."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from isoframe.motions.compliance import MARGIN, SuiteSpectra, component_spectra, least_ratio
from isoframe.motions.pair import Pair
from isoframe.motions.target import Target
from isoframe.numerics.arrays import Floats


def amplitude_factors(pairs: Sequence[Pair], spectra: SuiteSpectra, target: Target) -> Floats:
    """The factors with which the mean SRSS spectrum touches the target from above.

    Each pair is first fitted to the target on its own, by least squares of the logarithms, so that
    none dominates the mean. One common factor then lifts the mean clear of the target.
    """
    inside = spectra.within(target.scaling_range)
    fitted = np.exp(np.log(inside.target / inside.srss).mean(axis=1))
    scaled = [pair.scaled(factor) for pair, factor in zip(pairs, fitted, strict=True)]
    scaled_spectra = replace(inside, components=fitted[:, None, None] * inside.components)
    return np.asarray(
        fitted * MARGIN * target.scaling_minimum / mean_compliance(scaled, scaled_spectra, target)
    )


def mean_compliance(pairs: Sequence[Pair], spectra: SuiteSpectra, target: Target) -> float:
    """The least ratio of the mean SRSS spectrum to the target, over the scaling range."""

    def mean_srss(periods: Floats) -> Floats:
        return np.asarray(np.mean([np.hypot(*component_spectra(pair, periods)) for pair in pairs], axis=0))

    inside = spectra.within(target.scaling_range)
    return least_ratio(mean_srss, target, inside.periods, inside.mean_srss)
