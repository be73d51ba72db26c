"""The peaks of many linear outputs of one history, without computing the outputs at every instant.

Thousands of member forces follow from a few hundred coordinates. Three steps, each tighter and dearer
than the last, close in on each peak: a box in the few directions of the output's family rules out whole
blocks of time, the principal directions rule out instants, and those that remain are computed in full.
The screen decides the speed alone: the result is that of the full product.
"""

import numpy as np

from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled_for_finite, compiled_inline
from isoframe.numerics.reduced_basis import FAMILY_RANK, RANK, ROUNDING, Family, Screen, screen_for
from isoframe.numerics.simd import (
    WIDTH,
    SimdVector,
    above,
    aligned_empty,
    aligned_zeros,
    first_lane,
    highest,
    lanes,
    larger,
    lowest,
    pack_for_simd,
    root,
    store,
    total,
    weighted_sums,
)

WORTHWHILE = 60_000
"""With fewer entries in the matrix than this, the full product is quicker."""
MISFIT = 3.0
"""A screen is made anew for a history of which it misses so many times more than of its own."""
BRIEF = 200
"""So many missed instants, as of a brief uplift, cost less to compute in full than a new screen."""
GIVEN_UP = np.float32(3e38)
"""Stands for the peak of an output that the bounds cannot close in on, such as one that symmetry makes 0."""
SQUARED_LENGTH, MISSED = RANK, RANK + 1
"""The rows of a block that follow its signals."""


class Outputs:
    """A matrix, [output, coordinate], made ready for many histories."""

    def __init__(self, matrix: Floats) -> None:
        self.size, self.live = len(matrix), np.flatnonzero(matrix.any(axis=1))
        self.matrix = aligned_empty(len(self.live), matrix.shape[1])
        self.matrix[:] = matrix[self.live]
        self.learnt: tuple[Screen, float] | None = None

    def peaks(self, coordinates: Floats) -> Floats:
        """The largest magnitude of each output over `coordinates`, [instant, coordinate]."""
        peaks = np.zeros(self.size)
        if self.matrix.size < WORTHWHILE or coordinates.shape[1] <= RANK or len(coordinates) < 3 * BRIEF:
            peaks[self.live] = product_peaks(self.matrix, coordinates)
            return peaks
        screen, blocks = self._screened(coordinates)
        all_boxes = np.empty((len(screen.families), len(blocks), 2, FAMILY_RANK + 2), np.float32)
        _find_boxes(all_boxes, np.array([family.directions for family in screen.families]), blocks)
        orders = np.argsort(-np.abs(all_boxes[:, :, 0, 0]) - all_boxes[:, :, 1, 0])
        for family, boxes, strongest_first in zip(screen.families, all_boxes, orders, strict=True):
            found = aligned_zeros(len(family.factors) * WIDTH)
            patience = np.full(found.shape, 8 + len(blocks) // 10)
            _climb(found, patience, family, strongest_first, boxes, blocks, self.matrix, coordinates)
            peaks[self.live[family.outputs]] = found[: len(family.outputs)]
        if (left := peaks[self.live] == GIVEN_UP).any():
            peaks[self.live[left]] = product_peaks(self.matrix[left], coordinates)
        return peaks

    def _screened(self, coordinates: Floats) -> tuple[Screen, Floats]:
        if self.learnt:
            screen, usual_miss = self.learnt
            blocks, miss = _blocks(screen, coordinates)
            if miss <= MISFIT * usual_miss:
                return screen, blocks
        screen = screen_for(self.matrix, coordinates)
        blocks, miss = _blocks(screen, coordinates)
        self.learnt = screen, miss
        return screen, blocks


def product_peaks(matrix: Floats, coordinates: Floats) -> Floats:
    """By the full product."""
    panels = pack_for_simd(matrix.T)
    peaks = aligned_empty(len(panels), WIDTH)
    _multiply_all(peaks, panels, np.ascontiguousarray(coordinates, dtype=np.float32))
    return peaks.ravel()[: len(matrix)].astype(float)


@compiled_for_finite
def _multiply_all(peaks: Floats, panels: Floats, coordinates: Floats) -> None:
    last = len(coordinates) - 1
    for panel in range(len(panels)):
        peak = lanes(0)
        for instant in range(0, last + 1, 2):
            now, then = weighted_sums(
                coordinates[instant], coordinates[min(instant + 1, last)], panels[panel]
            )
            peak = larger(peak, larger(abs(now), abs(then)))
        store(peaks[panel], peak)


def _blocks(screen: Screen, coordinates: Floats) -> tuple[Floats, float]:
    """[block, row, instant], and the share of the motion that the signals miss."""
    blocks = aligned_empty(-(-len(coordinates) // WIDTH), RANK + 2, WIDTH)
    work = aligned_zeros(coordinates.shape[1], WIDTH)
    _fill_blocks(blocks, coordinates, screen.to_signals, screen.inverse_scale, screen.sizes, work)
    missed, squared = (
        np.partition(blocks[:, row], -BRIEF, axis=None)[-BRIEF] for row in (MISSED, SQUARED_LENGTH)
    )
    return blocks, float(missed) / (float(squared) ** 0.5 + 1e-30)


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
        for lane in range(WIDTH):
            instant = block * WIDTH + lane
            for c in range(len(work)):
                work[c, lane] = coordinates[instant, c] if instant < len(coordinates) else 0
        whole = inside = squared = lanes(0)
        for c in range(len(work)):
            scaled = inverse_scale[c] * lanes(work[c])
            whole += scaled * scaled
        for k in range(0, RANK, 2):
            one, other = weighted_sums(to_signals[k], to_signals[k + 1], work)
            store(blocks[block, k], one)
            store(blocks[block, k + 1], other)
        for k in range(RANK):
            signal = lanes(blocks[block, k])
            squared += signal * signal
            inside += sizes[k] ** 2 * signal * signal
        store(blocks[block, SQUARED_LENGTH], ROUNDING * squared)
        store(blocks[block, MISSED], root(abs(ROUNDING * whole - inside)))


@compiled_for_finite
def _find_boxes(boxes: Floats, directions: Floats, blocks: Floats) -> None:
    """[family, block, 2, side]: middles, then half-widths. The last two sides bound what is missed."""
    for block in range(len(blocks)):
        rows = blocks[block]
        for family in range(len(boxes)):
            box, beside = boxes[family, block], lanes(rows[SQUARED_LENGTH])
            for k in range(0, FAMILY_RANK, 2):
                one, other = weighted_sums(directions[family, k], directions[family, k + 1], rows[:RANK])
                box[0, k], box[1, k] = _middle_and_half_width(one)
                box[0, k + 1], box[1, k + 1] = _middle_and_half_width(other)
                beside -= one * one + other * other
            box[1, FAMILY_RANK] = np.sqrt(highest(abs(beside)))
            box[1, FAMILY_RANK + 1] = highest(rows[MISSED])


@compiled_inline
def _middle_and_half_width(values: SimdVector) -> tuple[float, float]:
    high, low = highest(values), lowest(values)
    return np.float32(0.5) * (high + low), np.float32(0.5) * (high - low)


@compiled_for_finite
def _climb(
    peaks: Floats,
    patience: Ints,
    family: Family,
    order: Ints,
    boxes: Floats,
    blocks: Floats,
    matrix: Floats,
    coordinates: Floats,
) -> None:
    """Raise one family's `peaks` through the blocks in `order`.

    An output may need its instants computed in as many blocks as its `patience`.
    """
    for block in order:
        rows, box, stretch = blocks[block], boxes[block], coordinates[block * WIDTH :]
        for panel in range(len(family.factors)):
            middle = reach = lanes(0)
            for k in range(FAMILY_RANK):
                middle += box[0, k] * lanes(family.factors[panel, k])
            for k in range(FAMILY_RANK + 2):
                reach += box[1, k] * abs(lanes(family.factors[panel, k]))
            hopeful = above(abs(middle) + reach, peaks[panel * WIDTH :])
            while hopeful:
                lane, hopeful = _next_lane(hopeful)
                other, hopeful = _next_lane(hopeful) if hopeful else (lane, hopeful)
                first, second = panel * WIDTH + lane, panel * WIDTH + other
                values = weighted_sums(family.weights[first], family.weights[second], rows[:RANK])
                _close_in(peaks, patience, first, values[0], family, rows, matrix, stretch)
                if second != first:
                    _close_in(peaks, patience, second, values[1], family, rows, matrix, stretch)


@compiled_inline
def _next_lane(bits: np.uint32) -> tuple[int, np.uint32]:
    return int(first_lane(bits)), np.uint32(bits & (bits - np.uint32(1)))


@compiled_inline
def _close_in(
    peaks: Floats,
    patience: Ints,
    member: int,
    values: SimdVector,
    family: Family,
    rows: Floats,
    matrix: Floats,
    stretch: Floats,
) -> None:
    """Raise one output's peak over one block, in which its `values` are known roughly."""
    ceiling = abs(values) + family.missed[member] * lanes(rows[MISSED])
    if above(ceiling, peaks[member]):
        peak = _exact_peak(peaks[member], abs(values), ceiling, matrix[family.outputs[member]], stretch)
        patience[member] -= 1
        peaks[member] = peak if patience[member] else GIVEN_UP


@compiled_inline
def _exact_peak(
    peak: np.float32, size: SimdVector, ceiling: SimdVector, row: Floats, stretch: Floats
) -> np.float32:
    """Compute the likeliest instant, and then every other whose ceiling is above the peak."""
    done, pending = 0, np.int64(~above(highest(size), size))
    while pending:
        instant = first_lane(pending)
        peak = max(peak, _magnitude(row, stretch[instant]))
        done |= 1 << instant
        pending = above(ceiling, peak) & ~done
    return peak


@compiled_inline
def _magnitude(row: Floats, coordinates: Floats) -> np.float32:
    whole, sums, rest = len(row) - len(row) % WIDTH, lanes(0), np.float32(0)
    for start in range(0, whole, WIDTH):
        sums += lanes(row[start:]) * lanes(coordinates[start:])
    for c in range(whole, len(row)):
        rest += row[c] * coordinates[c]
    return np.float32(abs(total(sums) + rest))
