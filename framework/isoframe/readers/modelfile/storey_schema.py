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
)
from isoframe.model.floors import BeamLoad, PointLoad
from isoframe.model.limits import MAXIMUM_STOREYS
from isoframe.model.sections import Size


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
Spacing = Annotated[Size, Field(ge=0.1)]
Pattern = Annotated[str, choice("diagonal", "reverse_diagonal", "x", "chevron", "v")]
Regions = Annotated[tuple[str, ...], NoDecimalCommas]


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
