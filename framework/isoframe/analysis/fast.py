"""The fast engine: exact modal stepping of the elastic frame, with only the bearings iterated."""

import numpy as np

from isoframe.analysis import kernel
from isoframe.analysis.gravity import at_rest
from isoframe.analysis.history import ENERGY_STRIDE, History, Progress, Setting
from isoframe.arrays import Floats
from isoframe.devices.device import AXIAL, SHEAR_X, SHEAR_Y, TILT_X
from isoframe.devices.laws import law_table
from isoframe.errors import AnalysisError
from isoframe.lanes import in_lanes

MOST_HALVINGS = 6
MOST_PASSES = 100
SLOW_CONTRACTION = 0.6
"""The plain iteration is kept while each pass leaves at most this share of the error in shear."""
TOLERANCE = 5e-4
"""On a pass's change of force, as a share of the mean bearing's shear at the design displacement."""


class FastEngine:
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        structure, modes, devices = setting.structure, setting.modes, setting.bearings.devices
        channels = structure.channels
        in_channels = channels @ modes.shapes
        # What the modes miss: the deflection of the freedoms that have no mass.
        residual = (
            np.linalg.solve(setting.stiffness, channels.T) - modes.shapes / modes.omega**2 @ in_channels.T
        )
        self.basis = np.hstack([modes.shapes, residual])
        steps = setting.dt / 2.0 ** np.arange(MOST_HALVINGS + 1)
        recurrence = np.array([exact_recurrence(modes.omega, setting.damping, dt) for dt in steps])
        compliance = channels @ residual + (in_channels * recurrence[:, None, 3]) @ in_channels.T
        rest = at_rest(structure, devices, setting.gravity)
        contacts = np.zeros(len(channels))
        structure.by_bearing(contacts)[:, AXIAL] = 1.0
        structure.by_link(contacts)[:] = [law.routine == "contact" for law in devices.links]
        sliding = structure.by_bearing(in_channels)[:, [SHEAR_X, SHEAR_Y]].reshape(-1, len(modes.omega))
        self.stepping = kernel.Stepping(
            recurrence=recurrence,
            compliance=in_lanes(compliance),
            to_channels=in_lanes(in_channels.T),
            to_modes=in_lanes(in_channels),
            to_sliding=in_lanes(sliding.T),
            sliding=len(sliding) if any(law.feels_speed for law in devices.bearings) else 0,
            participation=np.ascontiguousarray(modes.participation.T),
            modal_stiffness=modes.omega**2,
            modal_damping=2 * setting.damping * modes.omega,
            springs=setting.bearings.springs,
            tolerance=_tolerance(setting),
            contacts=contacts,
            shear_slope=_shear_slope(setting, compliance[0]),
            table=law_table(devices.laws),
            geometry=(structure.width, structure.building.drop),
            dt=setting.dt,
            rest_deformation=rest.deformation,
            rest_force=rest.force,
            rest_state=rest.state,
            most_passes=MOST_PASSES,
        )

    def run(self, ground: Floats, progress: Progress | None = None) -> History:
        instants, modes, channels = len(ground), len(self.setting.modes.omega), len(self.stepping.springs)
        coordinates, *histories = (
            np.empty((instants, width), np.float32)
            for width in (modes + channels, modes, modes, channels, channels)
        )
        velocity = np.empty((len(range(0, instants, ENERGY_STRIDE)), modes), np.float32)
        ground = np.ascontiguousarray(ground, dtype=float)
        failed = kernel.integrate(
            self.stepping, kernel.workspace(self.stepping), ground, coordinates, velocity, *histories
        )
        if failed:
            dt = self.setting.dt
            raise AnalysisError(
                f"no convergence at t = {failed * dt:.3f} s, even in steps of {dt / 2**MOST_HALVINGS:.2g} s"
            )
        return History(ground, coordinates, velocity, *histories)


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


def _shear_slope(setting: Setting, compliance: Floats) -> Floats:
    """Half of each bearing's first stiffness, where the joints are too supple for the plain iteration.

    Sticking or sliding, the true slope lies within that much of it, so the iteration always contracts.
    """
    stiffness = np.zeros(len(compliance))
    first = [law.k1 for law in setting.bearings.devices.bearings]
    setting.structure.by_bearing(stiffness)[:, [SHEAR_X, SHEAR_Y]] = np.c_[first]
    gain = np.linalg.eigvalsh(compliance * np.sqrt(np.outer(stiffness, stiffness))).max(initial=0.0)
    return -stiffness / 2 if gain > SLOW_CONTRACTION else 0 * stiffness


def _tolerance(setting: Setting) -> Floats:
    structure, bearings = setting.structure, setting.bearings
    shear = (
        bearings.stiffness * bearings.displacement / len(bearings.secants)
        if bearings.secants
        else 1e-3 * structure.weight
    )
    tolerance = np.full(len(structure.channels), TOLERANCE * shear)
    structure.by_bearing(tolerance)[:, TILT_X:] *= (
        4.0  # m: a moment reaches the bearings over about half a bay
    )
    return tolerance
