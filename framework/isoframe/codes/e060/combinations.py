"""The load combinations of 9.2."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from isoframe.numerics.arrays import Floats, Ints

GRAVITY = ("1.4D+1.7L", 1.4, 1.7)
WITH_EARTHQUAKE = (("1.25(D+L)", 1.25, 1.25), ("0.9D", 0.9, 0.0))


class Demand(NamedTuple):
    """A value and where it comes from. Demands compare by value."""

    value: float
    combination: str


@dataclass(frozen=True)
class Combined:
    names: tuple[str, ...]
    values: Floats
    """[combination, place, force]"""
    direction: Ints
    """Of each combination's earthquake, and −1 for none."""

    @property
    def seismic(self) -> Floats:
        return self.values[self.direction >= 0]

    def greatest(self, values: Floats) -> Demand:
        """Of anything that is worked out for each combination along its first axis."""
        peaks = values.reshape(len(self.names), -1).max(axis=1)
        return Demand(float(peaks.max()), self.names[int(peaks.argmax())])


@dataclass(frozen=True)
class Actions:
    """Forces at some places of a member, [place, force]."""

    dead: Floats
    live: Floats
    earthquake: Floats
    """[direction, place, force]: magnitudes, at strength level."""

    pairing: Floats | None = None
    """[direction, place, 2]: the peaks of the sum and of the difference of a section's two moments.

    Each moment is counted as a share of its own peak, so 2 means that nothing is known of their signs.
    """

    def combined(self, amplification: float = 1.0) -> Combined:
        """The earthquake's forces have no sign, so each takes both, in every pairing with the others."""
        name, dead, live = GRAVITY
        names, values, directions = [name], [(dead * self.dead + live * self.live)[None]], [-1]
        factor = f"{amplification:g}" if amplification != 1 else ""
        for (name, dead, live), direction in product(WITH_EARTHQUAKE, (0, 1)):
            shaking = amplification * self._corners(direction) * self.earthquake[direction]
            values.append(dead * self.dead + live * self.live + shaking)
            names += [f"{name}±{factor}E{'xy'[direction]}"] * len(shaking)
            directions += [direction] * len(shaking)
        return Combined(tuple(names), np.concatenate(values), np.array(directions))

    def _corners(self, direction: int) -> Floats:
        """[corner, place, force]: of the box of signs, less what the `pairing` of (P, Mx, My) cuts off it."""
        box = np.array(list(product((1.0, -1.0), repeat=self.dead.shape[1])))[:, None, :]
        if self.pairing is None:
            return box
        companion = self.pairing[direction].T[(box[:, 0, 1] != box[:, 0, 2]).astype(int)] - 1
        corners = np.tile(box, (2, 1, len(self.dead), 1))
        corners[0, :, :, 2] *= companion
        corners[1, :, :, 1] *= companion
        return corners.reshape(-1, *self.dead.shape)


def along_member(first: Floats, last: Floats, shear_times_length: Floats, share: Floats) -> Floats:
    """The peak moment at a `share` of the way between two ends, from unsigned peaks.

    In each mode the moment is linear, so the square of a quadratic combination is a parabola.
    """
    square = (1 - share) * first**2 + share * last**2 - share * (1 - share) * shear_times_length**2
    return np.asarray(np.sqrt(np.maximum(square, 0.0)))
