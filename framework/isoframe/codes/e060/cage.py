"""The ways in which a column's longitudinal bars may be laid out (7.6, 7.10.5, 10.9)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from isoframe.codes.e060.interaction import Surface, rectangles, surface_of
from isoframe.codes.e060.materials import BARS, Bar, Steel
from isoframe.numerics.arrays import Floats

LEAST_RATIO, GREATEST_RATIO = 0.01, 0.06
WIDEST_PITCH, USUAL_PITCH = 0.25, 0.09
LEG_SPACING = 0.35
STEP = 1.04
"""Each layout has at least so many times the steel of the one before."""
_SIDES = 48


@dataclass(frozen=True)
class Shape:
    """A rectangle with its depth h along x, or a circle of diameter h = b."""

    h: float
    b: float
    fc: float
    is_round: bool = False

    @property
    def area(self) -> float:
        return self.h * self.b * (math.pi / 4 if self.is_round else 1.0)

    @property
    def outline(self) -> Floats:
        if not self.is_round:
            return rectangles(np.array([[-self.h, self.h, -self.b, self.b]]) / 2)
        radius = math.sqrt(2 * self.area / (_SIDES * math.sin(2 * math.pi / _SIDES)))
        return _ring(radius, _SIDES)[None]


@dataclass(frozen=True)
class Cage:
    shape: Shape
    steel: Steel
    bar: Bar
    sides: tuple[int, int]
    """The bars in a face along the depth, and in one along the width. A circle has the first in all."""

    @property
    def count(self) -> int:
        return self.sides[0] if self.shape.is_round else 2 * sum(self.sides) - 4

    @property
    def ratio(self) -> float:
        return self.count * self.bar.area / self.shape.area

    @property
    def extent(self) -> tuple[float, float]:
        """Between the centres of the outermost bars."""
        inset = self.steel.inset(self.bar)
        return max(self.shape.h - 2 * inset, 0.0), max(self.shape.b - 2 * inset, 0.0)

    @property
    def pitches(self) -> tuple[float, float]:
        if self.shape.is_round:
            return (chord := self.extent[0] * math.sin(math.pi / self.count)), chord
        return self.extent[0] / (self.sides[0] - 1), self.extent[1] / (self.sides[1] - 1)

    @property
    def is_legal(self) -> bool:
        gap = min(self.pitches) - self.bar.diameter
        return LEAST_RATIO <= self.ratio <= GREATEST_RATIO and gap >= max(1.5 * self.bar.diameter, 0.04)

    @property
    def legs(self) -> tuple[tuple[int, int], tuple[int, int]]:
        """The fewest and the most. Those along the depth hold the bars of the faces along the width."""
        if self.shape.is_round:
            return (2, 2), (2, 2)
        across, along = (
            count // 2 + 1 if pitch - self.bar.diameter <= 0.15 and 2 * pitch <= LEG_SPACING else count
            for count, pitch in zip(self.sides, self.pitches, strict=True)
        )
        return (along, across), (self.sides[1], self.sides[0])

    @property
    def bars(self) -> Floats:
        """[bar, x, y or area]"""
        if self.shape.is_round:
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
    def surface(self) -> Surface:
        return surface_of(self.shape.outline, self.bars, self.shape.fc, self.steel.fy)


@lru_cache(maxsize=32)
def cages_of(shape: Shape, steel: Steel) -> tuple[Cage, ...]:
    """In rising order of steel. If the section can hold no legal one, the smallest there is."""
    every = [cage for bar in BARS[2:] for cage in _filling(shape, steel, bar)]
    legal = [cage for cage in every if cage.is_legal and max(cage.pitches) <= WIDEST_PITCH]
    roomy = [cage for cage in legal if min(cage.pitches) >= USUAL_PITCH]
    # Crowded bars are a last resort, for more steel than a roomy layout holds.
    most = max((cage.ratio for cage in roomy), default=0.0)
    kept: list[Cage] = []
    for cage in sorted(roomy + [each for each in legal if each.ratio > most], key=lambda each: each.ratio):
        if not kept or cage.ratio >= STEP * kept[-1].ratio:
            kept.append(cage)
    return tuple(kept or every[:1])


def _filling(shape: Shape, steel: Steel, bar: Bar) -> Iterator[Cage]:
    """Bars are added to the faces where they are furthest apart."""
    cage = Cage(shape, steel, bar, (6, 0) if shape.is_round else (2, 2))
    yield cage
    while cage.ratio < GREATEST_RATIO:
        (along, across), longer = cage.sides, cage.pitches[0] >= cage.pitches[1]
        if shape.is_round:
            sides = along + 2, 0
        elif shape.h == shape.b:
            sides = along + 1, across + 1
        else:
            sides = along + longer, across + (not longer)
        yield (cage := Cage(shape, steel, bar, sides))


def _ring(radius: float, count: int) -> Floats:
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.asarray(radius * np.column_stack([np.cos(angles), np.sin(angles)]))
