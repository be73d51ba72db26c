"""Concrete, commercial bars, and the strength reduction factors of 9.3."""

import math
from dataclasses import dataclass

MPA = 1000.0
E_S = 200_000 * MPA
CRUSHING_STRAIN = 0.003
STEEL_DENSITY = 7850.0
"""kg/m³"""
PHI_FLEXURE, PHI_SHEAR, PHI_COMPRESSION = 0.90, 0.85, 0.70
FC_RANGE = 20.5 * MPA, 55 * MPA
"""21.3.2. Its 21 MPa is the 210 kgf/cm² of practice, which is a little less."""


def root(fc: float) -> float:
    """The code's √f'c, which is in MPa, as a stress."""
    return math.sqrt(fc * MPA)


def beta_1(fc: float) -> float:
    """The depth of the stress block over that of the neutral axis (10.2.7)."""
    return min(max(0.85 - 0.20 * (fc / MPA - 28) / 28, 0.65), 0.85)


def tension_factor(axial_stress: float) -> float:
    """Return the factor on Vc under a stress Nu/Ag in kPa, with compression positive (11.3, 11.10.6)."""
    return min(max(1 + 0.29 * axial_stress / MPA, 0.0), 1.0)


@dataclass(frozen=True)
class Bar:
    name: str
    diameter: float
    area: float

    def times(self, count: int) -> str:
        return f"{count} Ø{self.name}"

    def mass(self, length: float) -> float:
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
class Steel:
    fy: float
    cover: float
    """Clear, to the hoops."""
    slab_ratio: float | None = None
    """The slab's bars along a beam, over its gross section, if they are known."""

    @property
    def slab_steel_ratio(self) -> float:
        """The given ratio, or else the minimum of 9.7.2, whose 420 MPa is the 4200 kgf/cm² of practice."""
        minimum = 0.0018 if self.fy >= 410 * MPA else 0.002
        return minimum if self.slab_ratio is None else self.slab_ratio

    def inset(self, bar: Bar) -> float:
        """From the face to the centre of a longitudinal bar, with room for the largest hoop."""
        return self.cover + HOOP_BARS[-1].diameter + bar.diameter / 2


@dataclass(frozen=True)
class Rules:
    """Which part of chapter 21 a member follows."""

    clause: str
    frame: bool
    amplification: float
    """On the earthquake, in the combinations that cap the capacity shear."""


FRAME = Rules("21.5 to 21.7", frame=True, amplification=math.inf)
WALL_SYSTEM = Rules("21.4", frame=False, amplification=2.5)
UNREDUCED = Rules("21.4", frame=False, amplification=1.0)
"""For members that are designed for the elastic forces, and so are not meant to yield."""
WALL_SYSTEM_FRACTION = 0.6
"""Of the base shear, from which a dual system is of type I."""
PROBABLE = 1.25
"""Mpr over Mn."""
