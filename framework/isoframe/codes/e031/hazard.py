"""The maximum considered earthquake of E.031."""

from numpy.typing import ArrayLike

from isoframe.codes.common import b_m as b_m  # users' study rules import it from here
from isoframe.codes.e030.hazard import Hazard
from isoframe.numerics.arrays import Floats


def sa_m(site: Hazard, period: ArrayLike) -> Floats:
    """Return SaM = 1.5·Z·U·C·S·g with U = 1, in m/s², at a `period` in s (E.031, article 14)."""
    return 1.5 * site.sa(period, u=1.0, ramp=True)
