"""The condensed frame with its masses, and the matrices that tie it to its devices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from isoframe.analysis.effective import DeviceSet, Effective
from isoframe.elements.device import AXIAL, SUPPORT_X, SUPPORT_Y, TILT_X, TILT_Y, TORSION
from isoframe.errors import InputError
from isoframe.model.building import Building
from isoframe.model.loads import SEISMIC_WEIGHT
from isoframe.model.masses import FloorMass
from isoframe.model.mesh import VERTICAL_KINDS, Mesh, Node
from isoframe.model.meshing import mesh_of
from isoframe.numerics.arrays import Flags, Floats
from isoframe.opensees.condensation import Condensed, condense
from isoframe.opensees.dofs import RX, RY, RZ, UX, UY, UZ, DofMap

Eccentricity = tuple[float, float]
CENTRED: Eccentricity = (0.0, 0.0)
TYPICAL_DISPLACEMENT = 0.3


@dataclass(frozen=True)
class Structure:
    mesh: Mesh
    frame: Condensed

    @property
    def building(self) -> Building:
        return self.mesh.building

    @property
    def dofs(self) -> DofMap:
        return self.frame.dofs

    @property
    def floors(self) -> Sequence[FloorMass]:
        """Bottom to top, basement floors included."""
        return self.dofs.floors

    @property
    def base(self) -> int:
        """The index of the lowest floor of the superstructure."""
        return sum(floor.level < 0 for floor in self.floors)

    @property
    def upper_floors(self) -> Sequence[FloorMass]:
        """Those over the isolation plane, or over the ground."""
        return self.floors[self.base :]

    @property
    def size(self) -> int:
        return len(self.frame.stiffness)

    @property
    def weight(self) -> float:
        return sum(floor.weight for floor in self.upper_floors)

    @property
    def centre_of_mass(self) -> Floats:
        return self.centre_of_mass_from(self.base)

    def centre_of_mass_from(self, lowest: int) -> Floats:
        """Of the floor with the index `lowest` and all those over it."""
        floors = self.floors[lowest:]
        return np.asarray(
            np.average([each.centre for each in floors], axis=0, weights=[each.mass for each in floors])
        )

    @property
    def storey_heights(self) -> Floats:
        """Under each floor: a storey, or the drop to the isolation plane."""
        return np.array(
            [self.building.level(floor.level).height or self.building.drop for floor in self.floors]
        )

    def refitted(self, building: Building) -> "Structure":
        """The same frame, carrying the devices of `building` in the same places."""
        mesh = mesh_of(building)
        return Structure(mesh, replace(self.frame, dofs=replace(self.dofs, mesh=mesh)))

    def motion_at(self, level: int, point: tuple[float, float]) -> Floats:
        """[direction, freedom]: the translation of a point of a level."""
        return self.dofs.in_plan(Node((*point, 0.0), level))[:2]

    def centres(self, eccentricity: Eccentricity) -> Floats:
        """[floor, direction, freedom]: the translations of the centres of mass."""
        return np.array(
            [self.motion_at(each.level, each.shifted(eccentricity).centre) for each in self.floors]
        )

    @cached_property
    def width(self) -> int:
        """The number of channels of each bearing."""
        if self.building.basement:
            return SUPPORT_Y + 1
        laws = [bearing.type.device.law({}, 1.0) for bearing in self.mesh.bearings]
        return TORSION + 1 if any(law.slides and law.top_fraction for law in laws) else TILT_Y + 1

    def by_bearing(self, values: Floats) -> Floats:
        """From [channel, ...] to [bearing, its channel, ...]."""
        count = len(self.mesh.bearings)
        return values[: count * self.width].reshape(count, self.width, *values.shape[1:])

    def by_link(self, values: Floats) -> Floats:
        return values[len(self.mesh.bearings) * self.width :]

    @cached_property
    def channels(self) -> Floats:
        """[channel, freedom]: the bearings' deformations, then the links'."""
        mesh, dofs, rows = self.mesh, self.dofs, []
        for bearing in mesh.bearings:
            top, under = dofs.motion(bearing.node), dofs.motion(bearing.support)
            tilt = np.array([top[RY], -top[RX]])
            shear = top[[UX, UY]] - under[[UX, UY]] - self.building.drop * tilt
            rows += [*shear, under[UZ] - top[UZ], *tilt, top[RZ], under[RY], -under[RX]][: self.width]
        for link in mesh.links:
            if link.beside is not None:
                first, last = map(
                    dofs.motion, (mesh.bearings[link.beside].support, mesh.bearings[link.beside].node)
                )
            else:
                first, last = map(dofs.motion, link.nodes) if link.nodes else map(dofs.in_plan, link.ends)
            rows.append(link.direction @ (last - first)[:3])
        return np.array(rows).reshape(-1, self.size)

    def devices(self, bound: str, loads: Floats | None = None) -> DeviceSet:
        """Friction depends on the bearings' `loads`, which by default are their shares of the weight."""
        mesh = self.mesh
        carried = self.bearing_weights if loads is None else loads
        return DeviceSet(
            bearings=tuple(
                each.type.device.law(each.type.factors(bound), float(load))
                for each, load in zip(mesh.bearings, carried, strict=True)
            ),
            links=tuple(each.type.device.law(each.type.factors(bound)) for each in mesh.links),
            plane_directions=tuple(
                each.direction[:2] if each.level == 0 else (0.0, 0.0) for each in mesh.links
            ),
            width=self.width,
            weight=self.weight,
        )

    @cached_property
    def evenly_loaded(self) -> DeviceSet:
        return self.devices(
            "nominal", np.full(len(self.mesh.bearings), self.weight / max(len(self.mesh.bearings), 1))
        )

    @cached_property
    def slides(self) -> Flags:
        """[bearing]: whether it is a slider or a pendulum."""
        return np.array([law.slides for law in self.evenly_loaded.bearings], dtype=bool)

    @property
    def rises_evenly(self) -> bool:
        """Whether all bearings rise alike as they slide. The model cannot show loads that shift if not."""
        return len({law.rise_shape for law in self.evenly_loaded.bearings}) <= 1

    @cached_property
    def resting_springs(self) -> Floats:
        """For gravity. Sliders shed the shear that settling joints would lock into them."""
        devices = self.evenly_loaded
        soft = Effective(devices, TYPICAL_DISPLACEMENT).secants
        return devices.springs(
            [each if law.slides else law.k1 for law, each in zip(devices.bearings, soft, strict=True)]
        )

    @cached_property
    def _sag(self) -> Floats:
        """[freedom, case], without P-delta."""
        return np.linalg.solve(
            self.frame.stiffness + self.on_springs(self.resting_springs), self.frame.loads.T
        )

    @cached_property
    def resting_deformation(self) -> Floats:
        """[channel]: under the seismic weight, on the resting springs."""
        return np.asarray(self.channels @ self._sag @ SEISMIC_WEIGHT)

    def bearing_rotations(self, deformation: Floats) -> Floats:
        """From [channel, ...] to [bearing, direction, ...]: the tilt of each top relative to its support."""
        own = self.by_bearing(deformation)
        return own[:, [TILT_X, TILT_Y]] - (own[:, [SUPPORT_X, SUPPORT_Y]] if self.width > SUPPORT_Y else 0.0)

    @cached_property
    def bearing_weights(self) -> Floats:
        weights = self.by_bearing(self.resting_springs * self.resting_deformation)[:, AXIAL]
        for bearing, law, weight in zip(
            self.mesh.bearings, self.evenly_loaded.bearings, weights, strict=True
        ):
            if law.slides and weight <= 0:
                message = f"the sliding bearing {bearing.name} lifts off under the building's own weight"
                raise InputError(message, self.building.place("isolation", "layout"))
        return weights

    def on_springs(self, springs: Floats) -> Floats:
        """The stiffness of linear springs, one for each channel."""
        return self.channels.T @ (springs[:, None] * self.channels)

    def frame_stiffness(self, gravity: Floats = SEISMIC_WEIGHT) -> Floats:
        """With the P-delta of columns and walls under `gravity`, where the model asks for it."""
        if not self.building.modelling.p_delta:
            return self.frame.stiffness
        return self.frame.stiffness + np.tensordot(gravity, self._geometric_stiffness, axes=1)

    def stiffness(self, springs: Floats, gravity: Floats = SEISMIC_WEIGHT) -> Floats:
        return self.frame_stiffness(gravity) + self.on_springs(springs)

    @cached_property
    def _geometric_stiffness(self) -> Floats:
        """[case, freedom, freedom]: each upright's axial force over its height, against its sway."""
        matrices = np.zeros((len(self.frame.loads), self.size, self.size))
        for index, member in enumerate(self.mesh.members):
            if member.kind in VERTICAL_KINDS:
                held = self.frame.held_member_forces[:, index]
                tension = (held[:, 0] + held[:, -3]) / 2 + self.frame.member_influence[index, 0] @ self._sag
                foot, head = map(self.dofs.motion, member.ends)
                sway = (head - foot)[:2]
                moved = np.flatnonzero(sway.any(axis=0))
                term = sway[:, moved].T @ sway[:, moved] / member.length
                matrices[:, moved[:, None], moved] += tension[:, None, None] * term
        return matrices


def structure_of(building: Building) -> Structure:
    """Have OpenSees condense the building, and refuse it if it cannot stand."""
    mesh = mesh_of(building)
    structure = Structure(mesh, condense(mesh))
    springs = Effective(structure.evenly_loaded, TYPICAL_DISPLACEMENT).springs
    if where := _loosest(structure, structure.frame.stiffness + structure.on_springs(springs)):
        raise InputError(f"the building is a mechanism: nothing resists {where}", building.place("storeys"))
    if building.modelling.p_delta and (where := _loosest(structure, structure.stiffness(springs))):
        message = f"the building is unstable under its own weight: P-delta overcomes {where}"
        raise InputError(message, building.place("modelling", "p_delta"))
    return structure


def _loosest(structure: Structure, stiffness: Floats) -> str | None:
    """The motion that meets no stiffness, if there is one."""
    scale = np.sqrt(np.maximum(np.abs(np.diag(stiffness)), 1e-6 * np.median(np.abs(np.diag(stiffness)))))
    values, vectors = np.linalg.eigh(stiffness / np.outer(scale, scale))
    return None if values[0] > 1e-11 else structure.dofs.describe(int(np.abs(vectors[:, 0]).argmax()))
