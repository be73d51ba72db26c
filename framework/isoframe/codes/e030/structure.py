"""The requirements of E.030 on the structure. Articles are those of 2018."""

from collections.abc import Collection

import numpy as np

from isoframe.numerics.arrays import Floats

R0 = {
    "concrete_frame": 8.0,
    "concrete_dual": 7.0,
    "concrete_wall": 6.0,
    "limited_ductility_wall": 4.0,
    "steel_smf": 8.0,
    "steel_imf": 5.0,
    "steel_omf": 4.0,
    "steel_scbf": 7.0,
    "steel_ocbf": 4.0,
    "steel_ebf": 8.0,
    "masonry": 3.0,
    "timber": 7.0,
}
"""The basic reduction factor of each lateral system."""
HEIGHT_IRREGULARITY = {
    "soft_storey": 0.75,
    "weak_storey": 0.75,
    "extreme_soft_storey": 0.50,
    "extreme_weak_storey": 0.50,
    "mass": 0.90,
    "vertical_geometry": 0.90,
    "discontinuity": 0.80,
    "extreme_discontinuity": 0.60,
}
"""The factor Ia of each irregularity in height."""
PLAN_IRREGULARITY = {
    "torsion": 0.75,
    "extreme_torsion": 0.60,
    "reentrant_corner": 0.90,
    "diaphragm": 0.85,
    "non_parallel": 0.90,
}
"""The factor Ip of each irregularity in plan."""
BEARING_WALLS = ("concrete_wall", "limited_ductility_wall", "masonry")
ESSENTIAL_SYSTEMS = ("steel_scbf", "steel_ebf", "concrete_dual", "concrete_wall", "masonry")


def live_load_fraction(category: str, use: str) -> float:
    """Return the fraction of the live load that counts in the seismic weight (article 26)."""
    return {"roof": 0.25, "storage": 0.80, "tank": 1.0}.get(use, 0.25 if category == "C" else 0.50)


def i_a(irregularities: Collection[str]) -> float:
    """Return Ia, the lowest factor of the irregularities in height (article 20)."""
    return min((HEIGHT_IRREGULARITY.get(name, 1.0) for name in irregularities), default=1.0)


def i_p(irregularities: Collection[str]) -> float:
    """Return Ip, the lowest factor of the irregularities in plan (article 20)."""
    return min((PLAN_IRREGULARITY.get(name, 1.0) for name in irregularities), default=1.0)


def vertical_distribution(weights: Floats, heights: Floats, period: float) -> Floats:
    """Return each floor's fraction of the base shear, Pi·hi^k/ΣPj·hj^k (article 28.3).

    k = 0.75 + 0.5·T, within 1 to 2. Weights are in kN, heights above the base in m, and the period T in s.
    """
    fractions = weights * heights ** min(max(0.75 + 0.5 * period, 1.0), 2.0)
    return np.asarray(fractions / fractions.sum())


def vertical_distribution_2003(weights: Floats, heights: Floats, period: float) -> Floats:
    """Return each floor's fraction of the base shear, (1 − Fa/V)·Pi·hi/ΣPj·hj (2003, article 17).

    If T > 0.7 s, the roof also takes Fa/V = min(0.07·T, 0.15). Units are as in `vertical_distribution`.
    """
    at_roof = min(0.07 * period, 0.15) if period > 0.7 else 0.0
    fractions = (1 - at_roof) * weights * heights / (weights @ heights)
    fractions[-1] += at_roof
    return np.asarray(fractions)


def system_allowed(edition: int, category: str, zone: int, system: str) -> bool:
    """Return whether a fixed-base building of this category may have this system (table 6)."""
    if edition == 2003:
        return system != "concrete_frame" or category == "C" or (category, zone) == ("B", 1)
    if category == "A1" and zone >= 3:
        return False
    if category == "C" or (zone == 1 and category != "A1"):
        return True
    if category == "B":
        return system not in ("steel_omf", "limited_ductility_wall")
    return system in ESSENTIAL_SYSTEMS or (edition, system) == (2016, "steel_ocbf")
