"""Joining the overlapping parts in which RENADIC publishes a long record."""

from dataclasses import replace

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.motions.recording import Channel
from isoframe.numerics.arrays import Floats

SHORTEST_OVERLAP = 2.0
LEAST_LIKENESS = 0.95
"""The shared samples are alike but not equal: each part was sampled on a clock of its own."""


def join(first: list[Channel], second: list[Channel], place: Place) -> list[Channel]:
    """One record from two parts, aligned where their waveforms agree; the headers' times do not tell."""
    if [(part.name, part.dt) for part in first] != [(part.name, part.dt) for part in second]:
        raise InputError("the parts of a record must have the same channels and time step", place)
    likeness = _likeness(_stacked(first), _stacked(second), round(SHORTEST_OVERLAP / first[0].dt))
    if likeness.max(initial=0) < LEAST_LIKENESS:
        raise InputError(
            "this part does not overlap the end of the one before; list the parts in order", place
        )
    offset = int(likeness.argmax()) + 1
    return [
        replace(early, acceleration=_spliced(early.acceleration, late.acceleration, offset))
        for early, late in zip(first, second, strict=True)
    ]


def _stacked(channels: list[Channel]) -> Floats:
    length = min(len(channel.acceleration) for channel in channels)
    return np.array([channel.acceleration[:length] - channel.acceleration.mean() for channel in channels])


def _likeness(first: Floats, second: Floats, shortest: int) -> Floats:
    """The correlation of the overlap, over all channels, for a second part that starts at sample 1, 2, ..."""
    from scipy import signal

    offsets = np.arange(1, first.shape[1] - shortest + 1)
    products = signal.fftconvolve(first, second[:, ::-1], axes=1).sum(axis=0)[offsets + second.shape[1] - 1]
    overlaps = np.minimum(first.shape[1] - offsets, second.shape[1])
    early, late = (np.append(0, np.cumsum((part**2).sum(axis=0))) for part in (first, second))
    energies = (early[offsets + overlaps] - early[offsets]) * late[overlaps]
    return np.asarray(products / np.sqrt(np.maximum(energies, 1e-12)))


def _spliced(early: Floats, late: Floats, offset: int) -> Floats:
    """The first part whole, then what the second adds."""
    return np.append(early, late[len(early) - offset :])
