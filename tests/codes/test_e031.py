"""Values from the text of E.031, and from ED12 of the Lima thesis."""

import numpy as np
import pytest

import isoframe
from buildings import LIMA as MODELS
from isoframe.codes import common
from isoframe.codes.e030.hazard import hazard
from isoframe.codes.e031 import limits, stability
from isoframe.codes.e031.hazard import sa_m
from isoframe.elements.isolators.rubber_geometry import RubberGeometry
from isoframe.readers.modelfile.site import PeruSite

LIMA = hazard(4, "S1")


@pytest.mark.parametrize(("period", "c"), [(0, 1), (0.04, 1.75), (0.08, 2.5), (0.4, 2.5), (2, 0.5), (5, 0.1)])
def test_the_spectrum(period, c):
    assert sa_m(LIMA, period) == pytest.approx(1.5 * 0.45 * c * 9.80665)


def test_damping_factors():
    assert common.b_m([0.0, 0.05, 0.15, 0.30, 0.6]) == pytest.approx([0.8, 1.0, 1.35, 1.7, 1.9])


@pytest.mark.parametrize(("r_0", "expected"), [(8, 2), (4, 1.5), (2, 1)])
def test_r_a(r_0, expected):
    assert common.r_a(r_0) == expected


@pytest.mark.parametrize(("abrupt", "exponent"), [(False, 0.5), (True, 0.3)])
def test_v_st(abrupt, exponent):
    assert common.v_st(1000, p_s=64, p=100, beta_m=0.2, abrupt=abrupt) == pytest.approx(1000 * 0.64**exponent)


def test_torsion_of_four_corner_bearings():
    """They lie √3 times the plan's radius of gyration from its centre, and PT is never under 1."""
    corners = np.array([(x, y) for x in (-15.0, 15.0) for y in (-5.0, 5.0)])
    assert (common.p_t(corners, 30, 10), common.p_t(corners / 10, 30, 10)) == pytest.approx((3**0.5, 1))
    assert common.torsion_factor(y=15, e=1.5, b=30, d=10, p_t=3**0.5) == pytest.approx(1.09)


@pytest.mark.parametrize(("zone", "soils"), [(2, "S0 S1 S2 S3"), (3, "S1 S2"), (4, "S1")])
def test_the_sites_of_article_17_1(zone, soils):
    admitted = [soil for soil in ("S0", "S1", "S2", "S3") if limits.site_allows_linear_procedures(zone, soil)]
    assert admitted == soils.split()


def test_vertical_distribution_with_k_equal_to_two():
    fractions = common.vertical_distribution(
        np.array([2.0, 1.0]), np.array([3.0, 6.0]), beta_m=1 / 7, t_f=1.0
    )
    assert fractions == pytest.approx([1 / 3, 2 / 3])


def test_bearing_loads_include_the_vertical_earthquake():
    loads = limits.bearing_loads(LIMA)
    assert (loads["maximum"], loads["minimum"]) == (
        pytest.approx((1.5875, 1.25, 0.2)),
        pytest.approx((0.5625, 0, 0)),
    )


def test_the_stability_of_the_ed12_bearing():
    bearing = RubberGeometry(
        diameter=1.05,
        cover=0.0191,
        lead_diameter=0.13,
        layers=38,
        layer_thickness=0.007,
        shear_modulus=372.78,
    )
    d_e, h_r, s = bearing.bonded_diameter, bearing.rubber_height, bearing.shape_factor
    assert s == pytest.approx(35.54, abs=0.005)
    assert stability.p_cr(372.78, s, d_e, h_r, stability.a_r(d_e, 0)) == pytest.approx(45023, rel=1e-3)
    assert stability.p_cr(372.78, s, d_e, h_r, stability.a_r(d_e, 0.356)) == pytest.approx(25286, rel=2e-3)
    assert stability.gamma_theta(d_e, 0.007, h_r, 0.005) == pytest.approx(1.03, abs=0.005)
    assert 0.356 / h_r == pytest.approx(1.34, abs=0.005)


@pytest.mark.slow
def test_the_stability_of_every_bearing_of_ed12():
    """Against the thesis's table of bearing design. Its service load is D + L, and the check's D + 0.5·L."""
    result = isoframe.run(MODELS / "ed12.yaml", only="static")
    table, gravity = result.stability.set_index("bearing"), result.gravity_bearings.set_index("bearing")
    centre, service = table.loc["C3"], gravity.mean_kN["C3"] + 0.5 * gravity.live_kN["C3"]
    assert len(table) == 25
    assert (centre.shape_factor, centre.p_cr_at_rest_kN) == pytest.approx((35.54, 45023), rel=1e-3)
    assert centre.p_cr_at_rest_kN / service == pytest.approx(4.67, rel=0.04)
    assert centre.factor_displaced == pytest.approx(1.70, rel=0.04)


@pytest.mark.parametrize(
    ("site", "sa_in_g", "prohibited"),
    [
        ({"code": "E.030-2003", "zone": 3, "soil": "S1", "category": "C"}, 1.5 * 0.40 / 3, True),
        ({"code": "E.030-2016", "zone": 3, "soil": "S1", "category": "C"}, 1.5 * 0.35 * 2.5 / 9, False),
        ({"code": "E.030-2026", "zone": 3, "soil": "S3", "category": "B"}, 1.5 * 0.35 * 1.2 * 3.6 / 9, True),
    ],
)
def test_each_edition_of_e030_gives_the_hazard(site, sa_in_g, prohibited):
    code = PeruSite(**site).isolation_code("concrete_frame")
    assert code.acceleration(3.0) == pytest.approx(sa_in_g * 9.80665)
    assert code.prohibited(["mass", "extreme_torsion"], 5, 15.0) == ["extreme_torsion"] * prohibited
