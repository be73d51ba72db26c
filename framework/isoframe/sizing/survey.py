"""Estimates over the plane of strength and post-yield period, from the systems analysed so far."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import RBFInterpolator

from isoframe.numerics.arrays import Floats
from isoframe.sizing.goal import Readings
from isoframe.sizing.systems import SIZED_CHECKS, BilinearTarget, IsolatorDemand
from isoframe.sizing.trial import Trial

SMOOTHING = 1e-5
"""Two systems of other sizes may have the same strength and period, and not quite the same response."""


class ResponseSurface:
    """A thin-plate spline in logarithms, in which the responses are nearly planes."""

    def __init__(self, trials: Sequence[Trial], reserved: Collection[str]) -> None:
        failing = {name for each in trials for name, margin in each.margins.items() if margin < 0}
        self.checks = sorted((failing | set(reserved)) - SIZED_CHECKS)
        rows = [
            [
                *np.log([each.shear, each.period, each.duties[0].displacement]),
                np.sqrt(each.damping),
                *(each.margins.get(name, 0.0) for name in self.checks),
                *np.array(each.duties)[:, 1:].ravel(),
            ]
            for each in trials
        ]
        points = _coordinates([each.system.built for each in trials])
        self._spline = RBFInterpolator(points, np.array(rows), degree=2, smoothing=SMOOTHING)

    def readings(self, aims: ArrayLike) -> Readings:
        shear, period, _, damping, *rest = self._spline(_coordinates(aims)).T
        return Readings(np.exp(shear), np.exp(period), damping**2, dict(zip(self.checks, rest, strict=False)))

    def duties(self, aim: BilinearTarget) -> tuple[IsolatorDemand, ...]:
        (row,) = self._spline(_coordinates([aim]))
        loads = row[4 + len(self.checks) :].reshape(-1, len(IsolatorDemand._fields) - 1)
        return tuple(IsolatorDemand(float(np.exp(row[2])), *each) for each in loads.tolist())


def _coordinates(aims: ArrayLike) -> Floats:
    """Halving the strength matters about as much as a third more period."""
    return np.asarray(np.log(np.asarray(aims, dtype=float)) * (0.3, 0.7))
