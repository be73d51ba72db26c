"""A column or a pedestal: its bars, then its hoops (10.3, 21.4.5, 21.6)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from isoframe.codes.e060.column_section import BarLayout, ColumnSection, bar_layouts
from isoframe.codes.e060.combinations import FactoredForces, GoverningValue, LoadEffects
from isoframe.codes.e060.interaction import lightest
from isoframe.codes.e060.materials import HOOP_BARS, PROBABLE_MOMENT_FACTOR, Reinforcement, SeismicProvisions
from isoframe.codes.e060.member_check import (
    BARS_DO_NOT_FIT,
    ROUNDING,
    MemberCheck,
    concrete_violations,
    ratio_of,
)
from isoframe.codes.e060.shear import HOOK_LENGTH, Hoops, Web, choose_hoops, design_shear, smallest_hoop
from isoframe.messages import Message, msg
from isoframe.numerics.arrays import Floats

CONGESTED_RATIO = 0.04
"""The steel ratio up to which bars are added for the strong-column rule. More needs special joint details."""


@dataclass(frozen=True)
class Column:
    """One storey of a column or a pedestal, with its heights in m and its forces."""

    section: ColumnSection
    height: float
    clear_height: float
    forces: LoadEffects
    """The forces, [bottom or top, (P, moment along the depth, moment along the width)]."""
    shear: LoadEffects
    """The shears, [along the depth or the width, 1]."""
    restrained: tuple[bool, bool] = (True, True)
    """Whether a plastic hinge can form at the bottom, and at the top."""

    @cached_property
    def loads(self) -> FactoredForces:
        return self.forces.combined()

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        """The minimum and the maximum Pu of the combinations with earthquake, in kN."""
        axial = self.loads.seismic[..., 0]
        return float(axial.min()), float(axial.max())

    @property
    def is_compressed(self) -> bool:
        """Whether Pu > 0.1·f'c·Ag, so that the strong-column rule applies (21.6.2.1)."""
        return self.axial_range[1] > 0.1 * self.section.fc * self.section.area

    def moments(self, layout: BarLayout, direction: Floats) -> Floats:
        """Return Mn, in kN·m, in a direction (Mx, My), at nine axial forces over `axial_range`."""
        return layout.surface.moment(np.linspace(*self.axial_range, 9), direction)


@dataclass(frozen=True)
class ColumnDesign:
    """The reinforcement of a column: its confined length in m, Vu and φVn in kN, and steel mass in kg."""

    column: Column
    layout: BarLayout
    hoops: Hoops
    confined_length: float
    shear: GoverningValue
    shear_strength: float
    mass: float
    check: MemberCheck


def choose_layout(column: Column, steel: Reinforcement, required_moments: Sequence[Floats] = ()) -> BarLayout:
    """Return the lightest layout that resists the loads and, if it can, has `required_moments` too.

    Each of those is a nominal moment (Mx, My), in kN·m, that the strong-column rule asks for (21.6.2.2).
    """
    layouts = bar_layouts(column.section, steel)

    def resists(layout: BarLayout) -> bool:
        return bool(layout.surface.utilisation(column.loads.values).max() <= 1)

    if (enough := lightest(layouts, resists)) is None:
        return layouts[-1]

    def is_strong_column(layout: BarLayout) -> bool:
        strong = all(column.moments(layout, each).min() >= np.hypot(*each) for each in required_moments)
        return strong and (layout is enough or resists(layout))

    heavier = [layout for layout in layouts if enough.ratio < layout.ratio <= CONGESTED_RATIO]
    return lightest([enough, *heavier], is_strong_column) or enough


def design_column(
    column: Column,
    layout: BarLayout,
    provisions: SeismicProvisions,
    beam_moments: Floats | None = None,
    *,
    is_weak: bool = False,
) -> ColumnDesign:
    """Return the hoops and the checks of a column with given bars (21.4.5, 21.6.4).

    `beam_moments` is the maximum that the beams' hinges transfer to it, [end, direction], in kN·m. A column
    that `is_weak` fails the strong-column rule, and is confined over its whole height.
    """
    section, steel = column.section, layout.steel
    demands = list(_shears(column, layout, provisions, beam_moments))
    centre_cover, stress = steel.centre_cover(layout.bar), column.axial_range[0] / section.area
    webs = [
        Web(b, 0.8 * h if section.is_circular else max(h - centre_cover, h / 2), section.fc, steel.fy, stress)
        for h, b in ((section.h, section.b), (section.b, section.h))
    ]
    first, second = (web.required_steel(each.value) for web, each in zip(webs, demands, strict=True))
    confining = confining_steel(section, steel) if provisions.is_frame else (0.0, 0.0)
    needs = (max(first, confining[0]), max(second, confining[1])), (first, second)
    for_shear = min(web.maximum_spacing(each.value) for web, each in zip(webs, demands, strict=True))
    at_ends, between = (min(limit, for_shear) for limit in _spacing_limits(layout, provisions))
    confined = max(column.clear_height / 6, section.h, section.b, 0.5)
    if is_weak or 2 * confined >= column.clear_height:
        confined, needs, between = column.clear_height / 2, (needs[0], needs[0]), at_ends
    hoops = choose_hoops(needs, (at_ends, between), *layout.legs, smallest_hoop(layout.bar))

    strengths = [web.strength(hoops.steel(direction, 1)) for direction, web in enumerate(webs)]
    direction = max((0, 1), key=lambda each: demands[each].value / strengths[each])
    ratios = {
        "interaction": column.loads.governing(layout.surface.utilisation(column.loads.values)),
        "shear": ratio_of(demands[direction], strengths[direction]),
    }
    violations = [*concrete_violations(section.fc), *_violations(layout, provisions)]
    if any(hoops.steel(each, 0) < confining[each] - ROUNDING for each in (0, 1)):
        violations.append(msg("the hoops that fit cannot confine the core (21.6.4.1)"))
    mass, check = _mass(column, layout, hoops, confined), MemberCheck(ratios, tuple(violations))
    return ColumnDesign(
        column, layout, hoops, confined, demands[direction], strengths[direction], mass, check
    )


def confining_steel(section: ColumnSection, steel: Reinforcement) -> tuple[float, float]:
    """Return Ash/s, in m²/m, of the legs along the depth and along the width (21.6.4.1, 10.9.3).

    A rectangle has Ash/s = max(0.3·(Ag/Ach − 1), 0.09)·bc·f'c/fy, and a circle has the volumetric ratio
    ρs = max(0.45·(Ag/Ach − 1), 0.12)·f'c/fy.
    """
    h, b = _core(section, steel)
    shell, strength = section.h * section.b / (h * b) - 1, section.fc / steel.fy
    if section.is_circular:
        return (both := max(0.45 * shell, 0.12) * strength * h / 2), both
    ratio = max(0.3 * shell, 0.09) * strength
    return ratio * (b - HOOP_BARS[0].diameter), ratio * (h - HOOP_BARS[0].diameter)


def _core(section: ColumnSection, steel: Reinforcement) -> tuple[float, float]:
    """Return the core's sides, outside the hoops. A section that is all cover fails for its bars."""
    return max(section.h - 2 * steel.cover, 0.02), max(section.b - 2 * steel.cover, 0.02)


def _shears(
    column: Column, layout: BarLayout, provisions: SeismicProvisions, beam_moments: Floats | None
) -> Iterator[GoverningValue]:
    """Yield Vu, in kN, along the depth and the width. Its capacity value is ΣMn/hn, or ΣMpr/hn (21.6.5.1)."""
    analysed = column.shear.combined()
    amplified = None if provisions.is_frame else column.shear.combined(provisions.amplification)
    for direction in (0, 1):
        hinges = column.moments(layout, np.eye(2)[direction]).max() * np.array(column.restrained)
        if provisions.is_frame:
            hinges = np.minimum(
                PROBABLE_MOMENT_FACTOR * hinges,
                np.inf if beam_moments is None else beam_moments[:, direction],
            )
        cap = amplified.governing(np.abs(amplified.values[:, direction])) if amplified else None
        found = analysed.governing(np.abs(analysed.values[:, direction]))
        yield design_shear(found, float(hinges.sum()) / column.clear_height, cap)


def _spacing_limits(layout: BarLayout, provisions: SeismicProvisions) -> tuple[float, float]:
    """Return the maximum spacing of hoops in the confined ends and between them, in m (21.4.5, 21.6.4)."""
    d_b, smaller_side = layout.bar.diameter, min(layout.section.h, layout.section.b)
    if provisions.is_frame:
        return min(6 * d_b, smaller_side / 3, 0.1), min(10 * d_b, 0.25)
    between = min(16 * d_b, 48 * smallest_hoop(layout.bar).diameter, smaller_side, 0.3)
    return min(8 * d_b, smaller_side / 2, 0.1), between


def _violations(layout: BarLayout, provisions: SeismicProvisions) -> Iterator[Message]:
    narrow, wide = sorted((layout.section.h, layout.section.b))
    if not layout.is_permitted:
        yield BARS_DO_NOT_FIT
    if provisions.is_frame and narrow < max(0.25, wide / 4) - ROUNDING:
        yield msg("the column is narrower than 25 cm or a quarter of its depth (21.6.1)")


def _mass(column: Column, layout: BarLayout, hoops: Hoops, confined: float) -> float:
    """Return the mass of steel, in kg. The hoops of the ends continue through the joint."""
    h, b = _core(column.section, layout.steel)
    d_b = hoops.bar.diameter
    each = math.pi * (h - d_b) + 2 * HOOK_LENGTH * d_b if column.section.is_circular else hoops.length(h, b)
    count = hoops.count(confined, column.clear_height - 2 * confined)
    count += math.floor((column.height - column.clear_height) / hoops.spacings[0] + ROUNDING)
    return layout.bar.mass(layout.count * column.height) + hoops.bar.mass(count * each)
