"""The peaks of many linear outputs of one history, without computing the outputs at every instant.

Thousands of member forces follow from a few hundred coordinates. Three steps, each tighter and more costly
than the last, find each peak: a bounding box in the few directions of the output's cluster rules out whole
blocks of time, the principal directions rule out instants, and the remaining instants are computed in full.
The reduced basis affects only the speed: the result is that of the full product.
"""

import numpy as np

from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled_for_finite, compiled_inline
from isoframe.numerics.reduced_basis import (
    CLUSTER_RANK,
    RANK,
    ROUNDING,
    Cluster,
    ReducedBasis,
    reduced_basis_for,
)
from isoframe.numerics.simd import (
    WIDTH,
    SimdVector,
    aligned_empty,
    aligned_zeros,
    first_set_bit,
    greater_mask,
    maximum,
    pack_for_simd,
    reduce_max,
    reduce_min,
    reduce_sum,
    simd_vector,
    square_root,
    store,
    weighted_sums,
)

MINIMUM_ENTRIES = 60_000
"""The size of the matrix under which the full product is quicker."""
MISFIT = 3.0
"""The growth of the projection error at which a reduced basis is computed again."""
OUTLIERS = 200
"""The badly projected instants, as of a brief uplift, that cost less than a new reduced basis."""
UNRESOLVED = np.float32(3e38)
"""The mark of a peak that the bounds cannot isolate, such as that of an output that symmetry makes 0."""
SQUARED_LENGTH, RESIDUAL = RANK, RANK + 1
"""The rows of a block that follow its signals."""


class Outputs:
    """A matrix, [output, coordinate], prepared for the search for its peaks in many histories."""

    def __init__(self, matrix: Floats) -> None:
        self.size, self.live = len(matrix), np.flatnonzero(matrix.any(axis=1))
        self.matrix = aligned_empty(len(self.live), matrix.shape[1])
        self.matrix[:] = matrix[self.live]
        self.cached: tuple[ReducedBasis, float] | None = None

    def peaks(self, coordinates: Floats) -> Floats:
        """Return the largest magnitude of each output over `coordinates`, [instant, coordinate]."""
        peaks = np.zeros(self.size)
        if (
            self.matrix.size < MINIMUM_ENTRIES
            or coordinates.shape[1] <= RANK
            or len(coordinates) < 3 * OUTLIERS
        ):
            peaks[self.live] = product_peaks(self.matrix, coordinates)
            return peaks
        basis, blocks = self._in_reduced_basis(coordinates)
        all_boxes = np.empty((len(basis.clusters), len(blocks), 2, CLUSTER_RANK + 2), np.float32)
        _find_boxes(all_boxes, np.array([cluster.directions for cluster in basis.clusters]), blocks)
        orders = np.argsort(-np.abs(all_boxes[:, :, 0, 0]) - all_boxes[:, :, 1, 0])
        for cluster, boxes, strongest_first in zip(basis.clusters, all_boxes, orders, strict=True):
            found = aligned_zeros(len(cluster.factors) * WIDTH)
            budget = np.full(found.shape, 8 + len(blocks) // 10)
            _update_peaks(found, budget, cluster, strongest_first, boxes, blocks, self.matrix, coordinates)
            peaks[self.live[cluster.outputs]] = found[: len(cluster.outputs)]
        if (left := peaks[self.live] == UNRESOLVED).any():
            peaks[self.live[left]] = product_peaks(self.matrix[left], coordinates)
        return peaks

    def _in_reduced_basis(self, coordinates: Floats) -> tuple[ReducedBasis, Floats]:
        if self.cached:
            basis, usual_error = self.cached
            blocks, error = _blocks(basis, coordinates)
            if error <= MISFIT * usual_error:
                return basis, blocks
        basis = reduced_basis_for(self.matrix, coordinates)
        blocks, error = _blocks(basis, coordinates)
        self.cached = basis, error
        return basis, blocks


def product_peaks(matrix: Floats, coordinates: Floats) -> Floats:
    """Return the largest magnitude of each row of `matrix` over `coordinates`, by the full product."""
    panels = pack_for_simd(matrix.T)
    peaks = aligned_empty(len(panels), WIDTH)
    _multiply_all(peaks, panels, np.ascontiguousarray(coordinates, dtype=np.float32))
    return peaks.ravel()[: len(matrix)].astype(float)


@compiled_for_finite
def _multiply_all(peaks: Floats, panels: Floats, coordinates: Floats) -> None:
    last = len(coordinates) - 1
    for panel in range(len(panels)):
        peak = simd_vector(0)
        for instant in range(0, last + 1, 2):
            now, then = weighted_sums(
                coordinates[instant], coordinates[min(instant + 1, last)], panels[panel]
            )
            peak = maximum(peak, maximum(abs(now), abs(then)))
        store(peaks[panel], peak)


def _blocks(basis: ReducedBasis, coordinates: Floats) -> tuple[Floats, float]:
    """Return the signals, [block, row, instant], and their relative projection error."""
    blocks = aligned_empty(-(-len(coordinates) // WIDTH), RANK + 2, WIDTH)
    work = aligned_zeros(coordinates.shape[1], WIDTH)
    _fill_blocks(blocks, coordinates, basis.to_signals, basis.inverse_scale, basis.sizes, work)
    residual, squared = (
        np.partition(blocks[:, row], -OUTLIERS, axis=None)[-OUTLIERS] for row in (RESIDUAL, SQUARED_LENGTH)
    )
    return blocks, float(residual) / (float(squared) ** 0.5 + 1e-30)


@compiled_for_finite
def _fill_blocks(
    blocks: Floats,
    coordinates: Floats,
    to_signals: Floats,
    inverse_scale: Floats,
    sizes: Floats,
    work: Floats,
) -> None:
    for block in range(len(blocks)):
        for slot in range(WIDTH):
            instant = block * WIDTH + slot
            for c in range(len(work)):
                work[c, slot] = coordinates[instant, c] if instant < len(coordinates) else 0
        whole = inside = squared = simd_vector(0)
        for c in range(len(work)):
            scaled = inverse_scale[c] * simd_vector(work[c])
            whole += scaled * scaled
        for k in range(0, RANK, 2):
            one, other = weighted_sums(to_signals[k], to_signals[k + 1], work)
            store(blocks[block, k], one)
            store(blocks[block, k + 1], other)
        for k in range(RANK):
            signal = simd_vector(blocks[block, k])
            squared += signal * signal
            inside += sizes[k] ** 2 * signal * signal
        store(blocks[block, SQUARED_LENGTH], ROUNDING * squared)
        store(blocks[block, RESIDUAL], square_root(abs(ROUNDING * whole - inside)))


@compiled_for_finite
def _find_boxes(boxes: Floats, directions: Floats, blocks: Floats) -> None:
    """Fill [cluster, block, 2, side] with centres, then half-widths.

    The last two sides bound the residual.
    """
    for block in range(len(blocks)):
        rows = blocks[block]
        for cluster in range(len(boxes)):
            box, beside = boxes[cluster, block], simd_vector(rows[SQUARED_LENGTH])
            for k in range(0, CLUSTER_RANK, 2):
                one, other = weighted_sums(directions[cluster, k], directions[cluster, k + 1], rows[:RANK])
                box[0, k], box[1, k] = _middle_and_half_width(one)
                box[0, k + 1], box[1, k + 1] = _middle_and_half_width(other)
                beside -= one * one + other * other
            box[1, CLUSTER_RANK] = np.sqrt(reduce_max(abs(beside)))
            box[1, CLUSTER_RANK + 1] = reduce_max(rows[RESIDUAL])


@compiled_inline
def _middle_and_half_width(values: SimdVector) -> tuple[float, float]:
    high, low = reduce_max(values), reduce_min(values)
    return np.float32(0.5) * (high + low), np.float32(0.5) * (high - low)


@compiled_for_finite
def _update_peaks(
    peaks: Floats,
    budget: Ints,
    cluster: Cluster,
    order: Ints,
    boxes: Floats,
    blocks: Floats,
    matrix: Floats,
    coordinates: Floats,
) -> None:
    """Raise one cluster's `peaks` through the blocks in `order`.

    An output's evaluation `budget` is the number of blocks in which its instants may be computed in full.
    """
    for block in order:
        rows, box, segment = blocks[block], boxes[block], coordinates[block * WIDTH :]
        for panel in range(len(cluster.factors)):
            middle = reach = simd_vector(0)
            for k in range(CLUSTER_RANK):
                middle += box[0, k] * simd_vector(cluster.factors[panel, k])
            for k in range(CLUSTER_RANK + 2):
                reach += box[1, k] * abs(simd_vector(cluster.factors[panel, k]))
            candidates = greater_mask(abs(middle) + reach, peaks[panel * WIDTH :])
            while candidates:
                slot, candidates = _pop_bit(candidates)
                other, candidates = _pop_bit(candidates) if candidates else (slot, candidates)
                first, second = panel * WIDTH + slot, panel * WIDTH + other
                values = weighted_sums(cluster.weights[first], cluster.weights[second], rows[:RANK])
                _refine_peak(peaks, budget, first, values[0], cluster, rows, matrix, segment)
                if second != first:
                    _refine_peak(peaks, budget, second, values[1], cluster, rows, matrix, segment)


@compiled_inline
def _pop_bit(bits: np.uint32) -> tuple[int, np.uint32]:
    return int(first_set_bit(bits)), np.uint32(bits & (bits - np.uint32(1)))


@compiled_inline
def _refine_peak(
    peaks: Floats,
    budget: Ints,
    output: int,
    values: SimdVector,
    cluster: Cluster,
    rows: Floats,
    matrix: Floats,
    segment: Floats,
) -> None:
    """Raise one output's peak over one block, in which its `values` are known roughly."""
    upper_bound = abs(values) + cluster.residual[output] * simd_vector(rows[RESIDUAL])
    if greater_mask(upper_bound, peaks[output]):
        peak = _exact_peak(peaks[output], abs(values), upper_bound, matrix[cluster.outputs[output]], segment)
        budget[output] -= 1
        peaks[output] = peak if budget[output] else UNRESOLVED


@compiled_inline
def _exact_peak(
    peak: np.float32, size: SimdVector, upper_bound: SimdVector, row: Floats, segment: Floats
) -> np.float32:
    """Compute the likeliest instant, and then every other whose upper bound is above the peak."""
    done, pending = 0, np.int64(~greater_mask(reduce_max(size), size))
    while pending:
        instant = first_set_bit(pending)
        peak = max(peak, _magnitude(row, segment[instant]))
        done |= 1 << instant
        pending = greater_mask(upper_bound, peak) & ~done
    return peak


@compiled_inline
def _magnitude(row: Floats, coordinates: Floats) -> np.float32:
    whole, sums, rest = len(row) - len(row) % WIDTH, simd_vector(0), np.float32(0)
    for start in range(0, whole, WIDTH):
        sums += simd_vector(row[start:]) * simd_vector(coordinates[start:])
    for c in range(whole, len(row)):
        rest += row[c] * coordinates[c]
    return np.float32(abs(reduce_sum(sums) + rest))
