"""The freedoms that the condensed model keeps: those that carry mass, or that a device touches."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from isoframe.model.masses import FloorMass
from isoframe.model.mesh import Mesh, Node
from isoframe.numerics.arrays import Floats
from isoframe.opensees.frame import CENTRE_TAGS, tag

UX, UY, UZ, RX, RY, RZ = range(6)


@dataclass(frozen=True)
class DofMap:
    """First (ux, uy, rz) at each floor's centre of mass, then those of single nodes."""

    mesh: Mesh
    floors: Sequence[FloorMass]
    vertical_masses: Mapping[int, float]

    @cached_property
    def of_nodes(self) -> dict[tuple[int, int], int]:
        """The index of each node's direction."""
        mesh = self.mesh
        wanted = [(node, UZ) for node in self.vertical_masses]
        for bearing in mesh.bearings:
            wanted += [(bearing.node, way) for way in (UZ, RX, RY)]
            if bearing.support is not None:
                first = UX if mesh.nodes[bearing.support].level is None else UZ
                wanted += [(bearing.support, way) for way in range(first, RZ)]
        wanted += [(node, UZ) for link in mesh.links for node in link.nodes or ()]
        free = dict.fromkeys(each for each in wanted if not mesh.is_fixed(mesh.nodes[each[0]]))
        return {each: index for index, each in enumerate(free, start=3 * len(self.floors))}

    @property
    def size(self) -> int:
        return 3 * len(self.floors) + len(self.of_nodes)

    @property
    def massed(self) -> int:
        """So many come first that may carry mass."""
        return 3 * len(self.floors) + len(self.vertical_masses)

    @property
    def in_opensees(self) -> list[tuple[int, int]]:
        """The node and the direction of each."""
        floors = [(CENTRE_TAGS + floor.level, way + 1) for floor in self.floors for way in (UX, UY, RZ)]
        return floors + [(tag(node), way + 1) for node, way in self.of_nodes]

    @cached_property
    def floor_index(self) -> dict[int | None, int]:
        return {floor.level: index for index, floor in enumerate(self.floors)}

    def in_plan(self, node: Node) -> Floats:
        """[6, freedom]: the motion that a place has from its floor; none on the ground."""
        rows = np.zeros((6, self.size))
        if (floor := self.floor_index.get(node.level)) is not None:
            rows[:2, 3 * floor : 3 * floor + 3] = self.floors[floor].motion_at(node.position[:2])
            rows[RZ, 3 * floor + 2] = 1.0
        return rows

    def motion(self, node: int | None) -> Floats:
        """[6, freedom]: a node's motion, as far as it is kept. None is the ground."""
        if node is None:
            return np.zeros((6, self.size))
        rows = self.in_plan(self.mesh.nodes[node])
        for way in range(6):
            if (index := self.of_nodes.get((node, way))) is not None:
                rows[way, index] = 1.0
        return rows

    def describe(self, index: int) -> str:
        if index < 3 * len(self.floors):
            motion = ("sway along x", "sway along y", "twist")[index % 3]
            return f"the {motion} of level {self.floors[index // 3].level}"
        node, way = list(self.of_nodes)[index - 3 * len(self.floors)]
        x, y, z = self.mesh.nodes[node].position
        return f"the {'tipping' if way > UZ else 'movement'} of the joint at ({x:g}, {y:g}, {z:g}) m"
