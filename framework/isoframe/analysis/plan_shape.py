"""Measures of regularity that the building's geometry gives alone."""

import math
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import count, product

import numpy as np

from isoframe.model.building import Level
from isoframe.model.sections import Profile
from isoframe.numerics.arrays import Floats
from isoframe.readers.grid import PlanGrid, Point, point_name, span_name


@lru_cache
def corner_share(plan: PlanGrid) -> float:
    """Of the largest re-entrant corner: the lesser of its two sides, each over the plan's size."""
    panels, shares = set(plan.panels), [0.0]
    for i, j in plan.points:
        gaps = [each for each in product((i - 1, i), (j - 1, j)) if each not in panels]
        if len(gaps) == 1:
            sides = [_side(plan, gaps[0], axis, (i, j)) for axis in (0, 1)]
            if not all(closed for _, closed in sides):  # else a courtyard
                shares.append(min(side / size for (side, _), size in zip(sides, plan.size, strict=True)))
    return max(shares)


def _side(plan: PlanGrid, gap: Point, axis: int, corner: Point) -> tuple[float, bool]:
    """How far the building's edge runs from a re-entrant corner, and whether it ends in another."""
    outward = np.sign(np.subtract(gap, corner) + 0.5).astype(int)
    along, across = outward * (np.arange(2) == axis), outward * (np.arange(2) != axis)
    length = 0.0
    for step in count():
        i, j = (gap + step * along).tolist()
        if (i, j) in plan.panels or (i - across[0], j - across[1]) not in plan.panels:
            break
        length += plan.panel_size((i, j))[axis]
    return length, (i, j) in plan.panels


def opening_share(level: Level) -> float:
    return 1 - _area(level.plan, level.slab_panels) / _gross_area(level.plan)


@lru_cache
def _gross_area(plan: PlanGrid) -> float:
    """A courtyard counts in it."""
    every = product(range(len(plan.x)), range(len(plan.y)))
    return _area(plan, [each for each in every if _enclosed(each, plan.panels)])


def _enclosed(panel: Point, panels: Collection[Point]) -> bool:
    row, column = [i for i, j in panels if j == panel[1]], [j for i, j in panels if i == panel[0]]
    return (
        bool(row and column) and min(row) <= panel[0] <= max(row) and min(column) <= panel[1] <= max(column)
    )


def _area(plan: PlanGrid, panels: Collection[Point]) -> float:
    return sum(math.prod(plan.panel_size(panel)) for panel in panels)


def net_section_share(level: Level) -> float:
    """The narrowest cut through the floor, over the plan's size."""
    plan = level.plan
    return min(
        sum(plan.panel_size(each)[axis] for each in level.slab_panels if each[1 - axis] == strip)
        / plan.size[axis]
        for axis in (0, 1)
        for strip in {each[1 - axis] for each in level.slab_panels}
    )


def lateral_size(level: Level) -> Floats:
    """Of the rectangle around the storey's columns and walls."""
    return np.asarray(np.ptp([level.plan.position(point) for point in level.uprights], axis=0))


def upright_area(level: Level) -> float:
    walls = sum(level.plan.length(span) * wall.shape.thickness for span, wall in level.walls.items())
    return walls + sum(column.geometry.area for column in level.columns.values())


def discontinuous(level: Level, below: Level) -> Iterator[str]:
    """The columns that stop or turn, and the walls whose axis moves by over a quarter of their length."""
    for point, column in level.columns.items():
        turns = {_strong_axis(column), _strong_axis(below.columns.get(point, column))} - {None}
        if point not in below.uprights or len(turns) > 1:
            yield point_name(point)
    for run in level.wall_runs:
        lengths = [level.plan.length(span) for span in run]
        if np.average([span in below.walls for span in run], weights=lengths) < 0.5:
            yield span_name((run[0][0], run[-1][1]))


def _strong_axis(column: Profile) -> float | None:
    major, minor = column.geometry.i_major, column.geometry.i_minor
    return None if math.isclose(major, minor) else (column.rotation + 90 * (minor > major)) % 180
