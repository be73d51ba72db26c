"""One storey of a wall pier: end bars, amplified shear, web steel and boundary elements (11.10, 21.9)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from isoframe.codes.e060.cage import LEG_SPACING, cages_of
from isoframe.codes.e060.combinations import Actions, Combined, Demand
from isoframe.codes.e060.interaction import lightest
from isoframe.codes.e060.materials import BARS, MPA, PHI_SHEAR, STEEL_DENSITY, Steel, root, tension_factor
from isoframe.codes.e060.pier_section import COVER, Curtains, Leg, PierSection, ReinforcedPier
from isoframe.codes.e060.shear import Hoops, rounded_down, smallest_hoop
from isoframe.codes.e060.verdict import ROUNDING, Verdict, concrete_faults, over
from isoframe.numerics.arrays import Floats

FRICTION = 1.0
"""Of a construction joint that is roughened (11.7.4.3)."""
SHEAR_CAP = 0.83
LEAST_DRIFT = 0.005
CLOSEST_CURTAIN = 0.1


@dataclass(frozen=True)
class Wall:
    section: PierSection
    height: float
    total_height: float
    forces: Actions
    """[foot or head, (P, Mx, My)]"""
    shear: Actions
    """[leg, 1], in the plane of each."""
    dead_loads: Floats
    """On each leg."""
    reductions: tuple[float, float]
    """R along x and along y."""
    drift: float
    """δu/hw"""
    may_yield: bool
    """Whether this storey lies within the hinge."""
    is_continuous: bool = True
    minimum_thickness: float = 0.15

    @cached_property
    def loads(self) -> Combined:
        return self.forces.combined()

    @cached_property
    def axial_stress(self) -> float:
        """The minimum Nu/Ag of any combination, with compression positive."""
        return float(self.loads.values[..., 0].min()) / self.section.area


@dataclass(frozen=True)
class LegDesign:
    leg: Leg
    horizontal: Curtains
    vertical: Curtains
    shear: Demand
    amplification: float
    shear_strength: float
    sliding_strength: float
    neutral_axis: float
    confined_length: float
    """Of each boundary element, and 0 if none is needed."""
    hoops: Hoops


@dataclass(frozen=True)
class WallDesign:
    wall: Wall
    pier: ReinforcedPier
    legs: tuple[LegDesign, ...]
    mass: float
    verdict: Verdict


def hinge_height(length: float, moment: float, shear: float, two_storeys: float) -> float:
    """Over the critical section (21.9.5.3)."""
    return max(length, moment / (4 * shear) if shear else 0.0, two_storeys)


def concrete_shear_stress(fc: float, slenderness: float, axial_stress: float) -> float:
    """αc·√f'c, from hw/lw (11.10.5), and reduced if Nu/Ag is a tension (11.10.6)."""
    return float(np.interp(slenderness, (1.5, 2.0), (0.25, 0.17))) * root(fc) * tension_factor(axial_stress)


def friction_cap(fc: float) -> float:
    """The maximum stress Vn/Ac of shear friction (11.7.5)."""
    return min(0.2 * fc, 5.5 * MPA)


def web_ratios(
    stress: float, fc: float, fy: float, slenderness: float, axial_stress: float = 0.0
) -> tuple[float, float]:
    """ρh and ρv for a factored shear stress (11.10.7, 11.10.10, 21.9.5.2)."""
    in_concrete = concrete_shear_stress(fc, slenderness, axial_stress)
    carried = min(stress / PHI_SHEAR, SHEAR_CAP * root(fc)) - in_concrete
    if stress < 0.085 * root(fc) and carried <= 0.002 * fy:
        return 0.002, 0.002 if slenderness <= 2 else 0.0015
    horizontal = max(carried / fy, 0.0025)
    vertical = 0.0025 + 0.5 * max(2.5 - slenderness, 0.0) * (horizontal - 0.0025)
    return horizontal, max(vertical, horizontal) if slenderness <= 2 else vertical


def design_wall(wall: Wall, steel: Steel) -> WallDesign:
    """Vertical web steel adds to the moment strength, and so to the shear: repeat until it stops growing."""
    section, analysed = wall.section, wall.shear.combined()
    plain = shears = _peaks(analysed, np.ones(len(analysed.names)))
    webs = tuple(_webs(wall, steel, index, each.value)[1] for index, each in enumerate(shears))
    while True:
        layouts = [ReinforcedPier(section, steel, webs, ends) for ends in section.end_layouts()]
        pier = lightest(layouts, lambda each: bool(each.utilisation(wall.loads.values).max() <= 1))
        pier = pier or layouts[-1]
        if wall.may_yield:
            shears = _peaks(analysed, _amplifications(wall, pier, analysed))
        grown = tuple(
            max(web, _webs(wall, steel, index, shears[index].value)[1], key=lambda each: each.ratio(1.0))
            for index, web in enumerate(webs)
        )
        if grown == webs:
            break
        webs = grown
    legs = tuple(_leg(wall, pier, index, shears[index], plain[index].value) for index in range(len(webs)))
    ratios = {
        "interaction": wall.loads.greatest(pier.utilisation(wall.loads.values)),
        "shear": max(over(each.shear, each.shear_strength) for each in legs),
        "sliding": max(over(each.shear, each.sliding_strength) for each in legs),
    }
    faults = [*concrete_faults(section.fc), *_faults(wall, legs)]
    return WallDesign(wall, pier, legs, _mass(wall, pier, legs), Verdict(ratios, tuple(faults)))


def _peaks(shears: Combined, factors: Floats) -> list[Demand]:
    return [shears.greatest(factors * np.abs(leg)) for leg in shears.values[..., 0].T]


def _amplifications(wall: Wall, pier: ReinforcedPier, shears: Combined) -> Floats:
    """Mn/Mua at the foot, up to R: for each combination, the most at either peak of its moment."""
    feet, names = wall.loads.values[:, 0], np.array(wall.loads.names)
    spare = [pier.overstrength(feet, axis) for axis in (0, 1)]
    factors = np.ones(len(shears.names))
    for index in np.flatnonzero(shears.direction >= 0):
        own, direction = names == shears.names[index], shears.direction[index]
        moments = feet[own, 1 + direction]
        at_peak = np.isclose(moments, moments.max()) | np.isclose(moments, moments.min())
        factors[index] = max(min(spare[direction][own][at_peak].max(), wall.reductions[direction]), 1.0)
    return factors


def _webs(wall: Wall, steel: Steel, index: int, shear: float) -> tuple[Curtains, Curtains]:
    leg, fc = wall.section.legs[index], wall.section.fc
    slenderness = wall.total_height / leg.length
    horizontal, vertical = web_ratios(shear / leg.area, fc, steel.fy, slenderness, wall.axial_stress)
    clamping = min(shear / PHI_SHEAR, friction_cap(fc) * leg.area) / FRICTION
    against_sliding = (clamping - 0.9 * wall.dead_loads[index]) / (steel.fy * leg.area)
    count = 2 if leg.thickness >= 0.2 - ROUNDING or shear > 0.17 * root(fc) * leg.area else 1
    return _curtains(horizontal, leg, count), _curtains(max(vertical, against_sliding), leg, count)


def _curtains(ratio: float, leg: Leg, count: int) -> Curtains:
    """The thinnest bar that can lie 15 cm apart; failing that, the thickest and closer."""
    widest = min(3 * leg.thickness, 0.4)
    for bar in BARS[:4]:
        if (spacing := count * bar.area / (ratio * leg.thickness)) >= 0.15:
            break
    return Curtains(bar, rounded_down(min(max(spacing, CLOSEST_CURTAIN), widest)), count)


def _leg(wall: Wall, pier: ReinforcedPier, index: int, shear: Demand, analysed: float) -> LegDesign:
    leg, fc, fy = wall.section.legs[index], wall.section.fc, pier.steel.fy
    horizontal, vertical = _webs(wall, pier.steel, index, shear.value)[0], pier.webs[index]
    stress = concrete_shear_stress(fc, wall.total_height / leg.length, wall.axial_stress)
    stress += horizontal.ratio(leg.thickness) * fy
    # A permanent tension uses up some of the bars (11.7.7).
    clamping = max(0.9 * float(wall.dead_loads[index]) + vertical.ratio(leg.thickness) * leg.area * fy, 1e-3)

    (surface, share), length = pier.working(leg.axis), wall.section.extent(leg.axis)
    c = surface.neutral_axis(share * float(wall.loads.seismic[..., 0].max()), leg.axis)
    if wall.is_continuous:
        confined = wall.may_yield and c >= length / (600 * max(wall.drift, LEAST_DRIFT))
    else:
        confined = wall.section.greatest_stress(wall.loads.seismic.reshape(-1, 3)) > 0.2 * fc
    confined_length = min(max(c - 0.1 * length, c / 2), leg.length / 2) if confined else 0.0
    spacing = rounded_down(min((10 if confined else 16) * pier.ends.bar.diameter, leg.thickness, 0.25))
    ties = math.ceil(max(confined_length, pier.ends.length_in(leg)) / LEG_SPACING - ROUNDING) + 1
    return LegDesign(
        leg=leg,
        horizontal=horizontal,
        vertical=vertical,
        shear=shear,
        amplification=shear.value / analysed if analysed else 1.0,
        shear_strength=PHI_SHEAR * leg.area * min(stress, SHEAR_CAP * root(fc)),
        sliding_strength=PHI_SHEAR * min(FRICTION * clamping, friction_cap(fc) * leg.area),
        neutral_axis=c,
        confined_length=confined_length,
        hoops=Hoops(smallest_hoop(pier.ends.bar), (2, ties), (spacing, spacing)),
    )


def _faults(wall: Wall, legs: tuple[LegDesign, ...]) -> Iterator[str]:
    for each in legs:
        least = max(wall.minimum_thickness, wall.height / 25, 0.15 if each.confined_length else 0.0)
        if each.leg.thickness < least - ROUNDING:
            yield "the wall is thinner than 15 cm or a 25th of the storey's height (21.9.3.2)"


def _mass(wall: Wall, pier: ReinforcedPier, legs: tuple[LegDesign, ...]) -> float:
    mass = STEEL_DENSITY * float(pier.bars[:, 2].sum()) * wall.height
    for each in legs:
        leg, hoops = each.leg, each.hoops
        mass += STEEL_DENSITY * each.horizontal.ratio(leg.thickness) * leg.area * wall.height
        one = hoops.length(max(each.confined_length, pier.ends.length_in(leg)), leg.thickness - 2 * COVER)
        mass += 2 * hoops.bar.mass(hoops.count(0.0, wall.height) * one)
    for _, shape in wall.section.columns:
        cage, cover = cages_of(shape, pier.steel)[0], pier.steel.cover
        hoops = replace(legs[0].hoops, bar=smallest_hoop(cage.bar), legs=cage.legs[0])
        mass += hoops.bar.mass(
            hoops.count(0.0, wall.height) * hoops.length(shape.h - 2 * cover, shape.b - 2 * cover)
        )
    return mass
