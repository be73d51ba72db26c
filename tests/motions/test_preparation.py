"""Scaling, matching and simulation meet the rules of E.031 article 15, at periods of the tests' own."""

import json
import re
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from buildings import write_suite
from isoframe.errors import InputError
from isoframe.motions.compliance import minimum_ratio
from isoframe.motions.kinematics import intensity
from isoframe.motions.pair import Pair
from isoframe.motions.preparation import prepare
from isoframe.motions.processing import Processing, process
from isoframe.motions.simulation import simulate
from isoframe.motions.spectra import response_spectrum
from isoframe.motions.suite import Suite, SuiteRecord, read_suite, simulated_record
from isoframe.motions.suite_file import Simulation
from motions.layouts import shaking
from motions.lima import TARGET
from shared_data import ROOT


def recorded(seed, size=1.0, event=None):
    x, y = (size * np.convolve(shaking(2000, (seed, axis)), np.hanning(7) / 3, "same") for axis in (0, 1))
    return SuiteRecord(f"pair {seed}", event or f"event {seed}", Pair(f"pair {seed}", 0.02, x, y))


def over_target(values, dt, span):
    periods = np.linspace(*span, 997)
    return response_spectrum(values, dt, periods) / TARGET.spectrum(periods)


def assert_at_rest_without_drift(values, dt):
    velocity = cumulative_trapezoid(values, dx=dt, initial=0)
    displacement = cumulative_trapezoid(velocity, dx=dt, initial=0)
    assert (velocity[-1], displacement[-1]) == pytest.approx((0, 0), abs=1e-4)
    # The target's largest spectral displacement is 0.42 m, and the ground's own is less.
    assert abs(displacement).max() < 0.42


@pytest.fixture(scope="module")
def simulated():
    return prepare(read_suite("simulated"), TARGET, jobs=2)


def test_copies_of_one_pair_at_any_size_are_scaled_to_the_same_motion():
    small, large = prepare(Suite("amplitude", (recorded(0), recorded(0, size=5))), TARGET).pairs
    np.testing.assert_allclose(small.x, large.x)


def test_the_least_ratio_finds_a_notch_between_the_periods_of_the_table():
    def notched(periods):
        return TARGET.spectrum(periods) * np.minimum(1, 0.9 + 4 * abs(periods / 3.0075 - 1))

    periods = np.geomspace(2, 4, 141)
    assert minimum_ratio(notched, TARGET, periods, notched(periods)) == pytest.approx(0.9, abs=2e-5)


def test_the_mean_srss_spectrum_touches_the_target_from_above():
    records = tuple(recorded(seed) for seed in range(7))
    suite = prepare(Suite("amplitude", records), TARGET)
    srss = [np.hypot(*(over_target(a, p.dt, TARGET.scaling_range) for a in (p.x, p.y))) for p in suite.pairs]
    assert 1 <= suite.compliance <= np.mean(srss, axis=0).min() < 1.001
    assert (suite.component_compliance, suite.simulated, suite.events) == (None, False, 7)
    for record, pair, origin in zip(records, suite.pairs, suite.provenance, strict=True):
        np.testing.assert_allclose(
            [pair.x, pair.y], origin["scale_factor"] * np.array([record.motion.x, record.motion.y])
        )


def test_no_scaling_applies_the_given_factor_and_reports_the_shortfall():
    record = replace(recorded(0), scale=0.5)
    suite = prepare(Suite("none", (record,)), TARGET)
    np.testing.assert_array_equal(suite.pairs[0].x, record.motion.x / 2)
    assert suite.compliance < 1
    assert "the code asks for 7 pairs, and the suite has 1" in suite.warnings
    assert "falls to" in suite.warnings[-1]


def test_warnings_of_large_factors_and_few_events():
    records = tuple(recorded(seed, size=10 if seed else 0.1, event="one") for seed in range(7))
    first, second = prepare(Suite("amplitude", records), TARGET).warnings
    assert first.startswith("pair 0 is scaled by")
    assert second == "the code asks for 7 events, and the suite has 1"


def test_a_table_with_an_offset_is_used_as_given_and_warned_of(tmp_path):
    pair = recorded(0).motion
    suite = read_suite(write_suite(tmp_path, {"offset": np.column_stack([pair.x, pair.y]) + 0.1}))
    assert "offset drifts" in prepare(suite, TARGET).warnings[0]


def test_a_matched_pair_follows_the_target_and_resembles_its_seed():
    record = recorded(3)
    seed = record.motion.mapped(lambda values: np.pad(values, 500))
    (pair,) = prepare(Suite("matched", (replace(record, motion=seed),)), TARGET).pairs
    for before, after in ((seed.x, pair.x), (seed.y, pair.y)):
        np.testing.assert_allclose(over_target(after, pair.dt, TARGET.matching_range), 1, atol=0.1)
        assert np.corrcoef(before, after)[0, 1] > 0.7
        assert_at_rest_without_drift(after, pair.dt)


def test_a_short_motion_in_one_direction_is_matched_in_that_direction():
    seed = Pair("short", 0.02, shaking(400), np.zeros(400))
    suite = prepare(Suite("matched", (SuiteRecord("short", "short", seed),)), TARGET)
    assert over_target(suite.pairs[0].x, 0.02, TARGET.matching_range).min() >= 0.9
    assert not suite.pairs[0].y.any()
    assert "short acts in one direction only" in suite.warnings


def test_the_simulated_suite_is_labelled_and_complies(simulated):
    assert (len(simulated.pairs), simulated.events, simulated.simulated) == (7, 7, True)
    assert all("simulated" in pair.name for pair in simulated.pairs)
    assert simulated.warnings == ()
    assert simulated.component_compliance >= 0.9
    assert all(origin["simulated"] for origin in json.loads(json.dumps(simulated.provenance)))


@pytest.mark.parametrize("index", range(7))
def test_each_simulated_pair(simulated, index):
    pair = simulated.pairs[index]
    assert pair.dt == 0.01
    assert 80 <= pair.duration <= 100
    assert abs(np.corrcoef(pair.x, pair.y)[0, 1]) < 0.1
    for component in (pair.x, pair.y):
        assert over_target(component, pair.dt, TARGET.matching_range).min() >= 0.9
        np.testing.assert_allclose(over_target(component, pair.dt, (0.05, 7)), 1, atol=0.15)
        assert intensity(component, pair.dt).significant_duration_s > 30
        assert_at_rest_without_drift(component, pair.dt)


@pytest.mark.slow
def test_a_seed_gives_the_same_motion_without_the_cache(tmp_path, monkeypatch):
    first, other = (simulate("simulated", TARGET, 20, seed) for seed in (5, 6))
    monkeypatch.setenv("ISOFRAME_CACHE", str(tmp_path))
    np.testing.assert_array_equal(simulate("simulated", TARGET, 20, 5).x, first.x)
    assert abs(np.corrcoef(first.x, other.x)[0, 1]) < 0.3


def test_a_stiff_fixed_building_s_range():
    target = replace(TARGET, scaling_range=(0.02, 0.15), matching_range=(0.02, 0.15))
    records = (recorded(1), simulated_record("made up", Simulation(seed=1, duration=20)))
    suite = prepare(Suite("matched", records), target)
    assert suite.pairs[1].name == "made up (simulated)"
    for pair in suite.pairs:
        assert over_target(pair.x, pair.dt, target.matching_range).min() >= 0.9


@pytest.mark.slow
def test_jobs_need_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"import sys; sys.path.insert(0, {str(ROOT / 'tests')!r})\n"
        "from isoframe.motions.preparation import prepare\n"
        "from isoframe.motions.suite import read_suite\n"
        "from motions.lima import TARGET\n"
        "print(len(prepare(read_suite('simulated'), TARGET, jobs=2).pairs))\n"
    )
    assert subprocess.check_output([sys.executable, script], text=True).split() == ["7"]


def from_files(tmp_path, motion, scaling="none"):
    return read_suite(write_suite(tmp_path, {"r": np.column_stack([motion.x, motion.y])}, 0.02, scaling))


def at_rest(seed):
    return process(recorded(seed).motion, Processing(highpass=0.1))


def test_a_drift_of_metres_is_warned_of_though_the_velocity_hides_it(tmp_path):
    """A velocity of 0.1 m/s that is never lost carries the ground 4 m in 40 s."""
    pair = at_rest(0)
    assert not any("drifts" in each for each in prepare(from_files(tmp_path, pair), TARGET).warnings)
    pair.y[1] += 0.1 / pair.dt
    assert re.match(r"r drifts by (3\.9|4)", prepare(from_files(tmp_path, pair), TARGET).warnings[0])


def test_a_record_in_an_implausible_unit(tmp_path):
    pair = at_rest(0)
    in_g = pair.scaled(9.80665 / np.abs([pair.x, pair.y]).max())
    with pytest.raises(InputError, match=r"0x\.txt: r peaks at 90 g.*unit"):
        prepare(from_files(tmp_path, in_g.scaled(90)), TARGET)
    assert (
        "check its units" in prepare(from_files(tmp_path, in_g.scaled(90), "amplitude"), TARGET).warnings[0]
    )
    for peak in (2.9, 0.0003):
        warnings = prepare(from_files(tmp_path, in_g.scaled(peak)), TARGET).warnings
        assert any(f" {peak} g; check its units" in each for each in warnings)


def test_matching_states_its_filter():
    """Matched to 4 s, it halves a wave of 1.6 times that period and stops one of 16 s."""
    target = replace(TARGET, scaling_range=(0.5, 2), matching_range=(0.5, 2))
    pair = at_rest(1).mapped(lambda values: np.pad(values, 1500))
    wave = 0.1 * np.hanning(len(pair.x)) * np.sin(2 * np.pi * pair.times / 16)
    suite = prepare(Suite("matched", (SuiteRecord("a", "a", replace(pair, x=pair.x + wave)),)), target)
    assert abs(suite.pairs[0].x @ wave) < 0.05 * wave @ wave
    assert "periods over 6.4 s filtered out (high-pass at 0.156 Hz)" in suite.provenance[0]["processing"]
    assert any("matching filters out periods over 6.4 s" in each for each in suite.warnings)
