"""Storey and pier responses as linear functions of the displacements, or of the forces on the masses."""

import numpy as np
from scipy.sparse import csr_array

from isoframe.analysis.demands.quantities import Demands
from isoframe.analysis.structure import Structure
from isoframe.model.mesh import Member, Mesh, Pier
from isoframe.numerics.arrays import Flags, Floats
from isoframe.opensees.condensation import UNLOADED_FORCES

PIER_FORCES = ("axial_kN", "shear_x_kN", "shear_y_kN", "moment_x_kNm", "moment_y_kNm", "torsion_kNm")
"""At the pier's foot, about its centroid. moment_x is that of forces along x, as a storey's is."""


def drift_rows(structure: Structure) -> Floats:
    """[edge, floor, direction, freedom]"""
    rows = np.zeros((2, len(structure.floors), 2, structure.size))
    for index, floor in enumerate(structure.floors):
        level = structure.building.level(floor.level)
        # A rigid floor drifts along x by its y alone, so two opposite corners hold the extremes.
        for edge, corner in enumerate(level.plan.extent if level.height else ()):
            sway = structure.motion_at(floor.level, corner) - structure.motion_at(floor.level - 1, corner)
            rows[edge, index] = sway / level.height
    return rows


def support_rows(structure: Structure) -> tuple[Floats, Floats]:
    """The supports' displacements and the pedestals' drifts, each [which, direction, freedom]."""
    mesh, motion = structure.mesh, structure.dofs.motion
    moved = [motion(each.support)[:2] for each in mesh.bearings if each.support is not None]
    drifts = [(motion(each.ends[1]) - motion(each.ends[0]))[:2] / each.length for each in pedestals_of(mesh)]
    return np.reshape(moved, (-1, 2, structure.size)), np.reshape(drifts, (-1, 2, structure.size))


def pedestals_of(mesh: Mesh) -> list[Member]:
    return [member for member in mesh.members if member.kind == "pedestal"]


def resultant_rows(structure: Structure) -> Floats:
    """[shear or moment, floor, direction, freedom]: at the foot of each storey, of the forces above it."""
    floors, nodes = structure.floors, structure.mesh.nodes
    rows = np.zeros((2, len(floors), 2, structure.size))
    for index, (floor, height) in enumerate(zip(floors, structure.storey_heights, strict=True)):
        for above in range(index, len(floors)):
            lateral = [0, 1], [3 * above, 3 * above + 1]
            rows[0, index][lateral], rows[1, index][lateral] = 1.0, floors[above].z - floor.z + height
        centre = structure.centre_of_mass_from(index)
        for dof, node in enumerate(structure.dofs.vertical_masses, start=3 * len(floors)):
            if (nodes[node].level or 0) >= floor.level:
                rows[1, index, :, dof] = centre - nodes[node].position[:2]
    return rows


def pier_map(mesh: Mesh) -> csr_array:
    """From the members' forces, flattened, to each pier's six, then each floor's two wall shears."""
    levels = [level.number for level in mesh.free_levels]
    shape = len(PIER_FORCES) * len(mesh.piers) + 2 * len(levels), UNLOADED_FORCES * len(mesh.members)
    entries = [(0.0, 0, 0)]
    for number, pier in enumerate(mesh.piers):
        storey, centroid = 6 * len(mesh.piers) + 2 * levels.index(pier.level), pier_centroid(mesh, pier)
        for index in pier.members:
            block = _about(mesh, mesh.members[index], centroid)
            for row, column in zip(*np.nonzero(block), strict=True):
                targets = [6 * number + row, *([storey + row - 1] if row in (1, 2) else [])]
                entries += [
                    (block[row, column], target, UNLOADED_FORCES * index + column) for target in targets
                ]
    values, rows, columns = zip(*entries, strict=True)
    return csr_array((np.array(values), (np.array(rows), np.array(columns))), shape=shape)


def split_piers(mesh: Mesh, values: Floats) -> tuple[Floats, Floats]:
    """The two parts of what `pier_map` gives: [pier, force] and [floor, direction]."""
    piers, storeys = np.split(values, [len(PIER_FORCES) * len(mesh.piers)])
    return piers.reshape(-1, len(PIER_FORCES)), storeys.reshape(-1, 2)


def wall_shear_ratio(demands: Demands, is_excited: Flags) -> Floats:
    """[floor, direction]: of the storey shear. It is 0 along an axis that was not `is_excited`."""
    known = is_excited & (demands.shear > 0)
    return np.divide(demands.wall_shear, demands.shear, out=np.zeros_like(demands.shear), where=known)


def pier_centroid(mesh: Mesh, pier: Pier) -> Floats:
    members = [mesh.members[index] for index in pier.members]
    stiffness = [each.profile.material.modulus * each.profile.geometry.area for each in members]
    return np.asarray(
        np.average([mesh.nodes[each.ends[0]].position for each in members], axis=0, weights=stiffness)
    )


def _about(mesh: Mesh, member: Member, centroid: Floats) -> Floats:
    """[pier force, member force]: what an upright puts on its foot."""
    x, z = np.array(member.axis), np.array(member.depth_axis)
    y, none = np.cross(z, x), np.zeros(3)
    force = np.array([x, -z, -y, none, none, none])
    arm = np.array(mesh.nodes[member.ends[0]].position) - centroid
    moment = np.array([none, none, none, x, -y, z]) + np.cross(arm, force)
    return np.array([force[:, 2], force[:, 0], force[:, 1], moment[:, 1], -moment[:, 0], moment[:, 2]])
