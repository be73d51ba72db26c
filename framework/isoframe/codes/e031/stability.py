"""Stability of circular rubber bearings (Annex II). Units are kN and m."""

import math

SAFETY_AT_REST = 3.0
SAFETY_DISPLACED = 1.0
SHEAR_STRAIN = 2.5
TOTAL_STRAIN = 6.0
LEAST_ROTATION = 0.003
RUBBER_CONSTANT = 0.85


def e_c(g: float, shape_factor: float, k: float = RUBBER_CONSTANT, f: float = 4.0) -> float:
    """Compression modulus Ec = f·G·(1 + 2·k·S²)."""
    return f * g * (1 + 2 * k * shape_factor**2)


def a_r(d_e: float, displacement: float) -> float:
    """The area that the top and the bottom of a displaced bearing share."""
    if displacement >= d_e:
        return 0.0
    chord = math.sqrt(d_e**2 - displacement**2)
    return (d_e**2 * math.asin(chord / d_e) - displacement * chord) / 2


def p_cr(g: float, shape_factor: float, d_e: float, h_r: float, a_r: float) -> float:
    """Buckling load Pcr = (π/√8)·G·S·(De/Hr)·AR."""
    return math.pi / math.sqrt(8) * g * shape_factor * d_e / h_r * a_r


def gamma_c(p: float, shape_factor: float, e_c: float, a_r: float) -> float:
    """Shear strain from compression, 6·P·S/(Ec·AR)."""
    return 6 * p * shape_factor / (e_c * a_r)


def gamma_theta(d_e: float, t_r: float, h_r: float, theta: float) -> float:
    """Shear strain from rotation, 0.375·De²·θ/(tr·Hr), with θ at least 0.003."""
    return 0.375 * d_e**2 * max(theta, LEAST_ROTATION) / (t_r * h_r)
