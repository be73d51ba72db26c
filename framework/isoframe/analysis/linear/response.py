"""The response of the structure, on effective springs, to sets of floor forces."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from isoframe.analysis.effective import Effective
from isoframe.analysis.structure import Structure
from isoframe.elements.device import SHEAR_X, SHEAR_Y, SUPPORT_X, SUPPORT_Y, TILT_X, TILT_Y
from isoframe.numerics.arrays import Floats


@dataclass(frozen=True)
class LinearResponse:
    """The last axis of each array runs over the sets of forces, and `peak` combines it away."""

    forces: Floats
    displacement: Floats
    deformation: Floats
    """Of the devices' channels."""
    bearings: Effective
    omega: Floats
    """At which each set swings."""
    centres: Floats
    peak: Callable[[Floats], Floats]


def respond(
    structure: Structure,
    bearings: Effective,
    forces: Floats,
    omega: Floats,
    centres: Floats,
    peak: Callable[[Floats], Floats],
) -> LinearResponse:
    """Solve for `forces`, [freedom, set]."""
    displacement = np.linalg.solve(sway_stiffness(structure, bearings), forces)
    deformation = structure.channels @ displacement
    return LinearResponse(forces, displacement, deformation, bearings, omega, centres, peak)


def sway_stiffness(structure: Structure, bearings: Effective) -> Floats:
    """The stiffness matrix, with the P-delta moments of the bearings under their weight."""
    law, width = np.diag(bearings.springs), structure.width
    for index, (each, load) in enumerate(
        zip(bearings.devices.bearings, structure.bearing_weights, strict=True)
    ):
        own = law[width * index :, width * index :]
        for shear, tilt, support in ((SHEAR_X, TILT_X, SUPPORT_X), (SHEAR_Y, TILT_Y, SUPPORT_Y)):
            own[tilt, shear], own[tilt, tilt] = -load * each.top_fraction, -load * structure.building.drop
            if support < width:
                own[support, shear] = -load * (1 - each.top_fraction)
    return structure.frame_stiffness() + structure.channels.T @ law @ structure.channels
