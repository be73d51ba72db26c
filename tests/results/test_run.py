"""How a run folds its cases into design values."""

import numpy as np
import pandas as pd
import pytest

import isoframe
from buildings import model_of, shaking, small, write_suite

MOTIONS = {"1": shaking(1, peak=2.0), "NA": shaking(2, peak=3.0), "<b>": shaking(3, peak=1.5)}
PEAKS = ["base_shear_x_kN", "max_drift", "max_acceleration_g", "bearing_displacement_m", "p_max_kN"]


@pytest.fixture(scope="module")
def suite(tmp_path_factory):
    return write_suite(tmp_path_factory.mktemp("records"), MOTIONS)


@pytest.fixture(scope="module")
def model():
    return model_of(analysis={"bounds": ["fixed", "lower", "upper"]}, irregularities=[])


@pytest.fixture(scope="module")
def result(model, suite):
    return isoframe.run(model, records=suite, jobs=2)


def test_design_values_are_means_over_pairs_worst_over_the_rest(result):
    assert len(result.histories) == 3 * 3 * 2 * 4
    for bound, rows in result.histories.groupby("bound"):
        means = rows.groupby(["orientation_deg", "eccentricity_x", "eccentricity_y"]).mean(numeric_only=True)
        summary = result.summary["history"][bound]
        assert [summary[key] for key in PEAKS] == pytest.approx(means[PEAKS].max().tolist())
        assert summary["p_min_kN"] == pytest.approx(means.p_min_kN.min())


def test_each_history_has_its_restoring_force(result):
    """Past twice the yield displacement, six bilinear bearings give 6·k2·D/2."""
    moved = result.record_storeys.query("bound == 'lower' and level == 0").filter(like="displacement").max()
    expected = 6 * 0.8 * 600 * moved.max() / 2 / result.summary["weight_kN"]
    assert result.histories.query("bound == 'lower'").restoring_force_ratio.max() == pytest.approx(expected)


def test_results_do_not_depend_on_the_number_of_jobs(result, model, suite):
    assert isoframe.run(model, records=suite, jobs=1).summary == result.summary


def test_the_fixed_variant_is_the_model_without_isolation(result, suite):
    alone = isoframe.run(model_of(small(isolation=None)), records=suite).summary
    assert alone["modal"]["fixed"] == result.summary["modal"]["fixed"]
    compared = result.summary["history"]["fixed"]
    assert {key: alone["history"]["fixed"][key] for key in compared} == pytest.approx(compared)


def test_loops_reach_the_peak_and_enclose_the_bearings_work(result):
    peaks = result.record_bearings.groupby(["bound", "record"]).displacement_m.max()
    work = result.energy.groupby(["bound", "record"]).bearings_kNm.last()
    for key, loop in result.loops.groupby(["bound", "record"]):
        path, force = loop.filter(like="displacement").to_numpy(), loop.filter(like="shear").to_numpy()
        assert np.hypot(*path.T).max() == pytest.approx(peaks[key], rel=1e-5)
        assert work[key] / 6 < np.sum((force[1:] + force[:-1]) / 2 * np.diff(path, axis=0)) < work[key] / 3


def test_all_the_loops_together_enclose_the_bearings_work(suite):
    model = model_of(analysis={"bounds": ["upper"], "all_loops": True, "eccentricity": 0})
    result = isoframe.run(model, only="history", records=suite)
    path, force = (
        [f"{name}_{axis}_{unit}" for axis in "xy"] for name, unit in (("displacement", "m"), ("shear", "kN"))
    )
    for record, loops in result.bearing_loops.groupby("record"):
        areas = [
            np.trapezoid(loop[force], loop[path].to_numpy(), axis=0).sum()
            for _, loop in loops.groupby("bearing")
        ]
        work = result.energy[result.energy.record == record].bearings_kNm.iloc[-1]
        assert (len(areas), sum(areas)) == (6, pytest.approx(work, rel=0.01))
    assert result.loops.groupby("record").bearing.nunique().max() == 1


def test_design_values_are_held_to_the_minimums(result):
    summary = result.summary
    for bound in ("lower", "upper"):
        static, history = summary["static"][bound], summary["history"][bound]
        assert history["base_shear_x_kN"] < 0.9 * static["v_b_kN"] == pytest.approx(history["design_v_b_kN"])
        t_f = summary["modal"]["fixed"]["periods_s"][1]
        minimum = 0.8 * static["d_tm_m"] / np.hypot(1, t_f / static["t_m_s"])
        assert history["design_displacement_m"] == pytest.approx(minimum, rel=2e-3)
        upper_weight = result.levels.weight_kN[1:].sum()
        assert history["minimum_v_s_fixed_base_kN"] == pytest.approx(0.45 * 0.11 * upper_weight)
        activation = 1.5 * 6 * 50 * (upper_weight / summary["weight_kN"]) ** (1 - 2.5 * static["beta"])
        assert history["minimum_v_s_activation_kN"] == pytest.approx(activation)
        assert history["design_v_s_kN"] >= activation * (1 - 1e-9)
    assert summary["design"]["p_min_kN"] <= summary["spectrum"]["upper"]["p_min_kN"]  # article 18.2


def test_the_spectrums_top_storey_is_held_to_the_static_distribution(result):
    """Articles 21, 22 and 26, for the spectrum's own base shear."""
    beta, weights = result.summary["static"]["lower"]["beta"], result.levels.weight_kN.to_numpy()
    fixed = result.modes.query("bound == 'fixed'")
    fractions = weights[1:] * np.array([3.5, 7.0]) ** (14 * beta * fixed.period_s[fixed.mass_x.idxmax()])
    v_b = result.summary["spectrum"]["lower"]["base_shear_x_kN"]
    v_st = v_b * (weights[1:].sum() / weights.sum()) ** (1 - 2.5 * beta)
    shears = result.design_storeys.query("procedure == 'spectrum' and bound == 'lower'").design_shear_x_kN
    assert shears.iloc[1] >= v_st / 2 * (1 - 1e-9)
    assert shears.iloc[2] / shears.iloc[1] == pytest.approx(fractions[1] / fractions.sum())


def test_a_result_folder_opens_again(result, tmp_path):
    result.save(tmp_path / "año 1")
    opened = isoframe.open_result(tmp_path / "año 1")
    assert (opened.summary, opened.provenance) == (result.summary, result.provenance)
    for name, table in result.tables.items():
        pd.testing.assert_frame_equal(opened.tables[name], table, check_dtype=False, rtol=1e-6)
    page = (tmp_path / "año 1" / "report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;" in page
    assert "<b>" not in page
