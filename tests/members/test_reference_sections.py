"""Strengths against concreteproperties, which meshes the section and solves each neutral axis on its own."""

import numpy as np
import pytest

from isoframe.codes.e060.beam import nominal_moment
from isoframe.codes.e060.column_section import BarLayout, ColumnSection
from isoframe.codes.e060.materials import BARS, DistributedBars, Reinforcement
from isoframe.codes.e060.pier_section import EndBars, PierSection, ReinforcedPier, WallLeg

pytestmark = pytest.mark.slow
STEEL = Reinforcement(fy=420e3, cover=0.04)


def reference(corners, bars, fc, beta_1):
    """In N and mm, with moments about the origin."""
    pytest.importorskip("concreteproperties")
    from concreteproperties import Concrete, ConcreteSection, SteelBar, add_bar
    from concreteproperties import stress_strain_profile as profiles
    from sectionproperties.pre import Geometry
    from shapely import Polygon

    block = profiles.RectangularStressBlock(fc, alpha=0.85, gamma=beta_1, ultimate_strain=0.003)
    concrete = Concrete("c", 2.4e-6, profiles.ConcreteLinear(25e3), "grey", block, 3.0)
    steel = SteelBar("s", 7.85e-6, profiles.SteelElasticPlastic(420, 200e3, 0.5), "black")
    geometry = Geometry(Polygon(1000 * np.array(corners)), concrete)
    for x, y, area in bars:
        geometry = add_bar(geometry, 1e6 * area, steel, 1000 * x, 1000 * y, n=8)
    return ConcreteSection(geometry, moment_centroid=(0, 0))


def box(h, b):
    return [(-h / 2, -b / 2), (h / 2, -b / 2), (h / 2, b / 2), (-h / 2, b / 2)]


def rectangle():
    layout = BarLayout(ColumnSection(0.7, 0.4, 28e3), STEEL, BARS[4], (4, 3))
    return layout.surface, reference(box(0.7, 0.4), layout.bars, 28, 0.85)


def circle():
    layout = BarLayout(ColumnSection(0.6, 0.6, 42e3, is_circular=True), STEEL, BARS[3], (12, 0))
    turn = np.linspace(0, 2 * np.pi, 96, endpoint=False)
    return layout.surface, reference(
        0.3 * np.column_stack([np.cos(turn), np.sin(turn)]), layout.bars, 42, 0.75
    )


def wall(*legs, corners):
    section = PierSection(legs, (), 21e3, overhang=10.0)
    pier = ReinforcedPier(
        section, STEEL, (DistributedBars(BARS[1], 0.4, 2),) * len(legs), EndBars(BARS[3], 2)
    )
    return pier.surface, reference(corners, pier.bars, 21, 0.85)


def straight_wall():
    return wall(WallLeg(0, (0.0, 0.0), 3.0, 0.2), corners=box(3.0, 0.2))


def corner_wall():
    """The legs' centre lines meet at (−0.8, −0.5)."""
    corners = [(-0.975, -0.65), (1.7, -0.65), (1.7, -0.35), (-0.625, -0.35), (-0.625, 1.5), (-0.975, 1.5)]
    return wall(WallLeg(0, (0.45, -0.5), 2.5, 0.3), WallLeg(1, (-0.8, 0.5), 2.0, 0.35), corners=corners)


@pytest.mark.parametrize("section", [rectangle, circle, straight_wall, corner_wall])
def test_interaction_surfaces_are_within_one_percent(section):
    results = pytest.importorskip("concreteproperties.results")
    surface, other = section()
    squash, errors = other.gross_properties.concrete_area, []
    for degrees in (0, 3, 35, 90, 140, 180, 250):
        theta = np.radians(degrees)
        corners = np.array(other.compound_geometry.points) @ (-np.sin(theta), np.cos(theta))
        for fraction in (0.08, 0.33, 0.57, 0.8):
            result = results.UltimateBendingResults(default_units=other.default_units, theta=theta)
            point = other.calculate_ultimate_section_actions(fraction * np.ptp(corners), result)
            moments = np.array([point.m_y, point.m_x]) / 1e6
            errors.append(surface.moment(np.array([point.n / 1e3]), moments)[0] / np.hypot(*moments) - 1)
    print(f"{section.__name__}: {min(errors):+.2%} to {max(errors):+.2%}")
    assert np.abs(errors).max() < 0.01
    bars = other.gross_properties.reinf_lumped_area
    fc = other.concrete_geometries[0].material.ultimate_stress_strain_profile.compressive_strength
    assert surface.maximum_compression == pytest.approx(
        0.56 * (0.85 * fc * squash + 420 * bars) / 1e3, rel=0.002
    )


@pytest.mark.parametrize(
    ("fc", "beta_1", "layers"), [(21, 0.85, (3,)), (28, 0.85, (4, 2)), (42, 0.75, (4, 4))]
)
def test_beam_strengths_are_within_one_percent(fc, beta_1, layers):
    bars = np.array(
        [
            (x, -0.235 + 0.05 * layer, 510e-6)
            for layer, n in enumerate(layers)
            for x in np.linspace(-0.11, 0.11, n)
        ]
    )
    expected = reference(box(0.35, 0.6), bars, fc, beta_1).ultimate_bending_capacity().m_x / 1e6
    found = nominal_moment(bars[:, 2].sum(), 0.35, 0.3 - bars[:, 1].mean(), 1e3 * fc, 420e3)
    print(f"beam: {found / expected - 1:+.3%}")
    assert found == pytest.approx(expected, rel=0.01)
