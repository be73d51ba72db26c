"""The catalogue file: the sizes among which `isoframe design` chooses."""

import math
from pathlib import Path
from typing import Annotated, Generic, Self, TypeVar

from pydantic import AfterValidator, Field, model_validator

from isoframe.elements.isolators.friction import Coefficient
from isoframe.errors import Place
from isoframe.files.schema import FormatVersion, KeyProblem, Length, Number, Schema, Stress, validate
from isoframe.files.tree import read_tree
from isoframe.messages import msg

SHIPPED = Path(__file__).with_name("catalogue.yaml")

_Number = TypeVar("_Number", bound=float)


def _in_order(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError(msg("expected [minimum, maximum]"))
    return pair


# The limits catch millimetres and megapascals that were typed without their unit.
Thickness = Annotated[Length, Field(gt=0, le=0.2)]
Width = Annotated[Length, Field(gt=0, le=3)]
Layers = Annotated[int, Field(ge=1, le=200)]


class SteppedRange(Schema, Generic[_Number]):
    """The values from a minimum to a maximum, in equal steps."""

    least: _Number
    """The minimum value."""
    most: _Number
    """The maximum value."""
    step: _Number
    """The increment between values."""

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.most < self.least:
            raise KeyProblem("most", msg("this may not be under `{key}`", key="least"))
        return self

    def nearest(self, value: float) -> float:
        """Return the value of the range that is nearest to `value`."""
        return self._after(round((value - self.least) / self.step))

    def above(self, value: float) -> float:
        """Return the first value of the range that reaches `value`, or its last if none does."""
        return self._after(math.ceil((value - self.least) / self.step - 1e-9))

    def _after(self, steps: int) -> float:
        last = math.floor((self.most - self.least) / self.step + 1e-9)
        return round(self.least + self.step * min(max(steps, 0), last), 9)


class RubberSize(Schema):
    """One diameter of lead-rubber isolator, with the layers and the cores that it can have."""

    diameter: Width
    """The outer diameter, including the cover, in m."""
    layer_thickness: Thickness
    """The thickness of one rubber layer, in m."""
    layers: Annotated[tuple[Layers, Layers], AfterValidator(_in_order)]
    """The minimum and maximum number of rubber layers."""
    lead: Annotated[tuple[Width, Width], AfterValidator(_in_order)]
    """The minimum and maximum diameter of the lead core, in m."""


class LeadRubberRange(Schema):
    """The lead-rubber isolators of a catalogue."""

    shear_moduli: Annotated[tuple[Annotated[Stress, Field(ge=100, le=3000)], ...], Field(min_length=1)]
    """The shear modulus of each rubber compound, in kPa."""
    lead_yield: Annotated[Stress, Field(ge=1000, le=30_000)]
    """The yield stress of the lead in shear, in kPa."""
    lead_step: Thickness
    """The increment of the diameter of the lead core, in m."""
    cover: Annotated[Length, Field(ge=0, le=0.1)]
    """The thickness of the rubber cover, in m."""
    shim_thickness: Thickness
    """The thickness of one steel shim, in m."""
    end_plate: Thickness
    """The thickness of each end plate, in m."""
    pressure: Annotated[Stress, Field(ge=1000)]
    """The allowable pressure on the bonded area under the maximum load, in kPa."""
    sizes: Annotated[tuple[RubberSize, ...], Field(min_length=1)]
    """The available diameters, each with its layers and lead cores."""

    @model_validator(mode="after")
    def _cores_fit(self) -> Self:
        for size in self.sizes:
            if size.lead[1] >= size.diameter - 2 * self.cover:
                problem = msg(
                    "the core leaves no rubber in the size of {diameter:g} m", diameter=size.diameter
                )
                raise KeyProblem("sizes", problem)
        return self


class PendulumRange(Schema):
    """The single friction pendulums of a catalogue."""

    radius: SteppedRange[Annotated[Length, Field(gt=0, le=30)]]
    """The available radii of the concave surface, in m."""
    friction: SteppedRange[Coefficient]
    """The available friction coefficients."""
    travel: SteppedRange[Width]
    """The available displacement capacities, in m."""
    travel_over_radius: Annotated[Number, Field(gt=0, le=0.5)]
    """The maximum ratio of the displacement capacity to the radius."""
    settlement: Thickness
    """The vertical deflection under the mean load, in m. It gives the vertical stiffness."""

    @model_validator(mode="after")
    def _radius_is_plausible(self) -> Self:
        if self.radius.least < 0.1:
            raise KeyProblem("radius", msg("the minimum radius must be at least 0.1 m"))
        return self


class Catalogue(Schema):
    """A catalogue of isolators. Bare numbers are in kN and m."""

    format: FormatVersion
    """The version of the file format, which is 1."""
    types: Annotated[int, Field(ge=1, le=10)] = 3
    """The maximum number of isolator types in one building."""
    lead_rubber: LeadRubberRange | None = None
    """The available lead-rubber isolators."""
    pendulum: PendulumRange | None = None
    """The available friction pendulums."""


def read_catalogue(path: Path | None = None) -> Catalogue:
    """Return the catalogue in a file, or by default the shipped one."""
    return validate(Catalogue, read_tree(path or SHIPPED, Place("--catalogue")))
