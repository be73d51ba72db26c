"""The devices' force routines, compiled and called in turn.

A routine reads its constants `p`, its `old` state and its deformations `d`. It writes its `new` state, the
forces `f`, and in `tangent` how much softer than its linear spring a gap or a damper is. A new routine needs
a code and a branch in `device_forces`: Numba cannot cache a call through a table of functions.
"""

from collections.abc import Sequence

import numpy as np

from isoframe.elements.device import (
    AXIAL,
    BOTTOM_ROTATION_X,
    BOTTOM_ROTATION_Y,
    SHEAR_X,
    SHEAR_Y,
    TOP_ROTATION_X,
    TOP_ROTATION_Y,
    TORSION,
    BearingLaw,
    Law,
    Routine,
)
from isoframe.elements.isolators import rubber_law, slider
from isoframe.elements.isolators.slider import TRANSITION
from isoframe.elements.links import contact, viscous
from isoframe.numerics.arrays import Floats
from isoframe.numerics.jit import compiled_in_place, compiled_inline

BILINEAR_RUBBER, RUBBER, SLIDER, VISCOUS, CONTACT = range(5)
_CODES: dict[Routine | None, int] = {
    rubber_law.bilinear_rubber: BILINEAR_RUBBER,
    rubber_law.rubber: RUBBER,
    slider.slider: SLIDER,
    viscous.viscous: VISCOUS,
    contact.contact: CONTACT,
}

_bilinear_rubber = compiled_inline(rubber_law.bilinear_rubber)
_rubber = compiled_inline(rubber_law.rubber)
_slider = compiled_inline(slider.slider)
_friction_transition = compiled_inline(slider.friction_transition)
_viscous = compiled_inline(viscous.viscous)
_contact = compiled_inline(contact.contact)


def law_table(laws: Sequence[Law]) -> Floats:
    """Return a row for each device, isolators first: its routine's code, its top fraction, its constants."""
    table = np.zeros((len(laws), 2 + max((len(law.constants) for law in laws), default=0)))
    for row, law in zip(table, laws, strict=True):
        if law.routine not in _CODES:
            raise NotImplementedError(f"the routine of {type(law).__name__} is not listed in elements.laws")
        row[:2] = _CODES[law.routine], law.top_fraction if isinstance(law, BearingLaw) else 0.0
        row[2 : 2 + len(law.constants)] = law.constants
    return table


def initial_states(laws: Sequence[Law]) -> Floats:
    """Return the state variables of undeformed devices, [device, state]."""
    return np.zeros((len(laws), max((law.states for law in laws), default=0)))


@compiled_in_place
def update_friction(table: Floats, velocities: Floats, state: Floats) -> None:
    """Set each slider's friction for the coming step. `velocities` are x and y of each bearing in turn."""
    for device in range(len(velocities) // 2):
        if table[device, 0] == SLIDER:
            speed = np.sqrt(velocities[2 * device] ** 2 + velocities[2 * device + 1] ** 2)
            state[device, TRANSITION] = _friction_transition(table[device, 2:], speed)


@compiled_inline
def device_forces(
    table: Floats,
    geometry: tuple[int, float],
    clock: tuple[float, float],
    states: tuple[Floats, Floats],
    deformation: Floats,
    force: Floats,
    tangents: Floats,
) -> None:
    """Set every device's new state, forces and tangents.

    `geometry` is the number of components per isolator and the drop; `clock` is the step and the time.
    """
    (components_per_isolator, drop), (dt, time), at = geometry, clock, 0
    for device in range(len(table)):
        routine, fraction, p = int(table[device, 0]), table[device, 1], table[device, 2:]
        old, new = states[0][device], states[1][device]
        d, f, tangent = deformation[at:], force[at:], tangents[at:]
        if routine == VISCOUS:
            _viscous(p, old, new, d, f, tangent, dt)
            at += 1
            continue
        if routine == CONTACT:
            _contact(p, old, new, d, f, tangent)
            at += 1
            continue
        supported = components_per_isolator > BOTTOM_ROTATION_Y
        if routine == SLIDER:
            below_x, below_y = (d[BOTTOM_ROTATION_X], d[BOTTOM_ROTATION_Y]) if supported else (0.0, 0.0)
            inclination = (
                fraction * d[TOP_ROTATION_X] + (1 - fraction) * below_x,
                fraction * d[TOP_ROTATION_Y] + (1 - fraction) * below_y,
            )
            _slider(p, old, new, d, f, tangent, inclination)
            if components_per_isolator > TORSION:
                f[TORSION] = fraction * (f[SHEAR_X] * d[SHEAR_Y] - f[SHEAR_Y] * d[SHEAR_X])
        elif routine == BILINEAR_RUBBER or routine == RUBBER:  # noqa: SIM109
            _bilinear_rubber(p, old, new, d, f, tangent)
            if routine == RUBBER:
                _rubber(p, old, new, d, f, dt, time)
        else:
            raise NotImplementedError("a force routine has no branch in device_forces")
        f[TOP_ROTATION_X] = -f[AXIAL] * (fraction * d[SHEAR_X] + drop * d[TOP_ROTATION_X])
        f[TOP_ROTATION_Y] = -f[AXIAL] * (fraction * d[SHEAR_Y] + drop * d[TOP_ROTATION_Y])
        if supported:
            f[BOTTOM_ROTATION_X] = -f[AXIAL] * (1 - fraction) * d[SHEAR_X]
            f[BOTTOM_ROTATION_Y] = -f[AXIAL] * (1 - fraction) * d[SHEAR_Y]
        at += components_per_isolator


def driven(law: Law, path: Floats, dt: float, drop: float = 0.0) -> Floats:
    """Return the forces, [step, component], of one device under the deformations in `path`.

    `path` is in m at steps of `dt` seconds, and may leave out the last components.
    """
    components = BOTTOM_ROTATION_Y + 1 if isinstance(law, BearingLaw) else 1
    deformations = np.pad(path.astype(float), ((0, 0), (0, components - path.shape[1])))
    velocities = np.diff(deformations[:, :2], axis=0, prepend=0.0).astype(np.float32) / np.float32(dt)
    table, forces, tangent = law_table([law]), np.zeros_like(deformations), np.zeros(components)
    state = initial_states([law])
    for step, deformation in enumerate(deformations):
        update_friction(table, velocities[step], state)
        moved, clock = np.zeros_like(state), (dt, (step + 1) * dt)
        device_forces(table, (components, drop), clock, (state, moved), deformation, forces[step], tangent)
        state = moved
    return forces
