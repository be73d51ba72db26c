"""Shear in beams and columns (11.3, 11.5), and the hoops that carry it."""

import math
from dataclasses import dataclass
from itertools import product

from isoframe.codes.e060.combinations import Demand
from isoframe.codes.e060.materials import BARS, HOOP_BARS, MPA, PHI_SHEAR, Bar, root, tension_factor

STEP = 0.025
"""Spacings are multiples of it."""
CLOSEST = 0.05
HOOK = 10
"""The length of a hook with its bend, in diameters."""

Pair = tuple[float, float]


@dataclass(frozen=True)
class Web:
    b: float
    d: float
    fc: float
    fy: float
    axial_stress: float = 0.0
    """Nu/Ag"""

    @property
    def v_c(self) -> float:
        factor = (1 + max(self.axial_stress, 0.0) / (14 * MPA)) * tension_factor(self.axial_stress)
        return 0.17 * factor * self._unit

    @property
    def _unit(self) -> float:
        return root(self.fc) * self.b * self.d

    def _v_s(self, v_u: float) -> float:
        return min(v_u / PHI_SHEAR - self.v_c, 0.66 * self._unit)

    def steel_needed(self, v_u: float) -> float:
        """Av/s"""
        least = max(0.062 * root(self.fc), 0.35 * MPA) * self.b / self.fy
        return max(self._v_s(v_u) / (self.fy * self.d), least * (v_u > 0.5 * PHI_SHEAR * self.v_c))

    def greatest_spacing(self, v_u: float) -> float:
        return min(self.d / 2, 0.6) / (2 if self._v_s(v_u) > 0.33 * self._unit else 1)

    def strength(self, steel: float) -> float:
        """φVn for a given Av/s."""
        return PHI_SHEAR * (self.v_c + min(steel * self.fy * self.d, 0.66 * self._unit))


def design_shear(analysed: Demand, capacity: float, amplified: Demand | None) -> Demand:
    """That of hinges at the ends, capped in wall systems (21.4.3), and never under the analysed one."""
    hinged = Demand(capacity, "capacity")
    return max(analysed, min(hinged, amplified) if amplified else hinged)


@dataclass(frozen=True)
class Hoops:
    bar: Bar
    legs: tuple[int, int]
    """Those along the section's depth, and those along its width."""
    spacings: Pair
    """In the confined ends, and between them."""

    def steel(self, way: int, zone: int) -> float:
        """Av/s"""
        return self.legs[way] * self.bar.area / self.spacings[zone]

    def count(self, confined: float, between: float) -> int:
        """Over two confined ends of that length, and what lies between."""
        return 2 * _spaces(confined, self.spacings[0]) + _spaces(between, self.spacings[1]) + 1

    def length(self, depth: float, width: float) -> float:
        """Of one hoop and its cross-ties, round a core that is measured to the outside of the hoop."""
        d_b, hooks = self.bar.diameter, 2 * (sum(self.legs) - 3)
        return self.legs[0] * (depth - d_b) + self.legs[1] * (width - d_b) + hooks * HOOK * d_b


def smallest_hoop(longitudinal: Bar) -> Bar:
    """21.4.4.4, 21.4.5.3 and 21.5.3.2. The 8 mm that wall systems allow is not used."""
    return HOOP_BARS[longitudinal.diameter > BARS[4].diameter]


def rounded_down(spacing: float) -> float:
    return max(round(STEP * math.floor(spacing / STEP + 1e-9), 3), CLOSEST)


def choose_hoops(
    needs: tuple[Pair, Pair], limits: Pair, fewest: tuple[int, int], most: tuple[int, int], smallest: Bar
) -> Hoops:
    """The thinnest with the fewest legs that can lie 10 cm apart; failing that, closer ones.

    `needs` is Av/s by zone and by way, and `limits` the greatest spacing by zone.
    """
    worst = [max(each) for each in zip(*needs, strict=True)]
    bar, legs = HOOP_BARS[-1], most
    for spacing, trial in product((0.1, 0.075, CLOSEST), HOOP_BARS[HOOP_BARS.index(smallest) :]):
        reach = min(spacing, rounded_down(min(limits))) / trial.area
        first, second = (
            max(least, math.ceil(need * reach)) for least, need in zip(fewest, worst, strict=True)
        )
        if first <= most[0] and second <= most[1]:
            bar, legs = trial, (first, second)
            break
    ends, between = (
        rounded_down(min([limit, *(n * bar.area / need for n, need in zip(legs, zone, strict=True) if need)]))
        for zone, limit in zip(needs, limits, strict=True)
    )
    return Hoops(bar, legs, (min(ends, between), between))


def _spaces(length: float, spacing: float) -> int:
    return math.ceil(length / spacing - 1e-9)
