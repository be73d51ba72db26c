"""The devices' force routines, compiled and called in turn.

A routine reads its constants `p`, its `old` state and its channels' deformations `d`. It writes its `new`
state, the forces `f`, and in `slope` how much softer than its linear spring a gap or a damper is.
"""

from collections.abc import Sequence

import numpy as np

from isoframe.elements.device import (
    AXIAL,
    SHEAR_X,
    SHEAR_Y,
    SUPPORT_X,
    SUPPORT_Y,
    TILT_X,
    TILT_Y,
    TORSION,
    BearingLaw,
    Law,
)
from isoframe.elements.isolators import rubber_law, slider
from isoframe.elements.isolators.slider import GAIN
from isoframe.elements.links import contact, viscous
from isoframe.numerics.arrays import Floats
from isoframe.numerics.jit import compiled_in_place, compiled_inline

STATES = 7
ROUTINES = ("bilinear_rubber", "rubber", "slider", "viscous", "contact")
BILINEAR_RUBBER, RUBBER, SLIDER, VISCOUS, CONTACT = range(len(ROUTINES))

_bilinear_rubber = compiled_inline(rubber_law.bilinear_rubber)
_rubber = compiled_inline(rubber_law.rubber)
_slider = compiled_inline(slider.slider)
_gain_of_friction = compiled_inline(slider.gain_of_friction)
_viscous = compiled_inline(viscous.viscous)
_contact = compiled_inline(contact.contact)


def law_table(laws: Sequence[Law]) -> Floats:
    """A row for each device, bearings first: its routine, its share of P-delta, and its constants."""
    table = np.zeros((len(laws), 12))
    for row, law in zip(table, laws, strict=True):
        row[:2] = ROUTINES.index(law.routine or ""), law.top_fraction if isinstance(law, BearingLaw) else 0.0
        row[2 : 2 + len(law.constants)] = law.constants
    return table


@compiled_in_place
def update_friction(table: Floats, velocities: Floats, state: Floats) -> None:
    """Set each slider's friction for the coming step. `velocities` are x and y of each bearing in turn."""
    for device in range(len(velocities) // 2):
        if table[device, 0] == SLIDER:
            speed = np.sqrt(velocities[2 * device] ** 2 + velocities[2 * device + 1] ** 2)
            state[device, GAIN] = _gain_of_friction(table[device, 2:], speed)


@compiled_inline
def device_forces(
    table: Floats,
    geometry: tuple[int, float],
    clock: tuple[float, float],
    states: tuple[Floats, Floats],
    deformation: Floats,
    force: Floats,
    slopes: Floats,
) -> None:
    """`geometry` is a bearing's number of channels and the drop; `clock` is the step and the time."""
    (width, drop), (dt, time), at = geometry, clock, 0
    for device in range(len(table)):
        routine, share, p = int(table[device, 0]), table[device, 1], table[device, 2:]
        old, new, d, f, slope = (
            states[0][device],
            states[1][device],
            deformation[at:],
            force[at:],
            slopes[at:],
        )
        if routine >= VISCOUS:
            if routine == VISCOUS:
                _viscous(p, old, new, d, f, slope, dt)
            else:
                _contact(p, old, new, d, f, slope)
            at += 1
            continue
        supported = width > SUPPORT_Y
        if routine == SLIDER:
            below_x, below_y = (d[SUPPORT_X], d[SUPPORT_Y]) if supported else (0.0, 0.0)
            tilt = share * d[TILT_X] + (1 - share) * below_x, share * d[TILT_Y] + (1 - share) * below_y
            _slider(p, old, new, d, f, slope, tilt)
            if width > TORSION:
                f[TORSION] = share * (f[SHEAR_X] * d[SHEAR_Y] - f[SHEAR_Y] * d[SHEAR_X])
        else:
            _bilinear_rubber(p, old, new, d, f, slope)
            if routine == RUBBER:
                _rubber(p, old, new, d, f, dt, time)
        f[TILT_X] = -f[AXIAL] * (share * d[SHEAR_X] + drop * d[TILT_X])
        f[TILT_Y] = -f[AXIAL] * (share * d[SHEAR_Y] + drop * d[TILT_Y])
        if supported:
            f[SUPPORT_X] = -f[AXIAL] * (1 - share) * d[SHEAR_X]
            f[SUPPORT_Y] = -f[AXIAL] * (1 - share) * d[SHEAR_Y]
        at += width


def driven(law: Law, path: Floats, dt: float, drop: float = 0.0) -> Floats:
    """The forces, [step, channel], of one device led along `path`, which may leave out the last channels."""
    width = SUPPORT_Y + 1 if isinstance(law, BearingLaw) else 1
    deformations = np.pad(path.astype(float), ((0, 0), (0, width - path.shape[1])))
    velocities = np.diff(deformations[:, :2], axis=0, prepend=0.0).astype(np.float32) / np.float32(dt)
    table, forces, slope = law_table([law]), np.zeros_like(deformations), np.zeros(width)
    state = np.zeros((1, STATES))
    for step, deformation in enumerate(deformations):
        update_friction(table, velocities[step], state)
        moved, clock = np.zeros_like(state), (dt, (step + 1) * dt)
        device_forces(table, (width, drop), clock, (state, moved), deformation, forces[step], slope)
        state = moved
    return forces
