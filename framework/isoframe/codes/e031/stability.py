"""The stability of circular rubber isolators (E.031, Annex II).

The other codes use these formulas too, because no formulas of their own are known.
"""

import math

from isoframe.codes.common import CAVITATION_OVER_G
from isoframe.codes.values import secondary_source
from isoframe.messages import msg

CLAUSE = msg("E.031 Annex II")

SAFETY_AT_REST = 3.0
"""The minimum factor of safety against buckling, undeformed."""
SAFETY_DISPLACED = 1.0
"""The factor of safety against buckling that must be exceeded at DTM."""
SHEAR_STRAIN = 2.5
"""The maximum shear strain from displacement, γD = DTM/Hr."""
TOTAL_STRAIN = 6.0
"""The maximum total shear strain, γD + γC + 0.5·γθ."""
MINIMUM_ROTATION = 0.003
RUBBER_CONSTANT = 0.85
"""The empirical constant k in Ec, for which the code gives no value."""

ANNEX_II = {
    "buckling_at_rest": SAFETY_AT_REST,
    "buckling_displaced": SAFETY_DISPLACED,
    "shear_strain": SHEAR_STRAIN,
    "total_strain": TOTAL_STRAIN,
}
"""The limits of Annex II, by their names among a code's values."""
PRACTICE = secondary_source(cavitation=CAVITATION_OVER_G, rubber_constant=RUBBER_CONSTANT)
"""The values that come from practice, because no code gives them."""


def e_c(g: float, shape_factor: float, k: float = RUBBER_CONSTANT, f: float = 4.0) -> float:
    """Return the compression modulus, Ec = f·G·(1 + 2·k·S²), in kPa.

    Args:
        g: Shear modulus of the rubber, in kPa.
        shape_factor: Loaded area of a layer over its free edge area, S.
        k: Empirical constant of the rubber.
        f: Ratio of the elastic modulus E0 to G.
    """
    return f * g * (1 + 2 * k * shape_factor**2)


def a_r(d_e: float, displacement: float) -> float:
    """Return the overlap area, AR = (De²·asin(√(De² − D²)/De) − D·√(De² − D²))/2, in m².

    Args:
        d_e: Bonded diameter, in m.
        displacement: Displacement D of the top relative to the bottom, in m.
    """
    if displacement >= d_e:
        return 0.0
    chord = math.sqrt(d_e**2 - displacement**2)
    return (d_e**2 * math.asin(chord / d_e) - displacement * chord) / 2


def p_cr(g: float, shape_factor: float, d_e: float, h_r: float, a_r: float) -> float:
    """Return the buckling load, Pcr = (π/√8)·G·S·(De/Hr)·AR, in kN.

    Args:
        g: Shear modulus of the rubber, in kPa.
        shape_factor: SpectrumShape factor S.
        d_e, h_r: Bonded diameter and total thickness of rubber, in m.
        a_r: Overlap area, in m².
    """
    return math.pi / math.sqrt(8) * g * shape_factor * d_e / h_r * a_r


def gamma_c(p: float, shape_factor: float, e_c: float, a_r: float) -> float:
    """Return the shear strain from compression, γC = 6·P·S/(Ec·AR).

    Args:
        p: Axial compression, in kN.
        shape_factor: SpectrumShape factor S.
        e_c: Compression modulus, in kPa.
        a_r: Overlap area, in m².
    """
    return 6 * p * shape_factor / (e_c * a_r)


def gamma_theta(d_e: float, t_r: float, h_r: float, theta: float) -> float:
    """Return the shear strain from rotation, γθ = 0.375·De²·θ/(tr·Hr).

    Args:
        d_e, t_r, h_r: Bonded diameter, thickness of one layer and total thickness of rubber, in m.
        theta: Rotation of the top relative to the bottom, in rad. It is taken as at least 0.003.
    """
    return 0.375 * d_e**2 * max(theta, MINIMUM_ROTATION) / (t_r * h_r)
