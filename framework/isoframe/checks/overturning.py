"""The check of overturning about the outermost row of supports that is nearest the centre of mass."""

from typing import NamedTuple

import numpy as np

from isoframe.analysis.results import PreparedModel
from isoframe.analysis.structure import Structure
from isoframe.checks.check import Check, worked
from isoframe.checks.kinds import ENVELOPE, declare
from isoframe.messages import Quantity, msg
from isoframe.numerics.arrays import Floats

OVERTURNING = declare("overturning", msg("Overturning factor"), "P·a/M", "overturning_factor", ENVELOPE)


class Overturning(NamedTuple):
    """The weight in kN, its lever arm in m, and the overturning moment of the earthquake in kN·m."""

    weight: float
    lever: float
    moment: float

    @property
    def factor(self) -> float:
        """The factor of safety against overturning."""
        return self.weight * self.lever / self.moment


def overturning_of(structure: Structure, moments: Floats) -> Overturning:
    """Return the overturning in the worse direction. `moments` are those of the x and y forces, in kN·m."""
    first = structure.building.levels[1]
    supports = [each.position for each in structure.mesh.bearings] or [
        point.position for point in first.supported_points
    ]
    offsets = np.array(supports) - structure.centre_of_mass
    levers = np.minimum(offsets.max(axis=0), -offsets.min(axis=0))
    both = (Overturning(structure.weight, float(a), float(m)) for a, m in zip(levers, moments, strict=True))
    return min((each for each in both if each.moment > 0), key=lambda each: each.factor)


def overturning_check(check: Check, prepared: PreparedModel, moments: Floats) -> Check:
    """Evaluate the check of overturning under the moments of the x and y forces, in kN·m."""
    terms = overturning_of(prepared.structure, moments)
    working = worked("{}·{}/{}", *map(Quantity, terms, ("kN", "m", "kN·m")))
    return check.at_least(terms.factor, prepared.code["overturning_factor"], working=working)
