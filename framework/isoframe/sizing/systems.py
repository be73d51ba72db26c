"""The targets and demands for which isolators are sized, and the systems that result."""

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

DEMAND_FACTOR = 1.01
"""The factor on the demands for which a size is chosen, since they are estimates."""


class BilinearTarget(NamedTuple):
    """A bilinear isolation system, at nominal properties."""

    strength: float
    """The characteristic strength Qd over the weight."""
    period: float
    """The period on the post-yield stiffness, in s."""

    @classmethod
    def of(cls, strength: float, stiffness: float) -> "BilinearTarget":
        return cls(strength, 2 * math.pi / math.sqrt(G * stiffness))

    @property
    def stiffness(self) -> float:
        """The post-yield stiffness over the weight, in 1/m, which is one over a pendulum's radius."""
        return (2 * math.pi / self.period) ** 2 / G


@dataclass(frozen=True)
class IsolatorGroup:
    """The isolators that are to be of one type."""

    bearings: tuple[str, ...]
    weight: float
    """The seismic weight on all of them together, in kN."""


class IsolatorDemand(NamedTuple):
    """The maximum demands on any isolator of a group, in m, kN and rad."""

    displacement: float
    mean_load: float
    compression: float
    tension: float
    rotation: float


@dataclass(frozen=True)
class SizedSystem:
    """A type of isolator for each group, and the bilinear system that they make."""

    devices: tuple[BearingDevice, ...]
    built: BilinearTarget
    is_adequate: bool
    """Whether the catalogue had sizes for the demands."""


class Sizer(Protocol):
    """The chooser of sizes for one kind of isolator."""

    @property
    def prefix(self) -> str:
        """The start of the names of the types, such as LRB."""

    def nearest(self, target: BilinearTarget, demands: Sequence[IsolatorDemand]) -> SizedSystem:
        """Return the system of the catalogue that resists the demands and is nearest to the target."""

    def ideal(self, target: BilinearTarget, demands: Sequence[IsolatorDemand]) -> SizedSystem:
        """Return a system that is exactly the target, whether or not it can be built."""
