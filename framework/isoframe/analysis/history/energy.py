"""The energy balance of a history, in motion relative to the ground, from rest under gravity."""

import numpy as np

from isoframe.analysis.history.engine import ENERGY_STRIDE, HistoryCase, Response
from isoframe.elements.device import SHEAR_X, SHEAR_Y
from isoframe.numerics.arrays import Floats
from isoframe.numerics.jit import compiled

ENERGIES = ("input", "kinetic", "strain", "damping", "bearings", "links")
"""The terms of the energy balance.

`bearings` is the work of the isolators' shear; their axial and P-delta work is part of `strain`.
"""


class EnergyMeter:
    """The energy terms of an elastic frame. Each is found by itself, so their balance tests the solution."""

    def __init__(self, history_case: HistoryCase, basis: Floats) -> None:
        structure, modes = history_case.structure, history_case.modes
        self.frame = (basis.T @ structure.frame_stiffness(history_case.gravity) @ basis).astype(np.float32)
        self.participation = np.ascontiguousarray(modes.participation.T, dtype=np.float32)
        self.dashpots = (2 * history_case.damping * modes.omega / history_case.dt).astype(np.float32)
        self.kinds = np.zeros((len(structure.link_components), 3))
        structure.by_bearing(self.kinds)[:, [SHEAR_X, SHEAR_Y], 1] = 1.0
        structure.by_link(self.kinds)[:, 2] = 1.0
        self.kinds[:, 0] = 1 - self.kinds.sum(axis=1)

    def measure(self, response: Response, coordinates: Floats, modal_velocity: Floats) -> Floats:
        supplied, damped = _modal_work(coordinates, response.ground, self.participation, self.dashpots)
        work = _device_work(response.deformation, response.force) @ self.kinds
        sampled = coordinates[::ENERGY_STRIDE]
        strain = np.einsum("ij,ij->i", sampled @ self.frame, sampled) / 2 + work[:, 0]
        kinetic = np.einsum("ij,ij->i", modal_velocity, modal_velocity) / 2
        return np.column_stack([supplied, kinetic, strain, damped, work[:, 1:]])


def imbalance(energy: Floats) -> float:
    """Return the largest difference between the input energy and the other terms, over the peak input."""
    error = np.abs(energy[:, 0] - energy[:, 1:].sum(axis=1)).max()
    return float(error / energy[:, 0].max()) if energy[:, 0].max() > 0 else 0.0


@compiled
def _modal_work(coordinates: Floats, ground: Floats, participation: Floats, dashpots: Floats) -> Floats:
    work = np.zeros((2, (len(ground) - 1) // ENERGY_STRIDE + 1))
    supplied, damped = 0.0, 0.0
    for step in range(1, len(ground)):
        for direction in range(ground.shape[1]):
            along = np.float32(0)
            for mode in range(len(dashpots)):
                along += participation[direction, mode] * (
                    coordinates[step, mode] - coordinates[step - 1, mode]
                )
            supplied -= along * (ground[step, direction] + ground[step - 1, direction]) / 2
        lost = np.float32(0)
        for mode in range(len(dashpots)):
            moved = coordinates[step, mode] - coordinates[step - 1, mode]
            lost += dashpots[mode] * moved * moved
        damped += float(lost)
        if step % ENERGY_STRIDE == 0:
            work[0, step // ENERGY_STRIDE], work[1, step // ENERGY_STRIDE] = supplied, damped
    return work


@compiled
def _device_work(deformation: Floats, force: Floats) -> Floats:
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
