"""The rules of E.060 against calculations written out here, in N and mm where a formula has √f'c."""

from dataclasses import replace

import numpy as np
import pytest

from isoframe.codes.e060.beam import Beam, design_beam, maximum_steel_ratio
from isoframe.codes.e060.column import Column, choose_layout, design_column
from isoframe.codes.e060.column_section import BarLayout, ColumnSection, bar_layouts
from isoframe.codes.e060.combinations import LoadEffects, peak_moment_between
from isoframe.codes.e060.interaction import resultants
from isoframe.codes.e060.joint import BeamEnd, Flange, joint_shear, joint_strength, moment_with_slab
from isoframe.codes.e060.materials import BARS, FRAME, UNREDUCED, WALL_SYSTEM, DistributedBars, Reinforcement
from isoframe.codes.e060.pier_section import EndBars, PierSection, ReinforcedPier, WallLeg
from isoframe.codes.e060.wall import WallStorey, design_wall, web_ratios

approx = pytest.approx
STEEL, FC, ROOT = Reinforcement(fy=420e3, cover=0.04), 28e3, 28**0.5


def load_effects(dead, live, along_x, along_y=None):
    dead = np.array(dead, dtype=float)
    dead = dead.reshape(len(dead), -1)
    seismic = [along_x, 0 * dead if along_y is None else along_y]
    return LoadEffects(
        dead, np.reshape(live, dead.shape), np.array([np.reshape(each, dead.shape) for each in seismic])
    )


def beam(earthquake=120.0, span=6.0, h=0.6, **rest):
    """Clamped, under 24 kN/m of dead load and 8 of live."""
    x = np.linspace(0, span, 41)
    moment, shear = x * (span - x) / 2 - span**2 / 12, span / 2 - x
    moments = load_effects(24 * moment, 8 * moment, earthquake * np.abs(1 - 2 * x / span))
    return Beam(
        0.3, h, FC, x, moments, load_effects(24 * shear, 8 * shear, 2 * earthquake / span + 0 * x), **rest
    )


def column(dead, moment_x, moment_y=0.0, size=0.5):
    forces = load_effects([[dead, 0, 0]] * 2, np.zeros(6), [0, moment_x, 0] * 2, [0, 0, moment_y] * 2)
    shear = load_effects([0, 0], [0, 0], [2 * moment_x / 3, 0], [0, 2 * moment_y / 3])
    return Column(ColumnSection(size, size, FC), 3.6, 3.0, forces, shear)


def wall(dead=2000.0, moment=6000.0, shear=600.0, thickness=0.25, **rest):
    section = PierSection((WallLeg(0, (0.0, 0.0), 4.0, thickness),), (), FC, overhang=2.0)
    forces = load_effects([[dead, 0, 0]], np.zeros(3), [0, moment, 0])
    settings = {"reductions": (6.0, 6.0), "drift": 0.003, "in_hinge_zone": True} | rest
    return WallStorey(
        section, 3.0, 20.0, forces, load_effects([0], [0], [shear]), np.array([dead]), **settings
    )


def test_the_earthquake_takes_every_combination_of_signs():
    combined = load_effects([[100, 10]], [40, 4], [30, 50], [7, 0]).combined()
    found = {
        (name, *np.round(value[0], 6)) for name, value in zip(combined.names, combined.values, strict=True)
    }
    expected = {("1.4D+1.7L", 208, 20.8)}
    for name, p, m in ("1.25(D+L)", 175, 17.5), ("0.9D", 90, 9):
        expected |= {(f"{name}±Ex", p + a, m + b) for a in (30, -30) for b in (50, -50)}
        expected |= {(f"{name}±Ey", p + a, m) for a in (7, -7)}
    assert found == expected


def test_peak_moments_inside_a_member_follow_from_those_at_its_ends():
    first, last, fraction = np.array([50.0, -8.0, 3.0]), np.array([-30.0, -6.0, 9.0]), np.linspace(0, 1, 7)
    by_mode = np.outer(1 - fraction, first) + np.outer(fraction, last)
    peaks = map(np.linalg.norm, (first, last, last - first))
    assert peak_moment_between(*peaks, fraction) == approx(np.linalg.norm(by_mode, axis=1))


def test_the_balanced_point_and_phi_of_a_column():
    """400 × 400, with four 1" bars 65.4 mm in from the faces."""
    surface = BarLayout(ColumnSection(0.4, 0.4, FC), STEEL, BARS[4], (2, 2)).surface
    c = 334.6 * 600 / 1020
    block, compressed, tensioned = (
        0.85 * 28 * 400 * 0.85 * c,
        1020 * (600 * (1 - 65.4 / c) - 0.85 * 28),
        1020 * 420,
    )
    p_b, m_b = block + compressed - tensioned, block * (200 - 0.85 * c / 2) + (compressed + tensioned) * 134.6
    assert surface.moment(np.array([p_b / 1e3]), np.array([1.0, 0.0])) == approx(m_b / 1e6, rel=0.005)
    assert surface.neutral_axis(p_b / 1e3, 0) == approx(c / 1e3, rel=0.005)
    assert surface.phi(np.array([-50, 0, 224, 448, 2000])) == approx([0.9, 0.9, 0.8, 0.7, 0.7])
    squash = (0.85 * 28 * (160_000 - 2040) + 420 * 2040) / 1e3
    loads = [[0.7 * p_b / 1e3, 0, -0.7 * m_b / 1e6], [0.28 * squash, 0, 0], [-2 * 0.9 * 0.42 * 2040, 0, 0]]
    assert surface.utilisation(np.array(loads)) == approx([1.0, 0.5, 2.0], rel=0.005)


@pytest.mark.parametrize(("x", "displaced"), [(0.03, 0.5), (0.048, 1.0), (0.012, 0.0)])
def test_a_bar_displaces_the_concrete_that_it_has_within_the_stress_block(x, displaced):
    """400 × 400 with c = 200 mm, so that the block ends 30 mm from the centre. The bar is 35.7 mm thick."""
    corners = 0.2 * np.array([(-1.0, -1.0), (1, -1), (1, 1), (-1, 1)])
    edges, bars = np.hstack([corners, np.roll(corners, -1, axis=0)]), np.array([[x, 0.0, 1e-3]])
    axial = resultants(edges, bars, np.zeros(1), np.array([0.5]), (0.85 * FC, 0.85, 420e3, 600e3))[0, 0, 0]
    assert axial == approx(0.85 * FC * (0.4 * 0.17 - 1e-3 * displaced) + 1e-3 * 600e3 * x / 0.2)


def test_a_circular_column_has_the_axial_strength_of_equation_10_2():
    surface = BarLayout(ColumnSection(0.6, 0.6, FC, is_circular=True), STEEL, BARS[4], (8, 0)).surface
    steel = 8 * 510e-6
    assert surface.maximum_compression == approx(
        0.8 * 0.7 * (0.85 * FC * (0.09 * np.pi - steel) + 420e3 * steel)
    )


def test_a_frame_beam_may_be_25_cm_wide_if_it_is_at_most_1_m_deep():
    reasons = [design_beam(replace(beam(h=h), b=0.25), STEEL, FRAME).check.reasons for h in (1.0, 1.05)]
    assert reasons == [[], ["the beam is narrower than 25 cm or a quarter of its depth (21.5.1.3)"]]


def test_a_beam_holds_three_quarters_of_the_balanced_steel_and_at_most_2_5_percent():
    assert maximum_steel_ratio(FC, 420e3) == approx(0.75 * 0.85 * 0.85 * 28 / 420 * 600 / 1020)
    assert maximum_steel_ratio(35e3, 420e3) == approx(0.025)
    assert maximum_steel_ratio(35e3, 500e3) == approx(0.75 * 0.85 * 0.80 * 35 / 500 * 600 / 1100)


def test_a_frame_beam():
    design = design_beam(beam(), STEEL, FRAME)
    hogging, sagging = 1.25 * 32 * 3 + 120, 1.25 * 32 * 0.375 + 60  # the latter at the quarter point
    assert design.beam.envelope[0][0] == (approx(hogging), "1.25(D+L)±Ex")
    assert design.beam.envelope[1][0] == (approx(sagging), "1.25(D+L)±Ex")

    # One layer holds four 3/4" bars, which give φMn = 217 kN·m: too little. Two 1" bars give 195.
    assert (design.bar.name, design.counts.tolist()) == ('1"', [[3, 2, 3], [2, 2, 2]])
    d = 600 - 40 - 12.7 - 12.7
    three, two = (n * 510 * 420 * (d - n * 510 * 420 / (0.85 * 28 * 300) / 2) / 1e6 for n in (3, 2))
    assert design.check.ratios["flexure"].value == approx(hogging / (0.9 * three))

    # The last station before d is 0.45 m from the face. d/4 sets the ends' spacing, and d/2 the rest.
    assert design.shear == (approx(1.25 * (three + two) / 6 + 1.25 * 32 * (3 - 0.45)), "capacity")
    assert (design.hoops.bar.name, design.hoops.legs, design.hoops.spacings) == (
        '3/8"',
        (2, 2),
        (0.125, 0.25),
    )
    assert design.shear_strength == approx(0.85 * (0.17 * ROOT * 300 * d + 142 * 420 * d / 125) / 1e3)
    assert design.check.reasons == []


def test_sagging_strength_at_a_face_is_half_the_hogging_one_in_frames_and_a_third_with_walls():
    heavy = beam(earthquake=0.0, span=11.0, h=0.7)
    for provisions, fraction in (FRAME, 1 / 2), (WALL_SYSTEM, 1 / 3):
        design = design_beam(heavy, STEEL, provisions)
        (top, _, _), (bottom, _, _) = design.strengths
        assert bottom >= fraction * top
        assert design.strengths.min() >= top / 4


@pytest.mark.parametrize(
    ("provisions", "expected"),
    [(WALL_SYSTEM, (102 + 2.5 * 10, "1.25(D+L)±2.5Ex")), (UNREDUCED, (47.2 * 2.55, "1.4D+1.7L"))],
)
def test_capacity_shear_is_capped_outside_ductile_frames(provisions, expected):
    assert design_beam(beam(earthquake=30.0), STEEL, provisions).shear == (approx(expected[0]), expected[1])


def test_a_beam_of_a_wall_system_hinges_at_its_nominal_moments():
    """21.4.3 has no factor of 1.25, and 21.4.4.4 lets the hoops lie 15 cm apart."""
    design = design_beam(beam(earthquake=200.0), STEEL, WALL_SYSTEM)
    hinging = (design.strengths[0, 0] + design.strengths[1, 2]) / 6
    assert design.shear == (approx(hinging + 1.25 * 32 * (3 - 0.45)), "capacity")
    assert design.hoops.spacings[0] == 0.15


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (beam(earthquake=900.0), "more steel than the section may hold"),
        (beam(span=2.0), "less than four depths"),
        (beam(earthquake=300.0, span=1.0, is_coupling=True), "diagonal bars"),
        (beam(earthquake=300.0, span=1.0, is_coupling=True), "too small for its shear"),
        (beam(joint_depth=0.25), "20 of their diameters"),
        (replace(beam(support_width=0.25), b=1.16), "wider than its support"),
        (replace(beam(), b=0.2), "narrower than 25 cm"),
        (replace(beam(), b=0.08, h=0.1), "too small to hold its bars"),
        (replace(beam(), fc=17.5e3), "21 to 55 MPa"),
    ],
)
def test_a_beam_that_cannot_work_says_why(given, reason):
    assert reason in "; ".join(design_beam(given, STEEL, FRAME).check.reasons)


def test_only_a_frame_beam_is_held_to_its_support_plus_three_quarters_of_its_depth_each_side():
    at_limit = replace(beam(support_width=0.25), b=0.25 + 2 * 0.75 * 0.6)
    assert design_beam(at_limit, STEEL, FRAME).check.reasons == []
    assert design_beam(replace(at_limit, b=1.16), STEEL, WALL_SYSTEM).check.reasons == []


@pytest.mark.parametrize("earthquake", [60.0, 450.0])
def test_a_deep_beam_has_the_web_steel_and_the_strength_of_article_11_8(earthquake):
    design = design_beam(beam(earthquake, span=2.1, h=0.9), STEEL, UNREDUCED)
    d, hoops, sides = 1e3 * design.depths.min(), design.hoops, design.side_bars
    # The critical section is 0.15·ln from the face, and is read at most one station before it.
    assert (
        0.35 * 2.1 - 1e-9 <= (design.shear.value - 2 * earthquake / 2.1) / (1.25 * 32) <= 0.375 * 2.1 + 1e-9
    )
    assert hoops.spacings[0] == hoops.spacings[1] <= d / 5e3 >= sides.spacing
    vertical, horizontal = (
        hoops.legs[0] * hoops.bar.area / hoops.spacings[0],
        2 * sides.bar.area / sides.spacing,
    )
    assert vertical >= 0.0025 * 0.3
    assert horizontal >= 0.0015 * 0.3
    by_11_29 = vertical * (1 + 2100 / d) / 12 + horizontal * (11 - 2100 / d) / 12
    expected = 0.85 * (0.17 * ROOT * 300 + 1e3 * min(by_11_29, vertical) * 420) * d / 1e3
    assert design.shear_strength == approx(expected)
    assert design.check.reasons == []


def test_a_lightly_loaded_deep_beam_has_the_minimum_web_steel():
    """d = 841 mm, so d/5 sets 15 cm, at which two 3/8" bars are 0.32 % of the web."""
    design = design_beam(beam(60.0, span=2.0, h=0.9), STEEL, UNREDUCED)
    assert (design.hoops.spacings, design.side_bars) == ((0.15, 0.15), DistributedBars(BARS[0], 0.15, 2))
    # Five rows of side bars lie between the top and bottom bars, and 14 spaces take 15 hoops.
    main, hoop = design.counts[:, 0].sum() * design.bar.area, 2 * (0.82 + 0.22) + 16 * 0.009525
    assert design.mass == approx(7850 * (2 * main + 71e-6 * (2 * 5 * 2 + 15 * hoop)))


@pytest.mark.parametrize(
    ("given", "is_deep"),
    [(beam(span=2.4), True), (beam(span=2.45), False), (beam(span=2, is_coupling=True), False)],
)
def test_a_beam_is_deep_up_to_four_depths_unless_it_couples_walls(given, is_deep):
    assert (design_beam(given, STEEL, WALL_SYSTEM).side_bars is not None) is is_deep


@pytest.mark.parametrize(
    ("flanges", "overhangs"),
    [
        ([Flange(0.2, 3.0)] * 2, [600, 600]),  # a quarter of the span, with the web
        ([Flange(0.05, 3.0), Flange(0.2, 0.45)], [400, 450]),  # eight thicknesses; the next web
        ([Flange(0.2, 3.0)], [500]),  # a twelfth of the span
        ([Flange(0.05, 3.0)], [300]),  # six thicknesses
        ([Flange(0.2, 0.25)], [250]),
    ],
)
@pytest.mark.parametrize(
    ("steel", "ratio"),
    [(STEEL, 0.0018), (replace(STEEL, fy=400e3), 0.002), (replace(STEEL, slab_ratio=0.005), 0.005)],
)
def test_slab_bars_within_the_flanges_of_8_10_add_to_the_hogging_strength(flanges, overhangs, steel, ratio):
    design, fy = design_beam(beam(), steel, FRAME), steel.fy / 1e3
    assert (design.bar.name, design.counts[0, 0]) == ('1"', 3)
    areas = np.array(
        [3 * 510, *(ratio * w * 1e3 * f.thickness for w, f in zip(overhangs, flanges, strict=True))]
    )
    depths = np.array([534.6, *(600 - 500 * each.thickness for each in flanges)])
    hogging = fy * areas @ (depths - areas.sum() * fy / (0.85 * 28 * 300) / 2) / 1e6
    ends = [BeamEnd(design, end, flanges) for end in (0, 1)]
    assert moment_with_slab(ends, steel) == approx(hogging + design.strengths[1, 0])


def test_a_column_has_one_percent_until_it_needs_more_and_fails_past_six():
    light, heavy, overloaded = (column(1000, moment) for moment in (50, 550, 2000))
    assert 0.01 <= choose_layout(light, STEEL).ratio < 0.013  # sixteen 5/8" bars, since twelve are 0.96 %
    layouts, chosen = bar_layouts(heavy.section, STEEL), choose_layout(heavy, STEEL)
    working = [each for each in layouts if each.surface.utilisation(heavy.loads.values).max() <= 1]
    assert chosen == working[0] != layouts[0]
    failed = design_column(overloaded, choose_layout(overloaded, STEEL), FRAME)
    assert failed.layout.ratio == approx(12 * 1006 / 250_000)  # sixteen such bars would be 6.4 %
    assert "need more steel" in failed.check.reasons[0]


def test_moments_of_two_earthquakes_do_not_act_together():
    assert choose_layout(column(1000, 450, 450), STEEL) == choose_layout(column(1000, 450), STEEL)


def test_the_hoops_and_capacity_shear_of_a_frame_column():
    given, layout = column(1000, 100), BarLayout(ColumnSection(0.5, 0.5, FC), STEEL, BARS[4], (4, 4))
    m_n = layout.surface.moment(np.array([1250.0]), np.array([1.0, 0.0]))[0]
    assert design_column(given, layout, FRAME).shear == (approx(2 * 1.25 * m_n / 3), "capacity")
    assert design_column(given, layout, WALL_SYSTEM).shear == (approx(2.5 * 200 / 3), "1.25(D+L)±2.5Ex")

    design = design_column(given, layout, FRAME, beam_moments=np.full((2, 2), 210.0))
    assert design.shear.value == approx(140)
    # Ash = 0.3·100·410.5·(28/420)·(500²/420² − 1) = 343 mm², more than four legs of 3/8" give.
    assert (design.hoops.bar.name, design.hoops.legs, design.hoops.spacings) == ('1/2"', (3, 3), (0.1, 0.2))
    assert design.confined_length == 0.5
    assert design_column(given, layout, FRAME, is_weak=True).hoops.spacings == (0.1, 0.1)


@pytest.mark.parametrize(
    ("size", "bar", "expected"), [(0.7, 2, (0.1, 0.25)), (0.9, 4, (0.1, 0.3)), (0.7, 0, (0.075, 0.15))]
)
def test_the_hoops_of_a_column_in_a_wall_system(size, bar, expected):
    """21.4.5.3 gives 8·db and 10 cm at the ends, and 7.10.5.2 and 21.4.5.4 give 16·db and 30 cm between."""
    given = column(1000, 10, size=size)
    assert (
        design_column(given, BarLayout(given.section, STEEL, BARS[bar], (4, 4)), WALL_SYSTEM).hoops.spacings
        == expected
    )


def test_the_hoops_of_a_narrow_frame_column_lie_within_a_third_of_its_smaller_side():
    given = replace(column(300, 10), section=ColumnSection(0.6, 0.28, FC))
    layout = BarLayout(given.section, replace(STEEL, cover=0.02), BARS[4], (4, 2))
    assert design_column(given, layout, FRAME, beam_moments=np.full((2, 2), 10.0)).hoops.spacings[0] == 0.075


def test_steel_is_added_for_the_strong_column_rule_while_it_can():
    given, direction = column(1000, 50), np.array([1.0, 0.0])
    assert given.moments(choose_layout(given, STEEL, [600 * direction]), direction).min() >= 600
    assert choose_layout(given, STEEL, [6000 * direction]) == choose_layout(given, STEEL)


def test_joint_shear():
    design = design_beam(beam(), STEEL, FRAME)
    both, moments = [BeamEnd(design, 1), BeamEnd(design, 0)], design.strengths[:, 0].sum()
    assert joint_shear(both, 420e3, 3.5) == approx(1.25 * 0.42 * 5 * 510 - 1.25 * moments / 3.5)
    assert joint_shear(both[:1], 420e3, None) == approx(1.25 * 0.42 * 3 * 510)
    for along, across, gamma in ([0.3] * 2, [0.3] * 2, 1.7), ([0.3], [0.3] * 2, 1.2), ([0.3], [0.3], 1.0):
        assert joint_strength(0.4, 0.4, FC, along, across) == approx(0.85 * gamma * ROOT * 160)
    assert joint_strength(0.3, 0.9, FC, [0.25], []) == approx(0.85 * ROOT * 300 * 550 / 1e3)


@pytest.mark.parametrize(
    ("stress", "slenderness", "expected"),
    [
        (0.4, 5, (0.002, 0.0015)),
        (1.0, 5, (0.0025, 0.0025)),
        (2.5, 5, ((2.5 / 0.85 - 0.17 * ROOT) / 420, 0.0025)),
        (2.5, 1, ((2.5 / 0.85 - 0.25 * ROOT) / 420,) * 2),
    ],
)
def test_web_steel(stress, slenderness, expected):
    assert web_ratios(1e3 * stress, FC, 420e3, slenderness) == approx(expected)


def test_a_walls_shear_grows_with_its_moment_strength_up_to_r():
    design = design_wall(wall(), STEEL)
    m_n = design.pier.surface.moment(np.array([2500.0]), np.array([1.0, 0.0]))[0]
    leg = design.legs[0]
    assert 0.9 < design.check.ratios["interaction"].value <= 1
    assert leg.shear == (approx(600 * m_n / 6000), "1.25(D+L)±Ex")
    assert (leg.horizontal.bar.name, leg.horizontal.spacing) == ('3/8"', 0.225)  # 142/(0.0025·250) = 227 mm
    assert leg.shear_strength == approx(0.85 * 1000 * (0.17 * ROOT + 420 * 142 / (225 * 250)))
    assert leg.sliding_strength == approx(0.85 * (0.9 * 2000 + 0.42 * 142 * 4000 / 225))
    assert design_wall(wall(moment=100), STEEL).legs[0].shear.value == approx(6 * 600)
    assert design_wall(wall(in_hinge_zone=False), STEEL).legs[0].shear.value == approx(600)


@pytest.mark.parametrize(("tension", "factor"), [(0, 1.0), (1800, 1.0), (3800, 1 - 0.29 * 2), (5800, 0.0)])
def test_tension_takes_away_the_concrete_shear_strength_of_a_wall(tension, factor):
    """11.10.6. The wall has 1 m², and 0.9·D compresses it with 1,800 kN."""
    forces = load_effects([[2000, 0, 0]], np.zeros(3), [tension, 100, 0])
    design = design_wall(replace(wall(shear=1500, in_hinge_zone=False), forces=forces), STEEL)
    leg, concrete = design.legs[0], 0.17 * ROOT * factor
    assert leg.shear_strength == approx(850 * (concrete + 420 * leg.horizontal.ratio(0.25)))
    assert 1500 <= leg.shear_strength < 1.2 * 1500


def test_a_walls_shear_strength_stops_at_0_83_of_the_root_of_fc():
    leg = design_wall(wall(shear=5000, in_hinge_zone=False), STEEL).legs[0]
    assert leg.shear_strength == approx(850 * 0.83 * ROOT)


def test_a_small_shear_gets_more_than_the_minimum_steel_if_tension_leaves_it_no_concrete():
    assert web_ratios(550, 50e3, 280e3, 5) == (0.002, 0.0015)
    assert web_ratios(550, 50e3, 280e3, 5, axial_stress=-4e3) == approx((0.0025, 0.0025))


@pytest.mark.parametrize(("fc", "cap"), [(21e3, 0.2 * 21), (50e3, 5.5)])
def test_shear_friction_stops_at_a_fifth_of_fc_and_at_5_5_mpa(fc, cap):
    given = wall(dead=7000, shear=4800, in_hinge_zone=False)
    design = design_wall(replace(given, section=replace(given.section, fc=fc)), STEEL)
    assert design.legs[0].sliding_strength == approx(850 * cap)
    assert "sliding" in "; ".join(design.check.reasons)


def test_a_permanent_tension_is_taken_from_the_bars_that_stop_sliding():
    leg = design_wall(wall(dead=-500, moment=100, shear=900, in_hinge_zone=False), STEEL).legs[0]
    assert leg.sliding_strength == approx(0.85 * (420e3 * leg.vertical.ratio(0.25) - 450))
    assert 900 <= leg.sliding_strength < 1.2 * 900


def test_boundary_elements():
    """With δu/hw under 0.005, they are needed once c passes lw/3."""
    assert design_wall(wall(), STEEL).legs[0].confined_length == 0
    leg = design_wall(wall(dead=7000), STEEL).legs[0]
    block = 0.85 * 28e3 * 0.25 * 0.85
    assert leg.neutral_axis == approx(1.25 * 7000 / block, rel=0.06)
    assert leg.confined_length == approx(leg.neutral_axis - 0.4)
    # P/A + M/S = 2.5 + 9 MPa, which is over 0.2·f'c.
    broken = wall(is_continuous=False)
    assert broken.section.maximum_stress(np.array([[2500.0, 6000.0, 0.0]])) == approx(11_500)
    assert design_wall(broken, STEEL).legs[0].confined_length > 0


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (wall(shear=4000), "too small for its shear"),
        (wall(moment=9e4), "more steel"),
        (wall(thickness=0.12), "thinner"),
    ],
)
def test_a_wall_that_cannot_work_says_why(given, reason):
    assert reason in "; ".join(design_wall(given, STEEL).check.reasons)


def test_the_far_part_of_a_flange_is_not_effective():
    legs = WallLeg(0, (2.0, 0.0), 4.0, 0.2), WallLeg(1, (0.0, 0.0), 10.0, 0.2)
    whole, cut = (
        ReinforcedPier(
            PierSection(legs, (), FC, overhang),
            STEEL,
            (DistributedBars(BARS[1], 0.2, 2),) * 2,
            EndBars(BARS[1], 2),
        )
        for overhang in (20.0, 1.0)
    )
    assert (whole.section.area, whole.section.perimeter) == approx((0.2 * 13.9, 2 * (10 + 4.1)))
    assert cut.effective(0)[1] == approx((3.9 + 2.2) / 13.9)
    flange_in_tension = np.array([[0.0, 8000.0, 0.0]])
    assert cut.utilisation(flange_in_tension) > 2 * whole.utilisation(flange_in_tension)


def test_a_flanged_wall_is_stronger_with_its_flange_in_tension():
    """With the flange, at x = 0, in compression, the bars yield about its outer face."""
    legs = WallLeg(0, (2.0, 0.0), 4.0, 0.2), WallLeg(1, (0.0, 0.0), 6.0, 0.2)
    webs = (DistributedBars(BARS[1], 0.2, 2),) * 2
    pier = ReinforcedPier(PierSection(legs, (), FC, 20.0), STEEL, webs, EndBars(BARS[1], 2))
    x, _, areas = pier.bars.T
    tensioned, compressed = pier.surface.uniaxial_moment(np.zeros(2), np.array([1.0, -1.0]), 0)
    assert compressed == approx(420e3 * areas @ (x + 0.1), rel=0.1)
    assert tensioned > 2.5 * compressed


def test_a_column_within_a_wall_adds_its_bars_and_hoops():
    plain, shape = wall(moment=100, shear=10), ColumnSection(0.4, 0.4, FC)
    framed = replace(plain, section=replace(plain.section, columns=(((2.0, 0.0), shape),)))
    # Eight 3/4" bars, whose middle ones need no tie, and hoops at the spacing of the wall's.
    without, with_column = (design_wall(each, STEEL) for each in (plain, framed))
    hoops = 3 / with_column.legs[0].hoops.spacings[0] + 1
    one = 4 * (0.32 - 0.009525) + 20 * 0.009525
    assert with_column.mass - without.mass == approx(7850 * (8 * 284e-6 * 3 + hoops * one * 71e-6))


def test_moments_that_always_share_a_sign_are_not_opposed():
    forces = load_effects([[0, 0, 0]], [0, 0, 0], [1, 20, 30])
    for moment_pairing, expected in (
        ((2, 0), {(20, 30), (-20, -30)}),
        ((0, 2), {(20, -30), (-20, 30)}),
        ((2, 2), {(20, 30), (-20, -30), (20, -30), (-20, 30)}),
        ((1, 1), {(20, 0), (-20, 0), (0, 30), (0, -30)}),
    ):
        combined = replace(forces, moment_pairing=np.tile(moment_pairing, (2, 1, 1))).combined()
        assert set(map(tuple, combined.values[combined.direction == 0, 0, 1:])) == expected
