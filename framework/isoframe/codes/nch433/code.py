"""NCh433 with DS61 at one site, for a fixed-base building."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from isoframe.codes.code import FixedBaseCode, Reduction
from isoframe.codes.values import MISSING, Table, second_hand, stated, unverified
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
"""Over S·A0/g, by R."""
MAXIMUM_STOREYS, GREATEST_HEIGHT = 5, 20.0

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
    BASIS: ClassVar[tuple[str, ...]] = ("a_0", "importance", *SOIL_PARAMETERS, "r", "r_0")

    zone: int
    soil: str
    category: str

    @property
    def name(self) -> str:
        return "NCh433-DS61"

    @property
    def earthquake(self) -> str:
        what = "from the site spectrum" if self.given.spectrum else "S·A0·α·I"
        return f"design earthquake of {self.name}, {what}, not reduced by R"

    @property
    def clauses(self) -> Mapping[str, str]:
        return {name: f"NCh433 {clause}" for name, clause in _CLAUSES.items()}

    def table(self) -> Table:
        soil = dict(zip(SOIL_PARAMETERS, SOILS[self.soil], strict=True))
        table = stated(a_0=A0[self.zone], importance=IMPORTANCE[self.category], **soil, centre_drift=0.002)
        if system := self.given.system:
            r, r_0 = R_AND_R0.get(system, (MISSING, MISSING))
            table |= (stated if system == "steel_scbf" else second_hand)(r=r, r_0=r_0)
        return table | second_hand(extra_drift=0.001) | unverified(site_spectrum_floor=1.0)

    @property
    def notes(self) -> list[str]:
        if "r" not in self or "r" in self.given.values:
            return []
        if self.given.system == "masonry":
            return ["Masonry with unfilled cells has R = R0 = 3, and not 4: give r and r_0 in site.values."]
        return (
            [] if self["r"] in C_MAX else ["Table 6.4 of NCh433 has no row for this R: Cmax is interpolated."]
        )

    def own_acceleration(self, period: Floats) -> Floats:
        ratio = period / self["t_0"]
        alpha = (1 + 4.5 * ratio ** self["p"]) / (1 + ratio**3)
        return np.asarray(self["s"] * self["a_0"] * alpha * self["importance"] * G)

    def r_star(self, period: float) -> float:
        """R* = 1 + T*/(0.1·T0 + T*/R0)."""
        return 1 + period / (0.1 * self["t_0"] + period / self["r_0"])

    def c_limits(self, s: float) -> tuple[float, float]:
        """The least and the greatest seismic coefficient, for a soil factor."""
        ground = s * self["a_0"]
        return ground / 6, ground * float(np.interp(self["r"], list(C_MAX), list(C_MAX.values())))

    def c(self, period: float, s: float) -> float:
        """C = 2.75·S·A0/(g·R)·(T'/T*)^n, within its limits."""
        c = 2.75 * s * self["a_0"] / self["r"] * (self["t_prime"] / period) ** self["n"]
        return float(np.clip(c, *self.c_limits(s)))

    def reduction(
        self, procedure: str, period: float, shear: float, irregularities: Collection[str]
    ) -> Reduction:
        """The least shear raises displacements too; the greatest lowers forces alone."""
        least, most = (self["importance"] * each for each in self.c_limits(self["s"]))
        if procedure == "static":
            factor = self["importance"] * self.c(period, self["s"]) / shear
            return Reduction(self["r"], factor, factor, least)
        factor = max(1 / self.r_star(period), least / shear)
        return Reduction(self.r_star(period), min(factor, most / shear), factor, least)

    def static_distribution(self, weights: Floats, heights: Floats, period: float) -> Floats:
        """Ak·Pk/ΣAj·Pj, with Ak = √(1 − Zk−1/H) − √(1 − Zk/H)."""
        shares = -np.diff(np.sqrt(1 - np.append(0.0, heights) / heights[-1])) * weights
        return np.asarray(shares / shares.sum())

    def static_eccentricity(self, heights: Floats) -> Floats:
        """0.10·b·Zk/H, where the modal analysis has 0.05·b."""
        return np.asarray(2 * heights / heights[-1])

    def static_allowed(self, storeys: int, height: float, *, regular: bool) -> bool:
        low = storeys <= MAXIMUM_STOREYS and height <= GREATEST_HEIGHT
        return low or (self.zone == 1 and self.category in ("I", "II"))
