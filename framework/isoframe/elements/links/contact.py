"""Things that act only once a gap has closed: the moat wall and tension restrainers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from isoframe.elements.device import Bounds, Call, LinkDevice, LinkLaw
from isoframe.files.schema import Force, Length, NotNegative, Positive, Stiffness
from isoframe.numerics.arrays import Floats


@dataclass(frozen=True)
class ContactLaw(LinkLaw):
    """Elastic beyond the gap, up to a strength at which it yields and the gap widens."""

    gap: float
    stiffness: float
    strength: float
    both_ways: bool
    steps_per_period: ClassVar[int] = 20

    @property
    def sudden_stiffness(self) -> float:
        return self.stiffness

    @property
    def routine(self) -> str:
        return "contact"

    @property
    def maximum_step(self) -> float:
        return 0.005

    @property
    def constants(self) -> tuple[float, ...]:
        return self.gap, self.stiffness, self.strength, float(self.both_ways)

    def materials(self, tag: int) -> list[Call]:
        strength, signs = min(self.strength, 1e12), (1, -1) if self.both_ways else (1,)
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
    strength: Annotated[Force, Positive] | None = None
    """The force at which it yields. Without it, it stays elastic."""

    def _law(self, factors: Mapping[str, float], gap: float, share: float, *, both_ways: bool) -> ContactLaw:
        stiffness = share * factors.get("stiffness", 1.0) * self.stiffness
        return ContactLaw(
            gap, stiffness, share * factors.get("strength", 1.0) * (self.strength or math.inf), both_ways
        )


class Moat(_Contact):
    """Stiffness and strength are those of one side. Half of each acts at either end of that side."""

    kind: Literal["moat"] = "moat"
    gap: Annotated[Length, Positive]

    def law(self, factors: Mapping[str, float]) -> ContactLaw:
        return self._law(factors, self.gap, 0.5, both_ways=True)


class Restrainer(_Contact):
    kind: Literal["tension_restrainer"]
    slack: Annotated[Length, NotNegative]
    """How far the bearing beside it lifts before it takes hold."""

    def law(self, factors: Mapping[str, float]) -> ContactLaw:
        return self._law(factors, self.slack, 1.0, both_ways=False)


def contact(p: Floats, old: Floats, new: Floats, d: Floats, f: Floats, slope: Floats) -> None:
    """States: how far each side has yielded."""
    gap, stiffness, strength, both_ways = p[0], p[1], p[2], p[3]
    side = 1 if both_ways and d[0] < 0 else 0
    sign = 1.0 - 2 * side
    pressed = stiffness * max(sign * d[0] - gap - old[side], 0.0)
    force = min(pressed, strength)
    new[side], new[1 - side] = old[side] + (pressed - force) / stiffness, old[1 - side]
    f[0], slope[0] = sign * force, -stiffness if 0 < pressed <= strength else 0.0
