"""The design earthquake of E.030. Articles and tables are those of 2018."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from isoframe.codes.values import MISSING
from isoframe.numerics.arrays import Floats
from isoframe.units import G

ZONE_FACTOR = {1: 0.10, 2: 0.25, 3: 0.35, 4: 0.45}
SOIL_FACTOR = {
    "S0": {1: 0.80, 2: 0.80, 3: 0.80, 4: 0.80},
    "S1": {1: 1.00, 2: 1.00, 3: 1.00, 4: 1.00},
    "S2": {1: 1.60, 2: 1.20, 3: 1.15, 4: 1.05},
    "S3": {1: 2.00, 2: 1.40, 3: 1.20, 4: 1.10},
}
CORNER_PERIODS = {"S0": (0.3, 3.0), "S1": (0.4, 2.5), "S2": (0.6, 2.0), "S3": (1.0, 1.6)}

ZONE_FACTOR_2003 = {1: 0.15, 2: 0.30, 3: 0.40}
SOILS_2003 = {"S1": (1.0, 0.4), "S2": (1.2, 0.6), "S3": (1.4, 0.9)}
"""The soil factor S and the period Tp, in s, of each soil class."""

VS30_2026 = {
    "S0": (800.0, math.inf),
    "S1": (550.0, 800.0),
    "S2": (350.0, 550.0),
    "S3": (200.0, 350.0),
    "S4": (0.0, 200.0),
}
SOFTEST_2026 = {
    "S0": ({1: 0.80, 2: 0.80, 3: 0.80, 4: 0.80}, 0.3, 3.0),
    "S1": ({1: 1.00, 2: 1.00, 3: 1.00, 4: 1.00}, 0.4, 2.5),
    "S2": ({1: 1.30, 2: 1.30, 3: 1.15, 4: 1.10}, 0.6, 2.0),
    "S3": ({1: 1.60, 2: 1.40, 3: 1.20, 4: 1.20}, 0.9, 1.6),
    "S4": ({1: 2.40, 2: 1.70, 3: 1.30, 4: MISSING}, 1.2, 1.6),
}
"""S by zone, Tp and TL at the soft end of each class. S2 and S3 begin where the class before them ends."""

USE_FACTOR = {"A1": 1.5, "A2": 1.5, "A": 1.5, "B": 1.3, "C": 1.0}


@dataclass(frozen=True)
class Hazard:
    """The site parameters: the zone factor Z in g, the soil factor S, and the periods Tp and TL in s."""

    z: float
    s: float
    t_p: float
    t_l: float

    def c(self, period: ArrayLike, *, ramp: bool = False) -> Floats:
        """Return the amplification factor C at a `period` in s (article 14).

        C is 2.5 up to Tp, 2.5·Tp/T up to TL, and 2.5·Tp·TL/T² beyond. With `ramp`, it is 1 + 7.5·T/Tp
        below 0.2·Tp.
        """
        t = np.asarray(period, dtype=float)
        c = 2.5 * self.t_p / np.maximum(t, self.t_p) / np.maximum(t / self.t_l, 1.0)
        return np.asarray(np.minimum(c, 1 + 7.5 * t / self.t_p) if ramp else c)

    def sa(self, period: ArrayLike, u: float, *, ramp: bool = False) -> Floats:
        """Return Sa = Z·U·C·S·g, in m/s², for a `period` in s and a use factor `u` (article 29.2, R = 1)."""
        return self.z * u * self.c(period, ramp=ramp) * self.s * G


def hazard(zone: int, soil: str, edition: int = 2018, vs30: float | None = None) -> Hazard:
    """Return the site parameters (tables 1, 3 and 4). Those that need a site study are MISSING.

    `vs30` is the mean shear-wave velocity, in m/s, which only the edition of 2026 uses.
    """
    if edition == 2003:
        return Hazard(ZONE_FACTOR_2003[zone], *SOILS_2003.get(soil, (MISSING, MISSING)), math.inf)
    if edition == 2026 and soil in SOFTEST_2026:
        return Hazard(ZONE_FACTOR[zone], *_soil_2026(zone, soil, vs30))
    if soil not in SOIL_FACTOR:
        return Hazard(ZONE_FACTOR[zone], MISSING, MISSING, MISSING)
    return Hazard(ZONE_FACTOR[zone], SOIL_FACTOR[soil][zone], *CORNER_PERIODS[soil])


def _soil_2026(zone: int, soil: str, vs30: float | None) -> list[float]:
    """Return S, Tp and TL: linear in Vs30 within S2 and S3, or else at the soft end (2026, article 17)."""
    factors, *corners = SOFTEST_2026[soil]
    softest = [factors[zone], *corners]
    if vs30 is None or soil not in ("S2", "S3"):
        return softest
    stiffest = _soil_2026(zone, "S1" if soil == "S2" else "S2", None)
    return [float(np.interp(vs30, VS30_2026[soil], ends)) for ends in zip(softest, stiffest, strict=True)]
