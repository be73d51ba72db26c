"""NCh2745 and NCh433, against the closed-form figures of the Chilean thesis. Units are tonf and m."""

import functools
from dataclasses import replace

import numpy as np
import pytest

import isoframe
from isoframe.analysis.effective import EffectiveProperties
from isoframe.analysis.preparation import prepare_model
from isoframe.codes.common import torsion_factor
from isoframe.codes.nch2745 import formulas
from isoframe.codes.nch2745.site import ChileSite
from shared_data import ROOT

TONF = G = 9.80665
SITE = ChileSite(code="NCh2745-2013", zone=2, soil="B", category="I")
MAXIMUM, NCH433 = SITE.isolation_code("steel_scbf"), SITE.fixed_base_code("steel_scbf")
DESIGN = MAXIMUM.design_earthquake
D_D, D_M = DESIGN.displacement(2.6, 0.12), MAXIMUM.displacement(2.6, 0.12)
F = torsion_factor(y=5.5, e=1.48, b=19.5, d=22, p_t=1.0)
"""The thesis keeps 12 % damping, and takes the torsion of an interior bearing."""


def near(expected):
    return pytest.approx(expected, rel=0.005)


@functools.cache
def shipped(version):
    return isoframe.load(ROOT / "models" / "chile" / f"chile_{version}.yaml")


@pytest.mark.parametrize(
    ("period", "sa"), [(0.1, 6.895), (0.3, 11.00), (1.0, 5.906), (2.5, 1.895), (3.0, 1.316)]
)
def test_both_earthquakes_on_soil_ii(period, sa):
    assert (DESIGN.acceleration(period), MAXIMUM.acceleration(period)) == near((sa, 1.2 * sa))


def test_damping_factors_are_those_of_the_codes_table():
    betas = np.array([1, 2, 5, 10, 15, 20, 25, 30, 50, 60]) / 100
    table = [0.65, 0.65, 1.0, 1.37, 1.67, 1.94, 2.17, 2.38, 3.02, 3.02]
    assert MAXIMUM.damping_factor(betas) == pytest.approx(table, abs=0.005)


def test_the_displacements_of_table_32():
    assert near((0.20087, 0.24161, 0.22358, 0.26892)) == (D_D, D_M, F * D_D, F * D_M)


@pytest.mark.parametrize(
    ("version", "expected"),
    [
        ("a", [4.58, 0.00918, 1304.3, 0.1445, 2.75, 14.14, 85.19, 342.26, 213.9, 111.55, 122.9, 8.609]),
        ("b", [4.58, 0.00773, 1491.45, 0.127, 2.58, 16.02, 96.51, 387.74, 242.34, 132.47, 123.4, 9.363]),
    ],
)
def test_the_hand_calculation_on_the_shipped_bearings(version, expected):
    prepared = prepare_model(shipped(version))
    nominal, upper = (prepared.design_earthquake.static[bound] for bound in ("nominal", "upper"))
    devices, law = nominal.bearings.devices, nominal.bearings.devices.bearings[0]
    at_d_tm, stiffest = (
        EffectiveProperties(devices, F * D_M),
        replace(upper, bearings=EffectiveProperties(upper.bearings.devices, D_D)),
    )
    found = [
        law.yield_force / TONF,
        law.yield_displacement,
        at_d_tm.stiffness / TONF,
        at_d_tm.damping,
        at_d_tm.period,
        law.force(D_D) / TONF,
        stiffest.bearings.secants[0] / TONF,
        stiffest.v_b / TONF,
        stiffest.v_s / TONF,
        nominal.restoring_force(F * D_D) * nominal.weight / TONF,
        DESIGN.fixed_base_shear(at_d_tm.period, ()) * nominal.weight / TONF,
        prepared.vertical_frequency,  # directly; the thesis's ratio of frequencies overstates it
    ]
    assert found == near(expected)


def test_the_rubber_of_the_thesis():
    """Its ratio of frequencies is √(Ec'/G), with the Ec' that gives the vertical stiffness here."""
    rubber = shipped("a").file.isolation.devices["LRB"].geometry
    modulus = rubber.vertical_stiffness * rubber.rubber_height / rubber.rubber_area
    assert (rubber.shape_factor, (modulus / rubber.shear_modulus) ** 0.5) == near((12.87, 28.02))
    assert 1.15 * rubber.shear_stiffness / TONF == near(49.89)


@pytest.mark.parametrize(("version", "d_d", "d_m"), [("a", 0.150, 0.196), ("b", 0.163, 0.216)])
def test_the_shipped_building_with_its_damping_iterated(version, d_d, d_m):
    """Against an iteration made apart from this program, on the thesis's data."""
    result = isoframe.run(shipped(version), only="static")
    static = result.summary["static"]["nominal"]
    assert [static[key] for key in ("d_d_m", "d_m_m", "torsion_factor")] == near([d_d, d_m, 1.226])
    assert {"buckling_at_rest", "buckling_displaced", "vertical_frequency"} <= set(
        result.checks.query("status == 'fail'").id
    )


@pytest.mark.parametrize(("load", "reach"), [(121.44, 0.4328), (15.99, 0.2295), (-8.94, 0.0)])
def test_rollout_with_the_real_sizes(load, reach):
    assert formulas.rollout(0.5, 0.289, 65.2, load) == near(reach)


def test_nch433_in_tables_15_and_16():
    assert (NCH433.r_star(0.878), NCH433.r_star(0.612)) == near((7.28, 6.75))
    weak, strong = (NCH433.reduction("spectrum", 0.878, shear, ()) for shear in (0.1, 2.0))
    assert (1934 * 0.1 * weak.force, 1934 * 2.0 * strong.force) == near((58.02, 139.25))
    assert (weak.displacement, strong.displacement) == near((weak.force, 1 / 7.28))


def test_nch433_by_hand():
    assert NCH433.acceleration(0.3) == pytest.approx(0.6 * 0.3 * 2.75 * G)
    assert NCH433.c(0.7, s=1.0) == pytest.approx(2.75 * 0.3 / 5.5 * 0.5**1.33)
    assert NCH433.static_distribution(np.ones(2), np.array([3.0, 6.0]), 1.0) == pytest.approx(
        [1 - 0.5**0.5, 0.5**0.5]
    )
