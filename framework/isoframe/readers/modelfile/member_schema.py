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
from isoframe.messages import Message, msg, verbatim
from isoframe.model.materials import KGF_PER_CM2


def _no_thousands(given: object) -> object:
    if isinstance(given, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", given):
        whole = given.replace(".", "")
        raise ValueError(
            msg("this is ambiguous: write {whole} or {decimal:g}", whole=whole, decimal=float(given))
        )
    return given


Price = Annotated[Number, NotNegative, BeforeValidator(_no_thousands)]


class ByType(Schema):
    """One price for all, or one for each. Pedestals are columns, and coupling beams are beams."""

    beam: Price
    """Unit price for beams and coupling beams."""
    column: Price
    """Unit price for columns and pedestals."""
    wall: Price
    """Unit price for walls."""
    slab: Price
    """Unit price for slabs."""

    @model_validator(mode="before")
    @classmethod
    def _one_for_all(cls, given: Any) -> Any:
        if isinstance(given, dict | cls):
            return given
        return dict.fromkeys(cls.model_fields, given)


class Prices(Schema):
    """An isoframe price file."""

    format: FormatVersion
    """Version of the file format, which is 1."""
    currency: Annotated[str, Field(min_length=1)]
    """Currency of all prices, such as PEN."""
    example: bool = False
    """Mark every cost as coming from made-up prices."""
    concrete: ByType
    """Price of 1 m³ of concrete in place: one for all members, or one for each type."""
    formwork: ByType
    """Price of 1 m² of formwork: one for all members, or one for each type."""
    reinforcement: ByType
    """Price of 1 kg of reinforcement in place: one for all members, or one for each type."""
    devices: dict[str, Price] = Field(default_factory=dict)
    """Price of one device, by its name in the model or else by its kind."""
    laps: Annotated[Number, Field(ge=0, le=0.5)]
    """Allowance for lap splices, anchorage and waste, as a fraction of the designed bars."""
    slab_reinforcement: Annotated[Number, Field(ge=0, le=500)]
    """Reinforcement of the slabs (kg/m³), which are not designed."""

    @property
    def unit(self) -> Message:
        """The currency, marked if the prices are made up."""
        return (
            msg("{currency} (example prices)", currency=self.currency)
            if self.example
            else verbatim(self.currency)
        )


def _read_prices(given: object) -> object:
    """The file's content takes the place of its name, so that results and cached cases hold the prices."""
    if not isinstance(given, str | Path):
        return given
    if str(given).lower() == "example":
        return validate(Prices, read_tree(shipped_folder("models") / "prices.yaml"))
    path: Path = TypeAdapter(FilePath).validate_python(given)
    return validate(Prices, read_tree(path, given.place if isinstance(given, Scalar) else None))


def _within(minimum: float, maximum: float, expected: Message) -> AfterValidator:
    def check(value: float) -> float:
        if not minimum <= value <= maximum:
            raise ValueError(expected)
        return value

    return AfterValidator(check)


class Members(Schema):
    """Design of the concrete members to E.060, with quantities and cost."""

    fy: Annotated[Stress, _within(270e3, 420e3, msg("expected 280 to 420 MPa, such as 4200 kgf/cm2"))] = (
        4200 * KGF_PER_CM2
    )
    """Yield strength of all reinforcement (kPa), such as 4200 kgf/cm2."""
    cover: Annotated[Length, _within(0.02, 0.1, msg("expected 2 to 10 cm"))] = 0.04
    """Clear cover to the hoops of beams and columns (m)."""
    slab_steel_ratio: Annotated[Number, _within(0.0, 0.02, msg("expected 0 to 2 %, such as 0.4%"))] | None = (
        None
    )
    """Ratio of the slab's anchored bars along a beam, top and bottom, to its gross section, for the
    strong-column rule. Without it the minimum counts, and that rule is left unchecked."""
    prices: Annotated[Prices, BeforeValidator(_read_prices, json_schema_input_type=str | Prices)] = Field(
        default="example",
        validate_default=True,
    )
    """Path of a price file, or its content. Without it, the shipped example prices."""


MemberRequest = Annotated[
    Members | None, BeforeValidator(switch, json_schema_input_type=bool | Members | None)
]
"""`true` asks for the design with every default."""
