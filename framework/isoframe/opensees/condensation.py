"""The frame as OpenSees sees it, reduced to the freedoms that carry mass or touch a device.

The reduction is exact, and depends neither on the masses nor on the bearings' properties.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from isoframe.errors import InputError
from isoframe.files.cache import cached
from isoframe.model.limits import require_within_limits
from isoframe.model.loads import CASES, Loads, gravity_loads
from isoframe.model.masses import floor_masses, vertical_masses
from isoframe.model.mesh import BEAM_KINDS, Mesh
from isoframe.numerics.arrays import Floats
from isoframe.opensees import frame, piers
from isoframe.opensees.devices import GROUND_TAGS
from isoframe.opensees.dofs import DofMap
from isoframe.opensees.process import Command, SolutionFailed, command, execute, query

MEMBER_FORCES = (
    "axial",
    "shear_major",
    "shear_minor",
    "torsion",
    "moment_major_i",
    "moment_minor_i",
    "moment_major_j",
    "moment_minor_j",
    "axial_j",
    "shear_major_j",
    "shear_minor_j",
)
UNLOADED_FORCES = 8
"""Without loads along a member, the last three forces repeat the first three."""

# From OpenSees's end forces to section forces: tension and sagging are positive, and V = dM/dx.
_COMPONENT = [0, 2, 1, 3, 4, 5, 10, 11, 6, 8, 7]
_SIGN = np.array([-1.0, 1.0, 1.0, -1.0, 1.0, -1.0, -1.0, 1.0, 1.0, -1.0, -1.0])


@dataclass(frozen=True)
class Condensed:
    dofs: DofMap
    stiffness: Floats
    """Of the frame alone."""
    loads: Floats
    """[case, freedom]: the gravity loads."""
    member_influence: Floats
    """[member, force, freedom]: member forces for unit displacements."""
    held_member_forces: Floats
    """[case, member, force]: under gravity, with these freedoms held still."""


def condense(mesh: Mesh) -> Condensed:
    floors, loads = floor_masses(mesh), gravity_loads(mesh)
    dofs = DofMap(mesh, floors, vertical_masses(mesh, loads))
    require_within_limits(len(mesh.members), dofs.size, mesh.building.place("storeys"))
    kept, member_tags = dofs.in_opensees, [frame.tag(index) for index in range(len(mesh.members))]
    prop = _prop_stiffness(mesh)
    commands = [*frame.nodes(mesh), *frame.diaphragms(mesh, floors, {}), *frame.members(mesh, p_delta=False)]
    commands += [*piers.cracking(mesh), *_props(mesh, prop)]
    watched = [*kept, *piers.watched_freedoms(mesh)]
    for step, (node, way) in enumerate(kept, start=1):
        commands += [*_pattern(step), command("load", node, *np.eye(6)[way - 1].tolist())]
    commands.append(query("linear_steps", len(kept), watched, member_tags))
    for step, factors in enumerate(np.eye(len(CASES)), start=len(kept) + 1):
        commands += [*_pattern(step), *frame.loads(mesh, loads, factors)]
    commands.append(query("linear_steps", len(CASES), watched, member_tags))
    mechanism = InputError(
        "the building is a mechanism: a part of it can move without straining any member",
        mesh.building.place("storeys"),
    )
    try:
        # Frames that send OpenSees the same commands share its answer, whatever their devices and sites.
        steps = cached(
            lambda: _solve(commands, len(watched)), "condensation", repr(list(map(tuple, commands)))
        )
    except SolutionFailed:
        raise mechanism from None
    flexibility, sag = np.split(steps[:, : len(kept)], [len(kept)])
    forces = steps[:, len(watched) :].reshape(len(steps), -1, len(MEMBER_FORCES))
    tension = piers.added_tension(mesh, steps[:, len(kept) : len(watched)])
    forces[:, :, [MEMBER_FORCES.index("axial"), MEMBER_FORCES.index("axial_j")]] += tension[:, :, None]
    unit_forces, gravity_forces = np.split(forces, [len(kept)])
    if not _is_flexibility(flexibility):
        raise mechanism
    propped = np.linalg.inv((flexibility + flexibility.T) / 2)
    influence = np.tensordot(unit_forces[:, :, :UNLOADED_FORCES], propped, axes=(0, 0))
    held = gravity_forces - np.tensordot(sag @ propped, unit_forces, axes=1)
    _zero_in_plane_forces(mesh, influence)
    _add_pins(mesh, loads, held)
    stiffness = (propped + propped.T) / 2
    for bearing in mesh.bearings:
        motion = dofs.motion(bearing.node)
        stiffness -= prop * motion.T @ motion
    return Condensed(dofs, stiffness, sag @ propped, influence, held)


def _solve(commands: Sequence[Command], size: int) -> Floats:
    """A row for each load step: the watched displacements, then the members' forces."""
    rows = []
    for answer in execute(commands):
        displacements = np.frombuffer(answer.value[0]).reshape(-1, size)
        forces = np.frombuffer(answer.value[1]).reshape(len(displacements), -1, 12)[:, :, _COMPONENT]
        forces *= _SIGN
        rows.append(np.hstack([displacements, forces.reshape(len(forces), -1)]))
    return np.vstack(rows)


def _is_flexibility(matrix: Floats) -> bool:
    """A solver may get through a singular matrix; what it returns then is not positive definite."""
    if not (np.isfinite(matrix).all() and (np.diag(matrix) > 0).all()):
        return False
    scaled = matrix / np.sqrt(np.outer(np.diag(matrix), np.diag(matrix)))
    return bool(np.abs(scaled - scaled.T).max() < 1e-6 and np.linalg.eigvalsh(scaled)[0] > 1e-12)


def _pattern(step: int) -> Iterator[Command]:
    yield command("timeSeries", "Rectangular", step, step - 0.5, step + 0.5)
    yield command("pattern", "Plain", step, step)


def _prop_stiffness(mesh: Mesh) -> float:
    """Of the order of the frame's own, so that taking it away again costs few digits."""
    axial = [
        each.profile.material.modulus * each.profile.geometry.area / each.length for each in mesh.members
    ]
    return float(np.median(axial)) / 10


def _props(mesh: Mesh, stiffness: float) -> Iterator[Command]:
    """Springs that hold the frame in place of its bearings."""
    yield command("uniaxialMaterial", "Elastic", 1, stiffness)
    for index, bearing in enumerate(mesh.bearings, start=GROUND_TAGS):
        yield command("node", index, *mesh.nodes[bearing.node].position)
        yield command("fix", index, *frame.FIXED)
        ends = index, frame.tag(bearing.node)
        yield command("element", "zeroLength", index, *ends, "-mat", *[1] * 6, "-dir", 1, 2, 3, 4, 5, 6)


def _add_pins(mesh: Mesh, loads: Loads, forces: Floats) -> None:
    names = ("moment_major_i", "moment_major_j", "shear_major", "shear_major_j")
    for index, moments in loads.at_pins.items():
        shear = np.diff(moments) / mesh.members[index].flexible_length
        forces[:, index, [MEMBER_FORCES.index(name) for name in names]] += np.hstack([moments, shear, shear])


def _zero_in_plane_forces(mesh: Mesh, influence: Floats) -> None:
    """Beams are unstrained in their diaphragm's plane, and braces unbent; only rounding is there."""
    beams = [index for index, member in enumerate(mesh.members) if member.kind in BEAM_KINDS]
    in_plane = [
        MEMBER_FORCES.index(name) for name in ("axial", "shear_minor", "moment_minor_i", "moment_minor_j")
    ]
    influence[np.ix_(beams, in_plane)] = 0.0
    influence[[index for index, member in enumerate(mesh.members) if member.kind == "brace"], 1:] = 0.0
