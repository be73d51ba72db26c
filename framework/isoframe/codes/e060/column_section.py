"""The section of a column, and the layouts of its longitudinal bars (7.6, 7.10.5, 10.9)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from isoframe.codes.e060.interaction import InteractionSurface, interaction_surface, rectangles
from isoframe.codes.e060.materials import BARS, Bar, Reinforcement
from isoframe.numerics.arrays import Floats

MINIMUM_STEEL_RATIO, MAXIMUM_STEEL_RATIO = 0.01, 0.06
MAXIMUM_BAR_SPACING, PREFERRED_BAR_SPACING = 0.25, 0.09
LEG_SPACING = 0.35
STEEL_INCREMENT = 1.04
"""The minimum ratio of each layout's steel to that of the one before."""
_SIDES = 48


@dataclass(frozen=True)
class ColumnSection:
    """A rectangle with its depth h along x, or a circle of diameter h = b, in m, with f'c in kPa."""

    h: float
    b: float
    fc: float
    is_circular: bool = False

    @property
    def area(self) -> float:
        return self.h * self.b * (math.pi / 4 if self.is_circular else 1.0)

    @property
    def outline(self) -> Floats:
        """The corners, [1, corner, x or y], in m. A circle is a polygon of the same area."""
        if not self.is_circular:
            return rectangles(np.array([[-self.h, self.h, -self.b, self.b]]) / 2)
        radius = math.sqrt(2 * self.area / (_SIDES * math.sin(2 * math.pi / _SIDES)))
        return _ring(radius, _SIDES)[None]


@dataclass(frozen=True)
class BarLayout:
    """The longitudinal bars of a column, all of one size."""

    section: ColumnSection
    steel: Reinforcement
    bar: Bar
    sides: tuple[int, int]
    """The number of bars in a face along the depth, and along the width. A circle has the first in all."""

    @property
    def count(self) -> int:
        return self.sides[0] if self.section.is_circular else 2 * sum(self.sides) - 4

    @property
    def ratio(self) -> float:
        return self.count * self.bar.area / self.section.area

    @property
    def extent(self) -> tuple[float, float]:
        """The distances between the centres of the outermost bars, along the depth and the width, in m."""
        centre_cover = self.steel.centre_cover(self.bar)
        return max(self.section.h - 2 * centre_cover, 0.0), max(self.section.b - 2 * centre_cover, 0.0)

    @property
    def spacings(self) -> tuple[float, float]:
        if self.section.is_circular:
            return (chord := self.extent[0] * math.sin(math.pi / self.count)), chord
        return self.extent[0] / (self.sides[0] - 1), self.extent[1] / (self.sides[1] - 1)

    @property
    def is_permitted(self) -> bool:
        """Whether 1 % ≤ ρ ≤ 6 % (10.9), and the clear spacing is at least 1.5·db and 4 cm (7.6)."""
        gap = min(self.spacings) - self.bar.diameter
        return MINIMUM_STEEL_RATIO <= self.ratio <= MAXIMUM_STEEL_RATIO and gap >= max(
            1.5 * self.bar.diameter, 0.04
        )

    @property
    def legs(self) -> tuple[tuple[int, int], tuple[int, int]]:
        """The minimum and the maximum number of hoop legs, each along the depth and the width (7.10.5).

        The legs along the depth hold the bars of the faces along the width.
        """
        if self.section.is_circular:
            return (2, 2), (2, 2)
        across, along = (
            count // 2 + 1 if spacing - self.bar.diameter <= 0.15 and 2 * spacing <= LEG_SPACING else count
            for count, spacing in zip(self.sides, self.spacings, strict=True)
        )
        return (along, across), (self.sides[1], self.sides[0])

    @property
    def bars(self) -> Floats:
        """The bars, [bar, x, y or area], in m and m²."""
        if self.section.is_circular:
            points = _ring(self.extent[0] / 2, self.count)
        else:
            x, y = (
                np.linspace(-size / 2, size / 2, n) for size, n in zip(self.extent, self.sides, strict=True)
            )
            points = np.array(
                [(a, b) for a in x for b in y[[0, -1]]] + [(a, b) for a in x[[0, -1]] for b in y[1:-1]]
            )
        return np.column_stack([points, np.full(len(points), self.bar.area)])

    @cached_property
    def surface(self) -> InteractionSurface:
        return interaction_surface(self.section.outline, self.bars, self.section.fc, self.steel.fy)


@lru_cache(maxsize=32)
def bar_layouts(section: ColumnSection, steel: Reinforcement) -> tuple[BarLayout, ...]:
    """Return the permitted layouts in rising order of steel, or the smallest layout if none is permitted."""
    every = [layout for bar in BARS[2:] for layout in _with_added_bars(section, steel, bar)]
    permitted = [
        layout for layout in every if layout.is_permitted and max(layout.spacings) <= MAXIMUM_BAR_SPACING
    ]
    preferred = [layout for layout in permitted if min(layout.spacings) >= PREFERRED_BAR_SPACING]
    # Closer bars are used only for more steel than the preferred spacing allows.
    maximum = max((layout.ratio for layout in preferred), default=0.0)
    kept: list[BarLayout] = []
    for layout in sorted(
        preferred + [each for each in permitted if each.ratio > maximum], key=lambda each: each.ratio
    ):
        if not kept or layout.ratio >= STEEL_INCREMENT * kept[-1].ratio:
            kept.append(layout)
    return tuple(kept or every[:1])


def _with_added_bars(section: ColumnSection, steel: Reinforcement, bar: Bar) -> Iterator[BarLayout]:
    """Yield layouts with more and more bars, added to the faces where they are furthest apart."""
    layout = BarLayout(section, steel, bar, (6, 0) if section.is_circular else (2, 2))
    yield layout
    while layout.ratio < MAXIMUM_STEEL_RATIO:
        (along, across), longer = layout.sides, layout.spacings[0] >= layout.spacings[1]
        if section.is_circular:
            sides = along + 2, 0
        elif section.h == section.b:
            sides = along + 1, across + 1
        else:
            sides = along + longer, across + (not longer)
        yield (layout := BarLayout(section, steel, bar, sides))


def _ring(radius: float, count: int) -> Floats:
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.asarray(radius * np.column_stack([np.cos(angles), np.sin(angles)]))
