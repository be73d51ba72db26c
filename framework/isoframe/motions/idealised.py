"""Harmonic motions and pulses along x. `Pair.rotated` turns them to any direction."""

import math
from collections.abc import Callable

import numpy as np

from isoframe.errors import InputError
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
"""Length in periods, and shape. One sine cycle moves the ground for good; a Ricker wavelet brings it back."""


def harmonic(period: float, amplitude: float, cycles: float = 20, ramp_cycles: float = 0) -> Pair:
    """A sine of `amplitude` m/s². A ramp at its start spares the structure most of the transient."""
    if not 0 <= ramp_cycles <= cycles:
        raise InputError(f"found a ramp of {ramp_cycles:g} cycles; expected 0 to {cycles:g}")

    def shape(elapsed: Floats) -> Floats:
        growth = np.sin(np.pi / 2 * np.minimum(elapsed / ramp_cycles, 1)) ** 2 if ramp_cycles else 1
        return np.asarray(growth * np.sin(2 * np.pi * elapsed))

    return _sampled(f"harmonic {period:g} s", period, amplitude, cycles, shape)


def pulse(period: float, amplitude: float, shape: str = "sine") -> Pair:
    """One pulse of acceleration that peaks at `amplitude` m/s²."""
    if shape not in PULSES:
        raise InputError(f"found the pulse '{shape}'; expected one of: {', '.join(PULSES)}")
    return _sampled(f"{shape} pulse {period:g} s", period, amplitude, *PULSES[shape])


def _sampled(
    name: str, period: float, amplitude: float, cycles: float, shape: Callable[[Floats], Floats]
) -> Pair:
    if not (0 < period < math.inf and 0 < cycles < math.inf and math.isfinite(amplitude)):
        raise InputError(
            f"{name}: the period and the number of cycles must be positive, and the amplitude finite"
        )
    # A multiple of four puts a sample on every crest.
    per_cycle = 4 * math.ceil(max(SAMPLES_PER_CYCLE, period / MAXIMUM_STEP) / 4)
    x = amplitude * shape(np.arange(math.ceil(cycles * per_cycle) + 1) / per_cycle)
    return Pair(name, period / per_cycle, x, np.zeros_like(x))
