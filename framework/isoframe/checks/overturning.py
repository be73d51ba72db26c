"""The weight's moment about the nearer outermost row of supports, against that of the earthquake."""

from typing import NamedTuple

import numpy as np

from isoframe.analysis.structure import Structure
from isoframe.numerics.arrays import Floats


class Overturning(NamedTuple):
    weight: float
    lever: float
    moment: float

    @property
    def factor(self) -> float:
        return self.weight * self.lever / self.moment


def overturning_of(structure: Structure, moments: Floats) -> Overturning:
    """In the worse direction. `moments` are those of the forces along x and along y."""
    first = structure.building.levels[1]
    supports = [each.position for each in structure.mesh.bearings] or [
        point.position for point in first.supported_points
    ]
    offsets = np.array(supports) - structure.centre_of_mass
    levers = np.minimum(offsets.max(axis=0), -offsets.min(axis=0))
    both = (Overturning(structure.weight, float(a), float(m)) for a, m in zip(levers, moments, strict=True))
    return min((each for each in both if each.moment > 0), key=lambda each: each.factor)
