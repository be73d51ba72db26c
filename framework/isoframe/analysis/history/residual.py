"""The residual displacement: where the bearings rest once the building has stopped moving."""

import numpy as np

from isoframe.analysis.history.engine import History, HistoryCase
from isoframe.elements.device import SHEAR_X, SHEAR_Y
from isoframe.numerics.arrays import Floats

SETTLED = 0.002
"""The place of rest may still wander by this fraction of the peak displacement during one period."""
LONGEST_FREE_VIBRATION = 300.0
SAMPLES_PER_PERIOD = 40
STILL_MOVING = (
    "The bearings had not come to rest when their residual displacement was read: "
    "lengthen analysis.free_vibration."
)
FROM_THE_FAST_ENGINE = (
    "Some residual displacements are from the fast engine, "
    "as the bearings still yielded at the end of the histories on OpenSees."
)


def places_of_rest(history_case: HistoryCase, history: History, instants: slice) -> Floats:
    """[instant, bearing, direction]: where the bearings go if their shear is taken off elastically."""
    structure = history_case.structure
    sway, shear = (
        structure.by_bearing(values[instants].T)[:, [SHEAR_X, SHEAR_Y]].astype(float)
        for values in (history.deformation, history.force)
    )
    if len(sway):
        base = structure.upper_floors[0]
        motion = np.vstack([base.motion_at(each.position) for each in structure.mesh.bearings])
        k1 = np.repeat([law.k1 for law in history_case.bearings.devices.bearings], 2)
        unloading = np.linalg.solve(motion.T * k1 @ motion, motion.T @ shear.reshape(len(motion), -1))
        sway -= (motion @ unloading).reshape(sway.shape)
    return np.moveaxis(sway, -1, 0)


def residual_of(history_case: HistoryCase, history: History, peak: float) -> tuple[Floats, bool]:
    """Return each bearing's residual displacement, and whether the bearings have stopped yielding.

    An engine that can go on continues the free vibration until they have.
    `peak` is their largest displacement, in m.
    """
    period = round(history_case.modes.periods[0] / history_case.dt) + 1
    window = slice(-period, None, max(period // SAMPLES_PER_PERIOD, 1))
    for _ in range(0, round(LONGEST_FREE_VIBRATION / history_case.dt), period):
        places = places_of_rest(history_case, history, window)
        settled = np.ptp(places, axis=0).max(initial=0.0) <= SETTLED * peak
        if (settled and not history.ground[window].any()) or not places.size or not history.continued:
            break
        history = history.continued(period)
    return np.linalg.norm(places_of_rest(history_case, history, slice(-1, None))[0], axis=1), bool(settled)
