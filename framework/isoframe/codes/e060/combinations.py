"""The load combinations: 1.4D + 1.7L, 1.25(D + L) ± E and 0.9D ± E (9.2)."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from isoframe.numerics.arrays import Floats, Ints

GRAVITY = ("1.4D+1.7L", 1.4, 1.7)
WITH_EARTHQUAKE = (("1.25(D+L)", 1.25, 1.25), ("0.9D", 0.9, 0.0))


class GoverningValue(NamedTuple):
    """A value with the name of the combination that gives it. They compare by value."""

    value: float
    combination: str


@dataclass(frozen=True)
class FactoredForces:
    """The forces of a member under every load combination, in kN and kN·m."""

    names: tuple[str, ...]
    values: Floats
    """The factored forces, [combination, station, force]."""
    direction: Ints
    """The direction of each combination's earthquake: 0 for x, 1 for y and −1 for none."""

    @property
    def seismic(self) -> Floats:
        return self.values[self.direction >= 0]

    def governing(self, values: Floats) -> GoverningValue:
        """Return the maximum of `values`, [combination, ...], with its combination."""
        peaks = values.reshape(len(self.names), -1).max(axis=1)
        return GoverningValue(float(peaks.max()), self.names[int(peaks.argmax())])


@dataclass(frozen=True)
class LoadEffects:
    """The unfactored forces of a member, [station, force], in kN and kN·m."""

    dead: Floats
    live: Floats
    earthquake: Floats
    """The unsigned peaks at strength level, [direction, station, force]."""

    moment_pairing: Floats | None = None
    """The peaks of the sum and of the difference of a section's two moments, [direction, station, 2].

    Each moment is divided by its own peak, so 2 means that nothing is known of their signs.
    """

    def combined(self, amplification: float = 1.0) -> FactoredForces:
        """Return the combinations of 9.2, with the earthquake multiplied by `amplification`.

        Each earthquake force is unsigned, so it takes both signs with each sign of the others.
        """
        name, dead, live = GRAVITY
        names, values, directions = [name], [(dead * self.dead + live * self.live)[None]], [-1]
        factor = f"{amplification:g}" if amplification != 1 else ""
        for (name, dead, live), direction in product(WITH_EARTHQUAKE, (0, 1)):
            seismic = amplification * self._corners(direction) * self.earthquake[direction]
            values.append(dead * self.dead + live * self.live + seismic)
            names += [f"{name}±{factor}E{'xy'[direction]}"] * len(seismic)
            directions += [direction] * len(seismic)
        return FactoredForces(tuple(names), np.concatenate(values), np.array(directions))

    def _corners(self, direction: int) -> Floats:
        """Return the factors on the peaks, [corner, station, force]: ±1, cut off by `moment_pairing`."""
        box = np.array(list(product((1.0, -1.0), repeat=self.dead.shape[1])))[:, None, :]
        if self.moment_pairing is None:
            return box
        companion = self.moment_pairing[direction].T[(box[:, 0, 1] != box[:, 0, 2]).astype(int)] - 1
        corners = np.tile(box, (2, 1, len(self.dead), 1))
        corners[0, :, :, 2] *= companion
        corners[1, :, :, 1] *= companion
        return corners.reshape(-1, *self.dead.shape)


def peak_moment_between(first: Floats, last: Floats, shear_times_length: Floats, fraction: Floats) -> Floats:
    """Return the peak moment at a `fraction` of a member's length, from unsigned peaks in kN·m.

    `first` and `last` are the end moments. In each mode the moment is linear, so the square of a quadratic
    combination is a parabola: M² = (1 − t)·Mi² + t·Mj² − t·(1 − t)·(V·L)².
    """
    square = (
        (1 - fraction) * first**2 + fraction * last**2 - fraction * (1 - fraction) * shear_times_length**2
    )
    return np.asarray(np.sqrt(np.maximum(square, 0.0)))
