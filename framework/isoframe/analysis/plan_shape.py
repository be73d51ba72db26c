"""Measures of irregularity that depend only on the building's geometry."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from isoframe.model.building import Level
from isoframe.model.plan import TOLERANCE, Panel, Plan, Segment
from isoframe.model.sections import Profile
from isoframe.numerics.arrays import Floats


@lru_cache
def _outline(panels: tuple[Panel, ...]) -> BaseGeometry:
    """Return the union of panels, with a vertex only where its edge turns."""
    polygons = [shapely.Polygon([corner.position for corner in panel.corners]) for panel in panels]
    return shapely.normalize(shapely.union_all(polygons)).simplify(1e-9)


@lru_cache
def reentrant_corner_ratio(plan: Plan) -> float:
    """Return the shorter side of the largest re-entrant corner, over the plan's size along that side."""
    outline, ratios = _outline(plan.panels), [0.0]
    points = np.array([point.position for point in plan.points])
    for ring in shapely.get_rings(shapely.get_parts(outline)):
        vertices = shapely.get_coordinates(ring)[:-1]
        for corner, *ends in zip(vertices, np.roll(vertices, 1, 0), np.roll(vertices, -1, 0), strict=True):
            sides = np.array(ends) - corner
            lengths = np.linalg.norm(sides, axis=1)
            directions = sides / lengths[:, None]
            inward = TOLERANCE * directions.sum(axis=0)
            around = corner + TOLERANCE * np.array([[1, -1], [-1, 1], [-1, -1]]) @ directions
            if (
                shapely.contains_xy(outline, *(corner + inward))
                or not shapely.contains_xy(outline, around).all()
            ):
                continue
            if not shapely.contains_xy(outline, np.array(ends) + inward).all():  # else it is a courtyard's
                ratios.append(float(min(lengths / np.ptp(points @ directions.T, axis=0))))
    return max(ratios)


def _strips(outline: BaseGeometry, axis: int) -> Iterator[tuple[float, BaseGeometry]]:
    """Yield the width and the shape of each strip along `axis` between two of the outline's vertices."""
    x0, y0, x1, y1 = outline.bounds
    for start, end in pairwise(np.unique(shapely.get_coordinates(outline)[:, 1 - axis]).tolist()):
        strip = shapely.box(x0, start, x1, end) if axis == 0 else shapely.box(start, y0, end, y1)
        if parts := [part for part in shapely.get_parts(outline.intersection(strip)) if part.area]:
            yield end - start, shapely.MultiPolygon(parts)


def opening_ratio(level: Level) -> float:
    """Return the fraction of a floor's gross area that has no slab. A courtyard counts in the gross area."""
    return 1 - sum(panel.area for panel in level.slab_panels) / _gross_area(level.plan)


@lru_cache
def _gross_area(plan: Plan) -> float:
    outline = _outline(plan.panels)
    along_x, along_y = (
        shapely.union_all([strip.envelope for _, strip in _strips(outline, axis)]) for axis in (0, 1)
    )
    return float(along_x.intersection(along_y).area)


def net_section_ratio(level: Level) -> float:
    """Return the narrowest cut through a floor's slab, over the plan's size along that cut."""
    return _net_section_ratio(tuple(level.slab_panels), level.plan.size)


@lru_cache
def _net_section_ratio(panels: tuple[Panel, ...], size: tuple[float, float]) -> float:
    slab = _outline(panels)
    return float(
        min(strip.area / width / size[axis] for axis in (0, 1) for width, strip in _strips(slab, axis))
    )


def lateral_size(level: Level) -> Floats:
    """Return the size of the rectangle around a storey's columns and walls."""
    return np.asarray(np.ptp([point.position for point in level.supported_points], axis=0))


def vertical_member_area(level: Level) -> float:
    """Return the area of the sections of a storey's columns and walls."""
    walls = sum(segment.length * wall.shape.thickness for segment, wall in level.walls.items())
    return walls + sum(column.geometry.area for column in level.columns.values())


def discontinuous(level: Level, below: Level) -> Iterator[str]:
    """Yield the columns that stop or rotate, and the walls whose axis moves by over 1/4 of their length."""
    for point, column in level.columns.items():
        axes = {_strong_axis(column), _strong_axis(below.columns.get(point, column))} - {None}
        if point not in below.supported_points or len(axes) > 1:
            yield point.name
    for run in level.wall_runs:
        if np.average([each in below.walls for each in run], weights=[each.length for each in run]) < 0.5:
            yield Segment(run[0].start, run[-1].end).name


def _strong_axis(column: Profile) -> float | None:
    major, minor = column.geometry.i_major, column.geometry.i_minor
    return None if math.isclose(major, minor) else (column.rotation + 90 * (minor > major)) % 180
