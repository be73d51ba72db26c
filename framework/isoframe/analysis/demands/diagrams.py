"""Forces along the members of one plane frame, from those at their ends."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from isoframe.model.building import Level
from isoframe.model.loads import CASES, Loader
from isoframe.model.mesh import BEAM_KINDS, Member, Mesh
from isoframe.model.plan import Segment
from isoframe.numerics.arrays import Floats

CELLS = 400
"""Into which a beam is cut to sum its load."""
DRAWN_EVERY = 10


@dataclass(frozen=True)
class Diagram:
    """Over a member's flexible length. A positive moment stretches the side away from `normal`."""

    member: Member
    normal: Floats
    distance: Floats
    """From the first node."""
    moment: Floats
    shear: Floats
    axial: Floats


def gravity_diagrams(
    mesh: Mesh, table: pd.DataFrame, chosen: Sequence[int], direction: int, factors: Floats
) -> Iterator[Diagram]:
    """From `gravity_members`, for the `chosen` members of a frame along x (0) or y (1)."""
    columns = [name for name in table.columns if name.endswith(("_kN", "_kNm"))]
    by_case = np.array([table.loc[table["case"] == case, columns].to_numpy(float) for case in CASES])
    combined, loads = np.tensordot(factors, by_case, axes=1), _SpanLoads(mesh, factors)
    for index in chosen:
        member, forces = mesh.members[index], dict(zip(columns, combined[index], strict=True))
        normal, weights = _plane(member, direction)
        first, last, shear = (weights @ pair for pair in _in_both_planes(forces))
        along = np.linspace(0, member.flexible_length, CELLS + 1 if member.kind in BEAM_KINDS else 2)
        if member.kind in BEAM_KINDS:
            lost_shear, lost_moment = loads.carried(index, along)
            shears = (shear - lost_shear)[::DRAWN_EVERY]
            moments, along = (first + shear * along - lost_moment)[::DRAWN_EVERY], along[::DRAWN_EVERY]
        else:
            shears, moments = np.full(2, shear), np.array([first, last])
        axial = np.linspace(forces["axial_kN"], forces["axial_j_kN"], len(along))
        yield Diagram(member, normal, along + member.rigid_zones[0], moments, shears, axial)


def peak_diagrams(
    mesh: Mesh, table: pd.DataFrame, chosen: Sequence[int], direction: int
) -> Iterator[Diagram]:
    """From a row of unsigned peaks for each member. From each end the moment falls at the peak shear."""
    for index, forces in zip(chosen, table.iloc[list(chosen)].to_dict("records"), strict=True):
        member = mesh.members[index]
        normal, weights = _plane(member, direction)
        named = {str(name): value for name, value in forces.items()}
        first, last, shear = (np.abs(weights) @ pair for pair in _in_both_planes(named))
        along = np.linspace(0, member.flexible_length, 21)
        moments = np.maximum(np.maximum(first - shear * along, last - shear * along[::-1]), 0.0)
        shears, axial = np.full_like(along, shear), np.full_like(along, forces["axial_kN"])
        yield Diagram(member, normal, along + member.rigid_zones[0], moments, shears, axial)


def _in_both_planes(forces: dict[str, float]) -> Iterator[Floats]:
    for name in ("moment_{}_i_kNm", "moment_{}_j_kNm", "shear_{}_kN"):
        yield np.array([forces[name.format(plane)] for plane in ("major", "minor")])


def _plane(member: Member, direction: int) -> tuple[Floats, Floats]:
    """The member's normal within the frame, and the shares of major and minor bending that lie along it."""
    axis, depth = np.array(member.axis), np.array(member.depth_axis)
    normal = -axis[2] * np.eye(3)[direction] + axis[direction] * np.eye(3)[2]
    return normal, np.array([depth @ normal, np.cross(depth, axis) @ normal])


class _SpanLoads(Loader):
    """The loads on the beams in their true shapes, where the analysis takes equivalent point loads."""

    def __init__(self, mesh: Mesh, factors: Floats) -> None:
        super().__init__(mesh)
        self.factors = factors
        self.spread: defaultdict[tuple[int, Segment], list[Floats]] = defaultdict(list)
        self.points: defaultdict[tuple[int, Segment], list[tuple[float, float]]] = defaultdict(list)
        self.places = {
            beam: (key, start)
            for key, chain in mesh.chains.items()
            for beam, start in zip(chain.beams, chain.distances, strict=False)
        }
        for level in mesh.free_levels:
            self.on_floor(level)

    def along_segment(
        self, level: Level, span: Segment, shape: Sequence[tuple[float, float]], intensity: Floats
    ) -> None:
        if shape:
            self.spread[level.number, span].append(np.array(shape) * (1.0, self.factors @ intensity))

    def on_segment(self, level: Level, span: Segment, distance: float, force: Floats) -> None:
        self.points[level.number, span].append((distance, float(self.factors @ force)))

    def carried(self, index: int, along: Floats) -> tuple[Floats, Floats]:
        """The load between a beam's first end and each station, and its moment about the station."""
        member, (key, start) = self.mesh.members[index], self.places[index]
        first, step = member.rigid_zones[0], along[1]
        middles = first + along[1:] - step / 2
        intensity = sum((np.interp(start + middles, *shape.T) for shape in self.spread[key]), 0 * middles)
        if not self.mesh.building.level(member.level).given.mass:
            between_faces = (middles > member.faces[0]) & (middles < member.length - member.faces[1])
            intensity += self.factors[0] * member.profile.weight_per_length * between_faces
        load = np.append(0.0, np.cumsum(intensity * step))
        moment = np.append(0.0, np.cumsum((load[1:] + load[:-1]) * step / 2))
        for distance, force in self.points[key]:
            if 0 < (at := distance - start - first) < along[-1]:
                load, moment = load + force * (along > at), moment + force * np.maximum(along - at, 0.0)
        return load, moment
