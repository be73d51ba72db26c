"""Harmonic motions and pulses along x. `Pair.rotated` gives them any direction."""

import math
from collections.abc import Callable

import numpy as np

from isoframe.errors import InputError, require_one_of
from isoframe.messages import msg
from isoframe.motions.pair import Pair
from isoframe.numerics.arrays import Floats

SAMPLES_PER_CYCLE = 100
"""Straight lines between so many samples lose 0.03 % of a sine's amplitude."""
MAXIMUM_STEP = 0.01

PULSES: dict[str, tuple[float, Callable[[Floats], Floats]]] = {
    "sine": (1, lambda cycles: np.sin(2 * np.pi * cycles)),
    "ricker": (
        4,
        lambda cycles: (1 - 2 * (np.pi * (cycles - 2)) ** 2) * np.exp(-((np.pi * (cycles - 2)) ** 2)),
    ),
}
"""Each pulse's length in periods, and its shape. Only the sine leaves a permanent ground displacement."""


def harmonic(period: float, amplitude: float, cycles: float = 20, ramp_cycles: float = 0) -> Pair:
    """Return a sine of `period` s and `amplitude` m/s². An initial ramp reduces the transient response."""
    if not 0 <= ramp_cycles <= cycles:
        problem = msg(
            "found a ramp of {ramp_cycles:g} cycles; expected 0 to {cycles:g}",
            ramp_cycles=ramp_cycles,
            cycles=cycles,
        )
        raise InputError(problem)

    def shape(elapsed: Floats) -> Floats:
        growth = np.sin(np.pi / 2 * np.minimum(elapsed / ramp_cycles, 1)) ** 2 if ramp_cycles else 1
        return np.asarray(growth * np.sin(2 * np.pi * elapsed))

    return _sampled(f"harmonic {period:g} s", period, amplitude, cycles, shape)


def pulse(period: float, amplitude: float, shape: str = "sine") -> Pair:
    """Return one pulse of acceleration that peaks at `amplitude` m/s²."""
    require_one_of(shape, PULSES)
    return _sampled(f"{shape} pulse {period:g} s", period, amplitude, *PULSES[shape])


def _sampled(
    name: str, period: float, amplitude: float, cycles: float, shape: Callable[[Floats], Floats]
) -> Pair:
    if not (0 < period < math.inf and 0 < cycles < math.inf and math.isfinite(amplitude)):
        problem = msg("the period and the number of cycles must be positive, and the amplitude finite")
        raise InputError(problem)
    # A multiple of four puts a sample on every crest.
    per_cycle = 4 * math.ceil(max(SAMPLES_PER_CYCLE, period / MAXIMUM_STEP) / 4)
    x = amplitude * shape(np.arange(math.ceil(cycles * per_cycle) + 1) / per_cycle)
    return Pair(name, period / per_cycle, x, np.zeros_like(x))
