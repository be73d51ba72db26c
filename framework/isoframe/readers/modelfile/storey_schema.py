"""The model file's floors and storeys."""

from typing import Annotated, Self

from pydantic import Field, PlainValidator, model_validator

from isoframe.files.schema import (
    Force,
    KeyProblem,
    Length,
    LineLoad,
    Mass,
    NoDecimalCommas,
    NotNegative,
    Number,
    OrNone,
    Positive,
    RotaryInertia,
    Schema,
    Stress,
    choice,
)
from isoframe.model.sections import Size
from isoframe.readers.modelfile.limits import MAXIMUM_STOREYS


def _assignment(given: object) -> str | dict[str, str]:
    if isinstance(given, str):
        return str(given)
    if not isinstance(given, dict):
        raise ValueError("expected a name, or a mapping from selectors to names")
    for selector, name in given.items():
        if not isinstance(name, str):
            raise KeyProblem(selector, "expected a name, or none")
    return {selector: str(name) for selector, name in given.items()}


Assignment = Annotated[
    str | dict[str, str], PlainValidator(_assignment, json_schema_input_type=str | dict[str, str])
]
Share = Annotated[Number, Field(ge=0, le=1)]
AreaLoad = Annotated[Stress, NotNegative]
Spacing = Annotated[Size, Field(ge=0.1)]
Position = tuple[Length, Length]
Pattern = Annotated[str, choice("diagonal", "reverse_diagonal", "x", "chevron", "v")]
Regions = Annotated[tuple[str, ...], NoDecimalCommas]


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
    live_share: Share | None = None
    """The share of the live load in the seismic weight, in place of the code's."""
    mass: Annotated[Mass, Positive] | None = None
    """The level's whole mass, members included, in place of slab and loads."""
    centre: Position | None = None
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
    at: Position
    """From A1."""
    dead: Annotated[Force, NotNegative] = 0.0
    live: Annotated[Force, NotNegative] = 0.0


class Brace(Schema):
    section: str
    pattern: Pattern = "diagonal"
    """A diagonal rises from the end nearer to A1. A chevron meets the beam above, and a v the one below."""


class DamperBrace(Schema):
    damper: str
    pattern: Pattern = "diagonal"
    """One damper in each bar of the pattern."""


class _Level(Schema):
    beams: Assignment
    floor: Assignment
    """Selectors pick panels here, and `none` leaves an opening."""
    without: Regions = ()
    """Rectangles that this level's plan lacks, as at a setback."""
    line_loads: dict[str, BeamLoad] = Field(default_factory=dict)
    """By selector. They add up."""
    point_loads: tuple[PointLoad, ...] = ()


class Base(_Level):
    """The level over the bearings."""

    drop: Annotated[Length, NotNegative] = 0.0
    """From this level down to the bearings' mid-height."""
    slab: Annotated[str, choice("diaphragm", "shell")] = "diaphragm"
    """shell meshes the slab, so that its bending shares the load among the bearings."""
    divisions: Annotated[int, Field(ge=2, le=12)] = 4
    """Shells across each bay."""


class Storey(_Level):
    repeat: Annotated[int, Field(ge=1, le=MAXIMUM_STOREYS)] = 1
    height: Spacing
    columns: Assignment
    walls: Assignment = "none"
    """A wall takes the place of the beam over it."""
    braces: dict[str, Annotated[Brace | None, OrNone]] = Field(default_factory=dict)
    dampers: dict[str, Annotated[DamperBrace | None, OrNone]] = Field(default_factory=dict)
