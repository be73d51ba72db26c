"""The compiled time-stepping loop of the fast engine.

The modes hold each channel's linear spring. What the true law lacks of that spring's force acts on
them as a load, the pseudo-force, and it alone is iterated.
"""

from typing import NamedTuple

import numpy as np

from isoframe.analysis.history.engine import ENERGY_STRIDE
from isoframe.analysis.history.fast.correction import Solver, correct, multiply, multiply_factors, solver_for
from isoframe.elements.laws import device_forces, update_friction
from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled_in_place, compiled_inline

FLUSH = 8
"""Every so many steps, modes that have died away are set to rest, since subnormal numbers are slow."""


class Stepping(NamedTuple):
    """Axis 0 of `recurrence` and `compliance` counts the halvings of the step. Matrices are `pack_for_simd`."""

    recurrence: Floats
    """[halvings, 8, mode]: displacement, then velocity, from (q, v, old load, new load)."""
    compliance: Floats
    """[halvings, channel, channel]: deformation at the end of a step, from the pseudo-force there."""
    loads_of: tuple[Ints, Ints, Floats]
    """Sparse, by rows: the loads that the channels put on the freedoms that they touch.

    Bearings touch fewer freedoms than they have channels, and dampers in storeys more.
    """
    flexibility: Floats
    """[halvings, touched freedom, channel]: the compliance, from those loads."""
    to_channels: tuple[Floats, Floats]
    to_modes: tuple[Floats, Floats]
    """Each as two thin factors."""
    to_sliding: Floats
    """[mode, bearing and direction]: the bearings' shear deformation."""
    sliding_columns: int
    """Its number of columns, which is 0 where no friction depends on speed."""
    participation: Floats
    modal_stiffness: Floats
    modal_damping: Floats
    springs: Floats
    tolerance: Floats
    contacts: Floats
    shear_slope: Floats
    """Both as in `Solver`."""
    table: Floats
    geometry: tuple[int, float]
    dt: float
    rest_deformation: Floats
    rest_force: Floats
    rest_state: Floats
    most_passes: int
    start: float = 0.0
    """The time at the first instant."""


class Workspace(NamedTuple):
    modal: Floats
    channel: Floats
    touched: Floats
    states: Floats
    solver: Solver


def workspace(s: Stepping) -> Workspace:
    modes, channels, dofs = len(s.modal_stiffness), len(s.springs), len(s.loads_of[0]) - 1
    return Workspace(
        modal=np.zeros((7, modes)),
        channel=np.zeros((10, channels)),
        touched=np.zeros((3, dofs)),
        states=np.array([s.rest_state, s.rest_state]),
        solver=solver_for(s.contacts, s.shear_slope, modes, dofs),
    )


@compiled_inline
def _copy(target: Floats, source: Floats) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@compiled_inline
def _extrapolate(guess: Floats, last: Floats, before: Floats, reach: float) -> None:
    for i in range(len(guess)):
        guess[i] = last[i] + reach * (last[i] - before[i])


@compiled_inline
def _sparse_product(product: Floats, matrix: tuple[Ints, Ints, Floats], vector: Floats) -> None:
    starts, columns, values = matrix
    for row in range(len(product)):
        value = 0.0
        for entry in range(starts[row], starts[row + 1]):
            value += values[entry] * vector[columns[entry]]
        product[row] = value


@compiled_inline
def _advance(new: Floats, terms: Floats, q: Floats, v: Floats, old_load: Floats, new_load: Floats) -> None:
    """The modes' displacements or velocities a step later, by the first four rows of `terms`."""
    for m in range(len(new)):
        new[m] = (
            terms[0, m] * q[m] + terms[1, m] * v[m] + terms[2, m] * old_load[m] + terms[3, m] * new_load[m]
        )


@compiled_inline
def _ground_load(load: Floats, participation: Floats, before: Floats, after: Floats, share: float) -> None:
    for m in range(len(load)):
        load[m] = 0.0
    for way in range(len(after)):
        acceleration = before[way] + share * (after[way] - before[way])
        for m in range(len(load)):
            load[m] -= participation[way, m] * acceleration


@compiled_in_place
def integrate(
    s: Stepping,
    w: Workspace,
    ground: Floats,
    coordinates: Floats,
    velocities: Floats,
    accelerations: Floats,
    deformations: Floats,
    forces: Floats,
) -> int:
    """Fill the histories. Returns the step that would not converge, or 0.

    It starts from the state in `w`, which is rest in a new one, and leaves the last state there.
    """
    q, v, load, pseudo_load = w.modal[0], w.modal[1], w.modal[2], w.modal[3]
    new_q, new_v, new_load = w.modal[4], w.modal[5], w.modal[6]
    guess, pseudo, last_pseudo, older_pseudo = w.channel[0], w.channel[1], w.channel[2], w.channel[3]
    deformation, force, slope = w.channel[4], w.channel[5], w.channel[6]
    lack, change, rest_pseudo = w.channel[7], w.channel[8], w.channel[9]
    loads, last_loads, older_loads = w.touched[0], w.touched[1], w.touched[2]
    solver, product, state, trial = w.solver, w.solver.product, w.states[0], w.states[1]
    modes, channels = len(q), len(guess)
    _copy(deformation, s.rest_deformation)
    _copy(force, s.rest_force)
    for c in range(channels):
        rest_pseudo[c] = s.springs[c] * deformation[c] - force[c]
    _ground_load(load, s.participation, ground[0], ground[0], 1.0)
    for m in range(modes):
        load[m] += pseudo_load[m]
    last_halvings = 0

    for step in range(len(ground)):
        # A substep that fails changes nothing, and the rest of the step goes on at half the size.
        halvings, done = 0, 0 if step else 1
        while done < 1 << halvings:
            recurrence, compliance = s.recurrence[halvings], s.compliance[halvings]
            share = (done + 1) / (1 << halvings)
            _ground_load(new_load, s.participation, ground[step - 1], ground[step], share)
            clock = s.dt / (1 << halvings), s.start + s.dt * (step - 1 + share)
            if s.sliding_columns:
                # The modes' speed, foreseen: a dashpot on joints without mass would defeat the iteration.
                _advance(new_v, recurrence[4:], q, v, load, new_load)
                for m in range(modes):
                    new_v[m] += recurrence[7, m] * pseudo_load[m]
                multiply(solver, s.to_sliding, new_v)
                update_friction(s.table, product[: s.sliding_columns], state)
            _advance(new_q, recurrence, q, v, load, new_load)
            multiply_factors(solver, s.to_channels, new_q)
            for c in range(channels):
                deformation[c] = s.rest_deformation[c] + product[c]
            reach = min((1 << last_halvings) / (1 << halvings), 1.0)
            _extrapolate(guess, last_pseudo, older_pseudo, reach)
            _extrapolate(loads, last_loads, older_loads, reach)
            multiply(solver, s.flexibility[halvings], loads)

            unsettled = 0
            for attempt in range(s.most_passes):
                for c in range(channels):
                    deformation[c] += product[c]
                device_forces(s.table, s.geometry, clock, (state, trial), deformation, force, slope)
                for c in range(channels):
                    lack[c] = s.springs[c] * deformation[c] - force[c] - rest_pseudo[c]
                for c in range(channels):  # rounding must not make work for `multiply`
                    pseudo[c] = lack[c] if not abs(lack[c]) < 1e-6 * s.tolerance[c] else 0.0
                unsettled = 0
                for c in range(channels):
                    unsettled += not abs(pseudo[c] - guess[c]) <= s.tolerance[c]
                if not unsettled:
                    break
                for c in range(channels):
                    change[c] = pseudo[c] - guess[c]
                correct(solver, compliance, halvings, attempt, slope, change)
                multiply(solver, compliance, change)
                for c in range(channels):
                    guess[c] += change[c]
            if unsettled:
                halvings, done = halvings + 1, 2 * done
                if halvings == len(s.recurrence):
                    return step
                continue

            _sparse_product(loads, s.loads_of, pseudo)
            multiply_factors(solver, s.to_modes, loads)
            _copy(pseudo_load, product[:modes])
            for m in range(modes):
                new_load[m] += pseudo_load[m]
            for m in range(modes):
                new_q[m] += recurrence[3, m] * pseudo_load[m]
            _advance(new_v, recurrence[4:], q, v, load, new_load)
            q, v, load, new_q, new_v, new_load = new_q, new_v, new_load, q, v, load
            pseudo, last_pseudo, older_pseudo = older_pseudo, pseudo, last_pseudo
            loads, last_loads, older_loads = older_loads, loads, last_loads
            state, trial = trial, state
            done, last_halvings = done + 1, halvings

        if step % FLUSH == 0:
            for m in range(modes):
                if abs(q[m]) + abs(v[m]) < 1e-18:
                    q[m] = v[m] = 0.0
        for m in range(modes):
            accelerations[step, m] = pseudo_load[m] - s.modal_stiffness[m] * q[m] - s.modal_damping[m] * v[m]
        _copy(coordinates[step], q)
        _copy(coordinates[step, modes:], last_pseudo)
        _copy(deformations[step], deformation)
        _copy(forces[step], force)
        if step % ENERGY_STRIDE == 0:
            _copy(velocities[step // ENERGY_STRIDE], v)

    # The steps have swapped the rows around.
    _copy(w.modal[0], q)
    _copy(w.modal[1], v)
    for row in range(1, 3):
        _copy(w.channel[row + 1], last_pseudo)
        _copy(w.touched[row], last_loads)
    for device in range(len(state)):
        _copy(w.states[0, device], state[device])
    return 0
