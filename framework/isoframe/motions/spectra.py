"""Response and Fourier spectra."""

import math

import numpy as np

from isoframe.motions import oscillators
from isoframe.motions.pair import Pair
from isoframe.motions.resampling import resample
from isoframe.numerics.arrays import Floats, Ints

DAMPING = 0.05
SAMPLES_PER_CYCLE = 24
"""The response is read at least this often, which misses at most 0.9 % of a peak."""


def periods_between(shortest: float, longest: float, spacing: float) -> Floats:
    """From `shortest` to `longest` exactly, each at most a fraction `spacing` above the one before."""
    return np.geomspace(shortest, longest, math.ceil(math.log(longest / shortest) / math.log1p(spacing)) + 1)


def response_spectrum(acceleration: Floats, dt: float, periods: Floats, damping: float = DAMPING) -> Floats:
    """Pseudo-acceleration, free vibration after the record included. At period zero it is the PGA."""
    spectrum = np.full(len(periods), np.abs(acceleration).max())
    flexible = periods > 0
    if flexible.any():
        spectrum[flexible] = np.abs(signed_peaks(acceleration, dt, periods[flexible], damping)[0])
    return spectrum


def signed_peaks(acceleration: Floats, dt: float, periods: Floats, damping: float) -> tuple[Floats, Floats]:
    """Each oscillator's peak pseudo-acceleration, and its time."""
    values, times = np.empty(len(periods)), np.empty(len(periods))
    divisions = _divisions(periods, dt)
    for division in np.unique(divisions):
        group, fine_dt = divisions == division, dt / division
        ground = _ground(acceleration, dt, fine_dt, periods[group].max())
        values[group], when = oscillators.peaks(
            oscillators.recurrence(periods[group], damping, fine_dt), ground
        )
        times[group] = when * fine_dt
    return values, times


def pair_spectra(pair: Pair, periods: Floats, damping: float = DAMPING) -> dict[str, Floats]:
    """Of each component and, where there are two, their SRSS, RotD50 and RotD100."""
    spectra = {
        axis: response_spectrum(values, pair.dt, periods, damping) for axis, values in pair.components.items()
    }
    if len(spectra) == 1:
        return spectra
    median, largest = rotated_spectra(pair, periods, damping)
    return spectra | {"SRSS": np.hypot(spectra["x"], spectra["y"]), "RotD50": median, "RotD100": largest}


def pseudo_velocity(periods: Floats, pseudo_acceleration: Floats) -> Floats:
    """Sv = Sa/ω, in m/s from m/s²."""
    return np.asarray(pseudo_acceleration * periods / (2 * np.pi))


def spectral_displacement(periods: Floats, pseudo_acceleration: Floats) -> Floats:
    """Sd = Sa/ω², in m from m/s²: the peak displacement of the oscillator relative to the ground."""
    return np.asarray(pseudo_acceleration * (periods / (2 * np.pi)) ** 2)


def rotated_spectra(pair: Pair, periods: Floats, damping: float = DAMPING) -> tuple[Floats, Floats]:
    """RotD50 and RotD100 (Boore, 2010): the median and the largest over directions one degree apart."""
    angles = np.radians(np.arange(180))
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    by_direction = np.array([_reach(_orbit(pair, period, damping), directions) for period in periods])
    return np.median(by_direction, axis=1), by_direction.max(axis=1)


def fourier_spectrum(acceleration: Floats, dt: float) -> tuple[Floats, Floats]:
    """Frequencies in Hz, and the Fourier amplitude in m/s."""
    return np.fft.rfftfreq(len(acceleration), dt), dt * np.abs(np.fft.rfft(acceleration))


def _divisions(periods: Floats, dt: float) -> Ints:
    """Sub-steps to a step, in powers of two. Below a period of `dt` an oscillator only follows the ground."""
    needed = np.clip(SAMPLES_PER_CYCLE * dt / periods, 1, SAMPLES_PER_CYCLE)
    return np.asarray(2 ** np.ceil(np.log2(needed)), int)


def _ground(acceleration: Floats, dt: float, fine_dt: float, longest_period: float) -> Floats:
    """With a still tail, long enough for the first peak of free vibration."""
    return resample(np.append(acceleration, np.zeros(math.ceil(longest_period / 2 / dt) + 1)), dt, fine_dt)


def _orbit(pair: Pair, period: float, damping: float) -> Floats:
    if period == 0:
        return np.array([pair.x, pair.y])
    periods = np.array([period])
    fine_dt = pair.dt / _divisions(periods, pair.dt)[0]
    step = oscillators.recurrence(periods, damping, fine_dt).reshape(2, 4)
    return np.array(
        [oscillators.history(step, _ground(a, pair.dt, fine_dt, period)) for a in (pair.x, pair.y)]
    )


def _reach(orbit: Floats, directions: Floats) -> Floats:
    """How far an orbit extends along each direction."""
    # A few extreme points bound the reach from below; points nearer the origin than that cannot matter.
    extremes = orbit[:, np.abs(directions[::30] @ orbit).argmax(axis=1)]
    bound = np.abs(directions @ extremes).max(axis=1).min()
    outer = np.hstack([extremes, orbit[:, np.hypot(*orbit) > bound]])
    return np.array([np.abs(direction @ outer).max() for direction in directions])
