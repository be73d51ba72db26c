"""The rectangular grid of a model file, and the selectors that pick points, segments and panels on it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Self

from isoframe.messages import msg
from isoframe.model.plan import GridLine, Panel, Plan, Point, Segment

_POINT = r"([A-Z]{1,2})(\d{1,3})"
_REGION = re.compile(rf"{_POINT}(?:\s*([-:])\s*{_POINT})?")


def _letters(index: int) -> str:
    high, low = divmod(index, 26)
    return (chr(64 + high) if high else "") + chr(65 + low)


def is_one_point(selector: str) -> bool:
    """Return whether a selector names a single point, such as B2."""
    return re.fullmatch(_POINT, selector.strip().upper()) is not None


@dataclass(frozen=True)
class PlanGrid:
    """The coordinates of lines A, B, … and 1, 2, …, and the plan of one level on them."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    plan: Plan

    @classmethod
    def from_bays(cls, x_bays: Sequence[float], y_bays: Sequence[float]) -> Self:
        """Return the grid with these bay widths, in m, and with every panel in its plan."""
        x, y = tuple(accumulate(x_bays, initial=0.0)), tuple(accumulate(y_bays, initial=0.0))
        lines = [[Point(a, b, f"{_letters(i)}{j + 1}") for j, b in enumerate(y)] for i, a in enumerate(x)]
        panels = (
            Panel((left[j], right[j], right[j + 1], left[j + 1]))
            for left, right in pairwise(lines)
            for j in range(len(y_bays))
        )
        return cls(x, y, Plan(tuple(panels)))

    @property
    def lines(self) -> tuple[GridLine, ...]:
        """The numbered lines, which run along x, and then the lettered ones."""
        return (
            *(GridLine(str(j + 1), (0.0, y), (self.x[-1], y)) for j, y in enumerate(self.y)),
            *(GridLine(_letters(i), (x, 0.0), (x, self.y[-1])) for i, x in enumerate(self.x)),
        )

    def without(self, selector: str) -> Self:
        """Return the grid without the panels that a selector picks."""
        removed = set(self.select_panels(selector))
        return replace(self, plan=Plan(tuple(each for each in self.plan.panels if each not in removed)))

    def select_points(self, selector: str) -> list[Point]:
        """Return the points that a selector picks. A wrong selector raises `ValueError`."""
        touching = {"all": (1, 2, 3, 4), "corners": (1,), "perimeter": (1, 2, 3), "interior": (4,)}
        if (name := selector.lower()) in touching:
            return [point for point in self.plan.points if self.plan.panel_counts[point] in touching[name]]
        if name in ("x", "y"):
            raise ValueError(
                msg(
                    "'{selector}' selects beams and walls; points and panels have no direction",
                    selector=selector,
                )
            )
        (x0, x1), (y0, y1) = self._region(selector)
        return [point for point in self.plan.points if x0 <= point.x <= x1 and y0 <= point.y <= y1]

    def select_segments(self, selector: str) -> list[Segment]:
        """Return the segments within a line or a rectangle, or those that touch a point or `corners`."""
        name, segments = selector.lower(), self.plan.segments
        if name in ("x", "y"):
            return [segment for segment in segments if "xy"[segment.axis] == name]
        if name in ("perimeter", "interior"):
            return [each for each in segments if (self.plan.panel_counts[each] == 1) == (name == "perimeter")]
        points = set(self.select_points(selector))
        ends_needed = any if name == "corners" or is_one_point(selector) else all
        return [segment for segment in segments if ends_needed(end in points for end in segment)]

    def select_panels(self, selector: str) -> list[Panel]:
        """Return the panels within a rectangle or `interior`, or those that touch another selector."""
        name, points = selector.lower(), set(self.select_points(selector))
        if name not in ("all", "corners", "perimeter", "interior") and ":" not in name:
            raise ValueError(
                msg("'{selector}' holds no panel; expected a rectangle, such as A1:B2", selector=selector)
            )
        corners_needed = any if name in ("corners", "perimeter") else all
        return [
            panel for panel in self.plan.panels if corners_needed(each in points for each in panel.corners)
        ]

    def _region(self, selector: str) -> tuple[list[float], list[float]]:
        """Return the range of x and the range of y that a point, a line or a rectangle covers."""
        match = _REGION.fullmatch(selector.strip().upper())
        if not match:
            raise ValueError(
                msg(
                    "unknown selector '{selector}'; expected all, corners, perimeter, interior, x, y, "
                    "a point (B2), a line (A1-B1) or a rectangle (A1:C3)",
                    selector=selector,
                )
            )
        first = self._position(match[1], match[2])
        last = self._position(match[4], match[5]) if match[3] else first
        if match[3] == "-" and first[0] != last[0] and first[1] != last[1]:
            raise ValueError(
                msg(
                    "'{selector}' does not follow a grid line; a rectangle is written with a colon",
                    selector=selector,
                )
            )
        return sorted((first[0], last[0])), sorted((first[1], last[1]))

    def _position(self, letters: str, number: str) -> tuple[float, float]:
        names = [_letters(index) for index in range(len(self.x))]
        if letters not in names or not 1 <= int(number) <= len(self.y):
            last = f"{names[-1]}{len(self.y)}"
            raise ValueError(
                msg("{point} is outside the grid, A1 to {last}", point=letters + number, last=last)
            )
        return self.x[names.index(letters)], self.y[int(number) - 1]
