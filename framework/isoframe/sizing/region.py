"""Where in the plane of strength and post-yield period each check passes, and which checks conflict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from isoframe.numerics.arrays import Floats
from isoframe.sizing.search import Search
from isoframe.sizing.survey import ResponseSurface
from isoframe.sizing.systems import BilinearTarget

CATALOGUE = "catalogue"
"""Stands among the checks for there being a stable size."""
FINE, COARSE = (120, 160), (14, 18)
BUILT_WITHIN = (0.12, 0.04)
"""How near in strength and in period the catalogue must come to a point for it to count as buildable."""


@dataclass(frozen=True)
class Region:
    strengths: Floats
    periods: Floats
    shear: Floats
    """[strength, period]: over the weight."""
    margins: Mapping[str, Floats]
    """[strength, period], by check: negative where it fails."""
    passed: Sequence[BilinearTarget]
    failed: Sequence[BilinearTarget]
    """The systems from the catalogue that were analysed, as are `passed`."""

    def conflicts(self) -> list[str]:
        """Checks that cannot hold together, though they can without any one of them."""

        def can_hold(names: Sequence[str]) -> bool:
            return bool(np.all([self.margins[name] >= 0 for name in names], axis=0).any())

        names = sorted(self.margins, key=lambda name: name != CATALOGUE)
        if can_hold(names):
            return []
        for name in list(names):
            if not can_hold(others := [each for each in names if each != name]):
                names = others
        return names


def region_of(search: Search) -> Region:
    survey, goal = search.survey(), search.goal
    aims = search.plane(*FINE)
    readings = survey.readings(aims)
    margins = goal.margins(readings) | {CATALOGUE: _buildable(search, survey, aims)}
    good = [each.system.holds and not goal.failures(each) for each in search.trials]
    return Region(
        strengths=aims[:: FINE[1], 0],
        periods=aims[: FINE[1], 1],
        shear=readings.shear.reshape(FINE) / search.layout.prepared.structure.weight,
        margins={goal.name_of(name): margin.reshape(FINE) for name, margin in margins.items()},
        passed=[each.system.built for each, passes in zip(search.trials, good, strict=True) if passes],
        failed=[each.system.built for each, passes in zip(search.trials, good, strict=True) if not passes],
    )


def _buildable(search: Search, survey: ResponseSurface, aims: Floats) -> Floats:
    coarse, margins = search.plane(*COARSE), []
    for aim in (BilinearTarget(*each) for each in coarse.tolist()):
        system = search.sized(aim, survey.duties(aim))
        miss = float(np.max(np.abs(np.log(np.divide(system.built, aim))) / BUILT_WITHIN))
        margins.append(max(1 - miss, -2.0) if system.holds else -2.0)
    axes = coarse[:: COARSE[1], 0], coarse[: COARSE[1], 1]
    return np.asarray(RegularGridInterpolator(axes, np.reshape(margins, COARSE))(aims))
