"""Wall piers, storey by storey, with the columns within them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from isoframe.analysis.demands.storeys import pier_centroid
from isoframe.codes.e060.cage import Shape
from isoframe.codes.e060.combinations import Actions
from isoframe.codes.e060.pier_section import Leg, PierSection
from isoframe.codes.e060.wall import Wall, WallDesign, design_wall, hinge_height
from isoframe.concrete.basis import Basis, strength_of, why_skipped
from isoframe.concrete.earthquake import (
    PIER_AXIAL,
    PIER_HEAD_MOMENTS,
    PIER_MOMENTS,
    PIER_SHEARS,
    with_head_moments,
)
from isoframe.concrete.frames import shape_of
from isoframe.model.building import Level
from isoframe.model.mesh import Member, Mesh, Pier
from isoframe.model.plan import Segment, axis_along
from isoframe.opensees.condensation import MEMBER_FORCES

FLANGE_SHARE = 0.1
"""Of the wall's total height (21.9.6.3)."""
_AXIAL, _SHEAR = map(MEMBER_FORCES.index, ("axial", "shear_major"))


@dataclass(frozen=True)
class DesignedPier:
    pier: Pier
    walls: tuple[Member, ...]
    design: WallDesign


def is_designed(basis: Basis, pier: Pier) -> bool:
    return not any(why_skipped(basis.mesh.members[index]) for index in pier.members)


def designed_piers(basis: Basis) -> Iterator[DesignedPier]:
    """A hinge may form at a pier's foot, and wherever its plan changes."""
    mesh, system = basis.mesh, basis.system
    gravity = [with_head_moments(mesh, each) for each in basis.gravity("gravity_piers")] if mesh.piers else []
    present = {(pier.name, pier.level) for pier in mesh.piers}
    hinge_tops: dict[str, float] = {}
    for number, pier in enumerate(mesh.piers):
        if not is_designed(basis, pier):
            continue
        level, storeys = mesh.building.level(pier.level), _storeys(mesh, pier)
        total_height, foot = sum(each.height for each in storeys), level.z - level.height
        walls = [index for index in pier.members if mesh.members[index].kind == "wall"]
        section, swaying = _section(basis, pier, total_height), basis.earthquake.piers[:, number]
        if (pier.name, pier.level - 1) not in present or pier.name not in hinge_tops:
            two_storeys = sum([each.height for each in storeys if each.number >= pier.level][:2])
            hinge_tops[pier.name] = foot + max(
                hinge_height(
                    section.extent(way), peaks[PIER_MOMENTS][way], peaks[PIER_SHEARS][way], two_storeys
                )
                for way, peaks in enumerate(swaying)
                if any(leg.axis == way for leg in section.legs)
            )
        forces = np.array([gravity[0][number], gravity[1][number], *swaying])
        at_ends = np.stack(
            [forces[:, np.r_[PIER_AXIAL, part]] for part in (PIER_MOMENTS, PIER_HEAD_MOMENTS)], 1
        )
        at_ends[:2, :, 0] *= -1
        wall = Wall(
            section=section,
            height=level.height,
            total_height=total_height,
            forces=Actions(at_ends[0], at_ends[1], at_ends[2:], basis.earthquake.pairing[:, number]),
            shear=_leg_shears(basis, number, walls, section),
            dead_loads=-basis.member_gravity[0, walls, _AXIAL],
            reductions=basis.reductions,
            drift=min(basis.drift, basis.displacement / total_height),
            may_yield=pier.level > 0 and foot < hinge_tops[pier.name] - 1e-6,
            is_continuous=pier.level > 0 and all((pier.name, each.number) in present for each in storeys),
            minimum_thickness=0.1 if system == "limited_ductility_wall" else 0.15,
        )
        yield DesignedPier(
            pier, tuple(mesh.members[index] for index in walls), design_wall(wall, basis.steel)
        )


def _storeys(mesh: Mesh, pier: Pier) -> list[Level]:
    """The unbroken run of storeys in which some wall of the pier stands."""
    levels = {level.number: level for level in mesh.free_levels}
    names = set(pier.name.split("+"))
    runs = [run for run in levels[pier.level].wall_runs if Segment(run[0].start, run[-1].end).name in names]
    spans = {span for run in runs for span in run}
    lowest = highest = pier.level
    while lowest - 1 in levels and spans & levels[lowest - 1].walls.keys():
        lowest -= 1
    while highest + 1 in levels and spans & levels[highest + 1].walls.keys():
        highest += 1
    return [levels[number] for number in range(lowest, highest + 1)]


def _section(basis: Basis, pier: Pier, total_height: float) -> PierSection:
    """About the point at which the pier's forces are given, and of its weakest concrete."""
    mesh, origin = basis.mesh, pier_centroid(basis.mesh, pier)
    members, legs, columns = [mesh.members[index] for index in pier.members], [], []
    for member in members:
        x, y, _ = (mesh.nodes[member.ends[0]].position - origin).round(6).tolist()
        geometry = member.profile.geometry
        if member.kind == "wall":
            legs.append(
                Leg(axis_along(member.depth_axis, member.name), (x, y), geometry.depth, geometry.width)
            )
        else:
            columns.append(((x, y), _squared(shape_of(basis, member), member)))
    return PierSection(
        tuple(legs), tuple(columns), min(map(strength_of, members)), FLANGE_SHARE * total_height
    )


def _squared(shape: Shape, column: Member) -> Shape:
    """Along the grid. A round or a skew column becomes a square of its area."""
    x, y = np.abs(column.depth_axis[:2])
    if shape.is_round or min(x, y) > 1e-9:
        return Shape(math.sqrt(shape.area), math.sqrt(shape.area), shape.fc)
    return shape if x > y else Shape(shape.b, shape.h, shape.fc)


def _leg_shears(basis: Basis, number: int, walls: list[int], section: PierSection) -> Actions:
    """The webs take what the pier's columns and flanges carried in the analysis too."""
    swaying, axes = basis.earthquake.members[:, walls, _SHEAR], np.array([leg.axis for leg in section.legs])
    in_webs = swaying @ (axes[:, None] == axes)
    in_pier = basis.earthquake.piers[:, number, PIER_SHEARS][:, axes]
    areas = np.array([leg.area for leg in section.legs])
    swaying = swaying + np.maximum(in_pier - in_webs, 0.0) * areas / (areas @ (axes[:, None] == axes))
    dead, live = basis.member_gravity[:, walls, _SHEAR, None]
    return Actions(dead, live, swaying[..., None])
