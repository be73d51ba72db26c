"""Shear in beams and columns (11.3, 11.5) and in deep beams (11.8), and the hoops that resist it."""

import math
from dataclasses import dataclass
from itertools import product

from isoframe.codes.e060.combinations import GoverningValue
from isoframe.codes.e060.materials import (
    BARS,
    HOOP_BARS,
    MPA,
    PHI_SHEAR,
    Bar,
    DistributedBars,
    sqrt_fc,
    tension_factor,
)

SPACING_STEP = 0.025
"""The module of all spacings, in m."""
MINIMUM_SPACING = 0.05
HOOK_LENGTH = 10
"""The length of a hook with its bend, in bar diameters."""

MINIMUM_VERTICAL_RATIO, MINIMUM_HORIZONTAL_RATIO = 0.0025, 0.0015


@dataclass(frozen=True)
class Web:
    """A section in shear: its width bw and effective depth d in m, and f'c and fy in kPa."""

    b: float
    d: float
    fc: float
    fy: float
    axial_stress: float = 0.0
    """The stress Nu/Ag, in kPa."""

    @property
    def v_c(self) -> float:
        """Vc = 0.17·√f'c·bw·d in kN, times 1 + Nu/(14·Ag) in compression or `tension_factor` (11.3)."""
        factor = (1 + max(self.axial_stress, 0.0) / (14 * MPA)) * tension_factor(self.axial_stress)
        return 0.17 * factor * self._sqrt_fc_b_d

    @property
    def _sqrt_fc_b_d(self) -> float:
        return sqrt_fc(self.fc) * self.b * self.d

    def _v_s(self, v_u: float) -> float:
        return min(v_u / PHI_SHEAR - self.v_c, 0.66 * self._sqrt_fc_b_d)

    def required_steel(self, v_u: float) -> float:
        """Return Av/s = (Vu/φ − Vc)/(fy·d), in m²/m, for Vu in kN and Vs ≤ 0.66·√f'c·bw·d (11.5).

        If Vu > 0.5·φVc, it is at least max(0.062·√f'c, 0.35 MPa)·bw/fy.
        """
        minimum = max(0.062 * sqrt_fc(self.fc), 0.35 * MPA) * self.b / self.fy
        return max(self._v_s(v_u) / (self.fy * self.d), minimum * (v_u > 0.5 * PHI_SHEAR * self.v_c))

    def maximum_spacing(self, v_u: float) -> float:
        """Return min(d/2, 0.6 m), halved if Vs > 0.33·√f'c·bw·d, for Vu in kN (11.5)."""
        return min(self.d / 2, 0.6) / (2 if self._v_s(v_u) > 0.33 * self._sqrt_fc_b_d else 1)

    def strength(self, steel: float) -> float:
        """Return φVn = φ·(Vc + Vs), in kN, where Vs = fy·d·Av/s and `steel` is Av/s in m²/m (11.5)."""
        return PHI_SHEAR * (self.v_c + min(steel * self.fy * self.d, 0.66 * self._sqrt_fc_b_d))


@dataclass(frozen=True)
class DeepWeb:
    """The web of a beam whose clear span ln, in m, is at most four depths (11.8).

    Loads may reach a beam through its top or its sides, so it meets the rules for both (11.8.6, 11.8.10).
    """

    web: Web
    span: float

    @property
    def critical_section(self) -> float:
        """The critical section's distance from the support's face, min(0.15·ln, d/2), in m (11.8.4)."""
        return min(0.15 * self.span, self.web.d / 2)

    @property
    def maximum_spacing(self) -> float:
        """The maximum spacing of hoops and of side bars, min(d/5, 0.3 m) (11.8.8, 11.8.9)."""
        return min(self.web.d / 5, 0.3)

    @property
    def _hoops_weight(self) -> float:
        """The factor (1 + ln/d)/12 on Av/s in equation 11-29. That on Avh/s2 is the rest of 1."""
        return (1 + self.span / self.web.d) / 12

    def required_hoops(self, v_u: float) -> float:
        """Return Av/s, in m²/m, for Vu in kN: that of a slender beam, and at least 0.0025·bw (11.8)."""
        return max(self.web.required_steel(v_u), MINIMUM_VERTICAL_RATIO * self.web.b)

    def side_bars(self, v_u: float, hoops: float) -> DistributedBars:
        """Return the thinnest side bars that meet equation 11-29, 10 cm apart if the depth allows it.

        `v_u` is in kN, and `hoops` is Av/s in m²/m.
        """
        left = (self.web.required_steel(v_u) - self._hoops_weight * hoops) / (1 - self._hoops_weight)
        needed = max(left, MINIMUM_HORIZONTAL_RATIO * self.web.b)
        target = max(min(self.maximum_spacing, 0.1), MINIMUM_SPACING)
        bar = next((bar for bar in BARS if 2 * bar.area / needed >= target), BARS[-1])
        return DistributedBars(bar, rounded_down(min(2 * bar.area / needed, self.maximum_spacing)), 2)

    def strength(self, hoops: float, side_bars: DistributedBars) -> float:
        """Return φVn, in kN: the smaller of equation 11-29's and a slender beam's.

        `hoops` is Av/s, in m²/m. Both stop at 0.83·√f'c·bw·d (11.8.3).
        """
        sides = side_bars.ratio(self.web.b) * self.web.b
        return self.web.strength(min(self._hoops_weight * hoops + (1 - self._hoops_weight) * sides, hoops))


def design_shear(
    analysed: GoverningValue, capacity: float, amplified: GoverningValue | None
) -> GoverningValue:
    """Return the design shear Vu, in kN, which is never under the `analysed` one (21.4.3, 21.6.5.1).

    It is the `capacity` shear of plastic hinges at both ends. In wall systems it is limited to that of the
    `amplified` earthquake.
    """
    hinged = GoverningValue(capacity, "capacity")
    return max(analysed, min(hinged, amplified) if amplified else hinged)


@dataclass(frozen=True)
class Hoops:
    """The transverse reinforcement of a member: hoops with their cross-ties."""

    bar: Bar
    legs: tuple[int, int]
    """The number of legs along the section's depth, and along its width."""
    spacings: tuple[float, float]
    """The spacing in the confined ends, and between them, in m."""

    def steel(self, direction: int, zone: int) -> float:
        """Return Av/s, in m²/m, along the depth (0) or the width (1), in the ends (0) or the middle (1)."""
        return self.legs[direction] * self.bar.area / self.spacings[zone]

    def count(self, confined: float, between: float) -> int:
        """Return the number of hoops over two `confined` lengths and the length `between` them, in m."""
        return 2 * _spaces(confined, self.spacings[0]) + _spaces(between, self.spacings[1]) + 1

    def length(self, depth: float, width: float) -> float:
        """Return the length of one hoop and its cross-ties, for a core measured outside the hoop, in m."""
        d_b, hooks = self.bar.diameter, 2 * (sum(self.legs) - 3)
        return self.legs[0] * (depth - d_b) + self.legs[1] * (width - d_b) + hooks * HOOK_LENGTH * d_b


def smallest_hoop(longitudinal: Bar) -> Bar:
    """Return the minimum size of hoop for a longitudinal bar (21.4.4.4, 21.4.5.3, 21.5.3.2).

    The 8 mm that wall systems allow is not used.
    """
    return HOOP_BARS[longitudinal.diameter > BARS[4].diameter]


def rounded_down(spacing: float) -> float:
    """Return a spacing, in m, rounded down to a multiple of 2.5 cm, but not under 5 cm."""
    return max(round(SPACING_STEP * math.floor(spacing / SPACING_STEP + 1e-9), 3), MINIMUM_SPACING)


def choose_hoops(
    needs: tuple[tuple[float, float], tuple[float, float]],
    limits: tuple[float, float],
    minimum_legs: tuple[int, int],
    maximum_legs: tuple[int, int],
    smallest: Bar,
) -> Hoops:
    """Return the thinnest hoops with the fewest legs that can lie 10 cm apart, or else closer ones.

    `needs` is Av/s in m²/m, [zone][direction], and `limits` is the maximum spacing in m, [zone].
    """
    worst = [max(each) for each in zip(*needs, strict=True)]
    bar, legs = HOOP_BARS[-1], maximum_legs
    for spacing, trial in product((0.1, 0.075, MINIMUM_SPACING), HOOP_BARS[HOOP_BARS.index(smallest) :]):
        legs_per_steel = min(spacing, rounded_down(min(limits))) / trial.area
        first, second = (
            max(minimum, math.ceil(need * legs_per_steel))
            for minimum, need in zip(minimum_legs, worst, strict=True)
        )
        if first <= maximum_legs[0] and second <= maximum_legs[1]:
            bar, legs = trial, (first, second)
            break
    ends, between = (
        rounded_down(min([limit, *(n * bar.area / need for n, need in zip(legs, zone, strict=True) if need)]))
        for zone, limit in zip(needs, limits, strict=True)
    )
    return Hoops(bar, legs, (min(ends, between), between))


def _spaces(length: float, spacing: float) -> int:
    return math.ceil(length / spacing - 1e-9)
