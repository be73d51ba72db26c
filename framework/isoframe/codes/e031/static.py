"""The formulas of the static procedure (articles 20 to 22). Units are kN, m and s."""

import math

import numpy as np

from isoframe.numerics.arrays import Floats
from isoframe.units import G

MINIMUM_TORSION_FACTOR = 1.15
HIGH_BASE_LEVEL = 0.9
"""With more than this between the bearings and the base diaphragm, Ps is the whole weight."""


def t_m(weight: float, k_m: float) -> float:
    """Effective period TM = 2π·√(P/(kM·g)) (article 20)."""
    return 2 * math.pi * math.sqrt(weight / (k_m * G))


def beta_m(energy_per_cycle: float, k_m: float, d_m: float) -> float:
    """Effective damping βM = ΣEM/(2π·kM·DM²) (article 13.5)."""
    return energy_per_cycle / (2 * math.pi * k_m * d_m**2)


def p_t(from_centre_of_mass: Floats, b: float, d: float) -> float:
    """Ratio PT of the translational to the torsional period, taken as at least 1 (article 20)."""
    gyration = math.sqrt(np.sum(from_centre_of_mass**2) / len(from_centre_of_mass))
    return max(gyration / math.sqrt((b**2 + d**2) / 12), 1.0)


def torsion_factor(y: float, e: float, b: float, d: float, p_t: float) -> float:
    """DTM/DM = 1 + (y/PT²)·12e/(b² + d²), before its minimum of 1.15 (article 20)."""
    return 1 + y / p_t**2 * 12 * e / (b**2 + d**2)


def v_st(v_b: float, p_s: float, p: float, beta_m: float, *, abrupt: bool = False) -> float:
    """Unreduced shear over the base level, Vst = Vb·(Ps/P)^(1 − 2.5βM) (article 21)."""
    return float(v_b * (p_s / p) ** (1 - (3.5 if abrupt else 2.5) * beta_m))


def r_a(r_0: float) -> float:
    """Reduction factor of the superstructure, 3·R0/8 within 1 to 2 (article 21)."""
    return min(max(3 * r_0 / 8, 1.0), 2.0)


def activation_force(upper_yield: float, nominal_yield: float) -> float:
    """The force that fully activates the isolation system (article 21.3c)."""
    return max(upper_yield, 1.5 * nominal_yield)


def vertical_distribution(weights: Floats, heights: Floats, beta_m: float, t_f: float) -> Floats:
    """Each floor's share of Vs: Pi·hi^k/ΣPj·hj^k, with k = 14·βM·Tf (article 22)."""
    shares = weights * (heights / heights.max()) ** (14 * beta_m * t_f)
    return np.asarray(shares / shares.sum())
