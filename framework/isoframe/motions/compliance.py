"""Spectra against a target: their table, their minimum ratio to it, and amplitude scaling."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from isoframe.motions.pair import Pair
from isoframe.motions.spectra import periods_between, response_spectrum
from isoframe.motions.target import Target
from isoframe.numerics.arrays import Floats

SPACING = 0.005
MAXIMUM_DIP = 0.03
"""The fraction by which a 5 %-damped spectrum can fall between two periods of the table."""
MARGIN = 1.0001
"""The factor that keeps a spectrum above its limit when the samples are rounded for export."""


@dataclass(frozen=True, eq=False)
class SuiteSpectra:
    """5 %-damped pseudo-accelerations in m/s², at periods 0.5 % apart within the target's ranges."""

    periods: Floats
    target: Floats
    components: Floats
    """The spectra of the components, [pair, x or y, period]."""

    @property
    def srss(self) -> Floats:
        """The SRSS of each pair's two components, [pair, period]."""
        return np.asarray(np.hypot(self.components[:, 0], self.components[:, 1]))

    @property
    def mean_srss(self) -> Floats:
        return np.asarray(self.srss.mean(axis=0))

    def within(self, span: tuple[float, float]) -> "SuiteSpectra":
        inside = (self.periods >= span[0]) & (self.periods <= span[1])
        return SuiteSpectra(self.periods[inside], self.target[inside], self.components[:, :, inside])


def table_periods(target: Target) -> Floats:
    corners = sorted({*target.scaling_range, *target.matching_range})
    fine = [periods_between(*span, SPACING) for span in pairwise(corners)]
    coarse = periods_between(0.02, max(10, 1.5 * corners[-1]), 0.03)
    outside = coarse[(coarse < corners[0]) | (coarse > corners[-1])]
    return np.unique(np.concatenate([outside, corners, *fine]))


def component_spectra(pair: Pair, periods: Floats) -> Floats:
    """Return the 5 %-damped pseudo-accelerations in m/s², [x or y, period]."""
    return np.array([response_spectrum(component, pair.dt, periods) for component in (pair.x, pair.y)])


def minimum_ratio(
    spectrum: Callable[[Floats], Floats], target: Target, periods: Floats, known: Floats
) -> float:
    """Return the minimum ratio of `spectrum` to the target, also between the `periods` where it is `known`.

    A spectrum has a sharp notch wherever one peak of the response overtakes another.
    """
    ratios = known / target.spectrum(periods)
    beside = np.pad(ratios, 1, constant_values=np.inf)
    low = (ratios <= beside[:-2]) & (ratios <= beside[2:]) & (ratios < ratios.min() * (1 + MAXIMUM_DIP))
    centres, minimum = periods[low], ratios.min()
    for reach in (SPACING, SPACING / 10, SPACING / 100):
        near = np.clip(np.outer(centres, 1 + np.linspace(-reach, reach, 21)), periods[0], periods[-1])
        ratios = (spectrum(near.ravel()) / target.spectrum(near.ravel())).reshape(near.shape)
        minimum = min(minimum, ratios.min())
        lowest = near[np.arange(len(near)), ratios.argmin(axis=1)]
        centres = lowest[ratios.min(axis=1) <= max(minimum * (1 + reach), ratios.min())]
    return float(minimum)


def amplitude_factors(pairs: Sequence[Pair], spectra: SuiteSpectra, target: Target) -> Floats:
    """Return the factors with which the mean SRSS spectrum touches the target from above.

    Each pair is first fitted to the target on its own, by least squares of the logarithms, so that
    none dominates the mean. One common factor then raises the mean to the target.
    """
    inside = spectra.within(target.scaling_range)
    fitted = np.exp(np.log(inside.target / inside.srss).mean(axis=1))
    scaled = [pair.scaled(factor) for pair, factor in zip(pairs, fitted, strict=True)]
    scaled_spectra = replace(inside, components=fitted[:, None, None] * inside.components)
    return np.asarray(
        fitted * MARGIN * target.scaling_minimum / mean_compliance(scaled, scaled_spectra, target)
    )


def mean_compliance(pairs: Sequence[Pair], spectra: SuiteSpectra, target: Target) -> float:
    """Return the minimum ratio of the mean SRSS spectrum to the target, over the scaling range."""

    def mean_srss(periods: Floats) -> Floats:
        return np.asarray(np.mean([np.hypot(*component_spectra(pair, periods)) for pair in pairs], axis=0))

    inside = spectra.within(target.scaling_range)
    return minimum_ratio(mean_srss, target, inside.periods, inside.mean_srss)
