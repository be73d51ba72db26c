"""The two horizontal components of a ground motion."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.motions.resampling import resample
from isoframe.numerics.arrays import Floats

MOST_SAMPLES = 2_000_000


@dataclass(frozen=True, eq=False)
class Pair:
    """Ground acceleration in m/s², linear between samples that are `dt` seconds apart."""

    name: str
    dt: float
    x: Floats
    y: Floats
    z: Floats | None = None
    """Upwards, where the vertical component was asked for."""

    def __post_init__(self) -> None:
        if not self.dt > 0 or self.x.ndim != 1 or self.x.shape != self.y.shape:
            raise ValueError(f"{self.name}: a pair needs a positive step and two components of one length")

    @property
    def times(self) -> Floats:
        return self.dt * np.arange(len(self.x))

    @property
    def duration(self) -> float:
        return self.dt * (len(self.x) - 1)

    @property
    def components(self) -> dict[str, Floats]:
        """`x`, and `y` unless the motion has one direction."""
        return {"x": self.x, "y": self.y} if self.y.any() else {"x": self.x}

    @property
    def peak(self) -> float:
        """The largest acceleration of any component."""
        return float(max(np.abs(each).max() for each in (self.x, self.y, self.z) if each is not None))

    def mapped(self, change: Callable[[Floats], Floats]) -> "Pair":
        """With the same `change` made to each component."""
        return replace(self, x=change(self.x), y=change(self.y), z=None if self.z is None else change(self.z))

    def scaled(self, factor: float) -> "Pair":
        return self.mapped(lambda component: factor * component)

    def rotated(self, degrees: float) -> "Pair":
        """The motion turned anticlockwise in plan: at 90°, what acted along +x acts along +y."""
        # Rounding makes quarter turns exact, so that a still direction stays still.
        cos, sin = (round(function(math.radians(degrees)), 15) for function in (math.cos, math.sin))
        return replace(self, x=cos * self.x - sin * self.y, y=sin * self.x + cos * self.y)

    def resampled(self, dt: float) -> "Pair":
        """At another step: interpolated linearly if finer, and anti-aliased if coarser."""
        return replace(self.mapped(lambda component: resample(component, self.dt, dt)), dt=dt)


def require_few_samples(duration: float, dt: float, place: Place | None) -> None:
    """Asked before the samples are made. A history steps by 0.01 s or less, however coarse its record."""
    step = min(dt, 0.01)
    if duration / step > MOST_SAMPLES:
        raise InputError(
            f"{duration:,.0f} s in steps of {step:g} s are more than the limit of {MOST_SAMPLES:,} samples",
            place,
        )
