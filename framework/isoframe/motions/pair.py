"""The two horizontal components of a ground motion."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.messages import Message, msg, verbatim
from isoframe.motions.resampling import resample
from isoframe.numerics.arrays import Floats

MAXIMUM_SAMPLES = 2_000_000


@dataclass(frozen=True, eq=False)
class Pair:
    """A pair of ground accelerations in m/s², linear between samples that are `dt` seconds apart."""

    name: str
    dt: float
    x: Floats
    y: Floats
    z: Floats | None = None
    """The vertical component, positive upwards, where it was asked for."""

    def __post_init__(self) -> None:
        if not self.dt > 0 or self.x.ndim != 1 or self.x.shape != self.y.shape:
            raise ValueError(f"{self.name}: a pair needs a positive step and two components of one length")

    @property
    def label(self) -> Message:
        return record_label(self.name)

    @property
    def times(self) -> Floats:
        return self.dt * np.arange(len(self.x))

    @property
    def duration(self) -> float:
        return self.dt * (len(self.x) - 1)

    @property
    def components(self) -> dict[str, Floats]:
        """The components by axis: `x`, and `y` unless the motion has one direction."""
        return {"x": self.x, "y": self.y} if self.y.any() else {"x": self.x}

    @property
    def peak(self) -> float:
        """The largest acceleration of any component."""
        return float(max(np.abs(each).max() for each in (self.x, self.y, self.z) if each is not None))

    def mapped(self, change: Callable[[Floats], Floats]) -> "Pair":
        """Return the pair with the same `change` made to each component."""
        return replace(self, x=change(self.x), y=change(self.y), z=None if self.z is None else change(self.z))

    def scaled(self, factor: float) -> "Pair":
        return self.mapped(lambda component: factor * component)

    def rotated(self, degrees: float) -> "Pair":
        """Return the motion rotated anticlockwise in plan: at 90°, what acted along +x acts along +y."""
        # Rounding makes right angles exact, so that a zero component stays zero.
        cos, sin = (round(function(math.radians(degrees)), 15) for function in (math.cos, math.sin))
        return replace(self, x=cos * self.x - sin * self.y, y=sin * self.x + cos * self.y)

    def resampled(self, dt: float) -> "Pair":
        """Return the pair at another step: interpolated linearly if finer, and anti-aliased if coarser."""
        return replace(self.mapped(lambda component: resample(component, self.dt, dt)), dt=dt)


def record_label(name: str) -> Message:
    """Return a record's name, in which only the word that marks it as simulated is translated."""
    word, _, seed = name.partition(" ")
    if word == "simulated" and seed.isdecimal():
        return msg("simulated {seed}", seed=seed)
    own = name.removesuffix(" (simulated)")
    return verbatim(name) if own == name else msg("{name} (simulated)", name=own)


def require_few_samples(duration: float, dt: float, place: Place | None) -> None:
    """Refuse too many samples before they are made. An analysis never steps by more than 0.01 s."""
    step = min(dt, 0.01)
    if duration / step > MAXIMUM_SAMPLES:
        problem = msg(
            "{duration:,.0f} s in steps of {step:g} s are more than the limit of {limit:,} samples",
            duration=duration,
            step=step,
            limit=MAXIMUM_SAMPLES,
        )
        raise InputError(problem, place)
