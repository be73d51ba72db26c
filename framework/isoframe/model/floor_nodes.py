"""The nodes of each level: its joints, and those that walls, braces, bearings and shells add."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

import numpy as np

from isoframe.model.building import Building, Level
from isoframe.model.mesh import Node, Shell
from isoframe.readers.grid import TOLERANCE, PlanGrid, Span, runs_along_x
from isoframe.readers.modelfile.storey_schema import Position


def middle(plan: PlanGrid, spans: list[Span]) -> Position:
    (x0, y0), (x1, y1) = plan.position(spans[0][0]), plan.position(spans[-1][1])
    return (x0 + x1) / 2, (y0 + y1) / 2


class FloorNodes:
    """Adds one level's nodes to `nodes`. Coordinates within TOLERANCE of each other become one."""

    def __init__(self, building: Building, level: Level, nodes: list[Node]) -> None:
        self.level, self.nodes, plan = level, nodes, level.plan
        self.found: dict[Position, int] = {}
        wanted = list(_needed_positions(building, level))
        divisions = building.shell_divisions if level.number == 0 else 0
        self.lines = [
            _lines(grid, [each[axis] for each in wanted], divisions)
            for axis, grid in enumerate((plan.x, plan.y))
        ]
        for position in (*map(plan.position, sorted(building.joints(level))), *wanted):
            self.at(position)
        self.shells = list(self._shells()) if divisions else []

    def at(self, position: Position) -> int:
        x, y = (
            min(lines, key=lambda line: abs(line - value))
            for lines, value in zip(self.lines, position, strict=True)
        )
        if (x, y) not in self.found:
            self.found[x, y] = len(self.nodes)
            self.nodes.append(Node((x, y, self.level.z), self.level.number))
        return self.found[x, y]

    def along(self, span: Span) -> list[tuple[float, int]]:
        """The distance and the index of each node on a span."""
        plan, axis = self.level.plan, 0 if runs_along_x(span) else 1
        start, end = map(plan.position, span)
        stations = _between(self.lines[axis], start[axis], end[axis])
        positions = [(station, start[1]) if axis == 0 else (start[0], station) for station in stations]
        return [(each[axis] - start[axis], self.found[each]) for each in positions if each in self.found]

    def _shells(self) -> Iterator[Shell]:
        plan = self.level.plan
        for (i, j), slab_panel in self.level.slab_panels.items():
            xs, ys = _between(self.lines[0], *plan.x[i : i + 2]), _between(self.lines[1], *plan.y[j : j + 2])
            for (x0, x1), (y0, y1) in product(pairwise(xs), pairwise(ys)):
                corners = self.at((x0, y0)), self.at((x1, y0)), self.at((x1, y1)), self.at((x0, y1))
                if slab_panel.floor.slab and slab_panel.material:
                    yield Shell(
                        corners,
                        (x1 - x0) * (y1 - y0),
                        slab_panel,
                        slab_panel.floor.slab.thickness,
                        slab_panel.material,
                    )


def _needed_positions(building: Building, level: Level) -> Iterator[Position]:
    plan = level.plan
    for storey, meets_here in ((level, "chevron"), (building.above(level), "v")):
        if storey:
            yield from (middle(plan, run) for run in storey.wall_runs)
            bays = [*storey.braces.items(), *storey.dampers.items()]
            yield from (middle(plan, [span]) for span, (_, pattern) in bays if pattern == meets_here)
    if level.number in (0, -1):
        yield from (isolator.position for isolator in building.isolators)


def _lines(grid: Iterable[float], needed: Iterable[float], divisions: int) -> list[float]:
    lines = list(grid)
    bays = list(pairwise(lines))
    for value in sorted(needed):
        if all(abs(value - line) > TOLERANCE for line in lines):
            lines.append(value)
    placed = list(lines)
    for start, end in bays if divisions else ():
        # A needed line stands in for a regular one that would leave a sliver beside it.
        sliver = 0.3 * (end - start) / divisions
        regular = np.linspace(start, end, divisions + 1)[1:-1].tolist()
        lines += [value for value in regular if all(abs(value - line) > sliver for line in placed)]
    return sorted(lines)


def _between(lines: list[float], start: float, end: float) -> list[float]:
    return lines[bisect_left(lines, start) : bisect_right(lines, end)]
