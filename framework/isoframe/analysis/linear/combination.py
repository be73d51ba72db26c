"""Combination of modal peaks, and of the two directions."""

from collections.abc import Callable, Sequence

import numpy as np

from isoframe.codes.common import ORTHOGONAL_FRACTION
from isoframe.numerics.arrays import Floats


def correlation(omega: Floats, damping: Floats) -> Floats:
    """Return the CQC coefficients, [mode, mode], for unequal damping ratios (Der Kiureghian, 1981)."""
    r = omega[None, :] / omega[:, None]
    zi, zj = damping[:, None], damping[None, :]
    numerator = 8 * np.sqrt(zi * zj) * (zi + r * zj) * r**1.5
    return np.asarray(
        numerator / ((1 - r**2) ** 2 + 4 * zi * zj * r * (1 + r**2) + 4 * (zi**2 + zj**2) * r**2)
    )


def coupled_modes(
    omega: Floats,
    dashpots: Floats,
    participation: Floats,
    spectral_displacement: Callable[[Floats, Floats, Floats], Floats],
) -> Floats:
    """Return the covariance of modal peaks, [direction, mode, mode], when the damping couples the modes.

    This is CQC over the complex modes (Zhou, Yu and Dong, 2004), and equals it where `dashpots`, the modal
    damping matrix, is diagonal. `spectral_displacement` takes each complex mode's frequency, its damping
    ratio, and the fraction of it that each real mode makes up, [mode, complex mode].
    """
    count = len(omega)
    system = np.block([[np.zeros((count, count)), np.eye(count)], [-np.diag(omega**2), -dashpots]])
    poles, vectors = np.linalg.eig(system)
    frequency, content = np.abs(poles), np.abs(vectors[:count]) ** 2
    ratio = -poles.real / frequency
    # The white noise that gives each complex mode its ordinate of the spectrum.
    noise = spectral_displacement(frequency, ratio, content / content.sum(axis=0))
    noise = noise * np.sqrt(4 * ratio * frequency**3)
    loads = np.linalg.solve(vectors, np.pad(participation, ((count, 0), (0, 0))))
    residues = vectors[:count] * (loads.T * noise)[:, None]
    return np.asarray(
        (residues @ (-1 / np.add.outer(poles, poles.conj())) @ residues.conj().swapaxes(1, 2)).real
    )


def combine_modes(values: Floats, rule: str, rho: Floats) -> Floats:
    """Combine the modal peaks on the last axis of `values` by `cqc`, `srss` or `abs_srss`."""
    flat = values.reshape(-1, len(rho))
    squares = np.einsum("ij,ij->i", flat @ rho if rule == "cqc" else flat, flat)
    combined = np.sqrt(np.maximum(squares, 0.0))
    if rule == "abs_srss":
        combined = 0.25 * np.abs(flat).sum(axis=1) + 0.75 * combined
    return np.asarray(combined.reshape(values.shape[:-1]))


def combine_directions(main: Floats, others: Sequence[Floats], rule: str) -> Floats:
    """Combine the peaks of the main and the other directions by `100_30`, `100_30_srss` or `separate`."""
    if rule == "100_30_srss":
        return np.asarray(np.sqrt(main**2 + sum((ORTHOGONAL_FRACTION * other) ** 2 for other in others)))
    return main + ORTHOGONAL_FRACTION * sum(others) if rule == "100_30" else main
