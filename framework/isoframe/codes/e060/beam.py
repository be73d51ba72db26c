"""A rectangular beam, from face to face of its supports (10.5, 11.5, 11.8, 21.4.4, 21.5, 21.9.9)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from isoframe.codes.e060.combinations import Actions, Combined, Demand
from isoframe.codes.e060.deep_beam import DeepWeb
from isoframe.codes.e060.materials import (
    BARS,
    CRUSHING_STRAIN,
    E_S,
    FRAME,
    PHI_FLEXURE,
    PROBABLE,
    WALL_SYSTEM,
    Bar,
    Rules,
    Steel,
    beta_1,
    root,
)
from isoframe.codes.e060.pier_section import Curtains
from isoframe.codes.e060.shear import CLOSEST, Hoops, Web, choose_hoops, design_shear, smallest_hoop
from isoframe.codes.e060.verdict import ROUNDING, Verdict, concrete_faults, over
from isoframe.numerics.arrays import Floats, Ints

TOP, BOTTOM = 0, 1
ZONES = ((0.0, 0.25), (0.25, 0.75), (0.75, 1.0))
"""As shares of the clear span. Each has its own number of bars."""
MOST_LAYERS = 3
LAYER_GAP = 0.025
LEG_SPACING = 0.3


@dataclass(frozen=True)
class Beam:
    b: float
    h: float
    fc: float
    stations: Floats
    """From the first face to the second."""
    moment: Actions
    """Sagging is positive."""
    shear: Actions
    """dM/dx"""
    faces: tuple[float, float] = (0.0, 0.0)
    """From the centre of each support to its face."""
    restrained: tuple[bool, bool] = (True, True)
    """The ends that can hinge."""
    joint_depth: float = math.inf
    """Of the smaller column that its bars pass through."""
    coupling: bool = False
    support_width: float = math.inf
    """Across the beam, of the narrower column or wall that holds an end."""

    @property
    def span(self) -> float:
        return float(self.stations[-1])

    @property
    def is_deep(self) -> bool:
        """Whether 11.8 applies. Coupling beams have their own rules (21.9.9)."""
        return not self.coupling and self.span <= 4 * self.h + ROUNDING

    @cached_property
    def envelope(self) -> list[list[Demand]]:
        """[top or bottom][zone]: the greatest moment that stretches that face."""
        combined, share = self.moment.combined(), self.stations / self.span
        zones = [combined.values[:, (share > start - 1e-9) & (share < end + 1e-9)] for start, end in ZONES]
        return [[combined.greatest(np.maximum(sign * zone, 0.0)) for zone in zones] for sign in (-1, 1)]


@dataclass(frozen=True)
class BeamDesign:
    beam: Beam
    bar: Bar
    counts: Ints
    """[top or bottom, zone]"""
    strengths: Floats
    """Mn of those bars."""
    depths: Floats
    """The effective depth d of those bars."""
    layers: int
    hoops: Hoops
    side_bars: Curtains | None
    """The horizontal web bars of a deep beam."""
    shear: Demand
    shear_strength: float
    mass: float
    verdict: Verdict


def nominal_moment(area: Floats, b: float, d: Floats, fc: float, fy: float) -> Floats:
    """Mn of the tension steel alone."""
    return area * fy * (d - area * fy / (0.85 * fc * b) / 2)


def greatest_ratio(fc: float, fy: float) -> float:
    """Three quarters of the balanced one (10.3.4), and no more than 21.5.2.1 allows."""
    balanced = 0.85 * beta_1(fc) * fc / fy * CRUSHING_STRAIN / (CRUSHING_STRAIN + fy / E_S)
    return min(0.75 * balanced, 0.025)


def design_beam(beam: Beam, steel: Steel, rules: Rules) -> BeamDesign:
    """With one size of bar: that which takes the fewest layers, and then the least steel."""
    if beam.coupling and rules == WALL_SYSTEM:
        rules = FRAME
    shears = beam.shear.combined(), None if rules.frame else beam.shear.combined(rules.amplification)

    def rank(design: BeamDesign) -> tuple[float, ...]:
        verdict = design.verdict
        return len(verdict.reasons), max(verdict.utilisation.value, 1.0), design.layers, design.mass

    return min((_with_bar(beam, steel, rules, bar, shears) for bar in BARS[1:]), key=rank)


@dataclass(frozen=True)
class _Ladder:
    """Every number of one bar that a face may have, from the minimum steel to the maximum."""

    counts: Ints
    depths: Floats
    moments: Floats
    in_a_layer: int
    legs: int
    is_legal: bool

    def reaching(self, moments: Floats) -> Ints:
        return np.asarray(np.minimum(np.searchsorted(self.moments, moments), len(self.counts) - 1))


@lru_cache(maxsize=512)
def _ladder(b: float, h: float, fc: float, steel: Steel, bar: Bar) -> _Ladder:
    inset, pitch = steel.inset(bar), bar.diameter + max(bar.diameter, LAYER_GAP)
    in_a_layer = math.floor((b - 2 * inset) / pitch) + 1
    legs = max(math.ceil((b - 2 * steel.cover) / LEG_SPACING) + 1, 2)
    layer = np.arange(MOST_LAYERS * max(in_a_layer, 2)) // max(in_a_layer, 2)
    counts = np.arange(1, len(layer) + 1)
    depths = np.maximum(h - inset - (bar.diameter + LAYER_GAP) * layer.cumsum() / counts, h / 2)
    ratios, moments = (
        counts * bar.area / (b * depths),
        nominal_moment(counts * bar.area, b, depths, fc, steel.fy),
    )
    cracking = 0.62 * root(fc) * b * h**2 / 6
    legal = (counts >= legs) & (ratios <= greatest_ratio(fc, steel.fy)) & (in_a_layer >= 2) & (depths > h / 2)
    legal &= (ratios >= 0.22 * root(fc) / steel.fy) & (PHI_FLEXURE * moments >= 1.2 * cracking)
    kept = legal if legal.any() else counts == 2
    strengths = np.maximum(moments[kept], 1e-3)
    return _Ladder(counts[kept], depths[kept], strengths, max(in_a_layer, 2), legs, bool(legal.any()))


def _with_bar(
    beam: Beam, steel: Steel, rules: Rules, bar: Bar, shears: tuple[Combined, Combined | None]
) -> BeamDesign:
    ladder = _ladder(beam.b, beam.h, beam.fc, steel, bar)
    needed = np.array([[demand.value for demand in face] for face in beam.envelope]) / PHI_FLEXURE
    hinges = [zone for zone, held in zip((0, 2), beam.restrained, strict=True) if held]
    hogging = ladder.moments[ladder.reaching(needed[TOP, hinges])]
    needed[BOTTOM, hinges] = np.maximum(needed[BOTTOM, hinges], hogging / (2 if rules.frame else 3))
    strongest = ladder.moments[ladder.reaching(needed[:, hinges])].max(initial=0.0)
    rungs = ladder.reaching(np.maximum(needed, strongest / 4))
    counts, strengths, depths = ladder.counts[rungs], ladder.moments[rungs], ladder.depths[rungs]

    d = float(depths.min())
    web = Web(beam.b, d, beam.fc, steel.fy)
    deep = DeepWeb(web, beam.span) if beam.is_deep else None
    # A deep beam keeps the steel of its critical section over the whole span (11.8.7).
    margins = (deep.critical_section,) * 2 if deep else (d, 2 * beam.h)
    demands = _shears(beam, rules, strengths, margins, *shears)
    hoop = smallest_hoop(bar)
    confining = min(d / 4, 8 * bar.diameter) if rules.frame else min(max(d / 4, 0.15), 10 * bar.diameter)
    at_ends, between = (web.greatest_spacing(each.value) for each in demands)
    limits = min(at_ends, confining, 24 * hoop.diameter, 0.3), between
    if deep:
        limits = (min(limits[0], deep.maximum_spacing),) * 2
    first, second = ((deep.hoops_needed if deep else web.steel_needed)(each.value) for each in demands)
    most_legs = max(min(int(counts.min()), ladder.in_a_layer), ladder.legs)
    hoops = choose_hoops(((first, 0.0), (second, 0.0)), limits, (ladder.legs, 2), (most_legs, 2), hoop)
    side_bars, resisted = None, [web.strength(hoops.steel(0, zone)) for zone in (0, 1)]
    if deep:
        side_bars = deep.side_bars(demands[0].value, hoops.steel(0, 0))
        resisted = [deep.strength(hoops.steel(0, 0), side_bars)] * 2

    ratios = {
        "flexure": max(
            over(demand, PHI_FLEXURE * strength)
            for face, row in zip(beam.envelope, strengths.tolist(), strict=True)
            for demand, strength in zip(face, row, strict=True)
        ),
        "shear": max(map(over, demands, resisted)),
    }
    faults = [*concrete_faults(beam.fc), *_faults(beam, rules, bar, demands[0].value)]
    if not ladder.is_legal or limits[0] < CLOSEST:
        faults.append("the section is too small to hold its bars and hoops")
    layers = math.ceil(counts.max() / ladder.in_a_layer)
    mass = _mass(beam, steel, bar, counts, d, hoops) + _side_mass(beam, steel.inset(bar), side_bars)
    verdict = Verdict(ratios, tuple(faults))
    return BeamDesign(
        beam, bar, counts, strengths, depths, layers, hoops, side_bars, demands[0], resisted[0], mass, verdict
    )


def _shears(
    beam: Beam,
    rules: Rules,
    strengths: Floats,
    margins: Sequence[float],
    analysed: Combined,
    amplified: Combined | None,
) -> list[Demand]:
    """The greatest shear of the stretch that each margin leaves, off the faces."""
    held = strengths[:, [0, 2]] * beam.restrained * (PROBABLE if rules.frame else 1.0) / beam.span
    moment, shear = (1.25 * (each.dead + each.live)[:, 0] for each in (beam.moment, beam.shear))
    isostatic = shear - (moment[-1] - moment[0]) / beam.span
    swayed = isostatic + held[TOP, 0] + held[BOTTOM, 1], isostatic - held[BOTTOM, 0] - held[TOP, 1]
    capacity = np.abs(swayed).max(axis=0)
    demands = []
    for margin in margins:
        start = min(margin, beam.span / 2)
        first = np.searchsorted(beam.stations, start, side="right") - 1
        zone = slice(first, np.searchsorted(beam.stations, beam.span - start) + 1)
        cap = amplified.greatest(np.abs(amplified.values[:, zone])) if amplified else None
        found = analysed.greatest(np.abs(analysed.values[:, zone]))
        demands.append(design_shear(found, float(capacity[zone].max()), cap))
    return demands


def _faults(beam: Beam, rules: Rules, bar: Bar, shear: float) -> Iterator[str]:
    if beam.coupling and beam.span < 2 * beam.h and shear > 0.33 * root(beam.fc) * beam.b * beam.h:
        yield "the coupling beam needs diagonal bars, which are not designed (21.9.9.3)"
    if not (rules.frame and any(beam.restrained)):
        return
    if beam.b < max(0.25, beam.h / 4) - 1e-9:
        yield "the beam is narrower than 25 cm or a quarter of its depth (21.5.1.3)"
    if all(beam.restrained) and not beam.coupling and beam.span < 4 * beam.h - 1e-9:
        yield "the clear span is less than four depths (21.5.1.2)"
    if not beam.coupling and beam.b > beam.support_width + 1.5 * beam.h + ROUNDING:
        yield "the beam is wider than its support plus three quarters of its depth on each side (21.5.1.4)"
    if beam.joint_depth < 20 * bar.diameter:
        yield "a column that the bars pass through is less than 20 of their diameters deep (21.7.2.4)"


def _side_mass(beam: Beam, inset: float, side_bars: Curtains | None) -> float:
    """They lie between the top and the bottom bars."""
    if side_bars is None:
        return 0.0
    rows = math.ceil((beam.h - 2 * inset) / side_bars.spacing - ROUNDING) - 1
    return side_bars.bar.mass(side_bars.count * max(rows, 0) * (beam.span + sum(beam.faces)))


def _mass(beam: Beam, steel: Steel, bar: Bar, counts: Ints, d: float, hoops: Hoops) -> float:
    """Bars run between the supports' centres, and added ones go on past their zone (12.10.3)."""
    beyond, whole = max(d, 12 * bar.diameter), beam.span + sum(beam.faces)
    first, last = (face + beam.span / 4 + beyond for face in beam.faces)
    added = np.minimum([first, beam.span / 2 + 2 * beyond, last], whole)
    through = counts.min(axis=1, keepdims=True)
    length = through.sum() * whole + ((counts - through) * added).sum()
    confined = min(2 * beam.h, beam.span / 2)
    each = hoops.length(beam.h - 2 * steel.cover, beam.b - 2 * steel.cover)
    return bar.mass(float(length)) + hoops.bar.mass(hoops.count(confined, beam.span - 2 * confined) * each)
