"""The reduced basis of the search for peaks: the principal directions of a history, and clusters of outputs.

It need not be exact: any orthonormal directions give true bounds, and good ones give tight bounds.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.simd import pack_for_simd

RANK = 56
CLUSTERS = 24
CLUSTER_RANK = 8
WHITENING = 0.7
"""The exponent that evens out the signals' amplitudes: 0 leaves them, and 1 makes them equal."""
ROUNDING = np.float32(1 + 4e-6)
"""The factor that keeps a difference of squared lengths on the safe side in single precision."""


class Cluster(NamedTuple):
    """Outputs that move alike or oppositely."""

    outputs: Ints
    weights: Floats
    """The weight of each signal in each output, [output, RANK]."""
    residual: Floats
    """The length of each output's scaled row outside the principal directions."""
    directions: Floats
    """The orthonormal directions that hold most of the weights, [CLUSTER_RANK, RANK]."""
    factors: Floats
    """The weights along those directions, their length beside them, and `residual`, packed for SIMD."""


@dataclass(frozen=True)
class ReducedBasis:
    """A basis in which output = weights @ signals, within the product of the two sides' residual norms."""

    inverse_scale: Floats
    to_signals: Floats
    """The matrix from the coordinates to the signals, [RANK, coordinate]."""
    sizes: Floats
    """The signals times these are the parts of the scaled coordinates along the principal directions."""
    clusters: list[Cluster]


def reduced_basis_for(matrix: Floats, coordinates: Floats) -> ReducedBasis:
    """Return the basis for `matrix`, [output, coordinate], from a history, [instant, coordinate]."""
    sample = coordinates[:: max(1, len(coordinates) // 1500)].astype(float)
    covariance = sample.T @ sample / len(sample)
    scale = _balance(
        matrix[:: max(1, len(matrix) // 1500) | 1].astype(float), covariance, np.abs(sample).max(axis=0)
    )
    variances, directions = _largest_eigenpairs(covariance / np.outer(scale, scale), RANK)
    amplitudes = np.sqrt(np.maximum(variances / (variances[0] or 1.0), 1e-6))
    sizes = amplitudes**WHITENING

    scaled = matrix * _single(scale)
    parts = scaled @ _single(directions)
    weights, residual = parts * _single(sizes), _residual_norm(scaled, parts)
    clusters = [
        _cluster(each, weights[each], residual[each]) for each in _clustered(parts * _single(amplitudes))
    ]
    to_signals = (directions / np.outer(scale, sizes)).T
    return ReducedBasis(_single(1 / scale), _single(to_signals), _single(sizes), clusters)


def _balance(rows: Floats, covariance: Floats, spread: Floats) -> Floats:
    """Return scales that divide the size of each term evenly between the matrix and the coordinates."""
    squared = rows**2
    variance = np.einsum("ic,ic->i", rows @ covariance, rows) + 1e-8 * (squared @ spread**2)
    importance = np.sqrt(1 / np.maximum(variance, 1e-14 * variance.max() + 1e-20) @ squared)
    importance = np.maximum(importance, 1e-9 * importance.max() + 1e-20)
    effect = np.sqrt(spread * np.sqrt(np.diag(covariance))) * importance  # between the peak and the mean
    # A coordinate that stood still may move in the next history.
    scale = np.sqrt(np.maximum(effect, 1e-3 * effect.max() + 1e-20)) / importance
    return np.asarray(scale / np.sqrt(scale.max() * scale.min()))


def _clustered(rows: Floats) -> list[Ints]:
    """Group the rows by k-means on their directions, whatever their sign."""
    some = _unit(rows[:: max(1, len(rows) // 3000)])
    centres = some[np.linspace(0, len(some) - 1, CLUSTERS).astype(int)]
    for _ in range(6):
        cosines = some @ centres.T
        nearest = np.abs(cosines).argmax(axis=1)
        centres = _unit((cosines * (nearest[:, None] == np.arange(CLUSTERS))).T @ some)
    nearest = np.abs(rows @ centres.T).argmax(axis=1)
    return [np.flatnonzero(nearest == cluster) for cluster in np.unique(nearest)]


def _cluster(outputs: Ints, weights: Floats, residual: Floats) -> Cluster:
    units = _unit(weights)
    directions = _single(_largest_eigenpairs((units.T @ units).astype(float), CLUSTER_RANK)[1].T)
    along = weights @ directions.T
    factors = pack_for_simd(np.vstack([along.T, _residual_norm(weights, along), residual]))
    return Cluster(outputs, weights, residual, directions, factors)


def _largest_eigenpairs(moments: Floats, count: int) -> tuple[Floats, Floats]:
    values, vectors = np.linalg.eigh(moments)
    return values[::-1][:count], vectors[:, ::-1][:, :count]


def _residual_norm(rows: Floats, parts: Floats) -> Floats:
    """Return the length of each row outside its orthogonal `parts`."""
    whole, inside = (np.einsum("ik,ik->i", each, each) for each in (rows, parts))
    return _single(np.sqrt(np.maximum(ROUNDING * whole - inside, 0)))


def _unit(rows: Floats) -> Floats:
    return np.asarray(rows / (np.linalg.norm(rows, axis=1, keepdims=True) + 1e-30))


def _single(values: Floats) -> Floats:
    return np.ascontiguousarray(values, dtype=np.float32)
