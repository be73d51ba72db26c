"""The energy balance of a history, in motion relative to the ground, from rest under gravity."""

import numpy as np

from isoframe.analysis.history.engine import ENERGY_STRIDE, Engine, History
from isoframe.elements.device import SHEAR_X, SHEAR_Y
from isoframe.numerics.arrays import Floats
from isoframe.numerics.jit import compiled

ENERGIES = ("input", "kinetic", "strain", "damping", "bearings", "links")
"""`bearings` is the work of their shear; their axial and P-delta work joins the frame's `strain`."""


class EnergyMeter:
    """Each term is found by itself, so that their balance tests the solution."""

    def __init__(self, engine: Engine) -> None:
        history_case = engine.history_case
        frame = history_case.structure.frame_stiffness(history_case.gravity)
        self.frame = (engine.basis.T @ frame @ engine.basis).astype(np.float32)
        self.participation = np.ascontiguousarray(history_case.modes.participation.T, dtype=np.float32)
        self.dashpots = (2 * history_case.damping * history_case.modes.omega / history_case.dt).astype(
            np.float32
        )
        self.kinds = np.zeros((len(history_case.structure.channels), 3))
        history_case.structure.by_bearing(self.kinds)[:, [SHEAR_X, SHEAR_Y], 1] = 1.0
        history_case.structure.by_link(self.kinds)[:, 2] = 1.0
        self.kinds[:, 0] = 1 - self.kinds.sum(axis=1)

    def measure(self, history: History) -> Floats:
        """[instant, energy] in kN·m, at every ENERGY_STRIDE-th step."""
        supplied, damped = _modal_work(history.coordinates, history.ground, self.participation, self.dashpots)
        work = _channel_work(history.deformation, history.force) @ self.kinds
        sampled = history.coordinates[::ENERGY_STRIDE]
        strain = np.einsum("ij,ij->i", sampled @ self.frame, sampled) / 2 + work[:, 0]
        kinetic = np.einsum("ij,ij->i", history.modal_velocity, history.modal_velocity) / 2
        return np.column_stack([supplied, kinetic, strain, damped, work[:, 1:]])


def imbalance(energy: Floats) -> float:
    """The largest gap between the input and the other terms, as a share of the largest input."""
    gap = np.abs(energy[:, 0] - energy[:, 1:].sum(axis=1)).max()
    return float(gap / energy[:, 0].max()) if energy[:, 0].max() > 0 else 0.0


@compiled
def _modal_work(coordinates: Floats, ground: Floats, participation: Floats, dashpots: Floats) -> Floats:
    work = np.zeros((2, (len(ground) - 1) // ENERGY_STRIDE + 1))
    supplied, damped = 0.0, 0.0
    for step in range(1, len(ground)):
        for way in range(ground.shape[1]):
            along = np.float32(0)
            for mode in range(len(dashpots)):
                along += participation[way, mode] * (coordinates[step, mode] - coordinates[step - 1, mode])
            supplied -= along * (ground[step, way] + ground[step - 1, way]) / 2
        lost = np.float32(0)
        for mode in range(len(dashpots)):
            moved = coordinates[step, mode] - coordinates[step - 1, mode]
            lost += dashpots[mode] * moved * moved
        damped += float(lost)
        if step % ENERGY_STRIDE == 0:
            work[0, step // ENERGY_STRIDE], work[1, step // ENERGY_STRIDE] = supplied, damped
    return work


@compiled
def _channel_work(deformation: Floats, force: Floats) -> Floats:
    work = np.zeros(((len(force) - 1) // ENERGY_STRIDE + 1, force.shape[1]))
    recent = np.zeros(force.shape[1], np.float32)
    for step in range(1, len(force)):
        for c in range(len(recent)):
            mean = np.float32(0.5) * (force[step, c] + force[step - 1, c]) - force[0, c]
            recent[c] += mean * (deformation[step, c] - deformation[step - 1, c])
        if step % ENERGY_STRIDE == 0:
            row = step // ENERGY_STRIDE
            for c in range(len(recent)):
                work[row, c], recent[c] = work[row - 1, c] + recent[c], 0
    return work
