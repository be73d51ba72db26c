"""Response and Fourier spectra.

The oscillators are solved exactly for ground acceleration that is linear between samples (Nigam and
Jennings, 1969). The state is ω²u and its rate ωu̇, so the coefficients depend on ω·dt and the damping alone.
"""

import math

import numpy as np

from isoframe.motions.pair import Pair
from isoframe.motions.resampling import resample
from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled

DAMPING = 0.05
SAMPLES_PER_CYCLE = 24
"""The response is read at least this often, which misses at most 0.9 % of a peak."""


def periods_between(shortest: float, longest: float, spacing: float) -> Floats:
    """Return periods from `shortest` to `longest`, each up to a fraction `spacing` above the one before."""
    return np.geomspace(shortest, longest, math.ceil(math.log(longest / shortest) / math.log1p(spacing)) + 1)


def response_spectrum(acceleration: Floats, dt: float, periods: Floats, damping: float = DAMPING) -> Floats:
    """Return the pseudo-accelerations in m/s², free vibration included. At period zero it is the PGA."""
    spectrum = np.full(len(periods), np.abs(acceleration).max())
    flexible = periods > 0
    if flexible.any():
        spectrum[flexible] = np.abs(signed_peaks(acceleration, dt, periods[flexible], damping)[0])
    return spectrum


def signed_peaks(acceleration: Floats, dt: float, periods: Floats, damping: float) -> tuple[Floats, Floats]:
    """Return each oscillator's peak pseudo-acceleration, and its time."""
    values, times = np.empty(len(periods)), np.empty(len(periods))
    divisions = _divisions(periods, dt)
    for division in np.unique(divisions):
        group, fine_dt = divisions == division, dt / division
        ground = _ground(acceleration, dt, fine_dt, periods[group].max())
        values[group], when = _peaks(_recurrence(periods[group], damping, fine_dt), ground)
        times[group] = when * fine_dt
    return values, times


def pair_spectra(pair: Pair, periods: Floats, damping: float = DAMPING) -> dict[str, Floats]:
    """Return the spectrum of each component and, where there are two, their SRSS, RotD50 and RotD100."""
    spectra = {
        axis: response_spectrum(values, pair.dt, periods, damping) for axis, values in pair.components.items()
    }
    if len(spectra) == 1:
        return spectra
    median, largest = rotated_spectra(pair, periods, damping)
    return spectra | {"SRSS": np.hypot(spectra["x"], spectra["y"]), "RotD50": median, "RotD100": largest}


def pseudo_velocity(periods: Floats, pseudo_acceleration: Floats) -> Floats:
    """Return Sv = Sa/ω, in m/s from m/s²."""
    return np.asarray(pseudo_acceleration * periods / (2 * np.pi))


def spectral_displacement(periods: Floats, pseudo_acceleration: Floats) -> Floats:
    """Return Sd = Sa/ω², in m from m/s²: the oscillator's peak displacement relative to the ground."""
    return np.asarray(pseudo_acceleration * (periods / (2 * np.pi)) ** 2)


def rotated_spectra(pair: Pair, periods: Floats, damping: float = DAMPING) -> tuple[Floats, Floats]:
    """Return RotD50 and RotD100 (Boore, 2010): the median and the maximum over directions 1° apart."""
    angles = np.radians(np.arange(180))
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    by_direction = np.array([_reach(_orbit(pair, period, damping), directions) for period in periods])
    return np.median(by_direction, axis=1), by_direction.max(axis=1)


def fourier_spectrum(acceleration: Floats, dt: float) -> tuple[Floats, Floats]:
    """Return frequencies in Hz, and the Fourier amplitude in m/s."""
    return np.fft.rfftfreq(len(acceleration), dt), dt * np.abs(np.fft.rfft(acceleration))


def _divisions(periods: Floats, dt: float) -> Ints:
    """Return the sub-steps of a step, in powers of two. Below a period of `dt`, Sa is the PGA."""
    needed = np.clip(SAMPLES_PER_CYCLE * dt / periods, 1, SAMPLES_PER_CYCLE)
    return np.asarray(2 ** np.ceil(np.log2(needed)), int)


def _ground(acceleration: Floats, dt: float, fine_dt: float, longest_period: float) -> Floats:
    """Return the samples with a tail of zeros, long enough for the first peak of free vibration."""
    return resample(np.append(acceleration, np.zeros(math.ceil(longest_period / 2 / dt) + 1)), dt, fine_dt)


def _orbit(pair: Pair, period: float, damping: float) -> Floats:
    if period == 0:
        return np.array([pair.x, pair.y])
    periods = np.array([period])
    fine_dt = pair.dt / _divisions(periods, pair.dt)[0]
    step = _recurrence(periods, damping, fine_dt).reshape(2, 4)
    return np.array([_history(step, _ground(a, pair.dt, fine_dt, period)) for a in (pair.x, pair.y)])


def _reach(orbit: Floats, directions: Floats) -> Floats:
    """Return how far an orbit extends along each direction."""
    # A few extreme points bound the reach from below; points nearer the origin than that cannot matter.
    extremes = orbit[:, np.abs(directions[::30] @ orbit).argmax(axis=1)]
    bound = np.abs(directions @ extremes).max(axis=1).min()
    outer = np.hstack([extremes, orbit[:, np.hypot(*orbit) > bound]])
    return np.array([np.abs(direction @ outer).max() for direction in directions])


def _recurrence(periods: Floats, damping: float, dt: float) -> Floats:
    """Return coefficients [new state, (state, rate, ground before, ground after), period] of one step."""
    # State and rate are the two projections of one complex mode, q' = root·q - ground, in time ω·t.
    damped = np.sqrt(1 - damping**2)
    root = complex(-damping, damped)
    exponent = root * 2 * np.pi * dt / periods
    growth = np.expm1(exponent)
    ramp = (growth / exponent - 1) / root
    mode = np.array([-root.conjugate() * (1 + growth), 1 + growth, ramp - growth / root, -ramp]) / damped
    return np.ascontiguousarray([mode.imag, (root * mode).imag])


@compiled
def _peaks(step: Floats, ground: Floats) -> tuple[Floats, Ints]:
    """Return each oscillator's peak pseudo-acceleration, with its sign, and the sample at which it occurs."""
    count = step.shape[2]
    state, rate, peak = np.zeros(count), np.zeros(count), np.zeros(count)
    when = np.zeros(count, np.int64)
    a, b, c, d = step[0, 0], step[0, 1], step[0, 2], step[0, 3]
    e, f, g, h = step[1, 0], step[1, 1], step[1, 2], step[1, 3]
    # Three plain loops, because the compiler can run the first two on several oscillators at once.
    for n in range(1, len(ground)):
        before, after = ground[n - 1], ground[n]
        for i in range(count):
            u, v = state[i], rate[i]
            state[i] = a[i] * u + b[i] * v + c[i] * before + d[i] * after
            rate[i] = e[i] * u + f[i] * v + g[i] * before + h[i] * after
        rising = False
        for i in range(count):
            rising |= abs(state[i]) > abs(peak[i])
        for i in range(count if rising else 0):
            if abs(state[i]) > abs(peak[i]):
                peak[i], when[i] = state[i], n
    return peak, when


@compiled
def _history(step: Floats, ground: Floats) -> Floats:
    """Return the pseudo-acceleration at every sample, of the one oscillator whose coefficients are `step`."""
    state = np.zeros(len(ground))
    rate = 0.0
    for n in range(1, len(ground)):
        u, before, after = state[n - 1], ground[n - 1], ground[n]
        state[n] = step[0, 0] * u + step[0, 1] * rate + step[0, 2] * before + step[0, 3] * after
        rate = step[1, 0] * u + step[1, 1] * rate + step[1, 2] * before + step[1, 3] * after
    return state
