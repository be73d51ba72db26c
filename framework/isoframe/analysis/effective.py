"""The devices at one bound, and the linear system that stands for them at one displacement."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from isoframe.codes.e031.static import beta_m, t_m
from isoframe.elements.device import AXIAL, SHEAR_X, SHEAR_Y, BearingLaw, Law, LinkLaw
from isoframe.errors import AnalysisError
from isoframe.numerics.arrays import Floats

MOST_DAMPER_PASSES = 150
UNSETTLED_DAMPERS = "the dampers' effective properties do not converge; use the time history alone"


@dataclass(frozen=True)
class DeviceSet:
    bearings: tuple[BearingLaw, ...]
    links: tuple[LinkLaw, ...]
    plane_directions: tuple[tuple[float, float], ...]
    """How much each link lengthens as the bearings move by one along x and along y."""
    width: int
    weight: float

    @property
    def laws(self) -> tuple[Law, ...]:
        return *self.bearings, *self.links

    def force(self, displacement: float) -> float:
        return sum(law.force(displacement) for law in self.bearings)

    def springs(self, shear: Sequence[float]) -> Floats:
        """For each channel: `shear` across each bearing, kv along it, none in the links."""
        springs = np.zeros((len(self.bearings), self.width))
        springs[:, SHEAR_X] = springs[:, SHEAR_Y] = shear
        springs[:, AXIAL] = [law.kv for law in self.bearings]
        return np.append(springs, np.zeros(len(self.links)))


@dataclass(frozen=True)
class Effective:
    devices: DeviceSet
    displacement: float
    link_stiffness: tuple[float, ...] = field(default=(), kw_only=True)
    """Of dampers that are slow to give, once their motion is known."""

    @cached_property
    def secants(self) -> list[float]:
        return [law.force(self.displacement) / self.displacement for law in self.devices.bearings]

    @property
    def stiffness(self) -> float:
        return sum(self.secants)

    @property
    def period(self) -> float:
        return t_m(self.devices.weight, self.stiffness)

    @property
    def bearing_damping(self) -> float:
        energy = sum(law.energy_per_cycle(self.displacement) for law in self.devices.bearings)
        return beta_m(energy, self.stiffness, self.displacement) if energy else 0.0

    @property
    def damping(self) -> float:
        """With the dampers of the isolation plane, in the direction that has less of them."""
        omega, dashpots = 2 * math.pi / self.period, np.zeros(2)
        for law, direction in zip(self.devices.links, self.devices.plane_directions, strict=True):
            if any(direction):
                dashpots += law.dashpot(self.displacement, omega) * np.square(direction)
        return self.bearing_damping + float(dashpots.min()) * omega / (2 * self.stiffness)

    @property
    def springs(self) -> Floats:
        springs = self.devices.springs(self.secants)
        springs[len(springs) - len(self.link_stiffness) :] = self.link_stiffness
        return springs

    def with_links_at(self, amplitudes: Floats, omegas: Floats) -> "Effective":
        motions = zip(self.devices.links, amplitudes.tolist(), omegas.tolist(), strict=True)
        return replace(self, link_stiffness=tuple(law.spring(*motion) for law, *motion in motions))


def iterate(devices: DeviceSet, response: Callable[[Effective], float], start: float) -> Effective:
    """The properties that give back the displacement at which they were taken.

    Bracketing converges where substitution would swing to and fro, as it does near yield.
    """

    def excess(displacement: float) -> float:
        return response(Effective(devices, displacement)) - displacement

    from scipy.optimize import brentq

    rising = excess(start) > 0
    near = start
    for _ in range(80):
        far = near * 1.25 if rising else near / 1.25
        if (excess(far) > 0) != rising:
            return Effective(devices, float(brentq(excess, near, far, rtol=1e-8)))
        near = far
    raise AnalysisError("the effective stiffness and damping of the bearings do not converge")
