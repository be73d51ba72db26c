"""One compiled iteration of the fast engine: from the error in the pseudo-force to its correction."""

from typing import NamedTuple

import numpy as np

from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled_in_place, compiled_inline
from isoframe.numerics.simd import WIDTH, aligned_zeros, simd_vector, store, weighted_sum

FIXED_POINT_ITERATIONS = 3
"""The iterations made without the dampers' tangents, which need a new factorisation every time."""


class Solver(NamedTuple):
    contacts: Floats
    """1 for the components that open and close. The others' tangents wait for Newton's iterations."""
    shear_tangent: Floats
    """The tangents that replace the laws' own, where they are not 0."""
    product: Floats
    """The result of `multiply` or `multiply_factors`, which the next call overwrites."""
    between: Floats
    weights: Floats
    rows: Ints
    """Scratch space of those products, as are `between` and `weights`."""
    stiff: Ints
    """The components that have a tangent."""
    factors: Floats
    factored_tangent: Floats
    factored: Ints
    """The number of stiff components, and the halvings of the step, for which the factors hold."""
    unknowns: Floats


def solver_for(contacts: Floats, shear_tangent: Floats, modes: int, dofs: int) -> Solver:
    """Return an empty solver. SIMD vectors are stored unchecked, so its arrays have WIDTH to spare."""
    components = len(contacts)
    size = max(modes, components, dofs)  # dampers in storeys touch more DOFs than they have components
    return Solver(
        contacts=contacts,
        shear_tangent=shear_tangent,
        product=aligned_zeros(size + WIDTH),
        between=aligned_zeros(size + WIDTH),
        weights=aligned_zeros(size + 1),
        rows=np.zeros(size + 1, np.uint32),
        stiff=np.zeros(components, np.uint32),
        factors=np.zeros((components, components)),
        factored_tangent=np.zeros(components),
        factored=np.array([0, -1]),
        unknowns=np.zeros(components),
    )


@compiled_inline
def multiply(solver: Solver, panels: Floats, vector: Floats) -> None:
    """Set product = vector @ matrix, in single precision, so that the matrix stays in the cache."""
    count, rows, weights = 0, solver.rows, solver.weights
    for row in range(len(vector)):  # zeros cost nothing
        rows[count], weights[count] = row, vector[row]
        count += vector[row] != 0.0
    rows[count], weights[count] = 0, 0.0
    for panel in range(len(panels)):
        even = odd = simd_vector(0)
        for k in range(0, count, 2):
            even += weights[k] * simd_vector(panels[panel, rows[k]])
            odd += weights[k + 1] * simd_vector(panels[panel, rows[k + 1]])
        store(solver.product[panel * WIDTH :], even + odd)


@compiled_inline
def multiply_factors(solver: Solver, factors: tuple[Floats, Floats], vector: Floats) -> None:
    """Set product = vector @ matrix, for a matrix that is given as two low-rank factors."""
    first, second = factors
    for row in range(len(vector)):
        solver.weights[row] = vector[row]
    for panel in range(len(first)):
        store(solver.between[panel * WIDTH :], weighted_sum(solver.weights, first[panel]))
    for panel in range(len(second)):
        store(solver.product[panel * WIDTH :], weighted_sum(solver.between, second[panel]))


@compiled_inline
def correct(
    solver: Solver, compliance: Floats, halvings: int, iteration: int, tangent: Floats, change: Floats
) -> None:
    """Turn `change` from the error in the pseudo-force into its correction, by Newton's method."""
    contacts, shear_tangent, stale, switched = solver.contacts, solver.shear_tangent, 0, 0
    for c in range(len(tangent)):
        own = tangent[c] * (contacts[c] if iteration < FIXED_POINT_ITERATIONS else 1.0)
        tangent[c] = shear_tangent[c] if shear_tangent[c] else own
        stale += tangent[c] != solver.factored_tangent[c]
        switched += (tangent[c] != solver.factored_tangent[c]) & (contacts[c] != 0)
    if switched and iteration > FIXED_POINT_ITERATIONS:
        # Friction has a false load while contacts still open and close, so they settle first, alone.
        for c in range(len(change)):
            change[c] *= contacts[c]
    if stale or halvings != solver.factored[1]:
        solver.factored[0], solver.factored[1] = _factorise(solver, compliance, tangent), halvings
    if solver.factored[0]:
        _solve(solver, compliance, solver.stiff[: solver.factored[0]], change)


@compiled_in_place
def _factorise(solver: Solver, compliance: Floats, tangent: Floats) -> int:
    """List the stiff components, and factor 1/tangent − compliance over them as L·D·Lᵀ."""
    count, stiff, factors = 0, solver.stiff, solver.factors
    for component in range(len(tangent)):
        stiff[count], solver.factored_tangent[component] = component, tangent[component]
        count += tangent[component] != 0.0
    for i in range(count):
        for j in range(i + 1):
            value = 1 / tangent[stiff[i]] if i == j else 0.0
            value -= compliance[stiff[j] // WIDTH, stiff[i], stiff[j] % WIDTH]
            for k in range(j):
                value -= factors[i, k] * factors[k, k] * factors[j, k]
            factors[i, j] = value if i == j else value / factors[j, j]
    return count


@compiled_in_place
def _solve(solver: Solver, compliance: Floats, stiff: Ints, change: Floats) -> None:
    """Replace the `stiff` components of `change` by the values that their tangents imply."""
    factors, unknowns = solver.factors, solver.unknowns
    for i in range(len(stiff)):
        unknowns[i], change[stiff[i]] = change[stiff[i]] / solver.factored_tangent[stiff[i]], 0.0
    multiply(solver, compliance, change)
    for i in range(len(stiff)):
        value = unknowns[i] + solver.product[stiff[i]]
        for k in range(i):
            value -= factors[i, k] * unknowns[k]
        unknowns[i] = value
    for i in range(len(stiff)):
        unknowns[i] /= factors[i, i]
    for i in range(len(stiff) - 1, -1, -1):
        change[stiff[i]] = value = unknowns[i]
        for k in range(i):
            unknowns[k] -= factors[i, k] * value
