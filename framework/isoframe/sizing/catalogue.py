"""The catalogue file: the sizes among which a design chooses."""

import math
from pathlib import Path
from typing import Annotated, Generic, Self, TypeVar

from pydantic import AfterValidator, Field, model_validator

from isoframe.elements.isolators.friction import Coefficient
from isoframe.errors import Place
from isoframe.files.schema import FormatVersion, KeyProblem, Length, Number, Schema, Stress, validate
from isoframe.files.tree import read_tree

SHIPPED = Path(__file__).with_name("catalogue.yaml")

_Value = TypeVar("_Value", bound=float)


def _in_order(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("expected [least, most]")
    return pair


# The limits catch millimetres and megapascals that were typed without their unit.
Plate = Annotated[Length, Field(gt=0, le=0.2)]
Width = Annotated[Length, Field(gt=0, le=3)]
Layers = Annotated[int, Field(ge=1, le=200)]


class Steps(Schema, Generic[_Value]):
    """The values from `least` to `most` that are whole steps over the first."""

    least: _Value
    most: _Value
    step: _Value

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if self.most < self.least:
            raise KeyProblem("most", "this may not be under `least`")
        return self

    def nearest(self, value: float) -> float:
        return self._after(round((value - self.least) / self.step))

    def above(self, value: float) -> float:
        """Or the last, if none is."""
        return self._after(math.ceil((value - self.least) / self.step - 1e-9))

    def _after(self, steps: int) -> float:
        last = math.floor((self.most - self.least) / self.step + 1e-9)
        return round(self.least + self.step * min(max(steps, 0), last), 9)


class RubberSize(Schema):
    diameter: Width
    """With the cover."""
    layer_thickness: Plate
    layers: Annotated[tuple[Layers, Layers], AfterValidator(_in_order)]
    lead: Annotated[tuple[Width, Width], AfterValidator(_in_order)]
    """The least and the greatest diameter of the core."""


class LeadRubberRange(Schema):
    shear_moduli: Annotated[tuple[Annotated[Stress, Field(ge=100, le=3000)], ...], Field(min_length=1)]
    lead_yield: Annotated[Stress, Field(ge=1000, le=30_000)]
    lead_step: Plate
    cover: Annotated[Length, Field(ge=0, le=0.1)]
    shim_thickness: Plate
    end_plate: Plate
    pressure: Annotated[Stress, Field(ge=1000)]
    sizes: Annotated[tuple[RubberSize, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _cores_fit(self) -> Self:
        for size in self.sizes:
            if size.lead[1] >= size.diameter - 2 * self.cover:
                raise KeyProblem("sizes", f"the core leaves no rubber in the size of {size.diameter:g} m")
        return self


class PendulumRange(Schema):
    radius: Steps[Annotated[Length, Field(gt=0, le=30)]]
    friction: Steps[Coefficient]
    travel: Steps[Width]
    travel_over_radius: Annotated[Number, Field(gt=0, le=0.5)]
    settlement: Plate

    @model_validator(mode="after")
    def _is_a_dish(self) -> Self:
        if self.radius.least < 0.1:
            raise KeyProblem("radius", "the least radius must be at least 0.1 m")
        return self


class Catalogue(Schema):
    format: FormatVersion
    types: Annotated[int, Field(ge=1, le=10)] = 3
    lead_rubber: LeadRubberRange | None = None
    pendulum: PendulumRange | None = None


def read_catalogue(path: Path | None = None) -> Catalogue:
    return validate(Catalogue, read_tree(path or SHIPPED, Place("--catalogue")))
