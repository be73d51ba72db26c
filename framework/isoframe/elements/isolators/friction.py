"""What all sliding bearings share: their friction, and how they stand."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from isoframe.elements.device import BearingDevice, Call
from isoframe.files.schema import KeyProblem, Length, Number, Positive, Stiffness, Velocity

Coefficient = Annotated[Number, Field(gt=0, le=0.5)]
Radius = Annotated[Length, Field(ge=0.1)]


@dataclass(frozen=True)
class Friction:
    """μ = fast − (fast − slow)·exp(−rate·speed)"""

    fast: float
    slow: float
    rate: float

    def times(self, factor: float) -> "Friction":
        return Friction(factor * self.fast, factor * self.slow, self.rate)

    def model(self, tag: int) -> Call:
        return ("frictionModel", "VelDependent", tag, self.slow, self.fast, self.rate)


class Sliding(BearingDevice):
    BOUNDED: ClassVar[tuple[str, ...]] = ("mu",)

    slow_ratio: Annotated[Number, Field(gt=0, le=1)] = 1.0
    """The friction at very low speed, over `mu`."""
    transition_speed: Annotated[Velocity, Positive] = 0.02
    """The speed at which 63 % of the rise in friction is reached: one over ETABS's rate parameter."""
    lubricated: bool = False
    """For the factors of E.031."""
    kv: Annotated[Stiffness, Positive]
    """Vertical stiffness in compression. There is none in tension."""
    yield_displacement: Annotated[Length, Field(ge=1e-4, le=0.01)] = 0.001
    """How far the bearing gives, under its own share of the weight, before it slides."""

    @property
    def bound_category(self) -> str:
        return "lubricated_slider" if self.lubricated else "dry_slider"

    @model_validator(mode="after")
    def _speed_matters(self) -> Self:
        if "transition_speed" in self.model_fields_set and self.transition_speed > 2:
            raise KeyProblem(
                "transition_speed", "expected a speed such as 0.02 m/s: one over the rate parameter"
            )
        return self

    def friction(self, mu: float, factors: Mapping[str, float]) -> Friction:
        fast = mu * factors.get("mu", 1.0)
        return Friction(fast, self.slow_ratio * fast, 1 / self.transition_speed)
