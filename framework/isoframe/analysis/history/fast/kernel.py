"""The compiled time-stepping loop of the fast engine.

The modes include a linear spring in each link deformation component. That spring's force, less the force of
the nonlinear law, loads the modes as the pseudo-force, which is the only unknown that is iterated.
"""

from typing import NamedTuple

import numpy as np

from isoframe.analysis.history.fast.correction import Solver, correct, multiply, multiply_factors, solver_for
from isoframe.elements.laws import device_forces, update_friction
from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled_in_place, compiled_inline

FLUSH = 8
"""The number of steps between resets of decayed modes to zero, since subnormal numbers are slow."""


class Stepping(NamedTuple):
    """The constants of the integration.

    Axis 0 of `recurrence` and `compliance` counts the halvings of the step. Matrices are packed for SIMD.
    """

    recurrence: Floats
    """The factors, [halvings, 8, mode], that give displacement and velocity from (q, v, old and new load)."""
    compliance: Floats
    """The deformation at the end of a step for a unit pseudo-force, [halvings, component, component]."""
    loads_of: tuple[Ints, Ints, Floats]
    """The loads of the components on the DOFs that they touch, as a sparse matrix by rows.

    Isolators touch fewer DOFs than they have components, and dampers in storeys touch more.
    """
    flexibility: Floats
    """The compliance in terms of those loads, [halvings, touched DOF, component]."""
    to_components: tuple[Floats, Floats]
    to_modes: tuple[Floats, Floats]
    """The maps between modes and devices, each as two low-rank factors."""
    to_sliding: Floats
    """The bearings' shear deformation in each mode, [mode, bearing and direction]."""
    sliding_columns: int
    """The number of columns of `to_sliding`, or 0 where no friction depends on velocity."""
    participation: Floats
    modal_stiffness: Floats
    modal_damping: Floats
    springs: Floats
    tolerance: Floats
    contacts: Floats
    shear_tangent: Floats
    """The tangents that replace the laws' own, as in `Solver`."""
    table: Floats
    geometry: tuple[int, float]
    dt: float
    velocity_stride: int
    rest_deformation: Floats
    rest_force: Floats
    rest_state: Floats
    maximum_iterations: int
    start: float = 0.0
    """The time at the first instant."""


class Workspace(NamedTuple):
    modal: Floats
    component: Floats
    touched: Floats
    states: Floats
    solver: Solver


def workspace(s: Stepping) -> Workspace:
    modes, components, dofs = len(s.modal_stiffness), len(s.springs), len(s.loads_of[0]) - 1
    return Workspace(
        modal=np.zeros((7, modes)),
        component=np.zeros((10, components)),
        touched=np.zeros((3, dofs)),
        states=np.array([s.rest_state, s.rest_state]),
        solver=solver_for(s.contacts, s.shear_tangent, modes, dofs),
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
    """Set the modal displacements or velocities a step later, from the first four rows of `terms`."""
    for m in range(len(new)):
        new[m] = (
            terms[0, m] * q[m] + terms[1, m] * v[m] + terms[2, m] * old_load[m] + terms[3, m] * new_load[m]
        )


@compiled_inline
def _ground_load(load: Floats, participation: Floats, before: Floats, after: Floats, fraction: float) -> None:
    for m in range(len(load)):
        load[m] = 0.0
    for direction in range(len(after)):
        acceleration = before[direction] + fraction * (after[direction] - before[direction])
        for m in range(len(load)):
            load[m] -= participation[direction, m] * acceleration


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
    """Fill the histories, and return the step that did not converge, or 0.

    It starts from the state in `w`, which is rest in a new one, and leaves the last state there.
    """
    q, v, load, pseudo_load = w.modal[0], w.modal[1], w.modal[2], w.modal[3]
    new_q, new_v, new_load = w.modal[4], w.modal[5], w.modal[6]
    guess, pseudo, last_pseudo, older_pseudo = w.component[0], w.component[1], w.component[2], w.component[3]
    deformation, force, tangent = w.component[4], w.component[5], w.component[6]
    unbalanced, change, rest_pseudo = w.component[7], w.component[8], w.component[9]
    loads, last_loads, older_loads = w.touched[0], w.touched[1], w.touched[2]
    solver, product, state, trial = w.solver, w.solver.product, w.states[0], w.states[1]
    modes, components = len(q), len(guess)
    _copy(deformation, s.rest_deformation)
    _copy(force, s.rest_force)
    for c in range(components):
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
            fraction = (done + 1) / (1 << halvings)
            _ground_load(new_load, s.participation, ground[step - 1], ground[step], fraction)
            clock = s.dt / (1 << halvings), s.start + s.dt * (step - 1 + fraction)
            if s.sliding_columns:
                # The velocity is predicted: a dashpot on joints without mass would defeat the iteration.
                _advance(new_v, recurrence[4:], q, v, load, new_load)
                for m in range(modes):
                    new_v[m] += recurrence[7, m] * pseudo_load[m]
                multiply(solver, s.to_sliding, new_v)
                update_friction(s.table, product[: s.sliding_columns], state)
            _advance(new_q, recurrence, q, v, load, new_load)
            multiply_factors(solver, s.to_components, new_q)
            for c in range(components):
                deformation[c] = s.rest_deformation[c] + product[c]
            reach = min((1 << last_halvings) / (1 << halvings), 1.0)
            _extrapolate(guess, last_pseudo, older_pseudo, reach)
            _extrapolate(loads, last_loads, older_loads, reach)
            multiply(solver, s.flexibility[halvings], loads)

            unconverged = 0
            for iteration in range(s.maximum_iterations):
                for c in range(components):
                    deformation[c] += product[c]
                device_forces(s.table, s.geometry, clock, (state, trial), deformation, force, tangent)
                for c in range(components):
                    unbalanced[c] = s.springs[c] * deformation[c] - force[c] - rest_pseudo[c]
                for c in range(components):  # rounding must not make work for `multiply`
                    pseudo[c] = unbalanced[c] if not abs(unbalanced[c]) < 1e-6 * s.tolerance[c] else 0.0
                unconverged = 0
                for c in range(components):
                    unconverged += not abs(pseudo[c] - guess[c]) <= s.tolerance[c]
                if not unconverged:
                    break
                for c in range(components):
                    change[c] = pseudo[c] - guess[c]
                correct(solver, compliance, halvings, iteration, tangent, change)
                multiply(solver, compliance, change)
                for c in range(components):
                    guess[c] += change[c]
            if unconverged:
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
        if step % s.velocity_stride == 0:
            _copy(velocities[step // s.velocity_stride], v)

    # The steps have swapped the rows around.
    _copy(w.modal[0], q)
    _copy(w.modal[1], v)
    for row in range(1, 3):
        _copy(w.component[row + 1], last_pseudo)
        _copy(w.touched[row], last_loads)
    for device in range(len(state)):
        _copy(w.states[0, device], state[device])
    return 0
