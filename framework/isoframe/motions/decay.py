"""Period and damping from a free vibration, by the logarithmic decrement."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.signal import find_peaks

from isoframe.errors import AnalysisError
from isoframe.numerics.arrays import Floats

SMALLEST_SWING = 0.02
"""As a fraction of the largest. Smaller swings are noise, or the ripple of higher modes."""


@dataclass(frozen=True)
class Decay:
    period: float
    """Damped, in s."""
    damping: float
    """As a fraction of critical. Where it depends on amplitude, the mean over the swings."""
    cycles: float


def identify_decay(response: Floats, dt: float, cycles: float = math.inf) -> Decay:
    """Over at most `cycles` from the largest swing. Swings run crest to trough, so offsets cancel."""
    times, levels = _turning_points(response)
    swings = np.abs(np.diff(levels))
    first = int(swings.argmax()) if len(swings) else 0
    count = int(min(len(swings) - first, 2 * cycles))
    if count < 2:
        raise AnalysisError(
            "the response does not swing for a whole cycle, so its damping cannot be identified"
        )
    half_cycles = np.arange(count + 1)
    decrement = -2 * np.polyfit(half_cycles[:-1], np.log(swings[first : first + count]), 1)[0]
    period = 2 * dt * np.polyfit(half_cycles, times[first : first + count + 1], 1)[0]
    return Decay(float(period), float(decrement / math.hypot(2 * math.pi, decrement)), count / 2)


def _turning_points(response: Floats) -> tuple[Floats, Floats]:
    """Crests and troughs in turn, each placed between its samples by a parabola."""
    prominence = SMALLEST_SWING * float(np.ptp(response))
    at = np.sort(np.concatenate([find_peaks(sign * response, prominence=prominence)[0] for sign in (1, -1)]))
    slope = (response[at + 1] - response[at - 1]) / 2
    curvature = response[at + 1] - 2 * response[at] + response[at - 1]
    shift = np.divide(-slope, curvature, out=np.zeros(len(at)), where=curvature != 0)
    return at + shift, response[at] + slope * shift / 2
