"""The residual displacement: where the bearings rest once the building has stopped moving."""

import numpy as np

from isoframe.analysis.history.engine import HistoryCase, Response
from isoframe.elements.device import SHEAR_X, SHEAR_Y
from isoframe.messages import msg
from isoframe.numerics.arrays import Floats

SETTLED = 0.002
"""The drift of the unloaded position that is allowed in one period, over the peak displacement."""
MAXIMUM_FREE_VIBRATION = 300.0
SAMPLES_PER_PERIOD = 40
STILL_MOVING = msg(
    "The bearings had not come to rest when their residual displacement was read: "
    "lengthen analysis.free_vibration."
)
FROM_THE_FAST_ENGINE = msg(
    "Some residual displacements are from the fast engine, "
    "as the bearings still yielded at the end of the histories on OpenSees."
)


def _unloaded_positions(history_case: HistoryCase, response: Response, instants: slice) -> Floats:
    """Return the isolators' displacements after elastic unloading, [instant, isolator, direction]."""
    structure = history_case.structure
    displacement, shear = (
        structure.by_bearing(values[instants].T)[:, [SHEAR_X, SHEAR_Y]].astype(float)
        for values in (response.deformation, response.force)
    )
    if len(displacement):
        base = structure.upper_floors[0]
        motion = np.vstack([base.motion_at(each.position) for each in structure.mesh.bearings])
        k1 = np.repeat([law.k1 for law in history_case.bearings.devices.bearings], 2)
        unloading = np.linalg.solve(motion.T * k1 @ motion, motion.T @ shear.reshape(len(motion), -1))
        displacement -= (motion @ unloading).reshape(displacement.shape)
    return np.moveaxis(displacement, -1, 0)


def residual_of(history_case: HistoryCase, response: Response, peak: float) -> tuple[Floats, bool]:
    """Return each bearing's residual displacement, and whether the bearings have stopped yielding.

    An engine that can go on continues the free vibration until they have.
    `peak` is their largest displacement, in m.
    """
    period = round(history_case.modes.periods[0] / history_case.dt) + 1
    window = slice(-period, None, max(period // SAMPLES_PER_PERIOD, 1))
    for _ in range(0, round(MAXIMUM_FREE_VIBRATION / history_case.dt), period):
        positions = _unloaded_positions(history_case, response, window)
        settled = np.ptp(positions, axis=0).max(initial=0.0) <= SETTLED * peak
        if (settled and not response.ground[window].any()) or not positions.size or not response.continued:
            break
        response = response.continued(period)
    return np.linalg.norm(_unloaded_positions(history_case, response, slice(-1, None))[0], axis=1), bool(
        settled
    )
