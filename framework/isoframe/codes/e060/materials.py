"""Concrete, reinforcing bars, strength reduction factors (9.3) and seismic provisions (chapter 21)."""

import math
from dataclasses import dataclass

from isoframe.messages import msg

MPA = 1000.0
E_S = 200_000 * MPA
ULTIMATE_STRAIN = 0.003
STEEL_DENSITY = 7850.0
"""The density of steel, in kg/m³."""
PHI_FLEXURE, PHI_SHEAR, PHI_COMPRESSION = 0.90, 0.85, 0.70
FC_RANGE = 20.5 * MPA, 55 * MPA
"""The limits on f'c (21.3.2). The code's 21 MPa is the 210 kgf/cm² of practice, which is a little less."""


def sqrt_fc(fc: float) -> float:
    """Return the code's √f'c, whose formulas are in MPa, as a stress in kPa. `fc` is f'c, in kPa."""
    return math.sqrt(fc * MPA)


def beta_1(fc: float) -> float:
    """Return β1 = a/c: 0.85 up to f'c = 28 MPa, and linear to 0.65 at 56 MPa (10.2.7). `fc` is in kPa."""
    return min(max(0.85 - 0.20 * (fc / MPA - 28) / 28, 0.65), 0.85)


def tension_factor(axial_stress: float) -> float:
    """Return the factor on Vc under axial tension, 0 ≤ 1 + 0.29·Nu/Ag ≤ 1 in MPa (11.3, 11.10.6).

    `axial_stress` is Nu/Ag, in kPa, and is negative in tension.
    """
    return min(max(1 + 0.29 * axial_stress / MPA, 0.0), 1.0)


@dataclass(frozen=True)
class Bar:
    """A size of reinforcing bar, with its diameter in m and its area in m²."""

    name: str
    diameter: float
    area: float

    def times(self, count: int) -> str:
        """Return the label of `count` bars, such as 4 Ø5/8"."""
        return f"{count} Ø{self.name}"

    def mass(self, length: float) -> float:
        """Return the mass, in kg, of a length in m."""
        return STEEL_DENSITY * self.area * length


BARS = (
    Bar('3/8"', 0.009525, 71e-6),
    Bar('1/2"', 0.0127, 129e-6),
    Bar('5/8"', 0.015875, 199e-6),
    Bar('3/4"', 0.01905, 284e-6),
    Bar('1"', 0.0254, 510e-6),
    Bar('1 3/8"', 0.0358, 1006e-6),
)
"""The sizes of ASTM A615 that are sold in Peru."""
HOOP_BARS = BARS[:2]


@dataclass(frozen=True)
class DistributedBars:
    """The bars in one direction of a web, in one or two curtains, at a spacing in m."""

    bar: Bar
    spacing: float
    curtains: int

    def ratio(self, thickness: float) -> float:
        """Return the steel ratio ρ in a web whose thickness is in m."""
        return self.curtains * self.bar.area / (self.spacing * thickness)


@dataclass(frozen=True)
class Reinforcement:
    """The yield strength of all bars, in kPa, and their cover."""

    fy: float
    cover: float
    """The clear cover to the hoops, in m."""
    slab_ratio: float | None = None
    """The area of the slab's bars along a beam over the slab's gross section, if it is known."""

    @property
    def slab_steel_ratio(self) -> float:
        """The given ratio, or else the minimum of 9.7.2, whose 420 MPa is the 4200 kgf/cm² of practice."""
        minimum = 0.0018 if self.fy >= 410 * MPA else 0.002
        return minimum if self.slab_ratio is None else self.slab_ratio

    def centre_cover(self, bar: Bar) -> float:
        """Return the distance, in m, from a face to a longitudinal bar's centre, with the largest hoop."""
        return self.cover + HOOP_BARS[-1].diameter + bar.diameter / 2


@dataclass(frozen=True)
class SeismicProvisions:
    """The part of chapter 21 that a beam or a column follows."""

    clause: str
    is_frame: bool
    amplification: float
    """The factor on the earthquake in the combinations that limit the capacity shear (21.4.3)."""


FRAME = SeismicProvisions(msg("21.5 to 21.7"), is_frame=True, amplification=math.inf)
WALL_SYSTEM = SeismicProvisions("21.4", is_frame=False, amplification=2.5)
UNREDUCED = SeismicProvisions("21.4", is_frame=False, amplification=1.0)
"""The provisions for members that are designed for the elastic forces, and so are not meant to yield."""
WALL_SYSTEM_FRACTION = 0.6
"""The walls' fraction of the base shear from which a dual system is of type I, and follows 21.4."""
PROBABLE_MOMENT_FACTOR = 1.25
"""The ratio Mpr/Mn of the probable to the nominal moment strength."""
