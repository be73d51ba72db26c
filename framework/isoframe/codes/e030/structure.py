"""What E.030 asks of the structure. Articles are those of 2018."""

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
PLAN_IRREGULARITY = {
    "torsion": 0.75,
    "extreme_torsion": 0.60,
    "reentrant_corner": 0.90,
    "diaphragm": 0.85,
    "non_parallel": 0.90,
}
BEARING_WALLS = ("concrete_wall", "limited_ductility_wall", "masonry")
ESSENTIAL_SYSTEMS = ("steel_scbf", "steel_ebf", "concrete_dual", "concrete_wall", "masonry")


def live_load_share(category: str | None, use: str) -> float:
    """The share of the live load that counts in the seismic weight (article 26)."""
    return {"roof": 0.25, "storage": 0.80, "tank": 1.0}.get(use, 0.25 if category in ("C", None) else 0.50)


def i_a(irregularities: Collection[str]) -> float:
    """The lowest factor of the irregularities in height (article 20)."""
    return min((HEIGHT_IRREGULARITY.get(name, 1.0) for name in irregularities), default=1.0)


def i_p(irregularities: Collection[str]) -> float:
    """The lowest factor of the irregularities in plan (article 20)."""
    return min((PLAN_IRREGULARITY.get(name, 1.0) for name in irregularities), default=1.0)


def vertical_distribution(weights: Floats, heights: Floats, period: float) -> Floats:
    """Pi·hi^k/ΣPj·hj^k, with k = 0.75 + 0.5·T within 1 to 2 (article 28.3)."""
    shares = weights * heights ** min(max(0.75 + 0.5 * period, 1.0), 2.0)
    return np.asarray(shares / shares.sum())


def vertical_distribution_2003(weights: Floats, heights: Floats, period: float) -> Floats:
    """Linear in height, with 0.07·T, up to 0.15, at the roof if T > 0.7 s (2003, article 17)."""
    at_roof = min(0.07 * period, 0.15) if period > 0.7 else 0.0
    shares = (1 - at_roof) * weights * heights / (weights @ heights)
    shares[-1] += at_roof
    return np.asarray(shares)


def system_allowed(edition: int, category: str, zone: int, system: str) -> bool:
    """Whether a fixed-base building of this category may have this system (table 6)."""
    if edition == 2003:
        return system != "concrete_frame" or category == "C" or (category, zone) == ("B", 1)
    if category == "A1" and zone >= 3:
        return False
    if category == "C" or (zone == 1 and category != "A1"):
        return True
    if category == "B":
        return system not in ("steel_omf", "limited_ductility_wall")
    return system in ESSENTIAL_SYSTEMS or (edition, system) == (2016, "steel_ocbf")
