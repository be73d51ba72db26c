"""One storey of a wall pier: end bars, amplified shear, web steel and boundary elements (11.10, 21.9)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from isoframe.codes.e060.column_section import LEG_SPACING, bar_layouts
from isoframe.codes.e060.combinations import FactoredForces, GoverningValue, LoadEffects
from isoframe.codes.e060.interaction import lightest
from isoframe.codes.e060.materials import (
    BARS,
    MPA,
    PHI_SHEAR,
    STEEL_DENSITY,
    DistributedBars,
    Reinforcement,
    sqrt_fc,
    tension_factor,
)
from isoframe.codes.e060.member_check import ROUNDING, MemberCheck, concrete_violations, ratio_of
from isoframe.codes.e060.pier_section import COVER, PierSection, ReinforcedPier, WallLeg
from isoframe.codes.e060.shear import Hoops, rounded_down, smallest_hoop
from isoframe.messages import Message, msg
from isoframe.numerics.arrays import Floats

FRICTION = 1.0
"""The coefficient μ of a roughened construction joint (11.7.4.3)."""
MAXIMUM_SHEAR_COEFFICIENT = 0.83
MINIMUM_DRIFT = 0.005
MINIMUM_WEB_SPACING = 0.1


@dataclass(frozen=True)
class WallStorey:
    """One storey of a pier, with its height and the wall's total height hw in m, and its forces."""

    section: PierSection
    height: float
    total_height: float
    forces: LoadEffects
    """The forces of the pier, [bottom or top, (P, Mx, My)]."""
    shear: LoadEffects
    """The shear in the plane of each leg, [leg, 1]."""
    dead_loads: Floats
    """The compression of the dead load on each leg, in kN."""
    reductions: tuple[float, float]
    """The reduction factor R along x and along y."""
    drift: float
    """The ratio δu/hw of the inelastic displacement at the top to the total height."""
    in_hinge_zone: bool
    """Whether this storey lies within `hinge_height` of a critical section."""
    is_continuous: bool = True
    minimum_thickness: float = 0.15

    @cached_property
    def loads(self) -> FactoredForces:
        return self.forces.combined()

    @cached_property
    def axial_stress(self) -> float:
        """The minimum Nu/Ag of any combination, in kPa."""
        return float(self.loads.values[..., 0].min()) / self.section.area


@dataclass(frozen=True)
class LegDesign:
    """The web steel and the boundary elements of one leg, with shears in kN and lengths in m."""

    leg: WallLeg
    horizontal: DistributedBars
    vertical: DistributedBars
    shear: GoverningValue
    amplification: float
    shear_strength: float
    sliding_strength: float
    neutral_axis: float
    confined_length: float
    """The length of each boundary element, and 0 if none is needed."""
    hoops: Hoops


@dataclass(frozen=True)
class WallDesign:
    """The reinforcement of one storey of a pier, with its steel mass in kg."""

    wall: WallStorey
    pier: ReinforcedPier
    legs: tuple[LegDesign, ...]
    mass: float
    check: MemberCheck


def hinge_height(length: float, moment: float, shear: float, two_storeys: float) -> float:
    """Return the hinge zone's height, max(lw, Mu/(4·Vu), two storeys), in m, from kN and m (21.9.5.3)."""
    return max(length, moment / (4 * shear) if shear else 0.0, two_storeys)


def concrete_shear_stress(fc: float, slenderness: float, axial_stress: float) -> float:
    """Return Vc/Acw = αc·√f'c (11.10.5), reduced in tension (11.10.6). Stresses are in kPa.

    αc falls from 0.25 to 0.17 as the `slenderness` hw/lw rises from 1.5 to 2. `axial_stress` is Nu/Ag.
    """
    return (
        float(np.interp(slenderness, (1.5, 2.0), (0.25, 0.17))) * sqrt_fc(fc) * tension_factor(axial_stress)
    )


def maximum_friction_stress(fc: float) -> float:
    """Return the limit of shear friction, Vn/Ac = min(0.2·f'c, 5.5 MPa), in kPa as `fc` is (11.7.5)."""
    return min(0.2 * fc, 5.5 * MPA)


def web_ratios(
    stress: float, fc: float, fy: float, slenderness: float, axial_stress: float = 0.0
) -> tuple[float, float]:
    """Return the web's steel ratios ρh and ρv (11.10.7, 11.10.10, 21.9.5.2).

    ρh = (Vu/φ − Vc)/(Acw·fy) ≥ 0.0025, and ρv = 0.0025 + 0.5·(2.5 − hw/lw)·(ρh − 0.0025). Both are lower
    if Vu < 0.085·√f'c·Acw. `stress` is Vu/Acw and `axial_stress` is Nu/Ag, in kPa as f'c and fy are.
    """
    in_concrete = concrete_shear_stress(fc, slenderness, axial_stress)
    carried = min(stress / PHI_SHEAR, MAXIMUM_SHEAR_COEFFICIENT * sqrt_fc(fc)) - in_concrete
    if stress < 0.085 * sqrt_fc(fc) and carried <= 0.002 * fy:
        return 0.002, 0.002 if slenderness <= 2 else 0.0015
    horizontal = max(carried / fy, 0.0025)
    vertical = 0.0025 + 0.5 * max(2.5 - slenderness, 0.0) * (horizontal - 0.0025)
    return horizontal, max(vertical, horizontal) if slenderness <= 2 else vertical


def design_wall(wall: WallStorey, steel: Reinforcement) -> WallDesign:
    """Return the reinforcement and the checks of one storey of a pier.

    Vertical web steel adds to the moment strength, and so to the design shear: it is found by iteration.
    """
    section, analysed = wall.section, wall.shear.combined()
    unamplified = shears = _peaks(analysed, np.ones(len(analysed.names)))
    webs = tuple(_webs(wall, steel, index, each.value)[1] for index, each in enumerate(shears))
    while True:
        layouts = [ReinforcedPier(section, steel, webs, ends) for ends in section.end_layouts()]
        pier = lightest(layouts, lambda each: bool(each.utilisation(wall.loads.values).max() <= 1))
        pier = pier or layouts[-1]
        if wall.in_hinge_zone:
            shears = _peaks(analysed, _amplifications(wall, pier, analysed))
        increased = tuple(
            max(web, _webs(wall, steel, index, shears[index].value)[1], key=lambda each: each.ratio(1.0))
            for index, web in enumerate(webs)
        )
        if increased == webs:
            break
        webs = increased
    legs = tuple(
        _leg(wall, pier, index, shears[index], unamplified[index].value) for index in range(len(webs))
    )
    ratios = {
        "interaction": wall.loads.governing(pier.utilisation(wall.loads.values)),
        "shear": max(ratio_of(each.shear, each.shear_strength) for each in legs),
        "sliding": max(ratio_of(each.shear, each.sliding_strength) for each in legs),
    }
    violations = [*concrete_violations(section.fc), *_violations(wall, legs)]
    return WallDesign(wall, pier, legs, _mass(wall, pier, legs), MemberCheck(ratios, tuple(violations)))


def _peaks(shears: FactoredForces, factors: Floats) -> list[GoverningValue]:
    return [shears.governing(factors * np.abs(leg)) for leg in shears.values[..., 0].T]


def _amplifications(wall: WallStorey, pier: ReinforcedPier, shears: FactoredForces) -> Floats:
    """Return Mn/Mua ≤ R at the bottom, [combination]: the greater at either peak of the moment (21.9.5.3)."""
    at_bottom, names = wall.loads.values[:, 0], np.array(wall.loads.names)
    overstrength = [pier.overstrength(at_bottom, axis) for axis in (0, 1)]
    factors = np.ones(len(shears.names))
    for index in np.flatnonzero(shears.direction >= 0):
        own, direction = names == shears.names[index], shears.direction[index]
        moments = at_bottom[own, 1 + direction]
        at_peak = np.isclose(moments, moments.max()) | np.isclose(moments, moments.min())
        factors[index] = max(
            min(overstrength[direction][own][at_peak].max(), wall.reductions[direction]), 1.0
        )
    return factors


def _webs(
    wall: WallStorey, steel: Reinforcement, index: int, shear: float
) -> tuple[DistributedBars, DistributedBars]:
    """Return the horizontal and the vertical web bars of a leg, for shear and sliding under Vu in kN."""
    leg, fc = wall.section.legs[index], wall.section.fc
    slenderness = wall.total_height / leg.length
    horizontal, vertical = web_ratios(shear / leg.area, fc, steel.fy, slenderness, wall.axial_stress)
    clamping = min(shear / PHI_SHEAR, maximum_friction_stress(fc) * leg.area) / FRICTION
    against_sliding = (clamping - 0.9 * wall.dead_loads[index]) / (steel.fy * leg.area)
    count = 2 if leg.thickness >= 0.2 - ROUNDING or shear > 0.17 * sqrt_fc(fc) * leg.area else 1
    return _web_bars(horizontal, leg, count), _web_bars(max(vertical, against_sliding), leg, count)


def _web_bars(ratio: float, leg: WallLeg, count: int) -> DistributedBars:
    """Return the thinnest bars that can lie 15 cm apart, or else the thickest ones, closer."""
    maximum_spacing = min(3 * leg.thickness, 0.4)
    for bar in BARS[:4]:
        if (spacing := count * bar.area / (ratio * leg.thickness)) >= 0.15:
            break
    return DistributedBars(bar, rounded_down(min(max(spacing, MINIMUM_WEB_SPACING), maximum_spacing)), count)


def _leg(
    wall: WallStorey, pier: ReinforcedPier, index: int, shear: GoverningValue, analysed: float
) -> LegDesign:
    """Return the design of one leg under its amplified `shear`, in kN.

    In shear, Vn = Vc + Acw·ρh·fy ≤ 0.83·√f'c·Acw (11.10.5). In sliding, Vn = μ·(0.9·ND + Av·fy) (21.9.8).
    Boundary elements are needed if c ≥ lw/(600·δu/hw) or, in a discontinuous wall, if the elastic stress
    exceeds 0.2·f'c. Their length is max(c − 0.1·lw, c/2) (21.9.7).
    """
    leg, fc, fy = wall.section.legs[index], wall.section.fc, pier.steel.fy
    horizontal, vertical = _webs(wall, pier.steel, index, shear.value)[0], pier.webs[index]
    stress = concrete_shear_stress(fc, wall.total_height / leg.length, wall.axial_stress)
    stress += horizontal.ratio(leg.thickness) * fy
    # A permanent tension uses up some of the bars (11.7.7).
    clamping = max(0.9 * float(wall.dead_loads[index]) + vertical.ratio(leg.thickness) * leg.area * fy, 1e-3)

    (surface, fraction), length = pier.effective(leg.axis), wall.section.extent(leg.axis)
    c = surface.neutral_axis(fraction * float(wall.loads.seismic[..., 0].max()), leg.axis)
    if wall.is_continuous:
        confined = wall.in_hinge_zone and c >= length / (600 * max(wall.drift, MINIMUM_DRIFT))
    else:
        confined = wall.section.maximum_stress(wall.loads.seismic.reshape(-1, 3)) > 0.2 * fc
    confined_length = min(max(c - 0.1 * length, c / 2), leg.length / 2) if confined else 0.0
    spacing = rounded_down(min((10 if confined else 16) * pier.ends.bar.diameter, leg.thickness, 0.25))
    ties = math.ceil(max(confined_length, pier.ends.length_in(leg)) / LEG_SPACING - ROUNDING) + 1
    return LegDesign(
        leg=leg,
        horizontal=horizontal,
        vertical=vertical,
        shear=shear,
        amplification=shear.value / analysed if analysed else 1.0,
        shear_strength=PHI_SHEAR * leg.area * min(stress, MAXIMUM_SHEAR_COEFFICIENT * sqrt_fc(fc)),
        sliding_strength=PHI_SHEAR * min(FRICTION * clamping, maximum_friction_stress(fc) * leg.area),
        neutral_axis=c,
        confined_length=confined_length,
        hoops=Hoops(smallest_hoop(pier.ends.bar), (2, ties), (spacing, spacing)),
    )


def _violations(wall: WallStorey, legs: tuple[LegDesign, ...]) -> Iterator[Message]:
    for each in legs:
        minimum = max(wall.minimum_thickness, wall.height / 25, 0.15 if each.confined_length else 0.0)
        if each.leg.thickness < minimum - ROUNDING:
            yield msg("the wall is thinner than 15 cm or a 25th of the storey's height (21.9.3.2)")


def _mass(wall: WallStorey, pier: ReinforcedPier, legs: tuple[LegDesign, ...]) -> float:
    mass = STEEL_DENSITY * float(pier.bars[:, 2].sum()) * wall.height
    for each in legs:
        leg, hoops = each.leg, each.hoops
        mass += STEEL_DENSITY * each.horizontal.ratio(leg.thickness) * leg.area * wall.height
        one = hoops.length(max(each.confined_length, pier.ends.length_in(leg)), leg.thickness - 2 * COVER)
        mass += 2 * hoops.bar.mass(hoops.count(0.0, wall.height) * one)
    for _, column_section in wall.section.columns:
        layout, cover = bar_layouts(column_section, pier.steel)[0], pier.steel.cover
        hoops = replace(legs[0].hoops, bar=smallest_hoop(layout.bar), legs=layout.legs[0])
        mass += hoops.bar.mass(
            hoops.count(0.0, wall.height)
            * hoops.length(column_section.h - 2 * cover, column_section.b - 2 * cover)
        )
    return mass
