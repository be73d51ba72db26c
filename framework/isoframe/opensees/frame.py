"""The OpenSees commands of the elastic frame: nodes, diaphragms, members, shells, masses and loads."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from isoframe.model.loads import Loads
from isoframe.model.masses import FloorMass
from isoframe.model.mesh import VERTICAL_KINDS, Member, Mesh
from isoframe.numerics.arrays import Floats
from isoframe.opensees.process import Command, command

# Tags count from 1 in the mesh's order; the other things have ranges of their own.
CENTRE_TAGS = 1_000_000
SHELL_TAGS = 1_500_000
FIXED = (1, 1, 1, 1, 1, 1)
ELASTIC_ELEMENTS = ("elasticBeamColumn", "ModElasticBeam3d", "ShellMITC4")


def tag(index: int) -> int:
    return index + 1


def nodes(mesh: Mesh) -> Iterator[Command]:
    yield command("model", "basic", "-ndm", 3, "-ndf", 6)
    for index, node in enumerate(mesh.nodes):
        yield command("node", tag(index), *node.position)
    for index, node in enumerate(mesh.nodes):
        if mesh.is_fixed(node):
            yield command("fix", tag(index), *FIXED)


def diaphragms(mesh: Mesh, floors: Sequence[FloorMass], vertical: Mapping[int, float]) -> Iterator[Command]:
    """Each floor's joints follow a node at its centre of mass, which holds the mass."""
    for floor in floors:
        centre = CENTRE_TAGS + floor.level
        joints = [tag(index) for index, node in enumerate(mesh.nodes) if node.level == floor.level]
        yield command("node", centre, *floor.centre, floor.z)
        yield command("fix", centre, 0, 0, 1, 1, 1, 0)
        yield command("mass", centre, floor.mass, floor.mass, 0.0, 0.0, 0.0, floor.inertia)
        yield command("rigidDiaphragm", 3, centre, *joints)
    for node, mass in vertical.items():
        yield command("mass", tag(node), 0.0, 0.0, mass, 0.0, 0.0, 0.0)


def members(mesh: Mesh, *, p_delta: bool) -> Iterator[Command]:
    transformations: dict[tuple[Any, ...], int] = {}
    elements = []
    for index, member in enumerate((*mesh.members, *mesh.arms)):
        kind = "PDelta" if p_delta and member.kind in VERTICAL_KINDS else "Linear"
        transformation = transformations.setdefault((kind, *_placement(member)), len(transformations) + 1)
        name, constants = _element(member)
        elements.append(
            command("element", name, tag(index), *map(tag, member.ends), *constants, transformation)
        )
    for (kind, *placement), number in transformations.items():
        yield command("geomTransf", kind, number, *placement)
    yield from elements
    yield from _shells(mesh)


def _placement(member: Member) -> tuple[Any, ...]:
    first, last = member.rigid_zones
    offsets = [length * cosine + 0.0 for length in (first, -last) for cosine in member.axis]
    return (*member.depth_axis, *(("-jntOffset", *offsets) if first or last else ()))


def _element(member: Member) -> tuple[str, list[float]]:
    profile = member.profile
    geometry, factors = profile.geometry, profile.modifiers
    e, g = profile.material.modulus, profile.shear_modulus
    i_y = geometry.i_major * factors.i_major * member.cracking
    i_z = geometry.i_minor * factors.i_minor * member.cracking
    torsion = geometry.j * factors.j * (1e-9 if member.kind == "brace" else 1.0)
    constants = [geometry.area * factors.area, e, g, torsion, i_y, i_z]
    if not (member.shears or any(member.pins)):
        return "elasticBeamColumn", constants
    # ElasticTimoshenkoBeam loses its rigid arms. This element keeps them, and takes any stiffness terms.
    for inertia, area in ((i_y, geometry.shear_area_major), (i_z, geometry.shear_area_minor)):
        phi = (
            12 * e * inertia / (g * area * factors.shear * member.flexible_length**2)
            if member.shears and area
            else 0.0
        )
        if len(constants) == 6:
            # A web passes vertical shear to its flanges at the floors only. That bends each storey as a
            # real wall is not bent, and the flexibility that it adds is taken off here (Kwan, 1993).
            phi -= member.flange_fraction
        constants += _bending_terms(phi, member.pins)
    return "ModElasticBeam3d", constants


def _bending_terms(phi: float, pins: tuple[bool, bool]) -> list[float]:
    """Return each end's stiffness against its own rotation, then the carry-over, in EI/L."""
    if any(pins):
        return [0.0 if pin else 12 / (4 + phi) for pin in pins] + [0.0]
    return [(4 + phi) / (1 + phi), (4 + phi) / (1 + phi), (2 - phi) / (1 + phi)]


def _shells(mesh: Mesh) -> Iterator[Command]:
    cracking = mesh.building.modelling.cracking.slab
    sections: dict[tuple[float, ...], int] = {}
    for index, shell in enumerate(mesh.shells):
        plate = cracking * shell.material.modulus, shell.material.nu, shell.thickness
        if plate not in sections:
            sections[plate] = len(sections) + 1
            yield command("section", "ElasticMembranePlateSection", sections[plate], *plate, 0.0)
        yield command(
            "element", "ShellMITC4", SHELL_TAGS + tag(index), *map(tag, shell.nodes), sections[plate]
        )


def loads(mesh: Mesh, gravity: Loads, factors: Floats) -> Iterator[Command]:
    """Yield a combination of the load cases for the current pattern. Equal member loads share a command."""
    for node, load in sorted(gravity.nodal.items()):
        if any(combined := (factors @ load).tolist()):
            yield command("load", tag(node), *combined)
    down = [_down_in_local_axes(member) for member in mesh.members]
    forces = (np.array(list(gravity.along.values())).reshape(-1, len(factors)) @ factors).tolist()
    groups: dict[tuple[float, ...], list[int]] = defaultdict(list)
    for (index, position), force in zip(gravity.along, forces, strict=True):
        if force:
            x, y, z = down[index]
            force = round(force, 10)
            groups[force * y + 0.0, force * z + 0.0, position, force * x + 0.0].append(tag(index))
    for values, tags in groups.items():
        yield command("eleLoad", "-ele", *tags, "-type", "-beamPoint", *values)


def _down_in_local_axes(member: Member) -> tuple[float, float, float]:
    x, z = member.axis, member.depth_axis
    return -x[2], z[1] * x[0] - z[0] * x[1], -z[2]
