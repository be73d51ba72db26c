"""Sizing of isolators, judged by running the file that it writes."""

import math

import numpy as np
import pytest
import yaml

import isoframe
from buildings import BEARING, FLAT_SITE, LIMA, model_of, shaking, small, write_model, write_suite
from isoframe.errors import InputError
from isoframe.sizing.catalogue import SHIPPED, read_catalogue
from isoframe.sizing.isolators import best_choice, search_for, size_and_verify, size_isolators
from isoframe.sizing.layout import split_by_load
from isoframe.sizing.objective import Objective
from isoframe.sizing.region import Region
from isoframe.sizing.systems import BilinearTarget
from isoframe.sizing.trial import trial_of
from isoframe.units import G

SITE = {"code": "E.030-2018", "zone": 3, "soil": "S1", "category": "C"}
SQUAT = small(
    site=SITE,
    irregularities=[],
    grid={"x": [8, 8], "y": [9]},
    floors={"office": {"slab": {"thickness": 0.2, "material": "concrete"}, "dead": 20, "live": 2.5}},
    storeys=[{"height": 3, "columns": "C", "beams": "V", "floor": "office"}],
    sections={
        "C": {"shape": "rectangle", "b": 0.9, "h": 0.9, "material": "concrete"},
        "V": {"shape": "rectangle", "b": 0.5, "h": 1.0, "material": "concrete"},
    },
)
TOWER = SQUAT | {
    "grid": {"x": [5], "y": [5]},
    "storeys": [{"repeat": 6, "height": 4, "columns": "C", "beams": "V", "floor": "office"}],
}


def linear(model):
    return isoframe.run(model, only="static,spectrum", jobs=1)


def failed(result):
    return set(result.checks.query("status == 'fail'")["id"])


@pytest.mark.parametrize(
    ("loads", "maximum", "groups"),
    [
        ([400, 100, 200, 100, 200, 400], 3, [[1, 3], [2, 4], [0, 5]]),
        ([400, 100, 150, 100, 150, 400], 2, [[1, 2, 3, 4], [0, 5]]),
        ([100, 101, 102, 100], 3, [[0, 1, 2, 3]]),
        ([100], 3, [[0]]),
    ],
)
def test_bearings_are_grouped_at_the_gaps_in_their_loads(loads, maximum, groups):
    assert [part.tolist() for part in split_by_load(np.array(loads, dtype=float), maximum)] == groups


def test_the_written_model_meets_the_targets_with_sizes_from_the_catalogue(cli, tmp_path):
    status, output, _ = cli("design", write_model(tmp_path, SQUAT), "--period", 2.8, "--damping", 0.15)
    assert (status, "No check fails" in output) == (0, True)
    model = isoframe.load(tmp_path / "model_designed.yaml")
    result, sizes = linear(model), read_catalogue().lead_rubber
    assert not failed(result)
    # The loop from the written dimensions alone: k2 = G·A/Hr, Qd = σ·A, k1 = 10·k2.
    k2 = qd = 0.0
    for name in model.file.isolation.layout.values():
        built = model.file.isolation.devices[name].geometry
        (size,) = (each for each in sizes.sizes if each.diameter == pytest.approx(built.diameter))
        assert size.layers[0] <= built.layers <= size.layers[1]
        assert size.lead[0] - 1e-9 <= built.lead_diameter <= size.lead[1] + 1e-9
        area = math.pi / 4 * (built.diameter**2 - built.lead_diameter**2)
        k2 += built.shear_modulus * area / (built.layers * built.layer_thickness)
        qd += 7930 * math.pi / 4 * built.lead_diameter**2
    d = result.summary["static"]["nominal"]["d_m_m"]
    k_eff = k2 + qd / d
    assert 2 * math.pi * math.sqrt(result.summary["weight_kN"] / G / k_eff) == pytest.approx(2.8, rel=0.02)
    assert 2 * qd * (d - qd / (9 * k2)) / (math.pi * k_eff * d**2) == pytest.approx(0.15, abs=0.01)


@pytest.mark.slow
def test_the_search_passes_and_beats_a_design_to_ordinary_targets():
    choice = size_isolators(model_of(SQUAT))
    result = linear(choice.model)
    assert choice.feasible
    assert not failed(result)
    ordinary = size_isolators(model_of(SQUAT), period=2.8, damping=0.15)
    assert result.summary["design"]["v_b_kN"] < linear(ordinary.model).summary["design"]["v_b_kN"]


@pytest.mark.slow
def test_the_search_is_as_good_as_trying_a_whole_grid():
    search = search_for(model_of(SQUAT), "lead_rubber", Objective(), None, 1)
    best, surface, shears = search.best(), search.surface(), []
    for strength in np.geomspace(0.008, 0.05, 9):
        for period in np.linspace(3.2, 4.6, 15):
            target = BilinearTarget(strength, period)
            trial = trial_of(search.layout, search.sized(target, surface.demands(target)))
            shears += [trial.shear] if min(trial.margins.values()) >= 0 else []
    assert len(shears) > 10
    assert best.shear <= 1.02 * min(shears)


@pytest.mark.slow
@pytest.mark.parametrize(("target", "key", "value"), [("period", "t_m_s", 2.6), ("damping", "beta", 0.2)])
def test_one_target_is_met(target, key, value):
    choice = size_isolators(model_of(SQUAT), **{target: value})
    assert choice.feasible
    assert linear(choice.model).summary["static"]["nominal"][key] == pytest.approx(value, rel=0.02, abs=0.01)


@pytest.mark.slow
def test_a_tower_has_no_design_and_the_command_says_why(cli, tmp_path):
    status, output, _ = cli("design", write_model(tmp_path, TOWER))
    assert status == 1
    assert "uplift_spectrum: No uplift" in output
    assert "uplift_spectrum" in (tmp_path / "model_designed.yaml").read_text(encoding="utf-8").splitlines()[0]
    assert (tmp_path / "model_designed_region.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_allow_tension_judges_by_stress():
    stocky = TOWER | {"storeys": [TOWER["storeys"][0] | {"repeat": 4, "height": 3.5}]}
    targets = {"period": 2.6, "damping": 0.15}
    assert size_isolators(model_of(stocky), **targets).conflicts == ("uplift_spectrum",)
    assert size_isolators(model_of(stocky, **{"isolation.allow_tension": True}), **targets).feasible


def test_conflicts_leave_out_checks_that_are_not_in_the_way():
    x = np.linspace(0, 1, 11)[None]
    margins = {"catalogue": 0.9 - x, "drift": x - 0.1, "restoring_force": 0.4 - x, "uplift": x - 0.6}
    assert Region(x[0], x[0], x, margins, [], []).conflicts() == ["restoring_force", "uplift"]
    assert Region(x[0], x[0], x, margins | {"uplift": x - 0.2}, [], []).conflicts() == []


def test_a_users_catalogue_is_all_there_is(tmp_path):
    content = yaml.safe_load(SHIPPED.read_text(encoding="utf-8"))
    only = {"diameter": 0.9, "layer_thickness": 0.008, "layers": [10, 20], "lead": [0.08, 0.2]}
    content["lead_rubber"] |= {"sizes": [only], "shear_moduli": ["0.6 MPa"]}
    path = write_model(tmp_path, content | {"types": 1}, "sizes.yaml")
    choice = size_isolators(model_of(SQUAT), period=3.0, damping=0.15, catalogue=path)
    (device,) = choice.model.file.isolation.devices.values()
    assert (device.geometry.diameter, device.geometry.layers, device.geometry.shear_modulus) == (0.9, 20, 600)
    assert {"target_period", "catalogue"} <= set(choice.conflicts)


def test_sliders_bounds_and_file_units_are_kept():
    slider = {"kind": "flat_slider", "mu": 0.03, "kv": "2e6 kN/m", "p_delta_end": "top", "bounds": "class_I"}
    rubber = BEARING | {"bounds": "class_II", "tension_ratio": 0.2}
    isolation = {"devices": {"R": rubber, "S": slider}, "layout": {"all": "R", "B1-B2": "S"}}
    floors = {"office": {"dead": 2.5, "live": 0.25}}
    content = SQUAT | {"units": {"force": "tonf", "length": "m"}, "floors": floors, "isolation": isolation}
    model = size_isolators(model_of(content), period=2.8, damping=0.18).model
    devices, layout = model.file.isolation.devices, model.file.isolation.layout
    assert (layout["B1"], layout["B2"], devices["S"].kv) == ("S", "S", 2e6)
    assert (devices[layout["A1"]].bounds, devices[layout["A1"]].tension_ratio) == ("class_II", 0.2)
    nominal = linear(model).summary["static"]["nominal"]
    assert (nominal["t_m_s"], nominal["beta"]) == (
        pytest.approx(2.8, rel=0.02),
        pytest.approx(0.18, abs=0.01),
    )


def test_pendulums_for_a_building_that_has_no_bearings_yet(cli, tmp_path):
    undamped = write_model(tmp_path, {key: value for key, value in SQUAT.items() if key != "isolation"})
    assert (
        cli("design", undamped, "--device", "pendulum", "--period", 3, "--damping", 0.2, "--out", "fp.yaml")[
            0
        ]
        == 0
    )
    model = isoframe.load(tmp_path / "fp.yaml")
    summary, pendulum = linear(model).summary, model.file.isolation.devices["FP1"]
    # Naeim and Kelly: keff/W = 1/R + μ/D and β = (2/π)·μ/(μ + D/R).
    d = summary["static"]["nominal"]["d_m_m"]
    assert 2 * math.pi / math.sqrt(G * (1 / pendulum.radius + pendulum.mu / d)) == pytest.approx(3, rel=0.02)
    assert 2 / math.pi * pendulum.mu / (pendulum.mu + d / pendulum.radius) == pytest.approx(0.2, abs=0.01)
    assert 0 <= pendulum.capacity - summary["design"]["d_tm_m"] < 0.04


@pytest.mark.slow
def test_bearings_grow_when_the_histories_move_them_further(tmp_path):
    suite = write_suite(tmp_path, {"strong": shaking(peak=3.3)})
    settings = {"records": str(suite), "analysis.orientations": [0], "analysis.bounds": ["lower", "upper"]}
    model, stability = (
        model_of(SQUAT, **settings),
        {"buckling_displaced", "total_strain", "displacement_capacity"},
    )
    by_spectrum = size_isolators(model, period=2.6, damping=0.15).model
    assert failed(isoframe.run(by_spectrum, jobs=1)) & stability
    sizing = size_and_verify(
        search_for(model, "lead_rubber", Objective(2.6, 0.15), None, 1), 1, lambda *_: None
    )
    assert not failed(isoframe.run(sizing.model, jobs=1)) & stability
    assert "record_pairs" in sizing.conflicts


@pytest.mark.slow
def test_a_pendulum_that_needs_only_more_capacity_is_judged_with_it(tmp_path):
    suite = write_suite(tmp_path, {"strong": shaking(peak=3.3)})
    analysis = {"orientations": [0], "bounds": ["lower", "upper"], "eccentricity": 0}
    search = search_for(
        model_of(SQUAT, records=str(suite), analysis=analysis), "pendulum", Objective(3, 0.2), None, 1
    )
    sizing = size_and_verify(search, 1, lambda *_: None)
    check = sizing.output.checks.set_index("id").loc["displacement_capacity"]
    assert set(sizing.conflicts) == {"record_pairs", "record_scaling"}
    assert check["demand"] < check["limit"] == sizing.model.file.isolation.devices["FP1"].capacity


@pytest.mark.slow
def test_ed12_is_caught_between_uplift_and_the_restoring_force():
    """The Lima thesis's own conflict: its ED12 has a restoring force of 2.5 % and −193 kN by spectrum."""
    choice = size_isolators(isoframe.load(LIMA / "ed12.yaml"))
    assert set(choice.conflicts) == {"uplift_spectrum", "restoring_force"}
    assert choice.trial.shear < 14_783


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--damping", 15], "--damping: found 15"),
        (["--period", 0], "--period: found 0"),
        (["--period", "nan"], "--period: found nan"),
        (["--drift", 0.005], "--drift: this does not go with"),
        (["--device", "spring"], "--device: found 'spring'"),
        (["--catalogue", "missing.yaml"], "--catalogue: file not found"),
        (["--set", "analysis.bounds=[fixed]"], "needs a bound of the bearings"),
        (["--out", "model.yaml"], "is not a designed model"),
        (["--device", "viscous_damper", "--damping", 0.2], "places no viscous damper"),
    ],
)
def test_bad_options(cli, tmp_path, options, message):
    status, _, errors = cli("design", write_model(tmp_path, SQUAT), *options)
    assert (status, message in errors) == (2, True)


def test_without_a_code_both_targets_are_needed():
    with pytest.raises(InputError, match="give both"):
        size_isolators(model_of(SQUAT | {"site": FLAT_SITE}), period=3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("diameter: 400 mm", "diameter: 400", r"line \d+, lead_rubber.sizes.0.diameter.*at most 3"),
        ("0.30 MPa", "0.30", "at least 100"),
        ("lead: [30 mm, 110 mm]", "lead: [110 mm, 30 mm]", r"expected \[minimum, maximum\]"),
        ("lead: [30 mm, 110 mm]", "lead: [30 mm, 390 mm]", "leaves no rubber"),
        ("most: 0.12", "most: 0.01", "may not be under"),
    ],
)
def test_bad_catalogues(tmp_path, old, new, message):
    (path := tmp_path / "sizes.yaml").write_text(SHIPPED.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=message):
        read_catalogue(path)


@pytest.mark.slow
def test_the_limits_are_the_models_own():
    strict = model_of(SQUAT | {"site": SITE | {"values": {"buckling_at_rest": 9}}})
    checks = linear(size_isolators(strict, period=2.6, damping=0.15).model).checks.set_index("id")
    assert checks.loc["buckling_at_rest", "demand"] >= 9


def test_under_nch2745_the_bearings_do_not_roll_out():
    site = {"code": "NCh2745-2013", "zone": 2, "soil": "B", "category": "II"}
    choice = size_isolators(
        model_of(SQUAT | {"site": site, "system": "steel_scbf"}), period=2.4, damping=0.15
    )
    checks = linear(choice.model).checks.set_index("id")
    assert list(checks.loc[["rollout", "buckling_displaced"], "status"]) == ["pass", "pass"]
    assert set(checks.query("status == 'fail'").index) == set(choice.conflicts)


@pytest.mark.slow
def test_a_drift_that_only_the_histories_exceed_is_named(tmp_path):
    """The building is made too tall for the spectrum procedure, whose drift limit would else suffice."""
    content = SQUAT | {"site": SITE | {"values": {"drift_history": 1e-5, "greatest_height": 1}}}
    suite = write_suite(tmp_path, {"weak": shaking(peak=1.5)})
    model = model_of(content, records=str(suite), analysis={"orientations": [0], "bounds": ["upper"]})
    search = search_for(model, "lead_rubber", Objective(2.6, 0.15), None, 1)
    assert size_and_verify(search, 1, lambda *_: None).conflicts == ("drift_history",)


@pytest.mark.slow
def test_the_pendulum_with_the_minimum_shear_is_held_by_the_restoring_force():
    choice = best_choice(search_for(model_of(SQUAT), "pendulum", Objective(), None, 1))
    result = linear(choice.model)
    assert not failed(result)
    assert result.checks.set_index("id").loc["restoring_force", "demand"] == pytest.approx(0.025, rel=0.05)
