"""What one history teaches the search for peaks: where the coordinates move, and which outputs move alike.

It need only be near enough: any orthonormal directions give true bounds, and good ones give tight bounds.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.simd import pack_for_simd

RANK = 56
FAMILIES = 24
FAMILY_RANK = 8
EVENING = 0.7
"""How far the signals' amplitudes are evened out: 0 leaves them, and 1 makes them equal."""
ROUNDING = np.float32(1 + 4e-6)
"""Keeps a difference of squared lengths on the safe side in single precision."""


class Family(NamedTuple):
    """Outputs that move alike or oppositely."""

    outputs: Ints
    weights: Floats
    """[output, RANK]"""
    missed: Floats
    """The length of each output's scaled row outside the principal directions."""
    directions: Floats
    """[FAMILY_RANK, RANK]: orthonormal, and holding most of the weights."""
    factors: Floats
    """In lanes: the weights along those directions, their length beside them, and `missed`."""


@dataclass(frozen=True)
class Screen:
    """output = weights @ signals, give or take the product of the lengths that the two sides miss."""

    inverse_scale: Floats
    to_signals: Floats
    """[RANK, coordinate]"""
    sizes: Floats
    """The signals times these are the parts of the scaled coordinates along the principal directions."""
    families: list[Family]


def screen_for(matrix: Floats, coordinates: Floats) -> Screen:
    sample = coordinates[:: max(1, len(coordinates) // 1500)].astype(float)
    covariance = sample.T @ sample / len(sample)
    scale = _balance(
        matrix[:: max(1, len(matrix) // 1500) | 1].astype(float), covariance, np.abs(sample).max(axis=0)
    )
    variances, directions = _strongest(covariance / np.outer(scale, scale), RANK)
    amplitudes = np.sqrt(np.maximum(variances / (variances[0] or 1.0), 1e-6))
    sizes = amplitudes**EVENING

    scaled = matrix * _single(scale)
    parts = scaled @ _single(directions)
    weights, missed = parts * _single(sizes), _left_out(scaled, parts)
    families = [_family(each, weights[each], missed[each]) for each in _alike(parts * _single(amplitudes))]
    to_signals = (directions / np.outer(scale, sizes)).T
    return Screen(_single(1 / scale), _single(to_signals), _single(sizes), families)


def _balance(rows: Floats, covariance: Floats, spread: Floats) -> Floats:
    """Scales that share the size of each term evenly between the matrix and the coordinates."""
    squared = rows**2
    variance = np.einsum("ic,ic->i", rows @ covariance, rows) + 1e-8 * (squared @ spread**2)
    importance = np.sqrt(1 / np.maximum(variance, 1e-14 * variance.max() + 1e-20) @ squared)
    importance = np.maximum(importance, 1e-9 * importance.max() + 1e-20)
    effect = np.sqrt(spread * np.sqrt(np.diag(covariance))) * importance  # between the peak and the mean
    # A coordinate that stood still may move in the next history.
    scale = np.sqrt(np.maximum(effect, 1e-3 * effect.max() + 1e-20)) / importance
    return np.asarray(scale / np.sqrt(scale.max() * scale.min()))


def _alike(rows: Floats) -> list[Ints]:
    """By k-means on the rows' directions, whatever their sign."""
    some = _unit(rows[:: max(1, len(rows) // 3000)])
    centres = some[np.linspace(0, len(some) - 1, FAMILIES).astype(int)]
    for _ in range(6):
        cosines = some @ centres.T
        nearest = np.abs(cosines).argmax(axis=1)
        centres = _unit((cosines * (nearest[:, None] == np.arange(FAMILIES))).T @ some)
    nearest = np.abs(rows @ centres.T).argmax(axis=1)
    return [np.flatnonzero(nearest == family) for family in np.unique(nearest)]


def _family(outputs: Ints, weights: Floats, missed: Floats) -> Family:
    units = _unit(weights)
    directions = _single(_strongest((units.T @ units).astype(float), FAMILY_RANK)[1].T)
    along = weights @ directions.T
    factors = pack_for_simd(np.vstack([along.T, _left_out(weights, along), missed]))
    return Family(outputs, weights, missed, directions, factors)


def _strongest(moments: Floats, count: int) -> tuple[Floats, Floats]:
    values, vectors = np.linalg.eigh(moments)
    return values[::-1][:count], vectors[:, ::-1][:, :count]


def _left_out(rows: Floats, parts: Floats) -> Floats:
    """The length of each row that its orthogonal parts leave out."""
    whole, inside = (np.einsum("ik,ik->i", each, each) for each in (rows, parts))
    return _single(np.sqrt(np.maximum(ROUNDING * whole - inside, 0)))


def _unit(rows: Floats) -> Floats:
    return np.asarray(rows / (np.linalg.norm(rows, axis=1, keepdims=True) + 1e-30))


def _single(values: Floats) -> Floats:
    return np.ascontiguousarray(values, dtype=np.float32)
