"""The lab gives the numbers of `isoframe run`, and its devices are what its controls say."""

import math

import numpy as np
import pytest

import isoframe
from buildings import write_suite
from isoframe.lab import earthquakes, page
from isoframe.lab.building import DEVICES, code_spectrum, isolated_model
from isoframe.lab.experiment import Choice, experiment
from isoframe.lab.labels import words_in
from isoframe.lab.plots import panels
from isoframe.messages import LANGUAGES
from isoframe.units import G

PULSE = {"earthquake": "pulse", "period": 2.0, "strength": 0.05}


@pytest.mark.parametrize("device", DEVICES)
def test_the_lab_agrees_with_a_whole_run_that_builds_its_own_frame(device, tmp_path):
    result = experiment(Choice(device=device, intensity=0.8, **PULSE))
    pair = earthquakes.motion("pulse")
    suite = write_suite(tmp_path, {"pulse": 0.8 * np.column_stack([pair.x, pair.x])}, pair.dt)
    suite.write_text(suite.read_text().replace("  y: 0y.txt\n", ""))
    path = tmp_path / "model.yaml"
    path.write_text(isolated_model(4, device, 2.0, 0.05).resolved(None), encoding="utf-8")
    model = isoframe.load(path, analysis={"bounds": ["fixed", "nominal"]})
    run = isoframe.run(model, only="history", records=suite).summary["history"]

    for response, expected in ((result.fixed, run["fixed"]), (result.isolated, run["nominal"])):
        assert response.peaks.base_shear[0] == pytest.approx(expected["base_shear_x_kN"], rel=1e-3)
        assert response.peaks.drift == pytest.approx(expected["max_drift"], rel=1e-3)
        assert np.abs(response.floor_displacements[:, -1]).max() == pytest.approx(
            expected["roof_displacement_x_m"], rel=1e-3
        )
    peaks, expected = result.isolated.peaks, run["nominal"]
    assert expected["uplift_m"] > 0
    assert peaks.uplift == pytest.approx(expected["uplift_m"], rel=1e-3)
    assert -peaks.tension == pytest.approx(expected["p_min_kN"], rel=1e-3, abs=1e-3)
    # Equilibrium: the devices' forces add up to the inertia forces above them.
    assert np.abs(result.loop[:, 1]).max() == pytest.approx(result.isolated.shear_ratio, rel=5e-3)


@pytest.mark.parametrize(("device", "tolerance"), [("lead_rubber", 0.005), ("pendulum", 0.03)])
def test_the_tip_of_the_loop_has_the_period_and_strength_of_the_controls(device, tolerance):
    """F/W = Qd/W + ω²·D/g. A pendulum's true force is a little higher, for the slope of its dish."""
    loop = experiment(Choice(device=device, earthquake="pulse", intensity=0.4)).loop
    reach, force = np.abs(loop).max(axis=0)
    assert force == pytest.approx(0.06 + (2 * math.pi / 3) ** 2 * reach / G, rel=tolerance)


def test_dampers_give_the_steady_response_of_a_linear_oscillator():
    """Chopra, Dynamics of Structures, section 3.2, for a rigid building: 2 s shaking of a 3 s system."""
    result = experiment(Choice(device="viscous", strength=0.1, earthquake="slow_harmonic"))
    omega, ratio = 2 * math.pi / 3, 3 / 2
    damping = 0.1 * G / (2 * omega)
    amplitude = 0.15 * G / omega**2 / math.hypot(1 - ratio**2, 2 * damping * ratio)
    steady = result.loop[round(16 / result.isolated.dt) : round(20 / result.isolated.dt), 0]
    assert result.damping == pytest.approx(damping, rel=0.01)
    assert np.abs(steady).max() == pytest.approx(amplitude, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["simulated_1", "simulated_2"])
def test_the_simulated_motions_match_the_code(name):
    inside = (earthquakes.PERIODS > 0.1) & (earthquakes.PERIODS < 5)
    assert earthquakes.spectrum(name)[inside] == pytest.approx(
        code_spectrum(earthquakes.PERIODS[inside]), rel=0.1
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_page_shows_the_response(language):
    words, result = words_in(language), experiment(Choice(intensity=0.8, **PULSE))
    assert {*DEVICES, *(f"{name}_help" for name in DEVICES), *earthquakes.EARTHQUAKES} <= set(words)
    assert f">{100 * result.isolated.peaks.bearing_displacement:.1f}<" in page.table(result, words)

    film = page.film_data(result, words)
    assert np.shape(film["fixed"]) == np.shape(film["isolated"]) == (len(film["loop"]), len(film["heights"]))
    assert np.abs(film["isolated"])[:, -1].max() == pytest.approx(
        result.isolated.peaks.roof_displacement[0], rel=0.01
    )
    assert not np.array(film["fixed"])[:, 0].any()

    _, drift, acceleration, loads = panels(result, words).axes
    assert drift.lines[1].get_xdata().max() == pytest.approx(1000 * result.isolated.peaks.drift)
    assert acceleration.lines[0].get_xydata()[0] == pytest.approx([0.8 * 0.35, 0])
    assert words["lifts"] in loads.get_legend_handles_labels()[1]


@pytest.mark.slow
def test_the_demonstrations_of_the_manual():
    start = experiment(Choice())
    assert start.isolated.peaks.drift == pytest.approx(start.fixed.peaks.drift / 10, rel=0.2)
    assert start.isolated.peaks.uplift == 0
    soft_soil = experiment(Choice(earthquake="slow_harmonic"))
    assert soft_soil.isolated.shear_ratio > soft_soil.fixed.shear_ratio
    assert (
        experiment(Choice(strength=0.2)).isolated.peaks.acceleration > 1.8 * start.isolated.peaks.acceleration
    )
    pulsed = experiment(Choice(earthquake="pulse")).isolated
    assert pulsed.peaks.bearing_displacement > 3 * start.isolated.peaks.bearing_displacement
    assert experiment(Choice(storeys=12, device="pendulum")).isolated.peaks.uplift > 0
