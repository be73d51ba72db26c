"""Measures of how strong and how long a motion is."""

from dataclasses import dataclass

import numpy as np

from isoframe.motions.kinematics import integrate
from isoframe.numerics.arrays import Floats
from isoframe.units import G


@dataclass(frozen=True)
class Intensity:
    pga_m_s2: float
    pgv_m_s: float
    pgd_m: float
    arias_m_s: float
    significant_duration_s: float
    """From 5 % to 95 % of the Arias intensity."""


def intensity(acceleration: Floats, dt: float) -> Intensity:
    velocity, displacement = integrate(acceleration, dt)
    arias = arias_history(acceleration, dt)
    start, end = samples_reaching(arias, (0.05, 0.95))
    pga, pgv, pgd = (float(np.abs(history).max()) for history in (acceleration, velocity, displacement))
    return Intensity(pga, pgv, pgd, float(arias[-1]), dt * (end - start))


def arias_history(acceleration: Floats, dt: float) -> Floats:
    """The running value of π/(2g)·∫a² dt, in m/s."""
    return np.pi / (2 * G) * integrate(acceleration**2, dt)[0]


def samples_reaching(arias: Floats, fractions: tuple[float, float]) -> tuple[int, int]:
    """The first samples at which an Arias history reaches two fractions of its total."""
    start, end = np.searchsorted(arias, np.multiply(fractions, arias[-1]))
    return int(start), int(end)
