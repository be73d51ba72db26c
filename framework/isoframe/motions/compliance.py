"""Spectra against a target: the table that shows them, and their least ratio to it."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from isoframe.motions.pair import Pair
from isoframe.motions.spectra import periods_between, response_spectrum
from isoframe.motions.target import Target
from isoframe.numerics.arrays import Floats

SPACING = 0.005
DEEPEST_HIDDEN_DIP = 0.03
"""How far a 5 %-damped spectrum can sink between two periods of the table."""
MARGIN = 1.0001
"""Keeps a spectrum that touches its limit above it when the samples are rounded for export."""


@dataclass(frozen=True, eq=False)
class SuiteSpectra:
    """5 %-damped pseudo-accelerations in m/s², at periods 0.5 % apart within the target's ranges."""

    periods: Floats
    target: Floats
    components: Floats
    """[pair, x or y, period]"""

    @property
    def srss(self) -> Floats:
        """[pair, period]"""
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
    """[x or y, period]"""
    return np.array([response_spectrum(component, pair.dt, periods) for component in (pair.x, pair.y)])


def least_ratio(
    spectrum: Callable[[Floats], Floats], target: Target, periods: Floats, known: Floats
) -> float:
    """The least of `spectrum` over the target, between the `periods` at which it is `known` as well.

    A spectrum has a sharp notch wherever one peak of the response overtakes another.
    """
    ratios = known / target.spectrum(periods)
    beside = np.pad(ratios, 1, constant_values=np.inf)
    low = (
        (ratios <= beside[:-2]) & (ratios <= beside[2:]) & (ratios < ratios.min() * (1 + DEEPEST_HIDDEN_DIP))
    )
    centres, least = periods[low], ratios.min()
    for reach in (SPACING, SPACING / 10, SPACING / 100):
        near = np.clip(np.outer(centres, 1 + np.linspace(-reach, reach, 21)), periods[0], periods[-1])
        ratios = (spectrum(near.ravel()) / target.spectrum(near.ravel())).reshape(near.shape)
        least = min(least, ratios.min())
        lowest = near[np.arange(len(near)), ratios.argmin(axis=1)]
        centres = lowest[ratios.min(axis=1) <= max(least * (1 + reach), ratios.min())]
    return float(least)
