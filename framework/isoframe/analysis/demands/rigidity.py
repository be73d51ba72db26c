"""Each floor's centre of rigidity."""

import numpy as np

from isoframe.analysis.results import PreparedModel
from isoframe.analysis.structure import Structure
from isoframe.numerics.arrays import Floats


def centres_of_rigidity(prepared: PreparedModel) -> Floats:
    """Return the centres of rigidity, [floor, direction] in m.

    Those of the superstructure are on a fixed base. That of the base level is the isolators' own.
    """
    fixed = prepared.bound_models["fixed"].structure
    upper = _centres(fixed, fixed.frame.stiffness)
    if not prepared.isolated:
        return upper
    structure, bearings = prepared.structure, prepared.bound_models["nominal"].bearings
    basement = _centres(structure, structure.stiffness(bearings.springs))[: structure.base]
    base = np.average([each.position for each in structure.mesh.bearings], axis=0, weights=bearings.secants)
    return np.vstack([basement, base, upper])


def _centres(structure: Structure, stiffness: Floats) -> Floats:
    """Return the point of each floor where a lateral force causes no rotation of that floor."""
    count = len(structure.floors)
    under_torques = np.linalg.inv(stiffness)[2 : 3 * count : 3, : 3 * count].reshape(count, count, 3)
    ux, uy, rz = under_torques[np.arange(count), np.arange(count)].T
    return np.asarray([floor.centre for floor in structure.floors] + np.column_stack([-uy / rz, ux / rz]))
