"""The earthquake of E.031: its spectrum and damping factors."""

import numpy as np
from numpy.typing import ArrayLike

from isoframe.codes.e030.hazard import Hazard
from isoframe.numerics.arrays import Floats


def sa_m(site: Hazard, period: ArrayLike) -> Floats:
    """Maximum considered earthquake, SaM = 1.5·Z·U·C·S·g with U = 1, in m/s² (article 14)."""
    return 1.5 * site.sa(period, u=1.0, ramp=True)


def b_m(beta: ArrayLike) -> Floats:
    """Damping factor BM, for a ratio of critical damping (article 20)."""
    ratios, factors = (0.02, 0.05, 0.10, 0.20, 0.30, 0.40), (0.8, 1.0, 1.2, 1.5, 1.7, 1.9)
    return np.asarray(np.interp(np.asarray(beta, dtype=float), ratios, factors))
