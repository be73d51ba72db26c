"""The fluid viscous damper: F = C·|v|^α, in series with the spring of its brace."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field, model_validator

from isoframe.elements.device import Call, EtabsLink, EtabsProperty, LinkDevice, LinkLaw, Routine
from isoframe.files.schema import Force, KeyProblem, Length, Number, Positive, Stiffness, Velocity
from isoframe.files.tree import Scalar
from isoframe.messages import msg
from isoframe.numerics.arrays import Floats


def energy_factor(alpha: float) -> float:
    """Return λ for the velocity exponent α, in the energy of a cycle: λ·C·ω^α·D^(1+α)."""
    return float(2 ** (2 + alpha) * math.gamma(1 + alpha / 2) ** 2 / math.gamma(2 + alpha))


@dataclass(frozen=True)
class ViscousLaw(LinkLaw):
    """A Maxwell element: F = c·|v|^alpha, with v in m/s, in series with `stiffness`."""

    c: float
    alpha: float
    stiffness: float
    steps_per_period: ClassVar[int] = 3
    """The steps that keep the integration stable."""

    @property
    def locked_stiffness(self) -> float:
        """With a low exponent the piston all but locks at each reversal, like friction."""
        return self.stiffness if self.alpha < 0.5 else 0.0

    @property
    def routine(self) -> Routine:
        return viscous

    @property
    def states(self) -> int:
        return 3

    @property
    def etabs_link(self) -> EtabsLink:
        properties = [
            EtabsProperty.stiffness(msg("U1 effective stiffness"), 0.0),
            EtabsProperty.stiffness(msg("U1 stiffness"), self.stiffness),
            EtabsProperty(msg("U1 damping"), self.c, f"{{f}}·(s/{{l}})^{self.alpha:g}", 1, -self.alpha),
            EtabsProperty(msg("U1 damping exponent"), self.alpha),
        ]
        return EtabsLink("Damper - Exponential", properties)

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
        """The brace's flexibility reduces the damping at high frequencies."""
        piston = self.dashpot(amplitude, omega) * (amplitude / self._stroke(amplitude, omega)) ** 2
        lag = piston / self.stiffness
        return np.asarray(
            self.dashpot(amplitude, omega) * (1 + (lag * omega) ** 2) / (1 + (lag * modes) ** 2)
        )

    def peak_force(self, amplitude: float, omega: float) -> float:
        return float(self.c * (omega * self._stroke(amplitude, omega)) ** self.alpha)

    def _stroke(self, amplitude: float, omega: float) -> float:
        """Return the piston's part of the amplitude. The brace's part is a quarter of a cycle ahead."""
        stretch = self.c * (omega * amplitude) ** self.alpha / (self.stiffness * amplitude)
        fraction = min(1.0, stretch ** (-1 / self.alpha)) if stretch else 1.0
        for _ in range(30):  # Newton's method on the logarithm, from above
            piston, brace = fraction**2, (stretch * fraction**self.alpha) ** 2
            step = (piston + brace - 1) / (2 * piston + 2 * self.alpha * brace)
            fraction *= math.exp(-step)
            if step < 1e-12:
                break
        return float(fraction * amplitude)


class ViscousDamper(LinkDevice):
    """The entry of a fluid viscous damper in a model file."""

    BOUNDED: ClassVar[tuple[str, ...]] = ("c",)

    kind: Literal["viscous_damper"]
    """A fluid viscous damper."""
    c: Annotated[Force, Positive]
    """Damping coefficient C, given as the force at the velocity `at_speed`."""
    alpha: Annotated[Number, Field(ge=0.1, le=2)]
    """Velocity exponent α, in F = C·v^α."""
    at_speed: Annotated[Velocity, Positive]
    """Velocity at which the force is C. By default, one unit of length per second."""
    stiffness: Annotated[Stiffness, Positive]
    """Axial stiffness of the brace and the damper's body in series, in force/length."""
    capacity: Annotated[Length, Positive] | None = None
    """Stroke capacity in each direction, in the unit of length."""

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
            raise KeyProblem("c", msg("with a unit of its own, C needs at_speed, such as 1 m/s"))
        return {**given, "at_speed": units.length if units else 1.0}

    def law(self, factors: Mapping[str, float]) -> ViscousLaw:
        return ViscousLaw(
            factors.get("c", 1.0) * self.c / self.at_speed**self.alpha, self.alpha, self.stiffness
        )


def viscous(p: Floats, old: Floats, new: Floats, d: Floats, f: Floats, tangent: Floats, dt: float) -> None:
    """Step by BDF2, which does not oscillate on a stiff brace. States: stroke, its last change, dt."""
    c, alpha, stiffness = p[0], p[1], p[2]
    if dt == math.inf:  # under gravity, the piston has had time to move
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
    tangent[0] = -max(1 / flexibility, force / excess if force else 0.0)
