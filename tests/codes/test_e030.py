"""Values from the tables of the four editions of E.030, and from the Pasco thesis."""

import numpy as np
import pytest

from isoframe.codes.e030 import hazard
from isoframe.readers.modelfile.site import PeruSite

G = 9.80665


def e030(edition, system="concrete_wall", **site):
    site = {"zone": 3 if edition == 2003 else 4, "soil": "S1", "category": "C"} | site
    return PeruSite(code=f"E.030-{edition}", **site).fixed_base_code(system)


@pytest.mark.parametrize(
    ("period", "expected"), [(0.0, 2.5), (0.6, 2.5), (1.2, 1.25), (2.0, 0.75), (4.0, 2.5 * 0.6 * 2 / 16)]
)
def test_c_on_soil_s2(period, expected):
    assert hazard.hazard(2, "S2").c(period) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("edition", "site", "period", "sa_in_g"),
    [
        (2003, {"zone": 2, "soil": "S3"}, 4.5, 0.30 * 1.4 * 2.5 * 0.9 / 4.5),  # no TL
        (2016, {"zone": 3, "soil": "S3", "category": "B"}, 2.0, 0.35 * 1.3 * 1.2 * 2.5 * 1.6 / 4),
        (2018, {}, 0.04, 0.45 * 2.5),
        (2026, {}, 0.04, 0.45 * 1.75),
        (2026, {"zone": 2, "soil": "S2"}, 1.0, 0.25 * 1.3 * 2.5 * 0.6),
        (2026, {"zone": 2, "soil": "S2", "vs30": 500}, 1.0, 0.25 * 1.075 * 2.5 * 0.45),
        (2026, {"soil": "S3", "vs30": 275}, 3.0, 0.45 * 1.15 * 2.5 * 0.75 * 1.8 / 9),
        (2026, {"zone": 1, "soil": "S4"}, 1.0, 0.10 * 2.4 * 2.5),
        (2018, {"soil": "S4", "values": {"s": 1.5, "t_p": 1.2, "t_l": 1.6}}, 1.0, 0.45 * 1.5 * 2.5),
    ],
)
def test_the_spectrum(edition, site, period, sa_in_g):
    assert e030(edition, **site).acceleration(period) == pytest.approx(sa_in_g * G)


def test_the_static_shear_leaves_out_the_rise_of_a_site_spectrum():
    code = e030(2018, spectrum=[[0, 0.45], [0.2, 1.2], [0.5, 1.2], [2, 0.3]], values={"period_factor": 1})
    assert [code.static_acceleration(period) / G for period in (0.1, 1.25)] == pytest.approx([1.2, 0.75])


@pytest.mark.parametrize(
    ("edition", "period", "c", "shear_tonf"),
    [(2003, 0.26, 2.5, 551), (2003, 0.55, 1.82, 401), (2016, 0.25, 2.5, None), (2016, 0.54, 1.85, 461)],
)
def test_the_pasco_thesis_tables_3_and_5(edition, period, c, shear_tonf):
    """Its values graded A. It takes the modal period whole, and its shears imply a weight of 3310 tonf."""
    code = e030(edition, values={"period_factor": 1})
    assert code.hazard.c(period) == pytest.approx(c, abs=0.005)
    assert shear_tonf is None or 3310 * code.static_shear(period, ()) == pytest.approx(shear_tonf, rel=0.003)


@pytest.mark.parametrize(("period", "dynamic", "scale"), [(0.26, 396, 1.113), (0.55, 308, 1.042)])
def test_the_scale_factors_that_follow_from_pascos_table_6(period, dynamic, scale):
    reduction = e030(2003, values={"period_factor": 1}).reduction("spectrum", period, 6 * dynamic / 3310, ())
    assert (6 * reduction.force, 6 * reduction.displacement) == pytest.approx((scale, 4.5), abs=0.002)


@pytest.mark.parametrize(
    ("edition", "system", "irregularities", "r", "factor", "drift"),
    [
        (2003, "steel_smf", ["mass", "torsion"], 9.5 * 0.75, 0.75, 0.010),
        (2016, "steel_imf", ["mass"], 7 * 0.9, 1.0, 0.010),
        (2016, "masonry", [], 3, 0.75, 0.005),
        (2018, "concrete_wall", ["mass", "soft_storey", "torsion"], 6 * 0.75 * 0.75, 0.85, 0.007),
        (2018, "limited_ductility_wall", [], 4, 0.75, 0.005),
        (2026, "limited_ductility_wall", [], 3.5, 0.75, 0.004),
    ],
)
def test_r_and_drift(edition, system, irregularities, r, factor, drift):
    code = e030(edition, system)
    found = code.r(irregularities), code.displacement_factor(irregularities), code["drift_spectrum"]
    assert found == pytest.approx((r, factor, drift))


@pytest.mark.parametrize(
    ("edition", "period", "expected"),
    [
        (2026, 0.01, 0.45 * 2.5 / 8),
        (2018, 1.0, 0.45 / 0.85 / 8),
        (2018, 3.0, 0.45 * 0.11),
        (2016, 3.0, 0.45 / 8),
    ],
)
def test_the_static_shear(edition, period, expected):
    assert e030(edition, "concrete_frame").static_shear(period, ()) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("edition", "period", "fractions"),
    [
        (2018, 0.4, [1 / 3, 2 / 3]),
        (2018, 3.0, [0.2, 0.8]),
        (2003, 1.0, [0.31, 0.69]),
        (2003, 3.0, [0.85 / 3, 2.15 / 3]),
    ],
)
def test_the_forces_in_height(edition, period, fractions):
    code = e030(edition, values={"period_factor": 1})
    assert code.static_distribution(np.ones(2), np.array([3.0, 6.0]), period) == pytest.approx(fractions)


@pytest.mark.parametrize(
    ("edition", "height", "separation"),
    [(2003, 25, 0.11), (2016, 25, 0.15), (2026, 25, 0.225), (2018, 3, 0.03)],
)
def test_the_seismic_separation(edition, height, separation):
    assert e030(edition).seismic_separation(height) == pytest.approx(separation)


@pytest.mark.parametrize(
    ("edition", "category", "zone", "storeys", "count"),
    [
        *[(2018, "A2", 2, 5, 2), (2018, "A1", 1, 5, 1), (2018, "B", 2, 2, 1), (2018, "B", 1, 5, 0)],
        *[(2018, "C", 3, 2, 1), (2018, "C", 2, 2, 0), (2018, "C", 2, 3, 1), (2003, "A", 1, 5, 2)],
        (2003, "B", 3, 5, 0),
    ],
)
def test_prohibited_irregularities(edition, category, zone, storeys, count):
    code = e030(edition, category=category, zone=zone)
    assert len(code.prohibited(["mass", "extreme_torsion"], storeys, 3.0 * storeys)) == count


@pytest.mark.parametrize(
    ("edition", "name", "source"),
    [(2016, "minimum_c_over_r", "code"), (2018, "minimum_c_over_r", "second_hand"), (2026, "z", "code")],
)
def test_what_the_later_editions_changed_is_from_a_secondary_source(edition, name, source):
    assert e030(edition).values[name].source == source
