"""The section of walls that touch one another, with the columns within them, and its vertical bars."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from isoframe.codes.e060.cage import GREATEST_RATIO, Shape, cages_of
from isoframe.codes.e060.interaction import Surface, rectangles, surface_of
from isoframe.codes.e060.materials import BARS, Bar, Steel
from isoframe.numerics.arrays import Floats

COVER = 0.025
"""To the hoops of a wall's ends (21.9.7.3)."""
END_PITCH = 0.15
END_SHARE = 0.3
"""Of a wall's length: the most that the bars of one end take up."""
STEP = 1.1

Position = tuple[float, float]


@dataclass(frozen=True)
class Leg:
    """One straight wall."""

    axis: int
    centre: Position
    length: float
    thickness: float

    @property
    def area(self) -> float:
        return self.length * self.thickness

    def at(self, along: float, across: float = 0.0) -> Position:
        x, y = (across, along) if self.axis else (along, across)
        return round(self.centre[0] + x, 6), round(self.centre[1] + y, 6)


@dataclass(frozen=True)
class Curtains:
    """Distributed bars, in one direction of a web."""

    bar: Bar
    spacing: float
    count: int

    def ratio(self, thickness: float) -> float:
        return self.count * self.bar.area / (self.spacing * thickness)


@dataclass(frozen=True)
class Ends:
    """The bars at each end of every wall, in pairs."""

    bar: Bar
    pairs: int

    def pairs_in(self, leg: Leg) -> int:
        return min(self.pairs, max(math.floor(END_SHARE * leg.length / END_PITCH), 2))

    def length_in(self, leg: Leg) -> float:
        return min(self.pairs_in(leg) * END_PITCH, leg.length / 2)


@dataclass(frozen=True)
class PierSection:
    legs: tuple[Leg, ...]
    columns: tuple[tuple[Position, Shape], ...]
    fc: float
    overhang: float
    """How far a flange works beyond the face of a web (21.9.6.3)."""

    @cached_property
    def blocks(self) -> Floats:
        """Rectangles, which overlap: the walls, the corners where they meet, and the columns."""
        parts = [
            (*leg.at(-leg.length / 2, -leg.thickness / 2), *leg.at(leg.length / 2, leg.thickness / 2))
            for leg in self.legs
        ]
        sizes = [(centre, shape.h, shape.b) for centre, shape in self.columns]
        for first, second in product(self.legs, repeat=2):
            if first.axis < second.axis:
                sizes += [(end, second.thickness, first.thickness) for end in _ends(first) & _ends(second)]
        parts += [(x - h / 2, y - b / 2, x + h / 2, y + b / 2) for (x, y), h, b in sizes]
        return np.array(parts)[:, [0, 2, 1, 3]].round(6)

    @cached_property
    def cells(self) -> Floats:
        return _tiled(self.blocks)[0]

    @property
    def area(self) -> float:
        return float(_areas(self.cells).sum())

    @property
    def perimeter(self) -> float:
        return _tiled(self.blocks)[1]

    def extent(self, axis: int) -> float:
        return float(np.ptp(self.blocks[:, 2 * axis : 2 * axis + 2]))

    def working_cells(self, axis: int) -> Floats:
        """Without the flanges' far parts, for bending along `axis`."""
        parts, across = [], slice(2 - 2 * axis, 4 - 2 * axis)
        for leg in (leg for leg in self.legs if leg.axis == axis):
            middle, reach = leg.centre[1 - axis], leg.thickness / 2 + self.overhang
            parts.append(self.blocks.copy())
            parts[-1][:, across] = parts[-1][:, across].clip(middle - reach, middle + reach)
        return _tiled(np.vstack(parts))[0] if parts else self.cells

    def greatest_stress(self, loads: Floats) -> float:
        """In compression, of the gross elastic section."""
        areas, centres = _areas(self.cells), rectangles(self.cells).mean(axis=1)
        centroid, sides = areas @ centres / areas.sum(), self.cells[:, [1, 3]] - self.cells[:, [0, 2]]
        inertia = (areas * (centres - centroid).T) @ (centres - centroid) + np.diag(areas @ sides**2 / 12)
        force, corners = loads[:, :1], rectangles(self.cells).reshape(-1, 2) - centroid
        bending = (loads[:, 1:] - force * centroid) @ np.linalg.solve(inertia, corners.T)
        return float((force / areas.sum() + bending).max())

    def end_layouts(self) -> list[Ends]:
        """In rising order of steel. A larger bar comes in when the smaller has taken up some length."""
        thinnest = min(leg.thickness for leg in self.legs)
        most = max(Ends(BARS[1], 1000).pairs_in(leg) for leg in self.legs)
        sizes = [bar for bar in BARS[1:] if 2 * bar.area <= GREATEST_RATIO * thinnest * END_PITCH] or [
            BARS[1]
        ]
        every = [
            Ends(bar, pairs)
            for rank, bar in enumerate(sizes)
            for pairs in range(min(max(2, 2 * rank - 1), most), most + 1)
            if pairs <= 3 + 3 * rank or bar is sizes[-1]
        ]
        kept: list[Ends] = []
        for ends in sorted(every, key=lambda each: each.pairs * each.bar.area):
            if not kept or ends.pairs * ends.bar.area >= STEP * kept[-1].pairs * kept[-1].bar.area:
                kept.append(ends)
        return kept


@dataclass(frozen=True)
class ReinforcedPier:
    section: PierSection
    steel: Steel
    webs: tuple[Curtains, ...]
    """The vertical bars of each wall."""
    ends: Ends

    @property
    def bars(self) -> Floats:
        """[bar, x, y or area]. The columns have their minimum steel."""
        rows = [
            row for leg, web in zip(self.section.legs, self.webs, strict=True) for row in self._in(leg, web)
        ]
        in_columns = [
            cages_of(shape, self.steel)[0].bars + np.array([*centre, 0.0])
            for centre, shape in self.section.columns
        ]
        return np.vstack([rows, *in_columns])

    def _in(self, leg: Leg, web: Curtains) -> Iterator[tuple[float, float, float]]:
        taken, pairs = self.ends.length_in(leg), self.ends.pairs_in(leg)
        offset = max(leg.thickness / 2 - Steel(self.steel.fy, COVER).inset(self.ends.bar), 0.0)
        for pair, end, side in product(range(pairs), (-1, 1), (-1, 1)):
            along = leg.length / 2 - taken * (pair + 0.5) / pairs
            yield *leg.at(end * along, side * offset), self.ends.bar.area
        between = leg.length - 2 * taken
        count = math.ceil(between / web.spacing - 1e-9)
        for index, side in product(range(count), (-1, 1) if web.count == 2 else (0,)):
            yield *leg.at(between * ((index + 0.5) / count - 0.5), side * offset), web.bar.area

    @property
    def surface(self) -> Surface:
        return _whole(self)

    def working(self, axis: int) -> tuple[Surface, float]:
        """With the effective flanges alone, about their own centroid; and their share of the area."""
        return _working(self, axis)

    def utilisation(self, loads: Floats) -> Floats:
        """Of the whole section under both moments, and of that with effective flanges under each."""
        ratios = self.surface.utilisation(loads)
        for axis in (0, 1):
            surface, share = self.working(axis)
            if share < 1:
                in_plane = surface.plane_utilisation(share * loads[..., 0], loads[..., 1 + axis], axis)
                ratios = np.maximum(ratios, in_plane)
        return ratios

    def overstrength(self, loads: Floats, axis: int) -> Floats:
        """Mn/Mu, for the earthquake along `axis`."""
        force, moments = loads[:, 0], loads[:, 1:]
        spare = self.surface.moment(force, moments) / np.maximum(np.hypot(*moments.T), 1e-9)
        surface, share = self.working(axis)
        if share == 1:
            return np.asarray(spare)
        in_plane = surface.plane_moment(share * force, moments[:, axis], axis)
        return np.asarray(np.minimum(spare, in_plane / np.maximum(np.abs(moments[:, axis]), 1e-9)))


@lru_cache(maxsize=128)
def _whole(pier: ReinforcedPier) -> Surface:
    return surface_of(rectangles(pier.section.cells), pier.bars, pier.section.fc, pier.steel.fy)


@lru_cache(maxsize=128)
def _working(pier: ReinforcedPier, axis: int) -> tuple[Surface, float]:
    cells = pier.section.working_cells(axis)
    areas, outline, bars = _areas(cells), rectangles(cells), pier.bars
    if (share := float(areas.sum()) / pier.section.area) > 1 - 1e-9:
        return pier.surface, 1.0
    centroid = areas @ outline.mean(axis=1) / areas.sum()
    bars = bars[_covered(cells, bars[:, 0], bars[:, 1])] - np.array([*centroid, 0.0])
    return surface_of(outline - centroid, bars, pier.section.fc, pier.steel.fy), share


def _ends(leg: Leg) -> set[Position]:
    return {(round(x, 4), round(y, 4)) for x, y in (leg.at(-leg.length / 2), leg.at(leg.length / 2))}


def _areas(cells: Floats) -> Floats:
    return (cells[:, 1] - cells[:, 0]) * (cells[:, 3] - cells[:, 2])


def _covered(blocks: Floats, x: Floats, y: Floats) -> NDArray[np.bool_]:
    inside = [(x >= left) & (x <= right) & (y >= low) & (y <= high) for left, right, low, high in blocks]
    return np.asarray(np.any(inside, axis=0))


def _tiled(blocks: Floats) -> tuple[Floats, float]:
    """Rectangles that cover the same ground without overlapping, and its perimeter."""
    x, y = np.unique(blocks[:, :2]), np.unique(blocks[:, 2:])
    filled = _covered(blocks, (x[:-1] + x[1:])[:, None] / 2, (y[:-1] + y[1:]) / 2)
    i, j = np.nonzero(filled)
    along_y = np.diff(filled, axis=0, prepend=False, append=False) @ np.diff(y)
    along_x = np.diff(x) @ np.diff(filled, axis=1, prepend=False, append=False)
    return np.column_stack([x[i], x[i + 1], y[j], y[j + 1]]), float(along_x.sum() + along_y.sum())
