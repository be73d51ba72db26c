"""A column or a pedestal: its bars, then its hoops (10.3, 21.4.5, 21.6)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from isoframe.codes.e060.cage import Cage, Shape, cages_of
from isoframe.codes.e060.combinations import Actions, Combined, Demand
from isoframe.codes.e060.interaction import lightest
from isoframe.codes.e060.materials import HOOP_BARS, PROBABLE, Rules, Steel
from isoframe.codes.e060.shear import HOOK, Hoops, Web, choose_hoops, design_shear, smallest_hoop
from isoframe.codes.e060.verdict import ROUNDING, Verdict, concrete_faults, over
from isoframe.numerics.arrays import Floats

CROWDED_RATIO = 0.04
"""Steel is added for the strong-column rule up to this ratio, past which joints need special details."""


@dataclass(frozen=True)
class Column:
    shape: Shape
    height: float
    clear_height: float
    forces: Actions
    """[foot or head, (P, moment along the depth, moment along the width)]"""
    shear: Actions
    """[along the depth or the width, 1]"""
    restrained: tuple[bool, bool] = (True, True)

    @cached_property
    def loads(self) -> Combined:
        return self.forces.combined()

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        """Under the earthquake."""
        axial = self.loads.seismic[..., 0]
        return float(axial.min()), float(axial.max())

    @property
    def is_compressed(self) -> bool:
        """Whether the strong-column rule applies to it (21.6.2.1)."""
        return self.axial_range[1] > 0.1 * self.shape.fc * self.shape.area

    def moments(self, cage: Cage, towards: Floats) -> Floats:
        """Mn over the range of its axial force."""
        return cage.surface.moment(np.linspace(*self.axial_range, 9), towards)


@dataclass(frozen=True)
class ColumnDesign:
    column: Column
    cage: Cage
    hoops: Hoops
    confined_length: float
    shear: Demand
    shear_strength: float
    mass: float
    verdict: Verdict


def choose_cage(column: Column, steel: Steel, outlasting: Sequence[Floats] = ()) -> Cage:
    """The lightest that bears the loads and, if it can, has the nominal moments of `outlasting` too."""
    cages = cages_of(column.shape, steel)
    enough = lightest(cages, lambda cage: bool(cage.surface.utilisation(column.loads.values).max() <= 1))
    if enough is None:
        return cages[-1]

    def outlasts(cage: Cage) -> bool:
        strong = all(column.moments(cage, each).min() >= np.hypot(*each) for each in outlasting)
        return strong and (cage is enough or bool(cage.surface.utilisation(column.loads.values).max() <= 1))

    heavier = [cage for cage in cages if enough.ratio < cage.ratio <= CROWDED_RATIO]
    return lightest([enough, *heavier], outlasts) or enough


def design_column(
    column: Column, cage: Cage, rules: Rules, from_beams: Floats | None = None, *, is_weak: bool = False
) -> ColumnDesign:
    """`from_beams` is [end, way]: the most that hinging beams hand to it. A weak column is confined whole."""
    shape, steel = column.shape, cage.steel
    demands = list(_shears(column, cage, rules, from_beams))
    inset, stress = steel.inset(cage.bar), column.axial_range[0] / shape.area
    webs = [
        Web(b, 0.8 * h if shape.is_round else max(h - inset, h / 2), shape.fc, steel.fy, stress)
        for h, b in ((shape.h, shape.b), (shape.b, shape.h))
    ]
    first, second = (web.steel_needed(each.value) for web, each in zip(webs, demands, strict=True))
    confining = confining_steel(shape, steel) if rules.frame else (0.0, 0.0)
    needs = (max(first, confining[0]), max(second, confining[1])), (first, second)
    for_shear = min(web.greatest_spacing(each.value) for web, each in zip(webs, demands, strict=True))
    at_ends, between = (min(limit, for_shear) for limit in _spacing_limits(cage, rules))
    confined = max(column.clear_height / 6, shape.h, shape.b, 0.5)
    if is_weak or 2 * confined >= column.clear_height:
        confined, needs, between = column.clear_height / 2, (needs[0], needs[0]), at_ends
    hoops = choose_hoops(needs, (at_ends, between), *cage.legs, smallest_hoop(cage.bar))

    strengths = [web.strength(hoops.steel(way, 1)) for way, web in enumerate(webs)]
    way = max((0, 1), key=lambda each: demands[each].value / strengths[each])
    ratios = {
        "interaction": column.loads.greatest(cage.surface.utilisation(column.loads.values)),
        "shear": over(demands[way], strengths[way]),
    }
    faults = [*concrete_faults(shape.fc), *_faults(cage, rules)]
    if any(hoops.steel(each, 0) < confining[each] - ROUNDING for each in (0, 1)):
        faults.append("the hoops that fit cannot confine the core (21.6.4.1)")
    mass, verdict = _mass(column, cage, hoops, confined), Verdict(ratios, tuple(faults))
    return ColumnDesign(column, cage, hoops, confined, demands[way], strengths[way], mass, verdict)


def confining_steel(shape: Shape, steel: Steel) -> tuple[float, float]:
    """Ash/s of the legs along the depth, and of those along the width (21.6.4.1, 10.9.3)."""
    h, b = _core(shape, steel)
    shell, strength = shape.h * shape.b / (h * b) - 1, shape.fc / steel.fy
    if shape.is_round:
        return (both := max(0.45 * shell, 0.12) * strength * h / 2), both
    ratio = max(0.3 * shell, 0.09) * strength
    return ratio * (b - HOOP_BARS[0].diameter), ratio * (h - HOOP_BARS[0].diameter)


def _core(shape: Shape, steel: Steel) -> tuple[float, float]:
    """To the outside of the hoops. A section that is all cover is refused for its bars."""
    return max(shape.h - 2 * steel.cover, 0.02), max(shape.b - 2 * steel.cover, 0.02)


def _shears(column: Column, cage: Cage, rules: Rules, from_beams: Floats | None) -> Iterator[Demand]:
    analysed = column.shear.combined()
    amplified = None if rules.frame else column.shear.combined(rules.amplification)
    for way in (0, 1):
        hinges = column.moments(cage, np.eye(2)[way]).max() * np.array(column.restrained)
        if rules.frame:
            hinges = np.minimum(PROBABLE * hinges, np.inf if from_beams is None else from_beams[:, way])
        cap = amplified.greatest(np.abs(amplified.values[:, way])) if amplified else None
        found = analysed.greatest(np.abs(analysed.values[:, way]))
        yield design_shear(found, float(hinges.sum()) / column.clear_height, cap)


def _spacing_limits(cage: Cage, rules: Rules) -> tuple[float, float]:
    d_b, least = cage.bar.diameter, min(cage.shape.h, cage.shape.b)
    if rules.frame:
        return min(6 * d_b, least / 3, 0.1), min(10 * d_b, 0.25)
    return min(8 * d_b, least / 2, 0.1), min(16 * d_b, 48 * smallest_hoop(cage.bar).diameter, least, 0.3)


def _faults(cage: Cage, rules: Rules) -> Iterator[str]:
    narrow, wide = sorted((cage.shape.h, cage.shape.b))
    if not cage.is_legal:
        yield "the section is too small to hold its bars and hoops"
    if rules.frame and narrow < max(0.25, wide / 4) - ROUNDING:
        yield "the column is narrower than 25 cm or a quarter of its depth (21.6.1)"


def _mass(column: Column, cage: Cage, hoops: Hoops, confined: float) -> float:
    """The hoops of the ends go on through the joint."""
    h, b = _core(column.shape, cage.steel)
    d_b = hoops.bar.diameter
    each = math.pi * (h - d_b) + 2 * HOOK * d_b if column.shape.is_round else hoops.length(h, b)
    count = hoops.count(confined, column.clear_height - 2 * confined)
    count += math.floor((column.height - column.clear_height) / hoops.spacings[0] + ROUNDING)
    return cage.bar.mass(cage.count * column.height) + hoops.bar.mass(count * each)
