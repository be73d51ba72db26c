"""The OpenSees engine: direct integration of the whole model."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, eye_array, vstack

from isoframe.analysis.demands.storeys import pier_map
from isoframe.analysis.history.engine import ENERGY_STRIDE, Engine, HistoryCase, Progress, Response
from isoframe.analysis.history.recovery import RecoveredResponse, Recovery
from isoframe.elements.device import Law
from isoframe.errors import AnalysisError
from isoframe.messages import msg
from isoframe.numerics.arrays import Floats
from isoframe.opensees.history import FullModel, RecordedHistory, integrate


def full_model(history_case: HistoryCase) -> FullModel:
    """Return the OpenSees model of a case, with its centres of mass shifted by the eccentricity."""
    structure, bearings = history_case.structure, history_case.bearings
    dofs = replace(
        structure.dofs, floors=[floor.shifted(history_case.eccentricity) for floor in structure.floors]
    )
    devices, damping = bearings.devices, history_case.damping.tolist()
    return FullModel(dofs, devices.bearings, devices.links, bearings.secants, damping, history_case.gravity)


class OpenSeesEngine(Engine):
    """Direct integration. The member and pier forces are those of OpenSees's own elements."""

    def __init__(self, history_case: HistoryCase, *, with_peaks: bool = True) -> None:
        self.history_case = history_case
        # The coordinates are the modal displacements, the remainder at each DOF, and the modal forces.
        shapes, (size, modes) = history_case.modes.shapes, history_case.modes.shapes.shape
        basis = np.hstack([shapes, np.eye(size), np.zeros((size, modes))])
        to_modal_forces = np.eye(modes, 2 * modes + size, modes + size)
        self._recovery = Recovery(history_case, basis, to_modal_forces, with_peaks=with_peaks)
        # A pier's force sums those of its members at one instant, so it needs an envelope of its own.
        piers = pier_map(history_case.structure.mesh)
        self._pier_count = piers.shape[0]
        self._enveloped = csr_array(vstack([piers, eye_array(piers.shape[1])])) if with_peaks else None

    @staticmethod
    def supports(law: Law) -> bool:
        return True

    def run(self, ground: Floats, progress: Progress | None = None) -> Response:
        structure, modes = self.history_case.structure, self.history_case.modes
        model = full_model(self.history_case)
        recording = integrate(model, self.history_case.dt, ground, self._enveloped, progress)
        self._check_modes(recording.eigenvalues)

        # OpenSees reports at the shifted centres of mass, and the structure's DOFs are unshifted.
        massed, unshift = structure.dofs.massed, np.eye(structure.size)
        for index, (shifted, floor) in enumerate(zip(model.dofs.floors, structure.floors, strict=True)):
            unshift[3 * index : 3 * index + 2, 3 * index : 3 * index + 3] = shifted.motion_at(floor.centre)
        displacement = recording.displacement @ unshift.T
        to_modal = (unshift.T @ modes.inertia)[:massed]
        from_rest = displacement - displacement[0]
        q = from_rest @ modes.inertia
        velocity = recording.velocity @ to_modal
        acceleration = recording.acceleration @ to_modal + ground @ modes.participation.T[: ground.shape[1]]
        acceleration[0] = 0.0
        modal_force = -acceleration - 2 * self.history_case.damping * modes.omega * velocity
        return RecoveredResponse(
            ground=ground,
            is_elastic=model.is_elastic,
            continued=None,
            recovery=self._recovery,
            measured_forces=tuple(np.split(recording.envelope, [self._pier_count])),
            coordinates=np.hstack([q, from_rest - q @ modes.shapes.T, modal_force]).astype(np.float32),
            modal_velocity=velocity[::ENERGY_STRIDE].astype(np.float32),
            modal_acceleration=acceleration.astype(np.float32),
            deformation=(displacement @ structure.link_components.T).astype(np.float32),
            force=self._device_forces(recording).astype(np.float32),
        )

    def _check_modes(self, eigenvalues: Floats) -> None:
        """A mode that the iterative solver missed would shift the damping onto the wrong ones."""
        expected = self.history_case.modes.omega**2
        if len(eigenvalues) != len(expected) or not np.allclose(eigenvalues, expected, rtol=0.05):
            raise AnalysisError(msg("OpenSees did not find every mode, so it cannot apply the modal damping"))

    def _device_forces(self, recording: RecordedHistory) -> Floats:
        structure = self.history_case.structure
        fx, fy, fz, mx, my, mz = np.moveaxis(recording.at_joints, -1, 0)
        under, drop = recording.at_supports, structure.building.drop
        components = [fx, fy, -fz, my + drop * fx, drop * fy - mx, mz, under[..., 4], -under[..., 3]]
        bearings = np.stack(components[: structure.components_per_isolator], axis=-1).reshape(len(fx), -1)
        return np.hstack([bearings, recording.link_forces])
