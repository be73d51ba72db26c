"""The feasible region in the plane of strength and post-yield period, and the checks in conflict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from isoframe.numerics.arrays import Floats
from isoframe.sizing.objective import CATALOGUE
from isoframe.sizing.search import ResponseSurface, Search
from isoframe.sizing.systems import BilinearTarget

FINE, COARSE = (120, 160), (14, 18)
BUILT_WITHIN = (0.12, 0.04)
"""How near in strength and in period the catalogue must come for a target to count as buildable."""


@dataclass(frozen=True)
class Region:
    """The estimated base shear and margins over a grid of strengths, Qd/W, and post-yield periods, in s."""

    strengths: Floats
    periods: Floats
    shear: Floats
    """The base shear over the weight, [strength, period]."""
    margins: Mapping[str, Floats]
    """The margin of each check, [strength, period]. It is negative where the check fails."""
    passed: Sequence[BilinearTarget]
    """The analysed systems of the catalogue that pass."""
    failed: Sequence[BilinearTarget]
    """The analysed systems that fail."""

    def conflicts(self) -> list[str]:
        """Return checks that cannot all be met, although they can if any one of them is left out."""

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
    """Return the feasible region, interpolated between the systems that a search has analysed."""
    surface, objective = search.surface(), search.objective
    targets = search.target_grid(*FINE)
    responses = surface.responses(targets)
    margins = objective.margins(responses) | {CATALOGUE: _buildable(search, surface, targets)}
    good = [each.system.is_adequate and not objective.failures(each) for each in search.trials]
    return Region(
        strengths=targets[:: FINE[1], 0],
        periods=targets[: FINE[1], 1],
        shear=responses.shear.reshape(FINE) / search.layout.prepared.structure.weight,
        margins={objective.name_of(name): margin.reshape(FINE) for name, margin in margins.items()},
        passed=[each.system.built for each, passes in zip(search.trials, good, strict=True) if passes],
        failed=[each.system.built for each, passes in zip(search.trials, good, strict=True) if not passes],
    )


def _buildable(search: Search, surface: ResponseSurface, targets: Floats) -> Floats:
    coarse, margins = search.target_grid(*COARSE), []
    for target in (BilinearTarget(*each) for each in coarse.tolist()):
        system = search.sized(target, surface.demands(target))
        deviation = float(np.max(np.abs(np.log(np.divide(system.built, target))) / BUILT_WITHIN))
        margins.append(max(1 - deviation, -2.0) if system.is_adequate else -2.0)
    axes = coarse[:: COARSE[1], 0], coarse[: COARSE[1], 1]
    return np.asarray(RegularGridInterpolator(axes, np.reshape(margins, COARSE))(targets))
