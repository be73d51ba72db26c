"""What a design asks of its bearings, and what it gets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from isoframe.elements.device import BearingDevice
from isoframe.units import G

SIZED_CHECKS = frozenset(
    {
        "displacement_capacity",
        "buckling_at_rest",
        "buckling_displaced",
        "total_strain",
        "tension_stress",
        "rollout",
    }
)
"""The checks that are met by choosing a size. The others depend on the system's strength and period."""

SPARE = 1.01
"""On the demands for which a size is chosen, since they are estimates."""


class BilinearTarget(NamedTuple):
    """A bilinear system, at nominal properties."""

    strength: float
    """Qd over the weight."""
    period: float
    """On the post-yield stiffness."""

    @classmethod
    def of(cls, strength: float, stiffness: float) -> "BilinearTarget":
        return cls(strength, 2 * math.pi / math.sqrt(G * stiffness))

    @property
    def stiffness(self) -> float:
        """k2 over the weight, which is one over a pendulum's radius."""
        return (2 * math.pi / self.period) ** 2 / G


@dataclass(frozen=True)
class Group:
    """The bearings that are to be of one type."""

    bearings: tuple[str, ...]
    weight: float
    """On all of them together."""


class IsolatorDemand(NamedTuple):
    """The worst that any bearing of a group must take."""

    displacement: float
    mean_load: float
    compression: float
    tension: float
    rotation: float


@dataclass(frozen=True)
class System:
    devices: tuple[BearingDevice, ...]
    """One for each group."""
    built: BilinearTarget
    holds: bool
    """Whether the catalogue had sizes for the duties."""


class Sizer(Protocol):
    @property
    def prefix(self) -> str:
        """Of the types' names."""

    def nearest(self, aim: BilinearTarget, duties: Sequence[IsolatorDemand]) -> System:
        """The system from the catalogue that takes the duties and comes nearest to the aim."""

    def ideal(self, aim: BilinearTarget, duties: Sequence[IsolatorDemand]) -> System:
        """Exactly the aim, whether or not it can be built."""
