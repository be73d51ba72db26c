"""The fast engine: exact modal stepping of the elastic frame, with only the bearings iterated."""

import numpy as np
from scipy.sparse import csr_array

from isoframe.analysis.gravity import at_rest
from isoframe.analysis.history.engine import ENERGY_STRIDE, History, HistoryCase, Progress
from isoframe.analysis.history.fast import kernel
from isoframe.elements.device import AXIAL, SHEAR_X, SHEAR_Y, TILT_X
from isoframe.elements.laws import law_table
from isoframe.errors import AnalysisError
from isoframe.numerics.arrays import Floats
from isoframe.numerics.simd import aligned_empty, pack_for_simd

MOST_HALVINGS = 6
MOST_PASSES = 100
PASSES_PER_GAIN = 5
"""More on very supple joints, where a pass takes only 2/gain off the error, whatever the step."""
SLOW_CONTRACTION = 0.6
"""The plain iteration is kept while each pass leaves at most this share of the error in shear."""
TOLERANCE = 5e-4
"""On a pass's change of force, as a share of the mean bearing's shear at the design displacement."""
STRONG_SHAKING = 2.0
"""In m/s². Under a lower peak the tolerance shrinks in proportion, or its error would swamp the response."""
LARGEST_PSEUDO_FORCE = 4e4
"""In mean bearing weights. A lifted bearing's is kv times its opening, and is rounded to seven digits."""
LEVER = 4.0
"""In m: a moment reaches the bearings over about half a bay."""


class FastEngine:
    def __init__(self, history_case: HistoryCase) -> None:
        self.history_case = history_case
        structure, modes, devices = history_case.structure, history_case.modes, history_case.bearings.devices
        channels = structure.channels
        in_channels = channels @ modes.shapes
        # What the modes miss: the deflection of the freedoms that have no mass.
        residual = (
            np.linalg.solve(history_case.stiffness, channels.T)
            - modes.shapes / modes.omega**2 @ in_channels.T
        )
        self.basis = np.hstack([modes.shapes, residual])
        self.to_modal_forces = np.hstack([np.diag(modes.omega**2), -in_channels.T])
        steps = history_case.dt / 2.0 ** np.arange(MOST_HALVINGS + 1)
        recurrence = np.array([exact_recurrence(modes.omega, history_case.damping, dt) for dt in steps])
        touched = channels.any(axis=0)
        to_deformations, shapes = channels[:, touched], modes.shapes[touched]
        flexibility = residual[touched] + (shapes * recurrence[:, None, 3]) @ in_channels.T
        compliance, loads_of = to_deformations @ flexibility, csr_array(to_deformations.T)
        rest = at_rest(structure, devices, history_case.gravity)
        contacts = np.zeros(len(channels))
        structure.by_bearing(contacts)[:, AXIAL] = 1.0
        structure.by_link(contacts)[:] = [law.routine == "contact" for law in devices.links]
        sliding = structure.by_bearing(in_channels)[:, [SHEAR_X, SHEAR_Y]].reshape(-1, len(modes.omega))
        patterns, of_modes = _thin_factors(shapes)
        first_stiffness = _first_stiffness(history_case)
        # The share of an error in shear that a plain pass leaves.
        gain = np.linalg.eigvalsh(compliance[0] * np.sqrt(np.outer(*[first_stiffness] * 2))).max(initial=0.0)
        self.stepping = kernel.Stepping(
            recurrence=recurrence,
            compliance=pack_for_simd(compliance),
            loads_of=(loads_of.indptr.astype(np.uint32), loads_of.indices.astype(np.uint32), loads_of.data),
            flexibility=pack_for_simd(flexibility),
            to_channels=(pack_for_simd(of_modes.T), pack_for_simd((to_deformations @ patterns).T)),
            to_modes=(pack_for_simd(patterns), pack_for_simd(of_modes)),
            to_sliding=pack_for_simd(sliding.T),
            sliding_columns=len(sliding) if any(law.is_rate_dependent for law in devices.bearings) else 0,
            participation=np.ascontiguousarray(modes.participation.T),
            modal_stiffness=modes.omega**2,
            modal_damping=2 * history_case.damping * modes.omega,
            springs=history_case.bearings.springs,
            tolerance=_tolerance(history_case, gain),
            contacts=contacts,
            # Stuck or sliding, the true slope is within k1/2 of this one, so the passes always contract.
            shear_slope=-first_stiffness / 2 * (gain > SLOW_CONTRACTION),
            table=law_table(devices.laws),
            geometry=(structure.width, structure.building.drop),
            dt=history_case.dt,
            rest_deformation=rest.deformation,
            rest_force=rest.force,
            rest_state=rest.state,
            most_passes=MOST_PASSES + int(PASSES_PER_GAIN * gain),
        )

    def run(self, ground: Floats, progress: Progress | None = None) -> History:
        ground = np.ascontiguousarray(ground, dtype=float)
        strength = np.clip(np.abs(ground).max() / STRONG_SHAKING, 1e-4, 1.0)
        stepping = self.stepping._replace(tolerance=strength * self.stepping.tolerance)
        return self._integrate(stepping, kernel.workspace(stepping), ground)

    def _integrate(self, stepping: kernel.Stepping, workspace: kernel.Workspace, ground: Floats) -> History:
        instants, modes, channels = len(ground), len(self.history_case.modes.omega), len(stepping.springs)
        coordinates, acceleration, deformation, force = (
            aligned_empty(instants, width) for width in (modes + channels, modes, channels, channels)
        )
        velocity = np.empty((len(range(0, instants, ENERGY_STRIDE)), modes), np.float32)
        arrays = coordinates, velocity, acceleration, deformation, force
        failed = kernel.integrate(stepping, workspace, ground, *arrays)
        if failed:
            time, dt = stepping.start + failed * stepping.dt, stepping.dt
            raise AnalysisError(
                f"no convergence at t = {time:.3f} s, even in steps of {dt / 2**MOST_HALVINGS:.2g} s;"
                " shorten analysis.time_step, or soften a stiffness that was meant to be rigid"
            )
        self._check_precision(coordinates[::ENERGY_STRIDE, modes:])

        def continued(steps: int) -> History:
            later = stepping._replace(start=stepping.start + (instants - 1) * stepping.dt)
            return self._integrate(later, workspace, np.pad(ground[-1:], ((0, steps), (0, 0))))

        return History(ground, *arrays, continued)

    def _check_precision(self, pseudo_forces: Floats) -> None:
        structure, largest = self.history_case.structure, float(np.abs(pseudo_forces).max(initial=0.0))
        if largest * len(structure.mesh.bearings) > LARGEST_PSEUDO_FORCE * structure.weight:
            raise AnalysisError("a bearing lifts, and its kv is too stiff to follow that; give its real kv")


def exact_recurrence(omega: Floats, damping: Floats, dt: float) -> Floats:
    """[8, mode]: the coefficients that step an oscillator exactly under a piecewise-linear load.

    With the pole λ, y = v − λ̄·q obeys dy/dt = λ·y + p. That form keeps its digits at small ω·dt.
    """
    pole = omega * (-damping + 1j * np.sqrt(1 - damping**2))
    z = pole * dt
    mean = np.expm1(z) / z
    ramp = np.where(np.abs(z) < 1e-3, 1 / 2 + z / 6 + z**2 / 24, (mean - 1) / z)
    y = np.array([-pole.conj() * np.exp(z), np.exp(z), dt * (mean - ramp), dt * ramp])
    return np.asarray(np.vstack([y.imag, (pole * y).imag]) / pole.imag)


def _thin_factors(shapes: Floats) -> tuple[Floats, Floats]:
    """However many the modes, they deform the devices in few patterns. Only rounding is left out."""
    sizes = np.linalg.norm(shapes, axis=1, keepdims=True)
    sizes += 1e-6 * sizes.max(initial=0.0) + 1e-30
    left, values, right = np.linalg.svd(shapes / sizes, full_matrices=False)
    kept = values > 1e-8 * values.max(initial=0.0)
    return sizes * left[:, kept] * values[kept], right[kept]


def _first_stiffness(history_case: HistoryCase) -> Floats:
    """k1 in the bearings' shear channels, and 0 in the others."""
    stiffness, laws = np.zeros(len(history_case.structure.channels)), history_case.bearings.devices.bearings
    history_case.structure.by_bearing(stiffness)[:, [SHEAR_X, SHEAR_Y]] = np.c_[[law.k1 for law in laws]]
    return stiffness


def _tolerance(history_case: HistoryCase, gain: float) -> Floats:
    structure, bearings = history_case.structure, history_case.bearings
    shear = bearings.stiffness * bearings.displacement / len(bearings.secants) if bearings.secants else 0.0
    tolerance = np.full(len(structure.channels), TOLERANCE * (shear or 1e-3 * structure.weight))
    # An error in the guess reaches the shear times the gain. A stiff link would feel more of it.
    leeway = 1.0 if structure.mesh.links else np.clip(0.5 / max(gain, 1e-9), 1, 30)
    structure.by_bearing(tolerance)[:, [SHEAR_X, SHEAR_Y]] *= leeway
    structure.by_bearing(tolerance)[:, TILT_X:] *= leeway * LEVER
    return tolerance
