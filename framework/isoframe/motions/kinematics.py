"""Ground velocity and displacement, intensity measures, and how to cut a record without drift."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from isoframe.messages import Message, msg
from isoframe.numerics.arrays import Floats
from isoframe.units import G

LARGE_DRIFT = 1.0  # m
SLOWEST_PULSE = 2.5
"""The maximum PGD over PGV of a true pulse, in s: that of a wave with a period of 16 s."""


def integrate(acceleration: Floats, dt: float) -> tuple[Floats, Floats]:
    """Return velocity and displacement from rest, exact for acceleration that is linear between samples."""
    before, after = acceleration[:-1], acceleration[1:]
    velocity = np.append(0.0, np.cumsum(dt * (before + after) / 2))
    displacement = np.append(0.0, np.cumsum(dt * velocity[:-1] + dt**2 * (before / 3 + after / 6)))
    return velocity, displacement


def drift_warning(name: Message, components: Iterable[Floats], dt: float, remedy: str) -> Message | None:
    """Return a warning if a component's displacement drifts as under an uncorrected offset."""
    if not (distance := max(_drift(component, dt) for component in components)):
        return None
    return msg(
        "{name} drifts by {distance:.3g} m, as under an offset; `{remedy}` would correct it",
        name=name,
        distance=distance,
        remedy=remedy,
    )


def _drift(acceleration: Floats, dt: float) -> float:
    """Return the peak displacement if it is a drift, or else zero."""
    velocity, displacement = integrate(acceleration, dt)
    pgv, pgd = np.abs(velocity).max(), np.abs(displacement).max()
    keeps_moving = abs(velocity[3 * len(velocity) // 4 :].mean()) > pgv / 2
    # A true pulse comes back, and within seconds.
    is_far = pgd > LARGE_DRIFT and (abs(displacement[-1]) > LARGE_DRIFT or pgd / pgv > SLOWEST_PULSE)
    return float(pgd) if keeps_moving or is_far else 0.0


def excerpt(acceleration: Floats, dt: float, kept: slice, blend: float) -> Floats:
    """Return the `kept` samples, adjusted over `blend` s at each end so that they start and end at rest.

    In between, acceleration, velocity and displacement are all those of the whole record.
    A plain cut would lose the velocity at its start, and the displacement would drift for ever.
    """
    part = acceleration[kept].copy()
    span = max(4, min(round(blend / dt), len(part) // 2))
    whole = _final_state(acceleration[: kept.start + span], dt)
    part[:span] += _correction(whole - _final_state(part[:span], dt), span, dt)
    part[-span:] += _correction(-_final_state(part, dt), span, dt)
    return part


def _final_state(acceleration: Floats, dt: float) -> Floats:
    return np.array([history[-1] for history in integrate(acceleration, dt)])


def _correction(change: Floats, samples: int, dt: float) -> Floats:
    """Return a smooth acceleration that adds this `change` of velocity and displacement."""
    shapes = np.sin(np.outer([1, 2], np.linspace(0, np.pi, samples)))
    effects = np.column_stack([_final_state(shape, dt) for shape in shapes])
    return np.asarray(np.linalg.solve(effects, change) @ shapes)


@dataclass(frozen=True)
class Intensity:
    pga_m_s2: float
    pgv_m_s: float
    pgd_m: float
    arias_m_s: float
    significant_duration_s: float
    """The time from 5 % to 95 % of the Arias intensity."""


def intensity(acceleration: Floats, dt: float) -> Intensity:
    """Return the peaks, the Arias intensity and the significant duration of an acceleration in m/s²."""
    velocity, displacement = integrate(acceleration, dt)
    arias = arias_history(acceleration, dt)
    start, end = samples_reaching(arias, (0.05, 0.95))
    pga, pgv, pgd = (float(np.abs(history).max()) for history in (acceleration, velocity, displacement))
    return Intensity(pga, pgv, pgd, float(arias[-1]), dt * (end - start))


def arias_history(acceleration: Floats, dt: float) -> Floats:
    """Return the running value of π/(2g)·∫a² dt, in m/s."""
    return np.pi / (2 * G) * integrate(acceleration**2, dt)[0]


def samples_reaching(arias: Floats, fractions: tuple[float, float]) -> tuple[int, int]:
    """Return the first samples at which an Arias history reaches two fractions of its total."""
    start, end = np.searchsorted(arias, np.multiply(fractions, arias[-1]))
    return int(start), int(end)
