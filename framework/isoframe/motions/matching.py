"""Spectral matching of one component.

A smooth reshaping of the Fourier amplitudes, which keeps the phases, removes the broad misfit.
Wavelets added at the instant of each oscillator's peak then remove the rest, as in Al Atik and
Abrahamson (2010), "An improved method for nonstationary spectral matching", Earthquake Spectra 26(3).
"""

import math
from collections import deque
from itertools import cycle, islice

import numpy as np
from scipy import fft, ndimage

from isoframe.files.cache import cached
from isoframe.motions.kinematics import arias_history, excerpt, samples_reaching
from isoframe.motions.pair import Pair
from isoframe.motions.spectra import DAMPING, periods_between, response_spectrum, signed_peaks
from isoframe.motions.target import Target
from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled

SPACING = 0.014
RESHAPINGS = 3
ADJUSTMENTS = 30
FINALISTS = 8
"""The misfit wanders as peaks change places, so the best of the last few trials is kept."""
RELAXATION = 0.9
"""The fraction of the misfit that one adjustment sets out to remove."""
RESTRAINT = 0.0005
MAXIMUM_WAVELET = 0.3
"""The limit, as a fraction of the target. Larger wavelets cancel at the peaks alone, and add false bursts."""
CORNER = 1.6
"""The period at which the high-pass filter halves the motion, over the longest that is matched."""


def matching_periods(target: Target, dt: float, minimum_period: float = 4) -> Floats:
    """Return the periods to match, to a whole second past the ranges so that buildings can reuse results."""
    shortest = max(min(0.05, target.matching_range[0]), 4 * dt)
    longest = math.ceil(max(minimum_period, 1.1 * target.matching_range[1], 1.1 * target.scaling_range[1]))
    return periods_between(shortest, longest, SPACING)


def with_quiet_ends(pair: Pair, longest_period: float) -> Pair:
    """Return the pair, padded with zeros where its strong phase is too near an end for a long wavelet."""
    start, end = samples_reaching(arias_history(np.hypot(pair.x, pair.y), pair.dt), (0.05, 0.95))
    room = round(2 * longest_period / pair.dt)
    return pair.mapped(lambda a: np.pad(a, (max(0, room - start), max(0, room - (len(a) - end)))))


def match(acceleration: Floats, dt: float, periods: Floats, wanted: Floats) -> Floats:
    """Return a motion of the same length and phasing whose spectrum is `wanted`. Its ends are at rest."""
    return cached(
        lambda: _match(acceleration, dt, periods, wanted), "match", acceleration, dt, periods, wanted
    )


def _match(acceleration: Floats, dt: float, periods: Floats, wanted: Floats) -> Floats:
    # Adjustments spill past the ends of the record, so they are made on a padded copy.
    pad = round(12 * periods[-1] / dt)
    kept = slice(pad, pad + len(acceleration))
    length = fft.next_fast_len(kept.stop + pad, real=True)
    padded = _without_drift(np.pad(acceleration, (pad, length - kept.stop)), dt, periods[-1])

    def record() -> Floats:
        return excerpt(padded, dt, kept, periods[-1])

    for _ in range(RESHAPINGS):
        padded = _reshaped(padded, dt, periods, wanted / response_spectrum(record(), dt, periods))

    # Odd and even periods alternate, so that no dip can hide between the periods of one set.
    sets = [_Wavelets(periods[first::2], wanted[first::2], dt) for first in (0, 1)]
    trials = deque([record()], maxlen=FINALISTS)
    for wavelets in islice(cycle(sets), ADJUSTMENTS):
        peaks, times = signed_peaks(trials[-1], dt, wavelets.periods, DAMPING)
        wavelets.add_to(padded, pad + np.rint(times / dt).astype(int), peaks)
        trials.append(record())
    return min(trials, key=lambda trial: _misfit(trial, dt, periods, wanted))


def _misfit(acceleration: Floats, dt: float, periods: Floats, wanted: Floats) -> float:
    """Return the worst log ratio, judged between the adjusted periods too, and over all but the shortest."""
    judged = periods_between(max(periods[0], periods[-1] / 25), periods[-1], SPACING / 3)
    log_wanted = np.interp(np.log(judged), np.log(periods), np.log(wanted))
    return float(np.abs(np.log(response_spectrum(acceleration, dt, judged)) - log_wanted).max())


def _without_drift(padded: Floats, dt: float, longest_period: float) -> Floats:
    """Filter out the periods well beyond those matched, where reshaping would only amplify noise."""
    ratio = (CORNER * longest_period * fft.rfftfreq(len(padded), dt)) ** 8
    return np.asarray(fft.irfft(fft.rfft(padded) * ratio / (1 + ratio), len(padded)), float)


def _reshaped(padded: Floats, dt: float, periods: Floats, shortfall: Floats) -> Floats:
    # A gain that is smooth in frequency is brief in time, so the record keeps its build-up and decay.
    log_gain = ndimage.gaussian_filter1d(np.log(shortfall), 0.1 / SPACING, mode="nearest")
    gain = np.exp(np.interp(fft.rfftfreq(len(padded), dt), 1 / periods[::-1], log_gain[::-1]))
    return np.asarray(fft.irfft(fft.rfft(padded) * gain, len(padded)), float)


class _Wavelets:
    """One Gaussian-tapered cosine for each period, which leaves neither velocity nor displacement."""

    def __init__(self, periods: Floats, wanted: Floats, dt: float) -> None:
        self.periods, self.wanted = periods, wanted
        shapes = [_wavelet(period, dt) for period in periods]
        impulses = [_impulse_response(period, dt)[::-1] for period in periods]
        # Of very different lengths, so each kind is laid end to end in one array.
        self.shapes, self.impulses = np.concatenate(shapes), np.concatenate(impulses)
        self.reach = np.array([len(shape) // 2 for shape in shapes])
        self.centres = np.cumsum(2 * self.reach + 1) - self.reach - 1
        self.memory = np.array([len(impulse) for impulse in impulses])

    def add_to(self, padded: Floats, instants: Ints, peaks: Floats) -> None:
        """Add the wavelets that bring each oscillator's peak, at its instant, nearer the wanted size."""
        effect = _effects(self.shapes, self.centres, self.reach, self.impulses, self.memory, instants)
        sizes = self.wanted / np.abs(np.diag(effect))
        change = RELAXATION * (np.sign(peaks) - peaks / self.wanted)
        amplitudes = sizes * _restrained_solution(effect * sizes / self.wanted[:, None], change)
        for centre, reach, at, amplitude in zip(self.centres, self.reach, instants, amplitudes, strict=True):
            wavelet = self.shapes[centre - reach : centre + reach + 1]
            padded[at - reach : at + reach + 1] += amplitude * wavelet


def _restrained_solution(effect: Floats, change: Floats) -> Floats:
    """Solve by damped least squares, with more damping for any wavelet that comes out too large."""
    normal, right_side, restraint = effect.T @ effect, effect.T @ change, np.full(len(change), RESTRAINT)
    for _ in range(6):
        solution = np.linalg.solve(normal + np.diag(restraint), right_side)
        too_large = np.abs(solution) > MAXIMUM_WAVELET
        if not too_large.any():
            break
        restraint[too_large] *= 4
    return np.asarray(solution, float)


def _wavelet(period: float, dt: float) -> Floats:
    """Return a wavelet that is centred on the instant of its own oscillator's peak response."""
    damped = 2 * np.pi / period * math.sqrt(1 - DAMPING**2)
    width, lead = 1.178 * period**0.93, math.acos(DAMPING) / damped
    reach = math.ceil((4 * width + lead) / dt)
    time = dt * np.arange(-reach, reach + 1) + lead
    taper, wave = np.exp(-((time / width) ** 2)), np.cos(damped * time)
    # Its mean is only a few millionths, but over minutes that would add up to centimetres of drift.
    return np.asarray(taper * (wave - np.average(wave, weights=taper)))


def _impulse_response(period: float, dt: float) -> Floats:
    """Return the pseudo-acceleration that follows a unit sample, until it fades to 1 %."""
    omega = 2 * np.pi / period
    damped = omega * math.sqrt(1 - DAMPING**2)
    age = np.arange(0, math.log(100) / (DAMPING * omega), dt)
    return np.asarray(-dt * omega**2 / damped * np.exp(-DAMPING * omega * age) * np.sin(damped * age))


@compiled
def _effects(
    shapes: Floats, centres: Ints, reach: Ints, impulses: Floats, memory: Ints, instants: Ints
) -> Floats:
    """Return the response of oscillator i at its instant to wavelet j, by Duhamel's integral."""
    count, newest = len(instants), np.cumsum(memory) - 1
    effect = np.zeros((count, count))
    for i in range(count):
        for j in range(count):
            first = max(instants[j] - reach[j], instants[i] - memory[i] + 1)
            last = min(instants[j] + reach[j], instants[i])
            if last < first:
                continue
            wavelet = shapes[centres[j] + first - instants[j] :]
            impulse = impulses[newest[i] + first - instants[i] :]
            total = 0.0
            for n in range(last - first + 1):
                total += wavelet[n] * impulse[n]
            effect[i, j] = total
    return effect
