"""The drift limits, site conditions and load combinations of E.031."""

from isoframe.codes.code import LoadFactors
from isoframe.codes.e030.hazard import Hazard

DRIFT = {"static": 0.0035, "spectrum": 0.0035, "history": 0.005}
"""The maximum storey drift ratio, by procedure (articles 23 and 26.4)."""


def site_allows_linear_procedures(zone: int, soil: str) -> bool:
    """Return whether the site is in zone 1 or 2, zone 3 on S1 or S2, or zone 4 on S1 (article 17.1)."""
    return zone <= 2 or soil == "S1" or (zone, soil) == (3, "S2")


def bearing_loads(site: Hazard, *, vertical_analysed: bool = False) -> LoadFactors:
    """Return the factors on (dead, live, snow) in the isolators' load combinations, without Eh.

    E.031, article 12.2. They include Ev = 0.5·(1.5·Z·S)·D, unless the vertical earthquake is analysed.
    """
    e_v = 0.0 if vertical_analysed else 0.5 * 1.5 * site.z * site.s
    return {"mean": (1.0, 0.5, 0.0), "maximum": (1.25 + e_v, 1.25, 0.2), "minimum": (0.9 - e_v, 0.0, 0.0)}
