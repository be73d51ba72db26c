"""Design values by hand: one storey with rigid beams is one oscillator, and so is a rigid isolated block."""

import numpy as np
import pytest

import isoframe
from buildings import BEARING, model_of, shaking, small, write_model, write_suite
from catalogue import untranslated
from isoframe.pipeline.run import Request, run_model

G, MASS, HEIGHT = 9.80665, 200, 4
CHILE = {"code": "NCh2745-2013", "zone": 2, "soil": "B", "category": "II"}
ONE_CASE = {"bounds": ["upper"], "orientations": [0], "free_vibration": 0}


def one_storey(periods, **changes):
    i_x, i_y = (MASS * (2 * np.pi / period) ** 2 * HEIGHT**3 / (48 * 2.5e7) for period in periods)
    bar = {"shape": "general", "area": 1e3, "i_major": 1e3, "i_minor": 1e3, "j": 1e-9, "material": "m"}
    defaults = {
        "grid": {"x": [8], "y": [8]},
        "materials": {"m": {"kind": "elastic", "e": 2.5e7, "nu": 0.2, "unit_weight": 0}},
        "sections": {"C": bar | {"i_major": i_x, "i_minor": i_y}, "V": bar},
        "floors": {"office": {"mass": MASS}},
        "storeys": [{"height": HEIGHT, "columns": "C", "beams": "V", "floor": "office"}],
        "isolation": None,
        "irregularities": [],
        "analysis": {"eccentricity": 0},
    }
    return model_of(small(**defaults | changes))


def sd(sa, period):
    return sa * G * (period / (2 * np.pi)) ** 2


def test_e030_reduces_each_direction_by_itself():
    """Along x the spectrum gives more than its minimum; along y, C/R = 0.11 sets that minimum."""
    result = isoframe.run(one_storey((0.8, 2.0)))
    weight, (static, spectrum) = MASS * G, (result.summary[name]["fixed"] for name in ("static", "spectrum"))
    expected = {
        "base_shear_x_kN": 0.45 / 0.8 * weight,
        "design_base_shear_x_kN": 0.45 / 0.8 / 8 * weight,
        "design_base_shear_y_kN": 0.8 * 0.45 * 0.11 * weight,
        "design_drift": 0.75 * sd(0.45 / 2, 2.0) / HEIGHT,
    }
    assert {key: spectrum[key] for key in expected} == pytest.approx(expected, rel=1e-3)
    shears = [static[f"design_base_shear_{axis}_kN"] / weight for axis in "xy"]
    assert shears == pytest.approx([0.45 / 0.68 / 8, 0.45 * 0.11], rel=1e-3)
    columns = result.design_members.query("kind == 'column'")
    by_column = [expected[f"design_base_shear_{axis}_kN"] / 4 for axis in "xy"]
    assert columns[["shear_major_kN", "shear_minor_kN"]].max().tolist() == pytest.approx(by_column, rel=1e-3)
    assert result.summary["fixed_base"]["setback_m"] == pytest.approx(2 / 3 * 0.75 * sd(0.225, 2.0), rel=1e-3)
    overturning = result.checks.set_index("id").demand["overturning"]
    assert overturning == pytest.approx(4 / (0.45 / 0.8 / 8 * HEIGHT), rel=1e-3)


def test_the_stability_index_of_2003():
    """Q = N·Δ/(V·h·R) with Δ = 0.75·R·V/k, which leaves 0.75·g/(ω²·h)."""
    site = {"code": "E.030-2003", "zone": 3, "soil": "S1", "category": "C"}
    checks = isoframe.run(one_storey((0.8, 2.0), site=site)).checks.set_index("id")
    assert checks.demand["stability_index"] == pytest.approx(0.75 * G / np.pi**2 / HEIGHT, rel=1e-3)


def test_e030_of_2026_adds_thirty_percent_across():
    def axial(code):
        site = {"code": code, "zone": 4, "soil": "S1", "category": "C"}
        members = isoframe.run(one_storey((0.3, 0.3), site=site)).members.query("kind == 'column'")
        return members.groupby("procedure").axial_kN.max()

    ratios = axial("E.030-2026") / axial("E.030-2018")
    assert [ratios["static"], ratios["spectrum"]] == pytest.approx([1.3, 1.09**0.5], rel=1e-3)


def test_with_few_pairs_e030_takes_half_the_maximum_force(tmp_path):
    suite = write_suite(tmp_path, {"a": shaking(1, duration=2), "b": shaking(2, duration=2, peak=1.0)})
    result = isoframe.run(one_storey((0.8, 2.0), analysis={"eccentricity": 0, **ONE_CASE}), records=suite)
    history, maximum = result.summary["history"]["fixed"], result.histories.base_shear_x_kN.max()
    assert history["design_base_shear_x_kN"] == pytest.approx(maximum / 2)
    assert history["base_shear_x_kN"] == pytest.approx(result.histories.base_shear_x_kN.mean())


def test_nch433_caps_forces_and_raises_displacements():
    summary = isoframe.run(one_storey((0.3, 2.0), site=CHILE, system="steel_scbf")).summary
    spectrum, r_star = summary["spectrum"]["fixed"], 1 + 0.3 / (0.03 + 0.3 / 8)
    shears = [spectrum[f"design_base_shear_{axis}_kN"] / (MASS * G) for axis in "xy"]
    assert shears == pytest.approx([0.4 * 0.3, 0.3 / 6], rel=1e-3)
    moved = [spectrum[f"design_roof_displacement_{axis}_m"] for axis in "xy"]
    assert moved == pytest.approx([sd(0.3 * 2.75 / r_star, 0.3), sd(0.05, 2.0)], rel=1e-3)


def test_nch2745_takes_forces_from_one_earthquake_and_displacements_from_the_other(tmp_path):
    """Bearings with 2 % damping or less, at a period past Td, move by CD/0.65."""
    rubber = {"kind": "low_damping_rubber", "k_eff": 500, "damping": 0, "kv": 1e9, "bounds": "none"}
    model = one_storey(
        (0.02, 0.02),
        site=CHILE,
        isolation={"devices": {"R": rubber}, "layout": "R"},
        analysis={"eccentricity": 0, "directions": "separate", **ONE_CASE},
    )
    result = isoframe.run(model, records=write_suite(tmp_path, {"a": shaking(duration=2, peak=1.0)}))
    summary, d_d = result.summary, 0.3 / 0.65
    static, lesser = summary["static"]["upper"], summary["design_earthquake"]
    assert (static["d_d_m"], static["d_tm_m"]) == pytest.approx((d_d, 1.2 * 1.15 * d_d))
    assert (static["v_b_kN"], static["v_s_kN"]) == pytest.approx((2000 * d_d, 1000 * d_d))
    assert result.static_forces.query("bound == 'upper'").force_x_kN.tolist() == pytest.approx(
        [1000 * d_d] * 2
    )
    assert summary["spectrum"]["upper"]["design_v_s_kN"] == pytest.approx(1000 * d_d, rel=1e-3)
    assert summary["design"]["d_tm_m"] == pytest.approx(1.2 * d_d, rel=1e-3)
    for procedure in ("spectrum", "history"):
        moved = [each[procedure]["upper"]["bearing_displacement_m"] for each in (summary, lesser)]
        assert moved[0] == pytest.approx(1.2 * moved[1], rel=1e-3)


def test_the_drawings_state_the_system_and_its_bearings():
    result = isoframe.run(model_of(), only="static")
    stated, static = result.drawings.set_index(["item", "quantity"]).value, result.summary["static"]
    assert stated["system", "Displacement DM, static"] == static["lower"]["d_m_m"]
    k_eff = BEARING["k2"] + BEARING["qd"] / static["nominal"]["d_m_m"]
    assert stated["LRB", "Effective stiffness, nominal bound"] == pytest.approx(k_eff)
    assert (stated["LRB", "Number of bearings"], stated["LRB", "λmax(qd)"]) == (6, 1.5)
    assert stated["LRB", "Ultimate axial load at DTM"] == result.design_bearings.p_max_kN.max()


def test_the_texts_of_a_run_keep_their_templates():
    stages = []
    model = model_of(irregularities=[], analysis={"vertical": True, **ONE_CASE})
    output = run_model(model, Request(jobs=1), lambda stage, _: stages.append(stage))
    quantities = output.tables["drawings"].quantity
    assert {type(each) for each in quantities} == {str}
    stiffness = output.message("Effective stiffness, lower bound")
    assert stiffness.render("es") == "Rigidez efectiva, límite inferior"
    texts = [*stages, *map(output.message, [*quantities, *output.summary["notes"]])]
    assert [part for text in texts for part in untranslated(text)] == []


def test_shear_across_a_one_way_record_is_not_scaled_up(tmp_path):
    """Torsion gives a little shear along y. The members' factor must come from x, where the ground moved."""
    pulse = {"name": "along x", "pulse": {"period": 1.5, "amplitude": "0.3 g"}}
    suite = write_model(tmp_path, {"format": 1, "scaling": "none", "pairs": [pulse]}, "suite.yaml")
    floors = {"office": small()["floors"]["office"] | {"centre": [6.3, 4.0]}}
    result = isoframe.run(model_of(small(floors=floors, analysis=ONE_CASE)), records=suite, only="history")
    analysed, design = (
        table.query("level == 1").iloc[0] for table in (result.storeys, result.design_storeys)
    )
    assert 1e-3 < analysed.shear_y_kN / analysed.shear_x_kN < 0.5
    assert design.member_force_factor == pytest.approx(design.design_shear_x_kN / analysed.shear_x_kN)
    assert result.checks.set_index("id").status["minimum_base_shear_history"] == "not_checked"


@pytest.mark.parametrize(("across", "angle"), [(0.01, 0), (1e-9, 2)])
def test_a_faint_motion_across_does_not_scale_the_members(tmp_path, across, angle):
    suite = write_suite(tmp_path, {"a": shaking(duration=2) * (1, across)})
    model = model_of(small(analysis=ONE_CASE | {"eccentricity": 0, "orientations": [angle]}))
    result = isoframe.run(model, records=suite, only="history")
    analysed, design = result.storeys, result.design_storeys
    assert design.member_force_factor.tolist() == pytest.approx(
        design.design_shear_x_kN / analysed.shear_x_kN
    )
    assert design.design_shear_y_kN[0] == analysed.shear_y_kN[0]


def test_the_static_procedure_keeps_ev_when_the_dynamic_ones_shake_vertically():
    """Vertical mass alters the fixed-base period, and with it the forces, by a trifle."""
    plain, vertical = (
        isoframe.run(model_of(analysis=ONE_CASE | {"vertical": each}), only="static")
        for each in (False, True)
    )
    for key in ("p_max_kN", "p_min_kN"):
        assert vertical.summary["design"][key] == pytest.approx(plain.summary["design"][key], rel=1e-3)
