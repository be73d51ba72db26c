"""Shear in a beam whose clear span is at most four depths (11.8).

Loads may reach a beam through its top or through its sides, so it meets the rules for both (11.8.6, 11.8.10).
"""

from dataclasses import dataclass

from isoframe.codes.e060.materials import BARS
from isoframe.codes.e060.pier_section import Curtains
from isoframe.codes.e060.shear import CLOSEST, Web, rounded_down

MINIMUM_VERTICAL_RATIO, MINIMUM_HORIZONTAL_RATIO = 0.0025, 0.0015


@dataclass(frozen=True)
class DeepWeb:
    web: Web
    span: float

    @property
    def critical_section(self) -> float:
        """Its distance from the support's face (11.8.4)."""
        return min(0.15 * self.span, self.web.d / 2)

    @property
    def maximum_spacing(self) -> float:
        """Of the hoops and of the side bars (11.8.8, 11.8.9)."""
        return min(self.web.d / 5, 0.3)

    @property
    def _hoops_weight(self) -> float:
        """The factor on Av/s in equation 11-29. That on Avh/s2 is the rest of 1."""
        return (1 + self.span / self.web.d) / 12

    def hoops_needed(self, v_u: float) -> float:
        """Av/s"""
        return max(self.web.steel_needed(v_u), MINIMUM_VERTICAL_RATIO * self.web.b)

    def side_bars(self, v_u: float, hoops: float) -> Curtains:
        """The thinnest that carry what hoops of a given Av/s leave, 10 cm apart if the depth allows it."""
        left = (self.web.steel_needed(v_u) - self._hoops_weight * hoops) / (1 - self._hoops_weight)
        needed = max(left, MINIMUM_HORIZONTAL_RATIO * self.web.b)
        widest = max(min(self.maximum_spacing, 0.1), CLOSEST)
        bar = next((bar for bar in BARS if 2 * bar.area / needed >= widest), BARS[-1])
        return Curtains(bar, rounded_down(min(2 * bar.area / needed, self.maximum_spacing)), 2)

    def strength(self, hoops: float, side_bars: Curtains) -> float:
        """φVn: the smaller of equation 11-29's and a slender beam's. Both stop at 0.83·√f'c (11.8.3)."""
        sides = side_bars.ratio(self.web.b) * self.web.b
        return self.web.strength(min(self._hoops_weight * hoops + (1 - self._hoops_weight) * sides, hoops))
