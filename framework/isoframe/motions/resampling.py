"""A change of time step, by any ratio."""

import math

import numpy as np

from isoframe.numerics.arrays import Floats

PASSBAND = 0.8
"""The fraction of the new Nyquist frequency that a coarser step keeps whole."""
STOPBAND_DECIBELS = 80


def resample(values: Floats, dt: float, new_dt: float) -> Floats:
    """Return samples at `new_dt`, from the first one to the last that falls inside the record."""
    if not new_dt > 0:
        raise ValueError(f"the time step must be positive, not {new_dt}")
    if math.isclose(new_dt, dt, rel_tol=1e-9):
        return values
    ratio = new_dt / dt
    positions = ratio * np.arange(math.floor((len(values) - 1) / ratio + 1e-6) + 1)
    if ratio < 1:
        return np.asarray(np.interp(positions, np.arange(len(values)), values))
    return _decimate(values, ratio, positions)


def _decimate(values: Floats, ratio: float, positions: Floats) -> Floats:
    from scipy import ndimage, signal

    length, beta = signal.kaiserord(STOPBAND_DECIBELS, (1 - PASSBAND) / ratio)
    taps = signal.firwin(length | 1, (1 + PASSBAND) / 2 / ratio, window=("kaiser", beta))
    smooth = signal.fftconvolve(values, taps, mode="same")
    # A spline is accurate only well below the Nyquist frequency, so the samples are first made denser.
    dense = signal.resample_poly(smooth, 2, 1, window=("kaiser", beta))
    return np.asarray(ndimage.map_coordinates(dense, [2 * positions], order=5, mode="nearest"), float)
