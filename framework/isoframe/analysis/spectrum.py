"""Response-spectrum analysis, with the bearings' effective properties iterated on the 3D model."""

from dataclasses import dataclass

import numpy as np

from isoframe.analysis.combination import combine_directions, combine_modes, correlation
from isoframe.analysis.effective import MOST_DAMPER_PASSES, UNSETTLED_DAMPERS, Effective, iterate
from isoframe.analysis.linear import LinearResponse, respond
from isoframe.analysis.modal import Modes, modes_of
from isoframe.analysis.structure import CENTRED, Eccentricity, Structure
from isoframe.arrays import Floats
from isoframe.codes.code import Code
from isoframe.codes.e030.hazard import VERTICAL_SHARE
from isoframe.codes.e031.limits import GREATEST_DAMPING
from isoframe.errors import AnalysisError

LEAST_ISOLATION_DAMPING = 0.02
"""Where the table of BM begins. It also keeps CQC defined for bearings that stay elastic."""


@dataclass(frozen=True)
class SpectrumAnalysis:
    structure: Structure
    code: Code
    spectrum_damping: float
    """The damping for which the code's spectrum is drawn."""
    damping: float
    """Of the structure's own modes."""
    mode_rule: str
    direction_rule: str
    vertical: bool = False

    @property
    def directions(self) -> range:
        return range(3 if self.vertical else 2)

    def settle(self, start: Effective, direction: int) -> Effective:
        """The properties at the displacement that the bearings' centre of rigidity shows with them."""
        shear = self.structure.by_bearing(self.structure.channels)[:, direction]

        def base_displacement(trial: Effective) -> float:
            _, modes, amplitudes, rho = self._modal_peaks(trial, CENTRED)
            centre = np.average(shear, axis=0, weights=trial.secants)
            values = centre @ modes.shapes / modes.omega**2 * amplitudes[:, direction]
            return float(combine_modes(values, self.mode_rule, rho))

        return iterate(start.devices, base_displacement, start.displacement) if len(shear) else start

    def response(self, bearings: Effective, direction: int, eccentricity: Eccentricity) -> LinearResponse:
        """The full earthquake along `direction`, with its companions across."""
        bearings, modes, amplitudes, rho = self._modal_peaks(bearings, eccentricity)
        companions = [
            way for way in self.directions if way != direction and self.direction_rule != "separate"
        ]

        def peak(values: Floats) -> Floats:
            main, *others = (
                combine_modes(values * amplitudes[:, way], self.mode_rule, rho)
                for way in (direction, *companions)
            )
            return combine_directions(main, others, self.direction_rule)

        return respond(self.structure, bearings, modes.inertia, modes.omega, modes.centres, peak)

    def _modal_peaks(
        self, devices: Effective, eccentricity: Eccentricity
    ) -> tuple[Effective, Modes, Floats, Floats]:
        """The devices, the modes, their peaks Γ·Sa in each direction, and their correlation."""
        motions = np.zeros((2, len(devices.devices.links)))
        for _ in range(MOST_DAMPER_PASSES):
            modes = modes_of(self.structure, self.structure.stiffness(devices.springs), eccentricity)
            strokes = self.structure.by_link(self.structure.channels) @ modes.shapes
            damping = modes.damping(self.damping, devices.bearing_damping)
            for law, stroke, (amplitude, omega) in zip(
                devices.devices.links, strokes, motions.T, strict=True
            ):
                # Each damper is the spring and the dashpot of its own peak motion.
                if amplitude:
                    damping += (
                        law.modal_dashpots(amplitude, omega, modes.omega) * stroke**2 / (2 * modes.omega)
                    )
            damping = self._bounded(modes, damping)
            amplitudes = self._amplitudes(modes, damping)
            found = _link_motions(strokes, modes, amplitudes)
            if np.allclose(found, motions, rtol=1e-3, atol=1e-8):
                return devices, modes, amplitudes, correlation(modes.omega, damping)
            motions[:] = np.sqrt(found * motions) if motions.all() else found
            devices = devices.with_links_at(*motions)
        raise AnalysisError(UNSETTLED_DAMPERS)

    def _bounded(self, modes: Modes, damping: Floats) -> Floats:
        most = self.code.get("greatest_modal_damping", GREATEST_DAMPING)
        bounded = np.minimum(damping, max(most, self.damping))
        bounded[modes.isolation] = np.clip(damping[modes.isolation], LEAST_ISOLATION_DAMPING, most)
        return np.asarray(bounded)

    def _amplitudes(self, modes: Modes, damping: Floats) -> Floats:
        """The composite spectrum: each mode's ordinate is divided by the factor for its own damping."""
        factor = self.code.damping_factor
        reduction = factor(damping) / factor(self.spectrum_damping)
        reduction[modes.isolation] = factor(damping[modes.isolation])
        accelerations = self.code.acceleration(modes.periods) / reduction
        return np.asarray(modes.participation * accelerations[:, None] * (1.0, 1.0, VERTICAL_SHARE))


def _link_motions(strokes: Floats, modes: Modes, amplitudes: Floats) -> Floats:
    """Each link's amplitude and frequency, under the direction of shaking that works it hardest."""
    both = strokes / modes.omega**2 * amplitudes.T[:2, None, :]
    peaks = both[np.linalg.norm(both, axis=2).argmax(axis=0), np.arange(len(strokes))]
    amplitude = np.maximum(np.linalg.norm(peaks, axis=1), 1e-12)
    return np.array(
        [amplitude, np.maximum(np.linalg.norm(peaks * modes.omega, axis=1) / amplitude, modes.omega[0])]
    )
