"""Period and damping from a free vibration, by the logarithmic decrement."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.signal import find_peaks

from isoframe.errors import AnalysisError
from isoframe.messages import msg
from isoframe.numerics.arrays import Floats

MINIMUM_AMPLITUDE = 0.02
"""The fraction of the largest amplitude under which a peak is noise, or comes from higher modes."""


@dataclass(frozen=True)
class Decay:
    period: float
    """The damped period, in s."""
    damping: float
    """The fraction of critical damping. Where it depends on amplitude, the mean over the cycles."""
    cycles: float


def identify_decay(response: Floats, dt: float, cycles: float = math.inf) -> Decay:
    """Measure up to `cycles` from the largest amplitude, peak to peak so that an offset cancels."""
    times, levels = _extrema(response)
    amplitudes = np.abs(np.diff(levels))
    first = int(amplitudes.argmax()) if len(amplitudes) else 0
    count = int(min(len(amplitudes) - first, 2 * cycles))
    if count < 2:
        raise AnalysisError(
            msg("the response does not oscillate for a whole cycle, so its damping cannot be identified")
        )
    half_cycles = np.arange(count + 1)
    decrement = -2 * np.polyfit(half_cycles[:-1], np.log(amplitudes[first : first + count]), 1)[0]
    period = 2 * dt * np.polyfit(half_cycles, times[first : first + count + 1], 1)[0]
    return Decay(float(period), float(decrement / math.hypot(2 * math.pi, decrement)), count / 2)


def _extrema(response: Floats) -> tuple[Floats, Floats]:
    """Return the times and values of the maxima and minima, placed between samples by a parabola."""
    prominence = MINIMUM_AMPLITUDE * float(np.ptp(response))
    at = np.sort(np.concatenate([find_peaks(sign * response, prominence=prominence)[0] for sign in (1, -1)]))
    slope = (response[at + 1] - response[at - 1]) / 2
    curvature = response[at + 1] - 2 * response[at] + response[at - 1]
    shift = np.divide(-slope, curvature, out=np.zeros(len(at)), where=curvature != 0)
    return at + shift, response[at] + slope * shift / 2
