"""What lies beside a beam and under its ends: its flanges, and the width of its supports."""

import math

from isoframe.codes.e060.joint import Flange
from isoframe.concrete.basis import section_of
from isoframe.model.building import Level, SlabPanel
from isoframe.model.materials import Concrete
from isoframe.model.mesh import Member, Mesh
from isoframe.model.sections import Flanged
from isoframe.readers.grid import Point, Span, edges_of, runs_along_x


def has_concrete_slab(slab_panel: SlabPanel) -> bool:
    return slab_panel.floor.slab is not None and isinstance(slab_panel.material, Concrete)


def web_width(mesh: Mesh, beam: Member) -> float:
    shape = section_of(mesh, beam)
    return shape.tw if isinstance(shape, Flanged) else beam.profile.geometry.width


def flanges_of(mesh: Mesh, beam: Member, span: Span) -> list[Flange]:
    """The concrete slabs on each side of a beam's span of the grid. Without any, a tee has its own."""
    level, width, shape = mesh.building.level(beam.level), web_width(mesh, beam), section_of(mesh, beam)
    slabs = [flange for side in (0, 1) if (flange := _slab_beside(level, span, side, width))]
    if slabs or not isinstance(shape, Flanged):
        return slabs
    return [Flange(shape.tf, (shape.b - width) / 2)] * 2


def _slab_beside(level: Level, span: Span, side: int, width: float) -> Flange | None:
    """Panel by panel, since a line of the grid with nothing on it does not end the slab."""
    across, (i, j) = int(runs_along_x(span)), span[0]
    offset, distance, slabs = side - 1, -width / 2, []
    while (slab_panel := level.slab_panels.get(panel := (i, j + offset) if across else (i + offset, j))) and (
        slab_panel.floor.slab and has_concrete_slab(slab_panel)
    ):
        slabs.append(slab_panel.floor.slab.thickness)
        distance += level.plan.panel_size(panel)[across]
        far_edge = edges_of(panel)[2 * (1 - across) + side]
        if far_edge in level.walls or far_edge in level.beams:
            distance = (distance - width_on(level, far_edge) / 2) / 2
            break
        offset += 2 * side - 1
    return Flange(slabs[0], distance) if slabs and distance > 0 else None


def width_on(level: Level, span: Span) -> float:
    """Of the wall or the concrete beam on a span of the grid."""
    if wall := level.walls.get(span):
        return wall.shape.thickness
    beam = level.beams.get(span)
    return beam.geometry.width if beam and isinstance(beam.material, Concrete) else 0.0


def support_widths(mesh: Mesh) -> dict[tuple[int, int], float]:
    """By node and by a beam's axis: the width, across that beam, of the column or walls under the node."""
    widths: dict[tuple[int, int], float] = {}

    def widen(node: int, along_x: float, along_y: float) -> None:
        for axis, width in enumerate((along_y, along_x)):
            widths[node, axis] = max(widths.get((node, axis), 0.0), width)

    for column in (each for each in mesh.members if each.kind == "column"):
        (x, y, _), geometry = map(abs, column.depth_axis), column.profile.geometry
        sides = (geometry.depth, geometry.width) if x > y else (geometry.width, geometry.depth)
        widen(column.ends[1], *((min(sides),) * 2 if min(x, y) > 1e-9 else sides))
    for level in mesh.free_levels:
        for run in level.wall_runs:
            length = math.dist(level.plan.position(run[0][0]), level.plan.position(run[-1][1]))
            sides = length, level.walls[run[0]].shape.thickness
            points: set[Point] = {point for span in run for point in span}
            for point in points:
                widen(mesh.node_at[level.number, point], *(sides if runs_along_x(run[0]) else sides[::-1]))
    return widths
