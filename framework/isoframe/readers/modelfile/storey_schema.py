"""The model file's floors and storeys."""

from typing import Annotated

from pydantic import Field, PlainValidator

from isoframe.files.schema import (
    KeyProblem,
    Length,
    NoDecimalCommas,
    NotNegative,
    OrNone,
    Schema,
    choice,
    raise_problems,
)
from isoframe.messages import msg
from isoframe.model.floors import BeamLoad, PointLoad
from isoframe.model.limits import MAXIMUM_STOREYS
from isoframe.model.sections import Size


def _assignment(given: object) -> str | dict[str, str]:
    if isinstance(given, str):
        return str(given)
    if not isinstance(given, dict):
        raise ValueError(msg("expected a name, or a mapping from selectors to names"))
    wrong = (selector for selector, name in given.items() if not isinstance(name, str))
    raise_problems(KeyProblem(selector, msg("expected a name, or none")) for selector in wrong)
    return {selector: str(name) for selector, name in given.items()}


Assignment = Annotated[
    str | dict[str, str], PlainValidator(_assignment, json_schema_input_type=str | dict[str, str])
]
Spacing = Annotated[Size, Field(ge=0.1)]
Pattern = Annotated[str, choice("diagonal", "reverse_diagonal", "x", "chevron", "v")]
Regions = Annotated[tuple[str, ...], NoDecimalCommas]


class Brace(Schema):
    """The braces of one bay."""

    section: str
    """Name of one of `sections`."""
    pattern: Pattern = "diagonal"
    """Arrangement in the bay. A `diagonal` rises from the end nearer to A1. A `chevron` meets the beam above,
    and a `v` the beam below."""


class DamperBrace(Schema):
    """The dampers of one bay."""

    damper: str
    """Name of a viscous damper of `dampers` or `isolation.devices`."""
    pattern: Pattern = "diagonal"
    """Arrangement in the bay, as for braces, with one damper in each diagonal."""


class _Level(Schema):
    beams: Assignment
    """Section of the beams: one name, or a name for each selector. `none` places no beam."""
    floor: Assignment
    """Name of one of `floors`, or a name for each selector of panels. `none` leaves an opening."""
    without: Regions = ()
    """Rectangles, such as A1:B2, that are removed from this level's plan, as at a setback."""
    line_loads: dict[str, BeamLoad] = Field(default_factory=dict)
    """Uniform loads along grid lines, by selector. Loads on the same line add up."""
    point_loads: tuple[PointLoad, ...] = ()
    """Concentrated loads on this level."""


class Base(_Level):
    """The base level, directly above the isolators."""

    drop: Annotated[Length, NotNegative] = 0.0
    """Isolator offset (m): the distance from the base level down to the isolators' mid-height."""
    slab: Annotated[str, choice("diaphragm", "shell")] = "diaphragm"
    """Model of the base slab. `shell` meshes it, so that its bending distributes the load among the
    isolators."""
    divisions: Annotated[int, Field(ge=2, le=12)] = 4
    """Number of shell elements across each bay."""


class Storey(_Level):
    """A storey: its columns and walls, and the floor above them."""

    repeat: Annotated[int, Field(ge=1, le=MAXIMUM_STOREYS)] = 1
    """Number of identical storeys that this entry stands for."""
    height: Spacing
    """Storey height (m), from floor to floor."""
    columns: Assignment
    """Section of the columns: one name, or a name for each selector. `none` places no column."""
    walls: Assignment = "none"
    """Wall section for each selector. A wall takes the place of the beam above it."""
    braces: dict[str, Annotated[Brace | None, OrNone]] = Field(default_factory=dict)
    """Braces, by selector of bays."""
    dampers: dict[str, Annotated[DamperBrace | None, OrNone]] = Field(default_factory=dict)
    """Viscous dampers, by selector of bays."""
