"""Artificial pairs with the long strong phase of a subduction earthquake."""

from itertools import count

import numpy as np

from isoframe.motions.matching import match, matching_periods
from isoframe.motions.pair import Pair
from isoframe.motions.target import Target
from isoframe.numerics.arrays import Floats

DT = 0.01
MAXIMUM_PERIOD = 7.0
"""The period in s up to which every simulation is matched, so that a site's motions are the same."""
CORRELATION_LIMIT = 0.1


def simulate(name: str, target: Target, duration: float, seed: int) -> Pair:
    """Return two uncorrelated components, each matched to the target spectrum."""
    periods = matching_periods(target, DT, minimum_period=MAXIMUM_PERIOD)
    wanted = target.spectrum(periods)

    def component(draw: int) -> Floats:
        noise = _coloured_noise(round(duration / DT) + 1, periods, wanted, (seed, draw))
        return match(noise * _envelope(np.linspace(0, 1, len(noise))), DT, periods, wanted)

    x = component(0)
    y = next(y for y in map(component, count(1)) if abs(np.corrcoef(x, y)[0, 1]) < CORRELATION_LIMIT)
    return Pair(name, DT, x, y)


def _coloured_noise(samples: int, periods: Floats, wanted: Floats, seed: tuple[int, int]) -> Floats:
    """Return random phases on the amplitudes that random vibration theory gives for the spectrum: Sa·√T."""
    frequencies = np.fft.rfftfreq(samples, DT)
    amplitudes = np.interp(frequencies, 1 / periods[::-1], (wanted * np.sqrt(periods))[::-1])
    # Stiff oscillators ride on the slower waves, and need little energy at their own frequencies.
    amplitudes /= 1 + (frequencies / 15) ** 4
    # Raw bits, because NumPy promises the same stream in every release for these alone.
    phases = 2 * np.pi * (np.random.PCG64(seed).random_raw(len(frequencies)) / 2**64)
    return np.fft.irfft(amplitudes * np.exp(1j * phases), samples)


def _envelope(progress: Floats) -> Floats:
    """Return a build-up, a steady strong phase and a decay (Jennings, Housner and Tsai, 1968)."""
    build_up, strong_until, final_level = 0.15, 0.55, 0.03
    decay = final_level ** ((progress - strong_until) / (1 - strong_until))
    return np.asarray(np.minimum(1, np.minimum((progress / build_up) ** 2, decay)))
