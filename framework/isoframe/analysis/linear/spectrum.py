"""Response-spectrum analysis, with the bearings' effective properties iterated on the 3D model."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isoframe.analysis.effective import MOST_DAMPER_PASSES, UNSETTLED_DAMPERS, Effective, iterate
from isoframe.analysis.linear.combination import combine_directions, combine_modes, correlation, coupled_modes
from isoframe.analysis.linear.response import LinearResponse, respond
from isoframe.analysis.modal import Modes, modes_of
from isoframe.analysis.structure import CENTRED, Eccentricity, Structure
from isoframe.codes.code import Code
from isoframe.codes.e030.hazard import VERTICAL_FRACTION
from isoframe.codes.e031.limits import MAXIMUM_DAMPING
from isoframe.errors import AnalysisError
from isoframe.numerics.arrays import Flags, Floats

MINIMUM_ISOLATION_DAMPING = 0.02
"""Where the table of BM begins. It also keeps CQC defined for bearings that stay elastic."""
COUPLED_MODES = 24
"""Dampers couple so many of the lowest modes. In the others they only add to the damping ratio."""
CLOSE_CORRELATION, NOTABLE_MASS = 0.1, 0.01
"""Two modes are close if they correlate so much, and each has this much of the mass of one direction."""


class ModalPeaks(NamedTuple):
    modes: Modes
    amplitudes: Floats
    """[mode, direction]: Γ·Sa, or its equivalent where dampers couple the modes."""
    correlations: list[Floats]
    """[direction][mode, mode]"""

    @property
    def has_close_modes(self) -> bool:
        return any(
            (np.abs(np.triu(rho[np.ix_(notable, notable)], 1)) > CLOSE_CORRELATION).any()
            for rho, notable in zip(
                self.correlations, self.modes.mass_ratio.T[:2] >= NOTABLE_MASS, strict=False
            )
        )

    def combined(self, values: Floats, direction: int, rule: str) -> Floats:
        """Combine the last axis of `values`, the responses to each mode's inertia forces."""
        return combine_modes(values * self.amplitudes[:, direction], rule, self.correlations[direction])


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
            _, peaks = self.modal_peaks(trial, CENTRED)
            centre = np.average(shear, axis=0, weights=trial.secants)
            return float(
                peaks.combined(centre @ peaks.modes.shapes / peaks.modes.omega**2, direction, self.mode_rule)
            )

        return iterate(start.devices, base_displacement, start.displacement) if len(shear) else start

    def response(self, bearings: Effective, direction: int, eccentricity: Eccentricity) -> LinearResponse:
        """The full earthquake along `direction`, with its companions across."""
        bearings, peaks = self.modal_peaks(bearings, eccentricity)
        companions = [
            way for way in self.directions if way != direction and self.direction_rule != "separate"
        ]

        def peak(values: Floats) -> Floats:
            main, *others = (peaks.combined(values, way, self.mode_rule) for way in (direction, *companions))
            return combine_directions(main, others, self.direction_rule)

        modes = peaks.modes
        return respond(self.structure, bearings, modes.inertia, modes.omega, modes.centres, peak)

    def modal_peaks(self, devices: Effective, eccentricity: Eccentricity) -> tuple[Effective, ModalPeaks]:
        """Iterate the dampers, each of which is the spring and the dashpot of its own peak motion."""
        motions = np.zeros((2, len(devices.devices.links)))
        for _ in range(MOST_DAMPER_PASSES):
            modes = modes_of(self.structure, self.structure.stiffness(devices.springs), eccentricity)
            strokes = self.structure.by_link(self.structure.channels) @ modes.shapes
            dashpots = np.zeros_like(strokes)
            for row, law, (amplitude, omega) in zip(dashpots, devices.devices.links, motions.T, strict=True):
                row[:] = law.modal_dashpots(amplitude, omega, modes.omega) if amplitude else 0.0
            own = modes.damping(self.damping, devices.bearing_damping)
            peaks = self._peaks(modes, own, np.sqrt(dashpots) * strokes)
            found = _link_motions(strokes, peaks)
            if np.allclose(found, motions, rtol=1e-3, atol=1e-8):
                return devices, peaks
            motions[:] = np.sqrt(found * motions) if motions.all() else found
            devices = devices.with_links_at(*motions)
        raise AnalysisError(UNSETTLED_DAMPERS)

    def _peaks(self, modes: Modes, own: Floats, dampers: Floats) -> ModalPeaks:
        """`own` are the damping ratios without dampers, whose modal damping matrix is dampersᵀ·dampers."""
        omega, isolation = modes.omega, np.isin(np.arange(len(modes.omega)), modes.isolation)
        added = np.sum(dampers**2, axis=0) / (2 * omega)
        damping = self._bounded(own + added, isolation)
        participation = modes.participation * (1.0, 1.0, VERTICAL_FRACTION)
        amplitudes = participation * self._ordinates(omega, damping, isolation)[:, None]
        peaks = ModalPeaks(modes, amplitudes, [correlation(omega, damping)] * 3)
        if not added.any():
            return peaks

        # The limit on a mode's damping is taken off the dampers' part.
        low, counted = slice(COUPLED_MODES), np.clip(damping - own, 0.0, added)
        dampers = (dampers * np.sqrt(counted / np.maximum(added, 1e-30)))[:, low]
        dashpots = dampers.T @ dampers + np.diag((2 * omega * np.maximum(damping - counted, 1e-4))[low])

        def displacement(frequency: Floats, ratio: Floats, content: Floats) -> Floats:
            isolated = isolation[low] @ content > 0.5
            return self._ordinates(frequency, self._bounded(ratio, isolated), isolated) / frequency**2

        covariances = coupled_modes(omega[low], dashpots, participation[low], displacement)
        correlations = [each.copy() for each in peaks.correlations]
        for amplitude, rho, covariance in zip(amplitudes.T, correlations, covariances, strict=True):
            moved = np.copysign(np.sqrt(np.maximum(np.diag(covariance), 1e-30)), amplitude[low])
            amplitude[low] = moved * omega[low] ** 2
            rho[low, low] = np.clip(covariance / np.outer(moved, moved), -1.0, 1.0)
        return peaks._replace(correlations=correlations)

    def _bounded(self, damping: Floats, isolation: Flags) -> Floats:
        most = self.code.get("greatest_modal_damping", MAXIMUM_DAMPING)
        of_the_frame = np.minimum(damping, max(most, self.damping))
        return np.where(isolation, np.clip(damping, MINIMUM_ISOLATION_DAMPING, most), of_the_frame)

    def _ordinates(self, omega: Floats, damping: Floats, isolation: Flags) -> Floats:
        """The composite spectrum: each mode's ordinate is divided by the factor for its own damping."""
        factor = self.code.damping_factor
        reduction = factor(damping) / np.where(isolation, 1.0, factor(self.spectrum_damping))
        return np.asarray(self.code.acceleration(2 * np.pi / omega) / reduction)


def _link_motions(strokes: Floats, peaks: ModalPeaks) -> Floats:
    """Each link's amplitude and frequency, under the direction of shaking that works it hardest."""
    omega = peaks.modes.omega
    motions = np.array([strokes / omega**2, strokes / omega])
    along_x, along_y = (peaks.combined(motions, way, "cqc") for way in (0, 1))
    amplitude, speed = np.maximum(np.where(along_x[0] >= along_y[0], along_x, along_y), 1e-12)
    return np.array([amplitude, np.maximum(speed / amplitude, omega[0])])
