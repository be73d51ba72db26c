"""The tables and formulas of NCh2745. Units are kN, m and s."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from isoframe.numerics.arrays import Floats
from isoframe.units import G

ZONE_FACTOR = {1: 0.75, 2: 1.0, 3: 1.25}
SOIL_TYPE = {"A": "I", "B": "II", "C": "III", "D": "III", "E": "IV", "F": "IV"}
"""By the class of DS61."""


class Shape(NamedTuple):
    """The corner periods, the three plateaus and the peak ground acceleration in g, for Z = 1."""

    t_a: float
    t_b: float
    t_c: float
    t_d: float
    alpha_a: float
    alpha_v: float
    alpha_d: float
    pga: float


SHAPES = {
    "I": Shape(0.03, 0.11, 0.29, 2.51, 10.85, 0.50, 0.20, 0.40),
    "II": Shape(0.03, 0.20, 0.54, 2.00, 11.00, 0.94, 0.30, 0.41),
    "III": Shape(0.03, 0.375, 0.68, 1.58, 12.12, 1.31, 0.33, 0.45),
}


def sa(shape: Shape, period: ArrayLike) -> Floats:
    """The design earthquake for Z = 1, in m/s²."""
    t = np.asarray(period, dtype=float)
    omega = 2 * np.pi / np.maximum(t, shape.t_c)
    short = np.interp(t, (shape.t_a, shape.t_b), (shape.pga * G, shape.alpha_a))
    long = np.where(t <= shape.t_d, omega * shape.alpha_v, omega**2 * shape.alpha_d)
    return np.asarray(np.where(t <= shape.t_c, short, long))


def b(beta: ArrayLike, at_two_percent: float) -> Floats:
    """Damping factor 1/B0 (equation C.19), level beyond 50 %, and linear from 5 % down to 2 %."""
    ratio = np.clip(np.asarray(beta, dtype=float), 0.02, 0.5)
    high = np.maximum((1 + 14.68 * ratio**0.865) / (2 * (1 + ratio)), 1.0)
    return np.asarray(np.where(ratio > 0.05, high, np.interp(ratio, (0.02, 0.05), (at_two_percent, 1.0))))


def rollout(diameter: float, height: float, k_eff: float, load: float) -> float:
    """The displacement at which a bearing that is not bolted rolls out: φ/(1 + keff·H/P)."""
    return diameter / (1 + k_eff * height / load) if load > 0 else 0.0
