"""The model file's `members`, which asks for their design and cost, and the price file that it names."""

import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, TypeAdapter, model_validator

from isoframe.files.schema import (
    FilePath,
    FormatVersion,
    Length,
    NotNegative,
    Number,
    Schema,
    Stress,
    switch,
    validate,
)
from isoframe.files.shipped import shipped_folder
from isoframe.files.tree import Scalar, read_tree
from isoframe.model.materials import KGF_PER_CM2


def _no_thousands(given: object) -> object:
    if isinstance(given, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", given):
        raise ValueError(f"this is ambiguous: write {given.replace('.', '')} or {float(given):g}")
    return given


Price = Annotated[Number, NotNegative, BeforeValidator(_no_thousands)]


class ByType(Schema):
    """One price for all, or one for each. Pedestals are columns, and coupling beams are beams."""

    beam: Price
    column: Price
    wall: Price
    slab: Price

    @model_validator(mode="before")
    @classmethod
    def _one_for_all(cls, given: Any) -> Any:
        if isinstance(given, dict | cls):
            return given
        return dict.fromkeys(cls.model_fields, given)


class Prices(Schema):
    """An isoframe price file."""

    format: FormatVersion
    currency: Annotated[str, Field(min_length=1)]
    example: bool = False
    """Marks every cost as coming from made-up prices."""
    concrete: ByType
    """For each m³, placed."""
    formwork: ByType
    """For each m²."""
    reinforcement: ByType
    """For each kg, placed."""
    devices: dict[str, Price] = Field(default_factory=dict)
    """For each unit, by the device's name in the model or else by its kind."""
    laps: Annotated[Number, Field(ge=0, le=0.5)]
    """Laps, anchorage and waste, as a share of the designed bars."""
    slab_reinforcement: Annotated[Number, Field(ge=0, le=500)]
    """In kg for each m³ of slab, since slabs are not designed."""

    @property
    def unit(self) -> str:
        return f"{self.currency} (example prices)" if self.example else self.currency


def _read_prices(given: object) -> object:
    """The file's content takes the place of its name, so that results and cached cases hold the prices."""
    if not isinstance(given, str | Path):
        return given
    if str(given).lower() == "example":
        return validate(Prices, read_tree(shipped_folder("models") / "prices.yaml"))
    path: Path = TypeAdapter(FilePath).validate_python(given)
    return validate(Prices, read_tree(path, given.place if isinstance(given, Scalar) else None))


def _within(least: float, most: float, expected: str) -> AfterValidator:
    def check(value: float) -> float:
        if not least <= value <= most:
            raise ValueError(f"expected {expected}")
        return value

    return AfterValidator(check)


class Members(Schema):
    """Design of the concrete members to E.060, with quantities and cost."""

    fy: Annotated[Stress, _within(270e3, 420e3, "280 to 420 MPa, such as 4200 kgf/cm2")] = 4200 * KGF_PER_CM2
    """Yield strength of all bars."""
    cover: Annotated[Length, _within(0.02, 0.1, "2 to 10 cm")] = 0.04
    """Clear cover to the hoops of beams and columns."""
    slab_steel_ratio: Annotated[Number, _within(0.0, 0.02, "0 to 2 %, such as 0.4%")] | None = None
    """The slab's anchored bars along a beam, top and bottom, over its gross section.

    They count in the strong-column rule. Without it the minimum counts, and that rule is left unchecked.
    """
    prices: Annotated[Prices, BeforeValidator(_read_prices, json_schema_input_type=str | Prices)] = Field(
        default="example",
        validate_default=True,
    )
    """The path of a price file, or its content. Without it, the shipped example."""


MemberRequest = Annotated[
    Members | None, BeforeValidator(switch, json_schema_input_type=bool | Members | None)
]
"""`true` asks for the design with every default."""
