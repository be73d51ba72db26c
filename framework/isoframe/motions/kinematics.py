"""Ground velocity and displacement, and how to cut a record without making them drift."""

from collections.abc import Iterable

import numpy as np

from isoframe.numerics.arrays import Floats

LARGE_DRIFT = 1.0
"""In m."""
SLOWEST_PULSE = 2.5
"""PGD over PGV, in s: that of a wave with a period of 16 s."""


def integrate(acceleration: Floats, dt: float) -> tuple[Floats, Floats]:
    """Velocity and displacement from rest, exact for acceleration that is linear between samples."""
    before, after = acceleration[:-1], acceleration[1:]
    velocity = np.append(0.0, np.cumsum(dt * (before + after) / 2))
    displacement = np.append(0.0, np.cumsum(dt * velocity[:-1] + dt**2 * (before / 3 + after / 6)))
    return velocity, displacement


def drift_warning(name: str, components: Iterable[Floats], dt: float, remedy: str) -> str | None:
    """If a component moves as under an uncorrected offset."""
    if not (distance := max(_drift(component, dt) for component in components)):
        return None
    return f"{name} drifts by {distance:.3g} m, as under an offset; `{remedy}` would mend it"


def _drift(acceleration: Floats, dt: float) -> float:
    """The peak displacement if it is a drift, or else zero."""
    velocity, displacement = integrate(acceleration, dt)
    pgv, pgd = np.abs(velocity).max(), np.abs(displacement).max()
    keeps_moving = abs(velocity[3 * len(velocity) // 4 :].mean()) > pgv / 2
    # A true pulse comes back, and within seconds.
    is_far = pgd > LARGE_DRIFT and (abs(displacement[-1]) > LARGE_DRIFT or pgd / pgv > SLOWEST_PULSE)
    return float(pgd) if keeps_moving or is_far else 0.0


def excerpt(acceleration: Floats, dt: float, kept: slice, blend: float) -> Floats:
    """The `kept` samples, eased over `blend` seconds at each end so that they start and end at rest.

    In between, acceleration, velocity and displacement are all those of the whole record.
    A plain cut would lose the velocity at its start, and the displacement would drift for ever.
    """
    part = acceleration[kept].copy()
    span = max(4, min(round(blend / dt), len(part) // 2))
    whole = _final_state(acceleration[: kept.start + span], dt)
    part[:span] += _nudge(whole - _final_state(part[:span], dt), span, dt)
    part[-span:] += _nudge(-_final_state(part, dt), span, dt)
    return part


def _final_state(acceleration: Floats, dt: float) -> Floats:
    return np.array([history[-1] for history in integrate(acceleration, dt)])


def _nudge(change: Floats, samples: int, dt: float) -> Floats:
    """A smooth acceleration that adds this `change` of velocity and displacement."""
    shapes = np.sin(np.outer([1, 2], np.linspace(0, np.pi, samples)))
    effects = np.column_stack([_final_state(shape, dt) for shape in shapes])
    return np.asarray(np.linalg.solve(effects, change) @ shapes)
