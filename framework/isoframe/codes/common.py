"""The equations and limits that several codes share. A code chooses them by name.

Articles are those of E.031, which adapted its equations from chapter 17 of ASCE 7-16.
"""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from isoframe.codes.code import IsolationCode
from isoframe.numerics.arrays import Floats
from isoframe.units import G

ACCIDENTAL_ECCENTRICITY = 0.05
"""The shift of the centre of mass, as a fraction of the plan dimension normal to the load."""
ORTHOGONAL_FRACTION = 0.3
"""The fraction of the earthquake along one axis that acts with the whole earthquake along the other."""
VERTICAL_FRACTION = 2 / 3
"""The ratio of the vertical spectrum to the horizontal one."""
MAXIMUM_DAMPING = 0.30
"""The maximum effective damping in a linear procedure, as a fraction of critical."""
MINIMUM_TORSION_FACTOR = 1.15
"""The minimum ratio DTM/DM."""
HIGH_BASE_LEVEL = 0.9
"""The distance from the isolators to the base slab, in m, above which Ps is the whole weight (21.2(c))."""
CAVITATION_OVER_G = 3.0
"""The tensile stress at which rubber cavitates, over its shear modulus. It is from practice, not a code."""

ANALYSIS = {
    "least_torsion_factor": MINIMUM_TORSION_FACTOR,
    "greatest_modal_damping": MAXIMUM_DAMPING,
    "minimum_pairs": 7,
    "scaling_start": 0.75,
    "scaling_end": 1.25,
    "matching_start": 0.2,
    "matched_floor": 0.9,
}
"""The values that the analyses and the scaling of records need (articles 15, 20 and 25)."""
PROCEDURES = {
    "longest_period": 5.0,
    "most_storeys": 4,
    "greatest_height": 20.0,
    "greatest_damping": MAXIMUM_DAMPING,
    "period_separation": 3.0,
    "stiffness_ratio": 1 / 3,
}
"""The conditions for the use of the linear procedures, in m and s (article 17)."""
MINIMUMS = {"isolation_shear_floor": 0.9, "displacement_floor": 0.8}
"""The fractions of Vb and of DTM that a dynamic analysis must reach (article 26.1)."""

_IRREGULARITIES = frozenset(
    {
        "soft_storey",
        "weak_storey",
        "extreme_soft_storey",
        "extreme_weak_storey",
        "extreme_discontinuity",
        "extreme_torsion",
    }
)


def t_m(weight: float, k_m: float) -> float:
    """Return the effective period, TM = 2π·√(P/(kM·g)), in s (E.031, article 20).

    Args:
        weight: Seismic weight above the isolation plane, P, in kN.
        k_m: Effective stiffness of the isolation system at DM, in kN/m.
    """
    return 2 * math.pi * math.sqrt(weight / (k_m * G))


def beta_m(energy_per_cycle: float, k_m: float, d_m: float) -> float:
    """Return the effective damping, βM = ΣEM/(2π·kM·DM²), as a fraction of critical (E.031, article 13.5).

    Args:
        energy_per_cycle: Energy that the isolation system dissipates in one cycle at DM, ΣEM, in kN·m.
        k_m: Effective stiffness at DM, in kN/m.
        d_m: Amplitude of the cycle, in m.
    """
    return energy_per_cycle / (2 * math.pi * k_m * d_m**2)


def b_m(beta: ArrayLike) -> Floats:
    """Return the damping factor BM for an effective damping `beta`, as a fraction of critical.

    E.031, article 20. It is interpolated linearly in the code's table, and constant beyond its ends.
    """
    ratios, factors = (0.02, 0.05, 0.10, 0.20, 0.30, 0.40), (0.8, 1.0, 1.2, 1.5, 1.7, 1.9)
    return np.asarray(np.interp(np.asarray(beta, dtype=float), ratios, factors))


def d_m(sa_m: Floats, t_m: float, b_m: Floats) -> float:
    """Return the displacement of the centre of rigidity, DM = SaM·TM²/(4π²·BM), in m (E.031, article 20).

    Args:
        sa_m: Pseudo-acceleration at TM and 5 % damping, in m/s².
        t_m: Effective period, in s.
        b_m: Damping factor.
    """
    return float(sa_m * (t_m / (2 * np.pi)) ** 2 / b_m)


def p_t(from_centre_of_mass: Floats, b: float, d: float) -> float:
    """Return the ratio of the translational to the torsional period, PT = √(Σ(x² + y²)/N)/ra ≥ 1.

    E.031, article 20.3, equation 9, with ra = √((b² + d²)/12).

    Args:
        from_centre_of_mass: Coordinates of the N isolators, [isolator, (x, y)], in m.
        b, d: Plan dimensions, in m.
    """
    gyration = math.sqrt(np.sum(from_centre_of_mass**2) / len(from_centre_of_mass))
    return max(gyration / math.sqrt((b**2 + d**2) / 12), 1.0)


def torsion_factor(y: float, e: float, b: float, d: float, p_t: float) -> float:
    """Return DTM/DM = 1 + (y/PT²)·12e/(b² + d²), before its minimum (E.031, article 20.3, equation 8).

    Args:
        y: Distance from the centre of rigidity to the isolator, normal to the load, in m.
        e: Actual plus accidental eccentricity, in m.
        b, d: Plan dimensions, in m.
        p_t: Ratio of the translational to the torsional period.
    """
    return 1 + y / p_t**2 * 12 * e / (b**2 + d**2)


def v_st(v_b: float, p_s: float, p: float, beta_m: float, *, abrupt: bool = False) -> float:
    """Return the unreduced shear above the base level, Vst = Vb·(Ps/P)^(1 − 2.5·βM), in kN.

    E.031, article 21.2(b), equation 12.

    Args:
        v_b: Shear at the isolation plane, in kN.
        p_s: Seismic weight without the base level, in kN.
        p: Seismic weight above the isolation plane, in kN.
        beta_m: Effective damping at DM, as a fraction of critical.
        abrupt: The isolators yield or slip abruptly, so 3.5 replaces 2.5 (article 21.2(d)).
    """
    exponent = 1 - (3.5 if abrupt else 2.5) * beta_m
    return float(v_b * (p_s / p) ** exponent)


def r_a(r_0: float) -> float:
    """Return the reduction factor of the superstructure, Ra = 3·R0/8 within 1 to 2 (E.031, article 21).

    `r_0` is the basic reduction factor of the same lateral system on a fixed base.
    """
    return min(max(3 * r_0 / 8, 1.0), 2.0)


def activation_force(upper_yield: float, nominal_yield: float) -> float:
    """Return the force that fully activates the isolation system, max(Fy,upper, 1.5·Fy,nominal), in kN.

    E.031, article 21.3(c). The arguments are the system's yield force at those two bounds, in kN.
    """
    return max(upper_yield, 1.5 * nominal_yield)


def vertical_distribution(weights: Floats, heights: Floats, beta_m: float, t_f: float) -> Floats:
    """Return each floor's fraction of Vs, Pi·hi^k/ΣPj·hj^k, with k = 14·βM·Tf (E.031, article 22).

    Args:
        weights: Seismic weights of the floors above the base level, in kN.
        heights: Their heights above the base level, in m.
        beta_m: Effective damping at DM, as a fraction of critical.
        t_f: Fixed-base period, in s.
    """
    terms = weights * (heights / heights.max()) ** (14 * beta_m * t_f)
    return np.asarray(terms / terms.sum())


def minimum_displacement(d_tm: float, t_m: float, t_f: float, fraction: float) -> float:
    """Return the minimum total displacement of a dynamic analysis, f·DTM/√(1 + (Tf/TM)²), in m.

    E.031, article 26.

    Args:
        d_tm: Total displacement of the static procedure, in m.
        t_m, t_f: Effective and fixed-base periods, in s.
        fraction: The code's fraction f.
    """
    return fraction * d_tm / math.hypot(1, t_f / t_m)


@dataclass(frozen=True)
class CommonEquations(IsolationCode):
    """The base of a code that chooses the whole static procedure of E.031 and ASCE 7-16."""

    SHEAR_LEVEL: ClassVar[int] = 1
    HAS_MINIMUM_STOREY_SHEARS: ClassVar[bool] = True

    @property
    def direction_rule(self) -> str:
        return "100_30"

    def displacement(self, period: float, beta: float) -> float:
        return d_m(self.acceleration(period), period, self.damping_factor(beta))

    def p_t(self, from_centre_of_mass: Floats, b: float, d: float) -> float:
        return p_t(from_centre_of_mass, b, d)

    def v_st(self, v_b: float, p_s: float, p: float, beta: float, *, abrupt: bool) -> float:
        return v_st(v_b, p_s, p, beta, abrupt=abrupt)

    def vertical_distribution(self, weights: Floats, heights: Floats, beta: float, t_f: float) -> Floats:
        return vertical_distribution(weights, heights, beta, t_f)

    def activation_shear(self, upper: float, nominal: float, v_st: Callable[[float], float]) -> float:
        return v_st(activation_force(upper, nominal))

    def counted_irregularities(self, irregularities: Collection[str]) -> list[str]:
        """Return the irregularities that count in an isolated building (article 8.1)."""
        return sorted(_IRREGULARITIES.intersection(irregularities))
