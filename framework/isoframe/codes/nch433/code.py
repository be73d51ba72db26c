"""NCh433 with DS61 at one site, for a fixed-base building."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from isoframe.codes import common
from isoframe.codes.code import FixedBaseCode, Reduction
from isoframe.codes.values import MISSING, ValueTable, secondary_source, stated, unverified
from isoframe.messages import Message, msg
from isoframe.numerics.arrays import Floats
from isoframe.units import G

A0 = {1: 0.2, 2: 0.3, 3: 0.4}
IMPORTANCE = {"I": 0.6, "II": 1.0, "III": 1.2, "IV": 1.2}
SOIL_PARAMETERS = ("s", "t_0", "t_prime", "n", "p")
SOILS = {
    "A": (0.90, 0.15, 0.20, 1.00, 2.0),
    "B": (1.00, 0.30, 0.35, 1.33, 1.5),
    "C": (1.05, 0.40, 0.45, 1.40, 1.6),
    "D": (1.20, 0.75, 0.85, 1.80, 1.0),
    "E": (1.30, 1.20, 1.35, 1.80, 1.0),
    "F": (MISSING,) * 5,
}
R_AND_R0 = {
    "concrete_frame": (7.0, 11.0),
    "concrete_dual": (7.0, 11.0),
    "concrete_wall": (7.0, 11.0),
    "steel_smf": (7.0, 11.0),
    "steel_imf": (5.0, 6.0),
    "steel_omf": (4.0, 5.0),
    "steel_scbf": (5.5, 8.0),
    "steel_ocbf": (3.0, 5.0),
    "steel_ebf": (6.0, 10.0),
    "masonry": (4.0, 4.0),
    "timber": (5.5, 7.0),
}
C_MAX = {2.0: 0.90, 3.0: 0.60, 4.0: 0.55, 5.5: 0.40, 6.0: 0.35, 7.0: 0.35}
"""The maximum seismic coefficient over S·A0/g, by R (table 6.4)."""
MAXIMUM_STOREYS, MAXIMUM_HEIGHT = 5, 20.0

_CLAUSES = {
    "site_spectrum": "6.3.5",
    "static_procedure": "6.2.1",
    "least_shear_spectrum": "6.3.7",
    "centre_drift": "5.9.2",
    "extra_drift": "5.9.3",
    "eccentricity": "6.2.8, 6.3.4",
    "response": "6.2, 6.3",
}


@dataclass(frozen=True)
class NCh433(FixedBaseCode):
    """NCh433 with DS61 at one site."""

    BASIS: ClassVar[tuple[str, ...]] = ("a_0", "importance", *SOIL_PARAMETERS, "r", "r_0")

    zone: int
    soil: str
    category: str

    @property
    def name(self) -> str:
        return "NCh433-DS61"

    @property
    def earthquake(self) -> Message:
        origin = self.spectrum_origin("S·A0·α·I")
        return msg("design earthquake of {code}, {origin}, not reduced by R", code=self.name, origin=origin)

    @property
    def clauses(self) -> Mapping[str, str]:
        return {name: f"NCh433 {clause}" for name, clause in _CLAUSES.items()}

    def table(self) -> ValueTable:
        soil = dict(zip(SOIL_PARAMETERS, SOILS[self.soil], strict=True))
        table = stated(a_0=A0[self.zone], importance=IMPORTANCE[self.category], **soil, centre_drift=0.002)
        if system := self.given.system:
            r, r_0 = R_AND_R0.get(system, (MISSING, MISSING))
            table |= (stated if system == "steel_scbf" else secondary_source)(r=r, r_0=r_0)
        return table | secondary_source(extra_drift=0.001) | unverified(site_spectrum_floor=1.0)

    @property
    def notes(self) -> list[Message]:
        if "r" not in self or "r" in self.given.values:
            return []
        if self.given.system == "masonry":
            return [
                msg("Masonry with unfilled cells has R = R0 = 3, and not 4: give r and r_0 in site.values.")
            ]
        if self["r"] not in C_MAX:
            return [msg("Table 6.4 of NCh433 has no row for this R: Cmax is interpolated.")]
        return []

    def own_acceleration(self, period: Floats) -> Floats:
        """Return S·A0·α·I, in m/s², with α = (1 + 4.5·(T/T0)^p)/(1 + (T/T0)³) (clause 6.3.5)."""
        ratio = period / self["t_0"]
        alpha = (1 + 4.5 * ratio ** self["p"]) / (1 + ratio**3)
        return np.asarray(self["s"] * self["a_0"] * alpha * self["importance"] * G)

    def damping_factor(self, beta: ArrayLike) -> Floats:
        return common.b_m(beta)

    def r_star(self, period: float) -> float:
        """Return the reduction factor R* = 1 + T*/(0.1·T0 + T*/R0), for a `period` T* in s (clause 6.3)."""
        return 1 + period / (0.1 * self["t_0"] + period / self["r_0"])

    def c_limits(self, s: float) -> tuple[float, float]:
        """Return the minimum seismic coefficient, S·A0/(6·g), and the maximum, for a soil factor `s`."""
        ground = s * self["a_0"]
        return ground / 6, ground * float(np.interp(self["r"], list(C_MAX), list(C_MAX.values())))

    def c(self, period: float, s: float) -> float:
        """Return the seismic coefficient C = 2.75·S·A0/(g·R)·(T'/T*)^n, within its limits (clause 6.2).

        `period` is T*, in s, and `s` is the soil factor.
        """
        c = 2.75 * s * self["a_0"] / self["r"] * (self["t_prime"] / period) ** self["n"]
        return float(np.clip(c, *self.c_limits(s)))

    def reduction(
        self, procedure: str, period: float, shear: float, irregularities: Collection[str]
    ) -> Reduction:
        """Return the factors. The minimum shear raises displacements too; the maximum lowers only forces."""
        minimum, maximum = (self["importance"] * each for each in self.c_limits(self["s"]))
        if procedure == "static":
            factor = self["importance"] * self.c(period, self["s"]) / shear
            return Reduction(self["r"], factor, factor, minimum)
        factor = max(1 / self.r_star(period), minimum / shear)
        return Reduction(self.r_star(period), min(factor, maximum / shear), factor, minimum)

    def static_distribution(self, weights: Floats, heights: Floats, period: float) -> Floats:
        """Return Ak·Pk/ΣAj·Pj, with Ak = √(1 − Zk−1/H) − √(1 − Zk/H) (clause 6.2)."""
        fractions = -np.diff(np.sqrt(1 - np.append(0.0, heights) / heights[-1])) * weights
        return np.asarray(fractions / fractions.sum())

    def static_eccentricity(self, heights: Floats) -> Floats:
        """Return the ratio of the static 0.10·b·Zk/H (clause 6.2.8) to the modal 0.05·b (clause 6.3.4)."""
        return np.asarray(2 * heights / heights[-1])

    def static_allowed(self, storeys: int, height: float, *, regular: bool) -> bool:
        low = storeys <= MAXIMUM_STOREYS and height <= MAXIMUM_HEIGHT
        return low or (self.zone == 1 and self.category in ("I", "II"))
