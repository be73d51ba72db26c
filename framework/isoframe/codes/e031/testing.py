"""Prototype and production tests of isolators (E.031, articles 30 to 42 and Annex III)."""

import math

from isoframe.messages import msg

CLAUSE = msg("E.031 30 to 42")

PROTOTYPES = 2
"""The number of prototypes of each type of isolator."""
STEPS = (0.25, 0.5, 0.67, 1.0)
"""The amplitudes of the stepped series, as fractions of DM."""
ENDURANCE_STEP, PRODUCTION_STEP = 0.75, 0.67
"""The amplitudes of the endurance and the production cycles, as fractions of DM."""
WIND_CYCLES, STEP_CYCLES, ENDURANCE_CYCLES, PRODUCTION_CYCLES = 20, 3, 10, 4
DYNAMIC_SET = 5
"""The number of endurance cycles in each set of the dynamic option."""

MANUFACTURE = 0.15 + 0.05
"""The tolerance on the mean kd and energy at DM: λfab, widened by 5 %."""
BETWEEN_SPECIMENS = 0.15
"""The tolerance on the keff of a prototype, relative to the mean of the prototypes."""
DEGRADATION = 0.20
"""The maximum relative change of keff, and loss of βeff, in the endurance cycles."""
PRODUCTION_EACH, PRODUCTION_SYSTEM = 0.15, 0.10
"""The tolerances on nominal stiffness and damping, for one isolator and for the whole system."""

_Range = tuple[float, float]
LAMBDA_TVS: dict[tuple[str, str], tuple[_Range | None, _Range | None]] = {
    ("lead_rubber", "class_I"): ((0.98, 1.03), (0.95, 1.3)),
    ("lead_rubber", "class_II"): ((0.9, 1.3), (0.9, 1.6)),
    ("high_damping_rubber", "class_I"): ((0.95, 1.5), (0.95, 1.3)),
    ("high_damping_rubber", "class_II"): ((0.9, 1.95), (0.9, 1.59)),
    ("low_damping_rubber", "class_I"): ((0.98, 1.03), None),
    ("low_damping_rubber", "class_II"): ((0.9, 1.3), None),
    ("dry_slider", "class_I"): (None, (0.95, 1.2)),
    ("dry_slider", "class_II"): (None, (0.7, 1.3)),
    ("lubricated_slider", "class_I"): (None, (0.95, 1.3)),
    ("lubricated_slider", "class_II"): (None, (0.7, 1.3)),
}
"""The variation from cycle to cycle (Annex I): of the stiffness kd, and of the strength."""


def production_load(dead: float, live: float, earthquake: float) -> float:
    """Return the load of the five-minute test, 1.2·D + L + E (table 6; article 40.2 for flat sliders).

    Each load is the mean over the isolators of one type, in kN.
    """
    return 1.2 * dead + live + earthquake


def k_eff(f_plus: float, f_minus: float, d_plus: float, d_minus: float) -> float:
    """Return the effective stiffness of a cycle, keff = (|F+| + |F−|)/(|Δ+| + |Δ−|), in kN/m.

    The arguments are the forces, in kN, at the extreme displacements, and those displacements, in m.
    They keep their signs, which removes any offset.
    """
    return (f_plus - f_minus) / (d_plus - d_minus)


def beta_eff(energy: float, k_eff: float, d_plus: float, d_minus: float) -> float:
    """Return the effective damping of a cycle, βeff = (2/π)·E/(keff·(|Δ+| + |Δ−|)²).

    Args:
        energy: Area of the loop, E, in kN·m.
        k_eff: Effective stiffness of the cycle, in kN/m.
        d_plus, d_minus: Extreme displacements, with their signs, in m.
    """
    return 2 / math.pi * energy / (k_eff * (d_plus - d_minus) ** 2)


def production_count(installed: int, *, flat_slider: bool) -> int:
    """Return how many isolators are tested: all, but of five or more flat sliders 15 % and at least four."""
    return max(math.ceil(0.15 * installed - 1e-9), 4) if flat_slider and installed >= 5 else installed
