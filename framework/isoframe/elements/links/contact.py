"""Gap elements, which act only once a gap has closed: the moat wall and tension restrainers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from isoframe.elements.device import Bounds, Call, LinkDevice, LinkLaw, Routine
from isoframe.files.schema import Force, Length, NotNegative, Positive, Stiffness
from isoframe.numerics.arrays import Floats


@dataclass(frozen=True)
class ContactLaw(LinkLaw):
    """A gap element: elastic beyond the gap, up to a strength at which it yields and the gap widens."""

    gap: float
    stiffness: float
    strength: float
    two_sided: bool
    has_gap: ClassVar[bool] = True
    steps_per_period: ClassVar[int] = 20

    @property
    def locked_stiffness(self) -> float:
        return self.stiffness

    @property
    def routine(self) -> Routine:
        return contact

    @property
    def states(self) -> int:
        return 2

    @property
    def maximum_step(self) -> float:
        return 0.005

    @property
    def constants(self) -> tuple[float, ...]:
        return self.gap, self.stiffness, self.strength, float(self.two_sided)

    def materials(self, tag: int) -> list[Call]:
        strength, signs = min(self.strength, 1e12), (1, -1) if self.two_sided else (1,)
        sides = [
            ("ElasticPPGap", tag + number, self.stiffness, sign * strength, sign * self.gap, 0.0, "damage")
            for number, sign in enumerate(signs, start=1)
        ]
        return [
            ("uniaxialMaterial", *each) for each in (*sides, ("Parallel", tag, *(side[1] for side in sides)))
        ]


class _Contact(LinkDevice):
    BOUNDED: ClassVar[tuple[str, ...]] = ("stiffness", "strength")

    bounds: Bounds = "none"
    """none, or a lower and an upper factor on stiffness and strength."""
    stiffness: Annotated[Stiffness, Positive]
    """Stiffness once the gap has closed, in force/length."""
    strength: Annotated[Force, Positive] | None = None
    """Force at which the element yields. By default, it stays elastic."""

    def _law(
        self, factors: Mapping[str, float], gap: float, fraction: float, *, two_sided: bool
    ) -> ContactLaw:
        stiffness = fraction * factors.get("stiffness", 1.0) * self.stiffness
        return ContactLaw(
            gap, stiffness, fraction * factors.get("strength", 1.0) * (self.strength or math.inf), two_sided
        )


class Moat(_Contact):
    """The moat wall. Stiffness and strength are those of one side, and half acts at each of its ends."""

    kind: Literal["moat"] = "moat"
    """The wall around the isolation plane."""
    gap: Annotated[Length, Positive]
    """Clearance between the base level and the moat wall, in the unit of length."""

    def law(self, factors: Mapping[str, float]) -> ContactLaw:
        return self._law(factors, self.gap, 0.5, two_sided=True)


class Restrainer(_Contact):
    """The entry of a tension restrainer in a model file."""

    kind: Literal["tension_restrainer"]
    """A restrainer that limits the uplift of an isolator."""
    slack: Annotated[Length, NotNegative]
    """Uplift of the isolator at which the restrainer engages, in the unit of length."""

    def law(self, factors: Mapping[str, float]) -> ContactLaw:
        return self._law(factors, self.slack, 1.0, two_sided=False)


def contact(p: Floats, old: Floats, new: Floats, d: Floats, f: Floats, tangent: Floats) -> None:
    """Set the force of a gap element. States: the plastic deformation of each side."""
    gap, stiffness, strength, two_sided = p[0], p[1], p[2], p[3]
    side = 1 if two_sided and d[0] < 0 else 0
    sign = 1.0 - 2 * side
    pressed = stiffness * max(sign * d[0] - gap - old[side], 0.0)
    force = min(pressed, strength)
    new[side], new[1 - side] = old[side] + (pressed - force) / stiffness, old[1 - side]
    f[0], tangent[0] = sign * force, -stiffness if 0 < pressed <= strength else 0.0
