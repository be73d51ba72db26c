"""Limits, minimums and load combinations of E.031."""

import math
from collections.abc import Collection

from isoframe.codes.e030.hazard import Hazard

CAVITATION_OVER_G = 3.0
DRIFT = {"static": 0.0035, "spectrum": 0.0035, "history": 0.005}
MAXIMUM_DAMPING = 0.30
ORTHOGONAL_FRACTION = 0.3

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


def irregularities(of_e030: Collection[str]) -> list[str]:
    """Those irregularities of E.030 that count in an isolated building (article 8.1)."""
    return sorted(_IRREGULARITIES.intersection(of_e030))


def site_allows_linear_procedures(zone: int, soil: str) -> bool:
    """Article 17.1, which names zones 1 and 2, zone 3 on S1 or S2, and zone 4 on S1."""
    return zone <= 2 or soil == "S1" or (zone, soil) == (3, "S2")


def bearing_loads(site: Hazard, *, vertical_analysed: bool = False) -> dict[str, tuple[float, float, float]]:
    """Factors on (dead, live, snow) in the bearings' load combinations, before Eh (article 12.2).

    Ev is among them, unless the analysis itself shakes the building vertically.
    """
    e_v = 0.0 if vertical_analysed else 0.5 * 1.5 * site.z * site.s
    return {"mean": (1.0, 0.5, 0.0), "maximum": (1.25 + e_v, 1.25, 0.2), "minimum": (0.9 - e_v, 0.0, 0.0)}


def minimum_displacement(d_tm: float, t_m: float, t_f: float, floor: float) -> float:
    """The floor on a dynamic total displacement: a share of DTM, with DM/√(1 + (Tf/TM)²) (article 26)."""
    return floor * d_tm / math.hypot(1, t_f / t_m)
