"""What lies beside a beam and under its ends: its flanges, and the width of its supports."""

from isoframe.codes.e060.joint import Flange
from isoframe.model.building import Level, SlabPanel
from isoframe.model.materials import Concrete
from isoframe.model.mesh import Member, Mesh
from isoframe.model.plan import Point, Segment
from isoframe.model.sections import Flanged


def has_concrete_slab(slab_panel: SlabPanel) -> bool:
    return slab_panel.floor.slab is not None and isinstance(slab_panel.material, Concrete)


def web_width(beam: Member) -> float:
    shape = beam.profile.shape
    return shape.tw if isinstance(shape, Flanged) else beam.profile.geometry.width


def flanges_of(mesh: Mesh, beam: Member, span: Segment) -> list[Flange]:
    """The concrete slabs on each side of a beam's span of the grid. Without any, a tee has its own."""
    level, width, shape = mesh.building.level(beam.level), web_width(beam), beam.profile.shape
    slabs = [
        flange
        for side in ((1, 0) if span.axis else (0, 1))
        if (flange := _slab_beside(level, span, side, width))
    ]
    if slabs or not isinstance(shape, Flanged):
        return slabs
    return [Flange(shape.tf, (shape.b - width) / 2)] * 2


def _slab_beside(level: Level, span: Segment, side: int, width: float) -> Flange | None:
    """Return the slab on the right (0) or the left (1) of a beam, as far as the next beam or wall."""
    distance, thicknesses, edge = -width / 2, [], span
    while (panel := level.slab_beside.get((edge, side))) and has_concrete_slab(
        slab := level.slab_panels[panel]
    ):
        thicknesses.append(slab.floor.slab.thickness if slab.floor.slab else 0.0)
        distance += panel.width_across(edge)
        edge = next(each for each in panel.edges if each.angle == edge.angle and each != edge)
        if edge in level.walls or edge in level.beams:
            distance = (distance - width_on(level, edge) / 2) / 2
            break
    return Flange(thicknesses[0], distance) if thicknesses and distance > 0 else None


def width_on(level: Level, span: Segment) -> float:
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
            length = Segment(run[0].start, run[-1].end).length
            sides = length, level.walls[run[0]].shape.thickness
            points: set[Point] = {point for span in run for point in span}
            for point in points:
                widen(mesh.node_at[level.number, point], *(sides[::-1] if run[0].axis else sides))
    return widths
