"""One pass of the fast engine, compiled: from the error in the pseudo-force to its correction."""

from typing import NamedTuple

import numpy as np

from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled_in_place, compiled_inline
from isoframe.numerics.simd import WIDTH, aligned_zeros, lanes, store, weighted_sum

PLAIN_PASSES = 3
"""So many try without the dampers' slopes, which change at every pass and need new factors."""


class Solver(NamedTuple):
    contacts: Floats
    """1 for the channels that open and close. The others' slopes count only after the plain passes."""
    shear_slope: Floats
    """Where it is not 0, it stands for the law's slope."""
    product: Floats
    """Where `multiply` and `multiply_factors` leave their result, which the next call overwrites."""
    between: Floats
    weights: Floats
    rows: Ints
    """Those three are their scratch space."""
    stiff: Ints
    """The channels that have a slope."""
    factors: Floats
    factored_slope: Floats
    factored: Ints
    """The number of stiff channels, and the halvings of the step, for which the factors hold."""
    unknowns: Floats


def solver_for(contacts: Floats, shear_slope: Floats, modes: int, dofs: int) -> Solver:
    """Lanes are stored WIDTH at a time and unchecked, so what receives them has WIDTH to spare."""
    channels = len(contacts)
    longest = max(modes, channels, dofs)  # dampers in storeys touch more freedoms than they have channels
    return Solver(
        contacts=contacts,
        shear_slope=shear_slope,
        product=aligned_zeros(longest + WIDTH),
        between=aligned_zeros(longest + WIDTH),
        weights=aligned_zeros(longest + 1),
        rows=np.zeros(longest + 1, np.uint32),
        stiff=np.zeros(channels, np.uint32),
        factors=np.zeros((channels, channels)),
        factored_slope=np.zeros(channels),
        factored=np.array([0, -1]),
        unknowns=np.zeros(channels),
    )


@compiled_inline
def multiply(solver: Solver, panels: Floats, vector: Floats) -> None:
    """product = vector @ matrix, in single precision, so that the matrix stays in the cache."""
    count, rows, weights = 0, solver.rows, solver.weights
    for row in range(len(vector)):  # zeros cost nothing
        rows[count], weights[count] = row, vector[row]
        count += vector[row] != 0.0
    rows[count], weights[count] = 0, 0.0
    for panel in range(len(panels)):
        even = odd = lanes(0)
        for k in range(0, count, 2):
            even += weights[k] * lanes(panels[panel, rows[k]])
            odd += weights[k + 1] * lanes(panels[panel, rows[k + 1]])
        store(solver.product[panel * WIDTH :], even + odd)


@compiled_inline
def multiply_factors(solver: Solver, factors: tuple[Floats, Floats], vector: Floats) -> None:
    """The same for a matrix that comes as two thin factors."""
    first, second = factors
    for row in range(len(vector)):
        solver.weights[row] = vector[row]
    for panel in range(len(first)):
        store(solver.between[panel * WIDTH :], weighted_sum(solver.weights, first[panel]))
    for panel in range(len(second)):
        store(solver.product[panel * WIDTH :], weighted_sum(solver.between, second[panel]))


@compiled_inline
def correct(
    solver: Solver, compliance: Floats, halvings: int, attempt: int, slope: Floats, change: Floats
) -> None:
    """Turn `change` from what the pseudo-force lacks into what it should gain, by Newton's method."""
    contacts, shear_slope, stale, switched = solver.contacts, solver.shear_slope, 0, 0
    for c in range(len(slope)):
        own = slope[c] * (contacts[c] if attempt < PLAIN_PASSES else 1.0)
        slope[c] = shear_slope[c] if shear_slope[c] else own
        stale += slope[c] != solver.factored_slope[c]
        switched += (slope[c] != solver.factored_slope[c]) & (contacts[c] != 0)
    if switched and attempt > PLAIN_PASSES:
        # Friction has a false load while contacts still open and close, so they settle first, alone.
        for c in range(len(change)):
            change[c] *= contacts[c]
    if stale or halvings != solver.factored[1]:
        solver.factored[0], solver.factored[1] = _factorise(solver, compliance, slope), halvings
    if solver.factored[0]:
        _solve(solver, compliance, solver.stiff[: solver.factored[0]], change)


@compiled_in_place
def _factorise(solver: Solver, compliance: Floats, slope: Floats) -> int:
    """List the stiff channels, and factor 1/slope − compliance over them as L·D·Lᵀ."""
    count, stiff, factors = 0, solver.stiff, solver.factors
    for channel in range(len(slope)):
        stiff[count], solver.factored_slope[channel] = channel, slope[channel]
        count += slope[channel] != 0.0
    for i in range(count):
        for j in range(i + 1):
            value = 1 / slope[stiff[i]] if i == j else 0.0
            value -= compliance[stiff[j] // WIDTH, stiff[i], stiff[j] % WIDTH]
            for k in range(j):
                value -= factors[i, k] * factors[k, k] * factors[j, k]
            factors[i, j] = value if i == j else value / factors[j, j]
    return count


@compiled_in_place
def _solve(solver: Solver, compliance: Floats, stiff: Ints, change: Floats) -> None:
    """Replace the `stiff` channels' share of `change` by the one that their slopes imply."""
    factors, unknowns = solver.factors, solver.unknowns
    for i in range(len(stiff)):
        unknowns[i], change[stiff[i]] = change[stiff[i]] / solver.factored_slope[stiff[i]], 0.0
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
