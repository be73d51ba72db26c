"""Linear oscillators under ground acceleration that is linear between samples, solved exactly.

The recurrence is that of Nigam and Jennings (1969). Its state is the pseudo-acceleration ω²u and
its rate ωu̇, so that the coefficients depend on ω·dt and the damping alone.
"""

import numpy as np

from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled


def recurrence(periods: Floats, damping: float, dt: float) -> Floats:
    """Coefficients [new state, (state, rate, ground before, ground after), period] of one step."""
    # State and rate are the two projections of one complex mode, q' = root·q - ground, in time ω·t.
    damped = np.sqrt(1 - damping**2)
    root = complex(-damping, damped)
    exponent = root * 2 * np.pi * dt / periods
    growth = np.expm1(exponent)
    ramp = (growth / exponent - 1) / root
    mode = np.array([-root.conjugate() * (1 + growth), 1 + growth, ramp - growth / root, -ramp]) / damped
    return np.ascontiguousarray([mode.imag, (root * mode).imag])


@compiled
def peaks(step: Floats, ground: Floats) -> tuple[Floats, Ints]:
    """Each oscillator's largest pseudo-acceleration, with its sign, and the sample at which it occurs."""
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
def history(step: Floats, ground: Floats) -> Floats:
    """The pseudo-acceleration at every sample, of the one oscillator whose coefficients are `step`."""
    state = np.zeros(len(ground))
    rate = 0.0
    for n in range(1, len(ground)):
        u, before, after = state[n - 1], ground[n - 1], ground[n]
        state[n] = step[0, 0] * u + step[0, 1] * rate + step[0, 2] * before + step[0, 3] * after
        rate = step[1, 0] * u + step[1, 1] * rate + step[1, 2] * before + step[1, 3] * after
    return state
