"""The whole nonlinear model, damped and under gravity, and its direct integration."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from isoframe.elements.device import BearingLaw, LinkLaw
from isoframe.model.loads import gravity_loads
from isoframe.numerics.arrays import Floats
from isoframe.opensees import devices, frame, piers
from isoframe.opensees.dofs import DofMap
from isoframe.opensees.process import Command, SolutionFailed, command, execute, query

_SPEED_ADVICE = (
    "OpenSees may not converge where friction depends on speed, and its triple pendulum, which also "
    "stands for a double one with unequal friction, does not. Set slow_ratio to 1, and let the lower "
    "bound of mu cover the friction at low speed"
)


@dataclass(frozen=True)
class FullModel:
    dofs: DofMap
    bearings: Sequence[BearingLaw]
    links: Sequence[LinkLaw]
    effective_stiffness: Sequence[float]
    """Of each bearing, for the modes on which damping is defined."""
    damping: Sequence[float]
    """Of every mode, the longest first."""
    gravity: Floats
    """Factors on the load cases."""

    def stages(self) -> Iterator[tuple[str, list[Command]]]:
        """The commands up to the start of an earthquake, under headings."""
        mesh, floors, vertical = self.dofs.mesh, self.dofs.floors, self.dofs.vertical_masses
        yield "Joints", [*frame.nodes(mesh)]
        yield "Rigid diaphragms, with the masses", [*frame.diaphragms(mesh, floors, vertical)]
        yield "Members", [*frame.members(mesh, p_delta=mesh.building.modelling.p_delta)]
        yield "Cracking of piers: axial bars that act only as a pier bends", [*piers.cracking(mesh)]
        springs = devices.effective_springs(mesh, self.bearings, self.effective_stiffness)
        yield (
            "Bearings at their effective stiffness, for the modes",
            [*devices.fittings(mesh, self.bearings), *springs],
        )
        pattern = [command("timeSeries", "Constant", 1), command("pattern", "Plain", 1, 1)]
        yield (
            "Gravity loads",
            [*pattern, *frame.loads(mesh, gravity_loads(mesh), self.gravity), command("apply_gravity")],
        )
        joints = {
            frame.tag(index): vertical.get(index, 0.0)
            for index, node in enumerate(mesh.nodes)
            if not mesh.is_fixed(node)
        }
        modes = query("find_modes", len(self.damping), joints, 1e-9 * min(floor.mass for floor in floors))
        yield "Modes, and their damping", [modes, command("modalDampingQ", *self.damping)]
        real = [command(*call) for each in devices.bearings(mesh, self.bearings) for call in each.calls]
        if real := [*real, *devices.links(mesh, self.links)]:
            swap = [command("reset"), *devices.remove_springs(mesh), *real, command("apply_gravity")]
            yield "The real devices, in place of the springs", swap

    def commands(self) -> list[Command]:
        return [each for _, commands in self.stages() for each in commands]


@dataclass(frozen=True)
class Recording:
    """Rows are instants. Motions are relative to the ground, and rates are of the freedoms with mass."""

    eigenvalues: Floats
    displacement: Floats
    velocity: Floats
    acceleration: Floats
    at_joints: Floats
    at_supports: Floats
    """[instant, bearing, component]: the six global forces on each bearing, as in `at_joints`."""
    link_forces: Floats


def integrate(
    model: FullModel, dt: float, ground: Floats, progress: Callable[[float], None] | None = None
) -> Recording:
    """Newmark's average acceleration under `ground`, [instant, direction] in m/s²."""
    mesh, kept, massed = model.dofs.mesh, model.dofs.in_opensees, model.dofs.massed
    bearings = devices.bearings(mesh, model.bearings)
    links = [devices.link_tag(index) for index in range(len(model.links))]
    tags = sorted({tag for each in bearings for tag, _ in (*each.at_joint, *each.at_support)}) + links
    commands = [
        *model.commands(),
        command("shake", dt, *ground.T.tolist()),
        query("integrate", dt, len(ground) - 1, kept, massed, tags, 30 + len(mesh.nodes) / 2),
    ]
    try:
        eigenvalues, answer = execute(commands, progress)
    except SolutionFailed as error:
        if any(law.is_rate_dependent for law in model.bearings):
            raise SolutionFailed(f"{error}; {_SPEED_ADVICE}") from None
        raise
    rows = np.frombuffer(answer.value).reshape(len(ground), -1)
    displacement, velocity, acceleration, forces = np.split(
        rows, np.cumsum([len(kept), massed, massed]), axis=1
    )
    by_tag = dict(zip(tags, forces.reshape(len(ground), len(tags), 2, 6).swapaxes(0, 1), strict=True))
    at_joints, at_supports = np.zeros((2, len(ground), len(bearings), 6))
    for index, each in enumerate(bearings):
        at_joints[:, index] = sum(by_tag[tag][:, end] for tag, end in each.at_joint)
        at_supports[:, index] = sum(by_tag[tag][:, end] for tag, end in each.at_support)
    pulls = [by_tag[tag][:, 1, :3] @ link.direction for tag, link in zip(links, mesh.links, strict=True)]
    link_forces = np.array(pulls).reshape(len(links), len(ground)).T
    return Recording(
        np.array(eigenvalues.value), displacement, velocity, acceleration, at_joints, at_supports, link_forces
    )
