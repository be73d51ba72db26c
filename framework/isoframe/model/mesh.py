"""The nodes, members, shells and devices of the model."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from isoframe.elements.device import BearingDevice, LinkDevice
from isoframe.model.building import Building, DeviceType, Level, SlabPanel
from isoframe.model.materials import Material
from isoframe.model.plan import Point, Segment
from isoframe.model.sections import Profile

Vector = tuple[float, float, float]
VERTICAL_KINDS = ("column", "wall", "pedestal")
BEAM_KINDS = ("beam", "coupling_beam")


@dataclass(frozen=True)
class Node:
    position: Vector
    level: int | None
    """The floor or the ground that holds it in plan. The top of a pedestal has none."""


@dataclass(frozen=True)
class Member:
    """An elastic bar between two nodes, with a rigid zone at each end."""

    name: str
    kind: str
    """column, wall, pedestal, beam, coupling_beam, brace, or the arm that gives a wall its length."""
    level: int
    ends: tuple[int, int]
    length: float
    axis: Vector
    depth_axis: Vector
    """The direction of the section's depth."""
    profile: Profile
    cracking: float = 1.0
    shears: bool = False
    pins: tuple[bool, bool] = (False, False)
    faces: tuple[float, float] = (0.0, 0.0)
    """From each node to the face of its joint."""
    rigid_factor: float = 0.0
    flange_fraction: float = 0.0
    """Of a wall's pier: how much of its inertia, in the wall's plane, is not the walls' own."""

    @cached_property
    def rigid_zones(self) -> tuple[float, float]:
        first, last = (
            0.0 if pin else self.rigid_factor * face for pin, face in zip(self.pins, self.faces, strict=True)
        )
        return first, last

    @property
    def flexible_length(self) -> float:
        return self.length - sum(self.rigid_zones)


@dataclass(frozen=True)
class Shell:
    nodes: tuple[int, int, int, int]
    area: float
    slab_panel: SlabPanel
    thickness: float
    material: Material


@dataclass(frozen=True)
class Bearing:
    name: str
    node: int
    support: int | None
    """The node under it, unless that is the ground."""
    position: tuple[float, float]
    type: DeviceType[BearingDevice]


@dataclass(frozen=True)
class Link:
    """A device that acts along a line, and lengthens as its second end moves along `direction`."""

    name: str
    level: int
    ends: tuple[Node, Node]
    nodes: tuple[int, int] | None
    """None where it holds on to the floors themselves, or to the ground, in place of two joints."""
    direction: Vector
    type: DeviceType[LinkDevice]
    beside: int | None = None
    """The bearing whose ends a restrainer shares."""


@dataclass(frozen=True)
class Chain:
    """The nodes along a span of a floor, and the piece of beam, if any, from each to the next."""

    distances: tuple[float, ...]
    nodes: tuple[int, ...]
    beams: tuple[int, ...]


@dataclass(frozen=True)
class Pier:
    """The walls of a storey that touch one another, with the columns within them."""

    name: str
    level: int
    members: tuple[int, ...]
    bending_springs: tuple[tuple[float, ...], ...] = ()
    """Sets of axial stiffnesses, one beside each member, in kN/m. Cracking makes them negative.

    Each acts on how far its member lengthens beyond the set's weighted mean, so it changes the pier's
    bending stiffness and not its axial one.
    """


@dataclass(frozen=True)
class Mesh:
    building: Building
    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    arms: tuple[Member, ...]
    shells: tuple[Shell, ...]
    bearings: tuple[Bearing, ...]
    links: tuple[Link, ...]
    piers: tuple[Pier, ...]
    node_at: Mapping[tuple[int, Point], int]
    chains: Mapping[tuple[int, Segment], Chain]

    @property
    def free_levels(self) -> list[Level]:
        """The levels that can move, each a rigid diaphragm."""
        return [level for level in self.building.all_levels if not level.is_ground]

    def is_fixed(self, node: Node) -> bool:
        """The ground under the bearings is level −1 too, where there is no basement."""
        if node.level is None:
            return False
        return (node.level < 0 and not self.building.basement) or self.building.level(node.level).is_ground
