"""Slabs, and the loads on floors and beams."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from isoframe.files.schema import (
    Force,
    KeyProblem,
    Length,
    LineLoad,
    Mass,
    NotNegative,
    Number,
    Positive,
    RotaryInertia,
    Schema,
    Stress,
    choice,
)
from isoframe.model.sections import Size

Fraction = Annotated[Number, Field(ge=0, le=1)]
AreaLoad = Annotated[Stress, NotNegative]
Coordinates = tuple[Length, Length]


class Slab(Schema):
    thickness: Size
    material: str
    span: Annotated[str, choice("both", "x", "y")] = "both"
    """x is a one-way slab whose ribs run along x, onto the beams along y."""
    weight: AreaLoad | None = None
    """Its own weight, if it is not solid."""


class Floor(Schema):
    slab: Slab | None = None
    dead: AreaLoad = 0.0
    """Superimposed dead load, beside the weight of the slab and the members."""
    live: AreaLoad = 0.0
    snow: AreaLoad = 0.0
    use: Annotated[str, choice("floor", "roof", "storage", "tank")] | None = None
    """Decides the code's share of the live load. Without it, roof where no floor lies above."""
    live_share: Fraction | None = None
    """The share of the live load in the seismic weight, in place of the code's."""
    mass: Annotated[Mass, Positive] | None = None
    """The level's whole mass, members included, in place of slab and loads."""
    centre: Coordinates | None = None
    """The centre of mass, from A1."""
    inertia: Annotated[RotaryInertia, NotNegative] | None = None
    """Rotary inertia about the centre of mass."""

    @model_validator(mode="after")
    def _mass_or_loads(self) -> Self:
        if self.mass and (self.slab or self.dead or self.live):
            raise KeyProblem("mass", "give either the whole mass, or slab, dead and live; not both")
        return self

    @property
    def overrides_level_mass(self) -> bool:
        return self.mass is not None or self.centre is not None or self.inertia is not None


class BeamLoad(Schema):
    dead: Annotated[LineLoad, NotNegative] = 0.0
    live: Annotated[LineLoad, NotNegative] = 0.0


class PointLoad(Schema):
    at: Coordinates
    """From A1."""
    dead: Annotated[Force, NotNegative] = 0.0
    live: Annotated[Force, NotNegative] = 0.0
