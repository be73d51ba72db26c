"""The fluid viscous damper: F = C·|v|^α, in series with the spring of its brace."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field, model_validator

from isoframe.elements.device import Call, LinkDevice, LinkLaw
from isoframe.files.schema import Force, KeyProblem, Length, Number, Positive, Stiffness, Velocity
from isoframe.files.tree import Scalar
from isoframe.numerics.arrays import Floats


def energy_factor(alpha: float) -> float:
    """λ, in the energy of a cycle: λ·C·ω^α·D^(1+α)."""
    return float(2 ** (2 + alpha) * math.gamma(1 + alpha / 2) ** 2 / math.gamma(2 + alpha))


@dataclass(frozen=True)
class ViscousLaw(LinkLaw):
    c: float
    alpha: float
    stiffness: float
    steps_per_period: ClassVar[int] = 3
    """Enough to keep the stepping stable."""

    @property
    def sudden_stiffness(self) -> float:
        """With a low exponent the piston all but locks at each reversal, like friction."""
        return self.stiffness if self.alpha < 0.5 else 0.0

    @property
    def routine(self) -> str:
        return "viscous"

    @property
    def constants(self) -> tuple[float, ...]:
        return self.c, self.alpha, self.stiffness

    def materials(self, tag: int) -> list[Call]:
        return [("uniaxialMaterial", "ViscousDamper", tag, self.stiffness, self.c, self.alpha)]

    def spring(self, amplitude: float, omega: float) -> float:
        return (self.peak_force(amplitude, omega) / amplitude) ** 2 / self.stiffness if amplitude else 0.0

    def dashpot(self, amplitude: float, omega: float) -> float:
        if not amplitude:
            return 0.0
        speed = omega * self._stroke(amplitude, omega)
        energy = energy_factor(self.alpha) * self.c * speed ** (1 + self.alpha) / omega
        return float(energy / (math.pi * omega * amplitude**2))

    def modal_dashpots(self, amplitude: float, omega: float, modes: Floats) -> Floats:
        """The brace gives way to quick motion."""
        piston = self.dashpot(amplitude, omega) * (amplitude / self._stroke(amplitude, omega)) ** 2
        lag = piston / self.stiffness
        return np.asarray(
            self.dashpot(amplitude, omega) * (1 + (lag * omega) ** 2) / (1 + (lag * modes) ** 2)
        )

    def peak_force(self, amplitude: float, omega: float) -> float:
        return float(self.c * (omega * self._stroke(amplitude, omega)) ** self.alpha)

    def _stroke(self, amplitude: float, omega: float) -> float:
        """The piston's share of the motion. The brace's share is a quarter of a cycle ahead of it."""
        stretch = self.c * (omega * amplitude) ** self.alpha / (self.stiffness * amplitude)
        share = min(1.0, stretch ** (-1 / self.alpha)) if stretch else 1.0
        for _ in range(30):  # Newton's method on the logarithm, from above
            piston, brace = share**2, (stretch * share**self.alpha) ** 2
            step = (piston + brace - 1) / (2 * piston + 2 * self.alpha * brace)
            share *= math.exp(-step)
            if step < 1e-12:
                break
        return float(share * amplitude)


class ViscousDamper(LinkDevice):
    BOUNDED: ClassVar[tuple[str, ...]] = ("c",)

    kind: Literal["viscous_damper"]
    c: Annotated[Force, Positive]
    """The constant C, which is the force at the speed `at_speed`."""
    alpha: Annotated[Number, Field(ge=0.1, le=2)]
    at_speed: Annotated[Velocity, Positive]
    """Without it, one of the file's lengths per second."""
    stiffness: Annotated[Stiffness, Positive]
    """Of the brace and the damper's body, in series."""
    capacity: Annotated[Length, Positive] | None = None
    """The stroke each way."""

    @model_validator(mode="before")
    @classmethod
    def _speed_in_the_units_of_c(cls, given: Any) -> Any:
        if not isinstance(given, dict) or "at_speed" in given:
            return given
        c = given.get("c")
        units = c.units if isinstance(c, Scalar) else None
        if (
            units
            and units.length != 1
            and any(letter.isalpha() for letter in str(c).lower().replace("e", ""))
        ):
            raise KeyProblem("c", "with a unit of its own, C needs at_speed, such as 1 m/s")
        return {**given, "at_speed": units.length if units else 1.0}

    def law(self, factors: Mapping[str, float]) -> ViscousLaw:
        return ViscousLaw(
            factors.get("c", 1.0) * self.c / self.at_speed**self.alpha, self.alpha, self.stiffness
        )


def viscous(p: Floats, old: Floats, new: Floats, d: Floats, f: Floats, slope: Floats, dt: float) -> None:
    """BDF2, which does not ring behind a stiff brace. States: the piston's travel, its last change, dt."""
    c, alpha, stiffness = p[0], p[1], p[2]
    if dt == math.inf:  # under gravity, the piston has had time to give
        new[0], f[0] = d[0], 0.0
        return
    ratio = dt / old[2] if old[2] else 0.0
    ratio = ratio if ratio <= 2 else 0.0
    lag = dt * (1 + ratio) / (1 + 2 * ratio)
    coasted = old[0] + ratio * ratio / (1 + 2 * ratio) * old[1]
    excess = abs(d[0] - coasted)
    force = min(stiffness * excess, c * (excess / lag) ** alpha)
    flexibility = 1 / stiffness
    for _ in range(50 if force else 0):
        travel = lag * (force / c) ** (1 / alpha)
        flexibility = 1 / stiffness + travel / (alpha * force)
        step = (force / stiffness + travel - excess) / flexibility
        force = max(force - step, force / 10)
        if abs(step) < 1e-5 * force:
            break
    f[0] = math.copysign(force, d[0] - coasted)
    new[0] = d[0] - f[0] / stiffness
    new[1], new[2] = new[0] - old[0], dt
    # Behind a stiff brace, the tangent of a flattening law overshoots each reversal. The secant never does.
    slope[0] = -max(1 / flexibility, force / excess if force else 0.0)
