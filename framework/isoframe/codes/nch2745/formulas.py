"""The tables and formulas of NCh2745. Units are kN, m and s."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from isoframe.numerics.arrays import Floats
from isoframe.units import G

ZONE_FACTOR = {1: 0.75, 2: 1.0, 3: 1.25}
SOIL_TYPE = {"A": "I", "B": "II", "C": "III", "D": "III", "E": "IV", "F": "IV"}
"""The soil type of NCh2745, by the soil class of DS61."""


class SpectrumShape(NamedTuple):
    """The spectrum of the design earthquake for Z = 1.

    It has four corner periods in s; plateaus of acceleration in m/s², velocity in m/s and displacement
    in m; and a peak ground acceleration in g.
    """

    t_a: float
    t_b: float
    t_c: float
    t_d: float
    alpha_a: float
    alpha_v: float
    alpha_d: float
    pga: float


SHAPES = {
    "I": SpectrumShape(0.03, 0.11, 0.29, 2.51, 10.85, 0.50, 0.20, 0.40),
    "II": SpectrumShape(0.03, 0.20, 0.54, 2.00, 11.00, 0.94, 0.30, 0.41),
    "III": SpectrumShape(0.03, 0.375, 0.68, 1.58, 12.12, 1.31, 0.33, 0.45),
}


def sa(shape: SpectrumShape, period: ArrayLike) -> Floats:
    """Return the design earthquake's pseudo-acceleration for Z = 1, in m/s², at a `period` in s.

    Clause 8.4. It rises linearly from Ta to Tb, and is αA up to Tc, ω·αV up to Td, and ω²·αD beyond.
    """
    t = np.asarray(period, dtype=float)
    omega = 2 * np.pi / np.maximum(t, shape.t_c)
    short = np.interp(t, (shape.t_a, shape.t_b), (shape.pga * G, shape.alpha_a))
    long = np.where(t <= shape.t_d, omega * shape.alpha_v, omega**2 * shape.alpha_d)
    return np.asarray(np.where(t <= shape.t_c, short, long))


def b(beta: ArrayLike, at_two_percent: float) -> Floats:
    """Return the damping factor, 1/B0 = (1 + 14.68·β^0.865)/(2·(1 + β)) (equation C.19).

    `beta` is a fraction of critical. The factor is constant beyond 50 %, and falls linearly from 1 at 5 %
    to `at_two_percent`.
    """
    ratio = np.clip(np.asarray(beta, dtype=float), 0.02, 0.5)
    high = np.maximum((1 + 14.68 * ratio**0.865) / (2 * (1 + ratio)), 1.0)
    return np.asarray(np.where(ratio > 0.05, high, np.interp(ratio, (0.02, 0.05), (at_two_percent, 1.0))))


def rollout(diameter: float, height: float, k_eff: float, load: float) -> float:
    """Return the displacement at which an unbolted isolator rolls out, φ/(1 + keff·H/P), in m.

    Clause 10.2.6.

    Args:
        diameter, height: Diameter φ and overall height H, in m.
        k_eff: Effective stiffness, in kN/m.
        load: Axial compression P, in kN.
    """
    return diameter / (1 + k_eff * height / load) if load > 0 else 0.0
