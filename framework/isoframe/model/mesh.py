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
    """A node of the mesh, with its position in m."""

    position: Vector
    level: int | None
    """The level whose diaphragm, or ground, holds the node in plan. The top of a pedestal has none."""


@dataclass(frozen=True)
class Member:
    """An elastic frame element between two nodes, with a rigid zone at each end. Lengths are in m."""

    name: str
    kind: str
    """One of column, wall, pedestal, beam, coupling_beam, brace, and arm, which gives a wall its length."""
    level: int
    ends: tuple[int, int]
    length: float
    axis: Vector
    depth_axis: Vector
    """The direction of the section's depth."""
    profile: Profile
    cracking: float = 1.0
    """The factor on the bending stiffness."""
    shears: bool = False
    """Whether shear deformation is included."""
    pins: tuple[bool, bool] = (False, False)
    """Whether the moments are released at end i and at end j."""
    faces: tuple[float, float] = (0.0, 0.0)
    """The distance from each node to the face of its joint."""
    rigid_factor: float = 0.0
    """The fraction of those distances that is rigid."""
    flange_fraction: float = 0.0
    """For a wall, the fraction of its pier's inertia, in its plane, that is not the walls' own."""

    @cached_property
    def rigid_zones(self) -> tuple[float, float]:
        """The rigid length at each end."""
        first, last = (
            0.0 if pin else self.rigid_factor * face for pin, face in zip(self.pins, self.faces, strict=True)
        )
        return first, last

    @property
    def flexible_length(self) -> float:
        """The length between the rigid zones."""
        return self.length - sum(self.rigid_zones)


@dataclass(frozen=True)
class Shell:
    """A four-node shell element of the base slab."""

    nodes: tuple[int, int, int, int]
    area: float
    slab_panel: SlabPanel
    thickness: float
    material: Material


@dataclass(frozen=True)
class Bearing:
    """An isolator in the mesh, under its node of the base level."""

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
    """The nodes at its ends; None if it is attached to the diaphragms themselves, or to the ground."""
    direction: Vector
    type: DeviceType[LinkDevice]
    beside: int | None = None
    """For a restrainer, the index of the bearing that has the same ends."""


@dataclass(frozen=True)
class Chain:
    """The nodes along a segment of a level, and the piece of beam, if any, from each to the next."""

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
    """The finite-element model of a building. Its parts refer to nodes and members by index."""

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
        """Return whether a node is on the ground. Without a basement, that under the isolators is level
        −1."""
        if node.level is None:
            return False
        return (node.level < 0 and not self.building.basement) or self.building.level(node.level).is_ground
