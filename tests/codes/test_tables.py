"""Every tabulated number of every code, typed again from its source in the layout that it has there.

E.030, E.031 and DS61 are from their texts; NCh2745 from a thesis that quotes it; the R of NCh433 and ASCE 7
from secondary copies of tables 5.1 and 12.2-1. A number that is marked as unverified is the manual's.
"""

import math

import pytest

from isoframe.codes.asce7.site import AsceSite
from isoframe.codes.e030 import structure
from isoframe.codes.e031.bounds import FACTORS
from isoframe.codes.nch2745.site import ChileSite
from isoframe.readers.modelfile.site import PeruSite

EDITIONS = (2003, 2016, 2018, 2026)
SYSTEMS = (
    *("concrete_frame", "concrete_dual", "concrete_wall", "masonry", "timber"),
    *("steel_smf", "steel_imf", "steel_omf", "steel_scbf", "steel_ocbf", "steel_ebf"),
)


def peru(edition, system="concrete_frame", **site):
    site = {"zone": 2, "soil": "S1", "category": "C"} | site
    return PeruSite(code=f"E.030-{edition}", **site).fixed_base_code(system)


def chile(**site):
    return ChileSite(code="NCh2745-2013", **{"zone": 2, "soil": "B", "category": "II"} | site)


def numbers(code, names):
    return [code[name] for name in names.split()]


def assert_has(code, **expected):
    assert {name: code[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("edition", "soil", "by_zone_4_to_1", "t_p", "t_l"),
    [
        *((edition, "S0", [0.8] * 4, 0.3, 3.0) for edition in EDITIONS[1:]),
        *((edition, "S1", [1.0] * 4, 0.4, 2.5) for edition in EDITIONS[1:]),
        (2018, "S2", [1.05, 1.15, 1.20, 1.60], 0.6, 2.0),
        (2018, "S3", [1.10, 1.20, 1.40, 2.00], 1.0, 1.6),
        (2026, "S2", [1.10, 1.15, 1.30, 1.30], 0.6, 2.0),
        (2026, "S3", [1.20, 1.20, 1.40, 1.60], 0.9, 1.6),
        (2026, "S4", [math.nan, 1.30, 1.70, 2.40], 1.2, 1.6),
    ],
)
def test_the_zones_and_soils_of_e030(edition, soil, by_zone_4_to_1, t_p, t_l):
    for zone, z, s in zip((4, 3, 2, 1), (0.45, 0.35, 0.25, 0.10), by_zone_4_to_1, strict=True):
        found = numbers(peru(edition, zone=zone, soil=soil), "z s t_p t_l")
        assert found == pytest.approx([z, s, t_p, t_l], nan_ok=True)


def test_the_site_in_2003_and_the_use_factor():
    assert [peru(2003, zone=zone)["z"] for zone in (3, 2, 1)] == [0.40, 0.30, 0.15]
    soils = [numbers(peru(2003, soil=soil), "s t_p") for soil in ("S1", "S2", "S3")]
    assert soils == [[1.0, 0.4], [1.2, 0.6], [1.4, 0.9]]
    assert [peru(2018, category=each)["u"] for each in ("A1", "A2", "A", "B", "C")] == [1.5, 1.5, 1.5, 1.3, 1]


@pytest.mark.parametrize(
    ("soil", "slowest", "fastest"), [("S1", 550, 800), ("S2", 350, 550), ("S3", 200, 350), ("S4", 1, 200)]
)
def test_the_classes_of_vs30_in_2026(soil, slowest, fastest):
    for vs30 in (slowest, fastest):
        assert peru(2026, soil=soil, vs30=vs30).vs30 == vs30
    for soil_and_speed in ((soil, slowest - 1), (soil, fastest + 1), ("S0", 799)):
        with pytest.raises(ValueError, match=r"vs30|greater than 0"):
            peru(2026, soil=soil_and_speed[0], vs30=soil_and_speed[1])
    assert peru(2026, soil="S0", vs30=800).vs30 == 800


def test_the_systems_of_e030():
    steel = {2003: [9.5, math.nan, math.nan, 6, 6, 6.5], 2016: [8, 7, 6, 8, 6, 8]}
    thin_walls = {2003: [4, 0.007], 2016: [4, 0.005], 2018: [4, 0.005], 2026: [3.5, 0.004]}
    for edition in EDITIONS:
        codes = [peru(edition, system) for system in SYSTEMS]
        r_0 = [8, 7, 6, 3, 7, *steel.get(edition, [8, 5, 4, 7, 4, 8])]
        assert [code["r_0"] for code in codes] == pytest.approx(r_0, nan_ok=True)
        assert [code["drift_static"] for code in codes] == [0.007] * 3 + [0.005] + [0.010] * 7
        assert codes[0]["drift_history"] == pytest.approx(1.25 * 0.007)
        assert [code["wall_share"] for code in codes[:2]] == [0.2, 0.8 if edition == 2003 else 0.7]
        assert numbers(peru(edition, "limited_ductility_wall"), "r_0 drift_static") == thin_walls[edition]
    assert [peru(each, "limited_ductility_wall")["wall_storeys"] for each in EDITIONS[1:]] == [8, 8, 5]


def test_the_irregularities_of_e030():
    in_height = {"soft_storey": 0.75, "weak_storey": 0.75, "mass": 0.9, "vertical_geometry": 0.9}
    in_height |= {"extreme_soft_storey": 0.5, "extreme_weak_storey": 0.5}
    in_height |= {"discontinuity": 0.8, "extreme_discontinuity": 0.6}
    in_plan = {"torsion": 0.75, "extreme_torsion": 0.6, "reentrant_corner": 0.9, "diaphragm": 0.85}
    for name, factor in (in_height | in_plan | {"non_parallel": 0.9}).items():
        assert peru(2018).r([name]) == pytest.approx(8 * factor)
    for edition in EDITIONS:
        names = "mass_ratio geometry_ratio reentrant_corner diaphragm_opening torsion_drift_share"
        assert numbers(peru(edition), names) == [1.5, 1.3, 0.2, 0.5, 0.5]
    assert numbers(peru(2003), "soft_area soft_area_mean torsion_edges") == [0.85, 0.9, 1.3]
    soft = "soft_{0} soft_{0}_mean extreme_soft_{0} extreme_soft_{0}_mean"
    assert numbers(peru(2016), soft.format("drift")) == [1.4, 1.25, 1.6, 1.4]
    assert numbers(peru(2016), "torsion_centre extreme_torsion_centre diaphragm_section") == [1.2, 1.5, 0.25]
    for edition, section in ((2018, 0.25), (2026, 0.5)):
        assert numbers(peru(edition), soft.format("stiffness")) == [0.7, 0.8, 0.6, 0.7]
        assert_has(peru(edition), torsion_edges=1.3, extreme_torsion_edges=1.5, diaphragm_section=section)
        assert_has(peru(edition), discontinuous_member=0.1, discontinuous_total=0.25)


@pytest.mark.parametrize(
    ("name", "by_edition"),
    [
        ("minimum_c_over_r", [0.125, 0.125, 0.11, 0.11]),
        ("period_factor", [0.85] * 4),
        ("displacement_regular", [0.75] * 4),
        ("displacement_irregular", [0.75, 1.0, 0.85, 0.85]),
        ("base_shear_regular", [0.8] * 4),
        ("base_shear_irregular", [0.9] * 4),
        ("greatest_height", [45, 30, 30, 30]),
        ("overturning_factor", [1.5, 1.2, 1.2, 1.2]),
        ("stability_index", [0.1, 0, 0, 0]),
        ("transfer_share", [0, 0.25, 0.25, 0.25]),
        ("minimum_pairs", [5, 3, 3, 7]),
        ("matched_floor", [0, 0, 0, 0.9]),
        ("record_floor", [1] * 4),
        ("site_spectrum_floor", [1] * 4),
        ("history_reduction", [2] * 4),
        ("history_damping", [0.05] * 4),
    ],
)
def test_the_limits_of_each_edition_of_e030(name, by_edition):
    assert [peru(edition).get(name, 0) for edition in EDITIONS] == by_edition


def test_the_separation_and_the_live_load_of_e030():
    separations = [peru(edition).seismic_separation(20.0) for edition in EDITIONS]
    assert separations == pytest.approx([0.03 + 0.004 * 15, 0.12, 0.12, 0.02 * 0.25 * 20])
    assert peru(2018).seismic_separation(3.0) == 0.03
    uses = ("roof", "storage", "tank", "office")
    assert [structure.live_load_fraction("B", use) for use in uses] == [0.25, 0.8, 1, 0.5]
    assert structure.live_load_fraction("C", "office") == 0.25


def test_the_property_factors_of_e031():
    """Tables 2 and 3, column by column."""
    columns = [("dry_slider", "mu"), ("lubricated_slider", "mu"), ("low_damping_rubber", "k")]
    columns += [
        (category, each) for category in ("lead_rubber", "high_damping_rubber") for each in ("k2", "qd")
    ]
    tables = {
        "class_I": ([0.8] * 7, [1.6, 2.25, 1.3, 1.3, 1.5, 2, 1.7]),
        "class_II": ([0.6, 0.6, 0.8, 0.8, 0.8, 0.8, 0.8], [2.1, 3.2, 1.8, 1.8, 1.8, 2.2, 1.8]),
    }
    for name, rows in tables.items():
        assert [FACTORS[category, name][each] for category, each in columns] == list(zip(*rows, strict=True))


def test_the_tables_of_nch433():
    soils = {
        "A": [0.90, 0.15, 0.20, 1.00, 2.0],
        "B": [1.00, 0.30, 0.35, 1.33, 1.5],
        "C": [1.05, 0.40, 0.45, 1.40, 1.6],
        "D": [1.20, 0.75, 0.85, 1.80, 1.0],
        "E": [1.30, 1.20, 1.35, 1.80, 1.0],
    }
    for soil, row in soils.items():
        assert numbers(chile(soil=soil).fixed_base_code(None), "s t_0 t_prime n p") == row
    assert [chile(zone=zone).fixed_base_code(None)["a_0"] for zone in (1, 2, 3)] == [0.2, 0.3, 0.4]
    importance = [
        chile(category=each).fixed_base_code(None)["importance"] for each in ("I", "II", "III", "IV")
    ]
    assert importance == [0.6, 1, 1.2, 1.2]
    codes = [chile().fixed_base_code(system) for system in SYSTEMS]
    assert [code["r"] for code in codes] == [7, 7, 7, 4, 5.5, 7, 5, 4, 5.5, 3, 6]
    assert [code["r_0"] for code in codes] == [11, 11, 11, 4, 7, 11, 6, 5, 8, 5, 10]
    for r, k in zip((2, 3, 4, 5.5, 6, 7), (0.90, 0.60, 0.55, 0.40, 0.35, 0.35), strict=True):
        code = chile(values={"r": r}).fixed_base_code("masonry")
        assert code.c_limits(1.2) == pytest.approx((1.2 * 0.3 / 6, k * 1.2 * 0.3))
    assert_has(codes[0], centre_drift=0.002, extra_drift=0.001, site_spectrum_floor=1)


def test_the_tables_of_nch2745():
    soils = {
        "A": [0.03, 0.11, 0.29, 2.51, 10.85, 0.50, 0.20, 0.40, 0.200],
        "B": [0.03, 0.20, 0.54, 2.00, 11.00, 0.94, 0.30, 0.41, 0.300],
        "D": [0.03, 0.375, 0.68, 1.58, 12.12, 1.31, 0.33, 0.45, 0.330],
    }
    for soil, row in soils.items():
        names = "t_a t_b t_c t_d alpha_a alpha_v alpha_d pga c_d"
        assert numbers(chile(soil=soil).isolation_code("steel_smf"), names) == row
    assert [chile(zone=zone).isolation_code("steel_smf")["z"] for zone in (1, 2, 3)] == [0.75, 1, 1.25]
    assert [chile().isolation_code(system).r_a for system in ("steel_smf", "steel_scbf")] == [2, 1.6]
    code = chile().isolation_code("steel_smf")
    assert numbers(code, "drift_static drift_spectrum drift_history") == [0.002, 0.0025, 0.003]
    minimums = "shear_floor_{0}_regular shear_floor_{0}_irregular "
    assert numbers(code, minimums.format("spectrum") + minimums.format("history")) == [0.8, 1, 0.6, 0.8]
    assert_has(code, design_displacement_floor=0.9, displacement_floor=0.8, isolation_shear_floor=0.9)
    assert_has(code, m_m=1.2, least_torsion_factor=1.1, activation_factor=1.5, greatest_modal_damping=0.3)
    assert_has(code, record_floor=1.17, scaling_start=0.5, scaling_end=1.25, site_spectrum_floor=1)
    assert_has(code, basement_drift=0.0025, restraint_share=0.6, b_at_two_percent=0.65)


def test_the_tables_of_asce_7():
    site = AsceSite(code="ASCE7-16", sms=1.5, sm1=0.9, tl=4)
    assert [site.isolation_code(system)["r"] for system in SYSTEMS] == [
        8,
        7,
        5,
        5,
        6.5,
        8,
        4.5,
        3.5,
        6,
        3.25,
        8,
    ]
    code = site.isolation_code("steel_smf")
    assert numbers(code, "drift_static drift_spectrum drift_history") == [0.015, 0.015, 0.020]
    minimums = "shear_floor_{0}_regular shear_floor_{0}_irregular "
    assert numbers(code, minimums.format("spectrum") + minimums.format("history")) == [1, 1, 0.8, 1]
    assert_has(code, least_cs=0.01, least_cs_over_sds=0.044, greatest_height=19.8, extreme_torsion_edges=1.4)
    assert_has(code, record_floor=1, matched_record_floor=1.1, site_spectrum_floor=0.8)
    assert_has(code, basement_drift=0.015, p_delta_drift=0.01, restraint_share=0.6)
