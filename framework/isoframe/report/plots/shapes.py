"""The building's parts as points in space, for the drawings and the interactive view."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from isoframe.errors import InputError
from isoframe.model.building import Building, Level
from isoframe.model.mesh import BEAM_KINDS, Member, Mesh
from isoframe.model.plan import TOLERANCE
from isoframe.numerics.arrays import Floats

# Paul Tol's muted palette, which stays distinct under colour blindness.
SECTION_COLOURS = (
    "#88CCEE",
    "#332288",
    "#DDCC77",
    "#CC6677",
    "#44AA99",
    "#882255",
    "#999933",
    "#117733",
    "#AA4499",
)
THINNEST = 0.08
"""What a section without a size of its own is drawn at, in m."""
MODE_AMPLITUDE = 0.13
"""Of the building's largest dimension."""

_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2
ROUND = np.array([(np.cos(angle), np.sin(angle)) for angle in np.arange(12) * np.pi / 6]) / 2


@dataclass(frozen=True)
class GridLine:
    name: str
    direction: int
    """It runs along x (0) or y (1)."""
    offset: float

    def holds(self, *positions: Iterable[float]) -> bool:
        return all(abs(list(each)[1 - self.direction] - self.offset) <= TOLERANCE for each in positions)

    def members(self, mesh: Mesh) -> list[int]:
        ends = ([mesh.nodes[end].position for end in member.ends] for member in mesh.members)
        return [index for index, positions in enumerate(ends) if self.holds(*positions)]


def grid_lines(building: Building, direction: int) -> list[GridLine]:
    along = (line for line in building.grid_lines if line.start[direction] != line.end[direction])
    return [GridLine(line.name, direction, line.start[1 - direction]) for line in along]


def grid_line(mesh: Mesh, name: str | int | None, direction: int = 0) -> GridLine:
    """By name; without one, the line along `direction` that shows most. Walls and braces count for more."""

    def interest(line: GridLine) -> int:
        return sum(5 if mesh.members[each].kind in ("wall", "brace") else 1 for each in line.members(mesh))

    if name is None:
        return max(grid_lines(mesh.building, direction), key=interest)
    lines = {line.name: line for way in (0, 1) for line in grid_lines(mesh.building, way)}
    if (line := lines.get(str(name).upper())) is None:
        raise InputError(f"the grid has no line '{name}'; it has: {', '.join(lines)}")
    if not line.members(mesh):
        raise InputError(f"grid line {line.name} has no members")
    return line


def section_numbers(mesh: Mesh) -> dict[str, int]:
    """So that a section has one colour in every drawing."""
    names = dict.fromkeys(member.profile.name for member in mesh.members)
    return {name: number for number, name in enumerate(names)}


def is_round(member: Member) -> bool:
    return member.profile.shape.shape in ("circle", "pipe")


def prism(mesh: Mesh, member: Member) -> Floats:
    """[end, corner, coordinate]: the member's outline, with a beam hanging under its floor."""
    geometry, depth_axis = member.profile.geometry, np.array(member.depth_axis)
    (a, b, c), (d, e, f) = member.depth_axis, member.axis
    across = np.array([depth_axis, (b * f - c * e, c * d - a * f, a * e - b * d)])
    size = np.maximum((geometry.depth, geometry.width), THINNEST)
    section = (ROUND if is_round(member) else _SQUARE) * size @ across
    ends = np.array([mesh.nodes[end].position for end in member.ends])
    if member.kind in BEAM_KINDS:
        ends += np.outer((member.faces[0], -member.faces[1]), member.axis) - depth_axis * size[0] / 2
    return np.asarray(ends[:, None] + section)


def panels(level: Level) -> Floats:
    """[panel, corner, coordinate]: the floor's slab."""
    corners = [[(*each.position, level.z) for each in panel.corners] for panel in level.slab_panels]
    return np.array(corners).reshape(-1, 4, 3)


def bearing_points(mesh: Mesh) -> Floats:
    return np.array([(*each.position, -mesh.building.drop) for each in mesh.bearings]).reshape(-1, 3)


def damper_bars(mesh: Mesh) -> Iterator[tuple[str, int, Floats]]:
    """Each damper's device, level and ends. One in the isolation plane is drawn 2 m wide."""
    for link in (link for link in mesh.links if link.type.device.kind == "viscous_damper"):
        ends = np.array([end.position for end in link.ends])
        if link.nodes is None:
            ends += np.outer((-1.0, 1.0), link.direction)
        yield link.type.name, link.level, ends


def polyline(segments: Floats) -> Floats:
    """Many strokes as one line with gaps, which draws much faster."""
    gaps = np.full((len(segments), 1, segments.shape[-1]), np.nan)
    return np.concatenate([segments, gaps], axis=1).reshape(-1, segments.shape[-1])


@dataclass(frozen=True)
class Skin:
    """The building's outer faces, from the ground up."""

    faces: Floats
    """[face, corner, (x, y, z, level)]"""

    @classmethod
    def of(cls, building: Building) -> "Skin":
        faces = []
        for level in building.all_levels:
            plan, foot = level.plan, level.z - level.height
            if level.number == 0 and building.isolated:
                foot = building.basement[-1].z if building.basement else -building.drop
            top, bottom = (level.z, level.number), (foot, level.number - 1)
            for span in () if level.is_ground else plan.perimeter:
                a, b = (end.position for end in span)
                faces.append([(*a, *bottom), (*b, *bottom), (*b, *top), (*a, *top)])
            covered = above.plan.panels if (above := building.above(level)) and not level.is_ground else ()
            for panel in (panel for panel in plan.panels if panel not in covered):
                faces.append([(*each.position, *top) for each in panel.corners])
        return cls(np.array(faces))

    @property
    def is_floor(self) -> NDArray[np.bool_]:
        return np.asarray(self.faces[:, 0, 3] == self.faces[:, 2, 3])

    @property
    def edges(self) -> Floats:
        """[edge, point, coordinate]: up, across and down each side."""
        return self.faces[~self.is_floor][:, [0, 3, 2, 1], :3]

    def moved(self, shape: pd.DataFrame, levels: pd.DataFrame) -> "Skin":
        """In one mode of `mode_shapes`. Vertical motion is not drawn, so a vertical mode stands still."""
        rows = shape.merge(levels.drop(columns="z_m"), on="level")
        faces, motion = self.faces, np.zeros_like(self.faces)
        for row in rows.to_dict("records"):
            on = faces[..., 3] == row["level"]
            motion[on, 0] = row["ux"] - row["rz"] * (faces[on, 1] - row["centre_of_mass_y_m"])
            motion[on, 1] = row["uy"] + row["rz"] * (faces[on, 0] - row["centre_of_mass_x_m"])
        horizontal = (rows.mass_t * (rows.ux**2 + rows.uy**2) + rows.inertia_t_m2 * rows.rz**2).sum()
        amplitude = MODE_AMPLITUDE * np.ptp(faces[..., :3], axis=(0, 1)).max() * np.sqrt(horizontal)
        return Skin(faces + motion * amplitude / (np.abs(motion).max() or 1.0))
