"""Each floor's centre of rigidity."""

import numpy as np

from isoframe.analysis.results import PreparedModel
from isoframe.analysis.structure import Structure
from isoframe.numerics.arrays import Floats


def centres_of_rigidity(prepared: PreparedModel) -> Floats:
    """[floor, direction]: on a fixed base for the superstructure, and that of the bearings for its base."""
    fixed = prepared.bound_models["fixed"].structure
    upper = _untwisting_points(fixed, fixed.frame.stiffness)
    if not prepared.isolated:
        return upper
    structure, bearings = prepared.structure, prepared.bound_models["nominal"].bearings
    basement = _untwisting_points(structure, structure.stiffness(bearings.springs))[: structure.base]
    base = np.average([each.position for each in structure.mesh.bearings], axis=0, weights=bearings.secants)
    return np.vstack([basement, base, upper])


def _untwisting_points(structure: Structure, stiffness: Floats) -> Floats:
    """Where a force does not twist its own floor."""
    count = len(structure.floors)
    under_torques = np.linalg.inv(stiffness)[2 : 3 * count : 3, : 3 * count].reshape(count, count, 3)
    ux, uy, rz = under_torques[np.arange(count), np.arange(count)].T
    return np.asarray([floor.centre for floor in structure.floors] + np.column_stack([-uy / rz, ux / rz]))
