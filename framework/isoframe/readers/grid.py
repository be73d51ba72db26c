"""The plan grid, and the selectors that pick its points and spans."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, product
from typing import Self, TypeAlias

Point: TypeAlias = tuple[int, int]
Span: TypeAlias = tuple[Point, Point]
"""Two neighbouring points, the lower first."""

TOLERANCE = 0.02
"""Positions nearer to each other than this, in m, are one."""

_POINT = r"([A-Z]{1,2})(\d{1,3})"
_REGION = re.compile(rf"{_POINT}(?:\s*([-:])\s*{_POINT})?")


def _letters(index: int) -> str:
    high, low = divmod(index, 26)
    return (chr(64 + high) if high else "") + chr(65 + low)


def point_name(point: Point) -> str:
    return f"{_letters(point[0])}{point[1] + 1}"


def span_name(span: Span) -> str:
    return "-".join(map(point_name, span))


def is_one_point(selector: str) -> bool:
    return re.fullmatch(_POINT, selector.strip().upper()) is not None


def runs_along_x(span: Span) -> bool:
    return span[0][1] == span[1][1]


def corners_of(panel: Point) -> tuple[Point, Point, Point, Point]:
    """Anticlockwise, from the one nearest to A1, by which the panel goes."""
    i, j = panel
    return (i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)


def edges_of(panel: Point) -> tuple[Span, Span, Span, Span]:
    """The two along x, then the two along y."""
    a, b, c, d = corners_of(panel)
    return (a, b), (d, c), (a, d), (b, c)


@dataclass(frozen=True)
class PlanGrid:
    """The coordinates of lines A, B, … and 1, 2, …, and the panels between them that the plan has."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    panels: tuple[Point, ...]

    @classmethod
    def from_bays(cls, x: Sequence[float], y: Sequence[float]) -> Self:
        panels = tuple(product(range(len(x)), range(len(y))))
        return cls(tuple(accumulate(x, initial=0.0)), tuple(accumulate(y, initial=0.0)), panels)

    def without(self, selector: str) -> Self:
        removed = set(self.select_panels(selector))
        return replace(self, panels=tuple(panel for panel in self.panels if panel not in removed))

    def position(self, point: Point) -> tuple[float, float]:
        return self.x[point[0]], self.y[point[1]]

    def length(self, span: Span) -> float:
        return math.dist(*map(self.position, span))

    def along(self, span: Span, distance: float) -> tuple[float, float]:
        x, y = self.position(span[0])
        return (x + distance, y) if runs_along_x(span) else (x, y + distance)

    def panel_size(self, panel: Point) -> tuple[float, float]:
        i, j = panel
        return self.x[i + 1] - self.x[i], self.y[j + 1] - self.y[j]

    def panel_at(self, position: tuple[float, float]) -> Point | None:
        for panel in self.panels:
            corner, size = self.position(panel), self.panel_size(panel)
            if all(-TOLERANCE <= position[k] - corner[k] <= size[k] + TOLERANCE for k in (0, 1)):
                return panel
        return None

    def span_at(self, position: tuple[float, float]) -> tuple[Span, float] | None:
        """The span on which a position lies, and how far along it."""
        for span in self.spans:
            (x, y), length = self.position(span[0]), self.length(span)
            along, across = position[0] - x, position[1] - y
            if not runs_along_x(span):
                along, across = across, along
            if abs(across) <= TOLERANCE and -TOLERANCE <= along <= length + TOLERANCE:
                return span, min(max(along, 0.0), length)
        return None

    @property
    def extent(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Two opposite corners of the rectangle around the plan."""
        columns, rows = zip(*self.points, strict=True)
        return self.position((min(columns), min(rows))), self.position((max(columns), max(rows)))

    @property
    def size(self) -> tuple[float, float]:
        (x0, y0), (x1, y1) = self.extent
        return x1 - x0, y1 - y0

    @cached_property
    def _panels_at(self) -> Counter[Point | Span]:
        return Counter(each for panel in self.panels for each in (*corners_of(panel), *edges_of(panel)))

    @cached_property
    def points(self) -> list[Point]:
        return sorted({corner for panel in self.panels for corner in corners_of(panel)})

    @cached_property
    def spans(self) -> list[Span]:
        edges = {edge for panel in self.panels for edge in edges_of(panel)}
        return sorted(edges, key=lambda span: (not runs_along_x(span), span))

    def select_points(self, selector: str) -> list[Point]:
        touching = {"all": (1, 2, 3, 4), "corners": (1,), "perimeter": (1, 2, 3), "interior": (4,)}
        if (name := selector.lower()) in touching:
            return [point for point in self.points if self._panels_at[point] in touching[name]]
        if name in ("x", "y"):
            raise ValueError(f"'{selector}' selects beams and walls; points and panels have no direction")
        return [point for point in self._region(selector) if point in self._panels_at]

    def select_spans(self, selector: str) -> list[Span]:
        """A line or a rectangle takes the spans within it; a point, or `corners`, those that touch it."""
        name = selector.lower()
        if name in ("x", "y"):
            return [span for span in self.spans if runs_along_x(span) == (name == "x")]
        if name in ("perimeter", "interior"):
            return [span for span in self.spans if (self._panels_at[span] == 1) == (name == "perimeter")]
        points = set(self.select_points(selector))
        ends_needed = any if name == "corners" or is_one_point(selector) else all
        return [span for span in self.spans if ends_needed(end in points for end in span)]

    def select_panels(self, selector: str) -> list[Point]:
        """A rectangle, or `interior`, takes the panels within it; the others, those that touch."""
        name, points = selector.lower(), set(self.select_points(selector))
        if name not in ("all", "corners", "perimeter", "interior") and ":" not in name:
            raise ValueError(f"'{selector}' holds no panel; expected a rectangle, such as A1:B2")
        corners_needed = any if name in ("corners", "perimeter") else all
        return [
            panel for panel in self.panels if corners_needed(each in points for each in corners_of(panel))
        ]

    def _region(self, selector: str) -> list[Point]:
        match = _REGION.fullmatch(selector.strip().upper())
        if not match:
            raise ValueError(
                f"unknown selector '{selector}'; expected all, corners, perimeter, interior, x, y, "
                "a point (B2), a line (A1-B1) or a rectangle (A1:C3)"
            )
        first = self._point(match[1], match[2])
        last = self._point(match[4], match[5]) if match[3] else first
        if match[3] == "-" and first[0] != last[0] and first[1] != last[1]:
            raise ValueError(f"'{selector}' does not follow a grid line; a rectangle is written with a colon")
        (i0, i1), (j0, j1) = sorted((first[0], last[0])), sorted((first[1], last[1]))
        return list(product(range(i0, i1 + 1), range(j0, j1 + 1)))

    def _point(self, letters: str, number: str) -> Point:
        names = [_letters(index) for index in range(len(self.x))]
        if letters not in names or not 1 <= int(number) <= len(self.y):
            last = point_name((len(self.x) - 1, len(self.y) - 1))
            raise ValueError(f"{letters}{number} is outside the grid, A1 to {last}")
        return names.index(letters), int(number) - 1
