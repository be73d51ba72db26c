"""The lab's ground motions. None is a recording, so none needs a download."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from isoframe.lab.building import code_spectrum
from isoframe.motions.idealised import harmonic, pulse
from isoframe.motions.pair import Pair
from isoframe.motions.simulation import simulate
from isoframe.motions.spectra import response_spectrum
from isoframe.motions.target import Target
from isoframe.numerics.arrays import Floats
from isoframe.units import G

PERIODS = np.geomspace(0.05, 6.0, 150)
SIMULATED_DURATION = 40.0


def _simulated(seed: int) -> Pair:
    span = PERIODS[0], 5.0
    return simulate(f"simulated {seed}", Target(code_spectrum, span, span), SIMULATED_DURATION, seed)


EARTHQUAKES: dict[str, Callable[[], Pair]] = {
    "simulated_1": partial(_simulated, 1),
    "simulated_2": partial(_simulated, 2),
    "pulse": partial(pulse, 2.0, 0.35 * G, "ricker"),
    "quick_harmonic": partial(harmonic, 0.4, 0.2 * G, cycles=25, ramp_cycles=3),
    "slow_harmonic": partial(harmonic, 2.0, 0.15 * G, cycles=10, ramp_cycles=2),
}


@cache
def motion(earthquake: str) -> Pair:
    """Return a motion along x alone, so that the elevation and the loop show all that happens."""
    pair = EARTHQUAKES[earthquake]()
    return replace(pair, y=np.zeros_like(pair.x))


@cache
def spectrum(earthquake: str) -> Floats:
    """Return the pseudo-acceleration at PERIODS and 5 % damping, in m/s²."""
    pair = motion(earthquake)
    return response_spectrum(pair.x, pair.dt, PERIODS)
