"""Processing, resampling and measures, against closed forms."""

import numpy as np
import pytest

from isoframe.errors import InputError
from isoframe.motions.kinematics import excerpt, integrate, intensity
from isoframe.motions.pair import Pair
from isoframe.motions.processing import AS_GIVEN, FOR_UNCORRECTED, Processing, band_pass, process
from motions.layouts import G, shaking


def along_x(values, dt=0.01):
    return Pair("test", dt, values, np.zeros_like(values))


def sine(frequency, dt=0.01, duration=400):
    return np.sin(2 * np.pi * frequency * dt * np.arange(round(duration / dt) + 1))


def middle(values):
    return values[2 * len(values) // 5 : 3 * len(values) // 5]


def test_integration_is_exact_for_a_ramp():
    t = np.linspace(0, 2, 5)
    np.testing.assert_allclose(integrate(6 * t, 0.5), [3 * t**2, t**3])


def test_measures_of_a_steady_cosine():
    omega, t = 2 * np.pi, np.linspace(0, 20, 20_001)
    measured = vars(intensity(2 * np.cos(omega * t), 0.001)).values()
    assert list(measured) == pytest.approx(
        [2, 2 / omega, 4 / omega**2, np.pi / (2 * G) * 2 * 20, 18], rel=1e-4
    )


@pytest.mark.parametrize("frequency", [0.025, 0.05, 1 / 7, 1 / 3])
def test_the_default_high_pass_has_butterworth_s_gain_and_no_delay(frequency):
    wave = sine(frequency, duration=800)
    gain = 1 / (1 + (0.05 / frequency) ** 8)
    filtered = band_pass(wave, 0.01, FOR_UNCORRECTED.highpass, 0)
    np.testing.assert_allclose(middle(filtered), gain * middle(wave), atol=1e-4)


def test_the_low_pass_halves_its_corner_and_keeps_what_is_far_below():
    filtered = band_pass(sine(10) + sine(0.5), 0.01, 0, 10)
    np.testing.assert_allclose(middle(filtered), middle(sine(10) / 2 + sine(0.5)), atol=1e-6)


def test_the_defaults_recover_the_displacement_under_an_offset_and_a_tilt():
    t = np.arange(8001) / 100
    taper, phase = np.exp(-(((t - 40) / 8) ** 2)), 2 * np.pi * t / 4
    displacement = 0.2 * taper * np.cos(phase)
    measured = np.gradient(np.gradient(displacement, t), t) + 0.05 + 0.001 * t
    recovered = integrate(process(along_x(measured), FOR_UNCORRECTED).x, 0.01)[1]
    np.testing.assert_allclose(recovered, displacement, atol=2e-4)


def test_a_baseline_leaves_the_padding_of_a_short_component_alone():
    padded = np.pad(sine(1, duration=10)[:-1] + 0.5, (0, 500))
    corrected = process(along_x(padded), Processing(baseline="mean")).x
    np.testing.assert_allclose(corrected, np.pad(sine(1, duration=10)[:-1], (0, 500)), atol=1e-12)


def test_an_excerpt_keeps_the_displacement_of_the_whole_and_ends_at_rest():
    whole = np.cos(np.arange(6000) / 100)
    velocity, displacement = integrate(excerpt(whole, 0.01, slice(1100, 5000), blend=5), 0.01)
    np.testing.assert_allclose(displacement[500:-500], 1 - whole[1600:4500], atol=1e-4)
    assert (velocity[-1], displacement[-1]) == pytest.approx((0, 0), abs=1e-9)


def test_trimming_a_steady_wave_keeps_the_same_share_of_its_time():
    trimmed = process(along_x(sine(2, duration=100)), Processing(trim=("5%", "95%")).over(AS_GIVEN))
    assert trimmed.duration == pytest.approx(90, abs=0.1)
    assert abs(trimmed.x).max() == pytest.approx(1, rel=0.05)


def test_written_keys_override_the_defaults_one_by_one():
    steps = Processing(lowpass=20, baseline="none").over(FOR_UNCORRECTED)
    assert (steps.baseline, steps.highpass, steps.lowpass) == ("none", 0.05, 20)


@pytest.mark.parametrize(
    ("steps", "message"),
    [(Processing(lowpass=50), "below 50 Hz"), (Processing(highpass=5, lowpass=2), "above the high-pass")],
)
def test_impossible_corners(steps, message):
    with pytest.raises(InputError, match=message):
        process(along_x(shaking()), steps)


def test_rotation_is_anticlockwise():
    rotated = along_x(np.ones(2)).rotated(30)
    assert (rotated.x[0], rotated.y[0]) == pytest.approx((np.sqrt(3) / 2, 0.5))
    assert not along_x(np.ones(2)).rotated(90).x.any()


def test_a_finer_step_lies_on_the_same_straight_lines():
    fine = along_x(np.array([0.0, 4, -4]), 0.02).resampled(0.005)
    assert fine.x.tolist() == [0, 1, 2, 3, 4, 2, 0, -2, -4]


@pytest.mark.parametrize("dt", [0.01, 0.0073, 0.02])
def test_a_coarser_step_keeps_slow_waves_and_drops_those_that_would_alias(dt):
    slow, fast = 0.35 / dt, 0.55 / dt
    coarse = along_x(sine(slow, 0.005, 20) + sine(fast, 0.005, 20), 0.005).resampled(dt)
    np.testing.assert_allclose(middle(coarse.x), middle(np.sin(2 * np.pi * slow * coarse.times)), atol=2e-3)
