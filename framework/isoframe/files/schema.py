"""The pieces that file schemas are made of, and their errors in plain words."""

import difflib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from isoframe import units
from isoframe.errors import InputError
from isoframe.files.text import path_named
from isoframe.files.tree import Entries, Items, Scalar, locate


class KeyProblem(ValueError):
    """Raised by a validator to point at one of its keys."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def suggest(name: str, known: Iterable[str]) -> str:
    """The nearest known name, or else all of them."""
    by_lower_case = {option.lower(): option for option in known}
    if near := difflib.get_close_matches(name.lower(), by_lower_case, n=1):
        return f"did you mean '{by_lower_case[near[0]]}'?"
    return f"expected one of: {', '.join(by_lower_case.values())}" if by_lower_case else "none is defined"


class Schema(BaseModel):
    """A frozen part of a file, in which unknown keys are errors."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.model_fields:
                raise KeyProblem(key, f"unknown key '{key}'; {suggest(key, cls.model_fields)}")
        return given


@dataclass(frozen=True)
class Described:
    """A validator that can say what it takes, for the reference page and the report."""

    convert: Callable[[object], object]
    description: str
    unit: str = ""
    """Of what it returns."""

    def __call__(self, value: object) -> object:
        return self.convert(value)


def unit_of(field: FieldInfo) -> str:
    """The unit in which a key's numbers are kept, if they all have the same one."""

    def units_in(part: object) -> set[str]:
        if isinstance(part, BeforeValidator) and isinstance(part.func, Described):
            return {part.func.unit}
        return {unit for each in get_args(part) for unit in units_in(each)}

    found = {unit for part in (field.annotation, *field.metadata) for unit in units_in(part)}
    return found.pop() if len(found) == 1 else ""


def _scalar_text(value: object) -> str:
    if value is None or isinstance(value, list | dict):
        raise ValueError("expected a number")
    return str(value)


def _quantity(dimension: units.Dimension) -> BeforeValidator:
    def convert(value: object) -> float:
        bare = value.units if isinstance(value, Scalar) else None
        return units.to_internal(_scalar_text(value), dimension, bare or units.UnitSystem())

    return BeforeValidator(
        Described(convert, dimension.name, dimension.unit), json_schema_input_type=float | str
    )


def _number(value: object) -> float:
    number, unit = units.split_quantity(_scalar_text(value))
    if unit not in ("", "%"):
        raise ValueError("expected a number without a unit")
    return number / 100 if unit else number


def _with_unit(value: object) -> object:
    if not units.split_quantity(_scalar_text(value))[1]:
        raise ValueError("an acceleration needs its unit, such as 0.1 g or 1 m/s2")
    return value


def _path(value: object) -> object:
    return path_named(value, value.place) if isinstance(value, Scalar) else value


def _format_version(value: object) -> int:
    if str(value) != "1":
        raise ValueError("this version of isoframe reads `format: 1`")
    return 1


def choice(*names: str) -> BeforeValidator:
    """Accept one of `names`, in any letter case."""

    def canonical(value: object) -> str:
        for name in names:
            if name.lower() == str(value).lower():
                return name
        raise ValueError(f"expected one of: {', '.join(names)}")

    return BeforeValidator(Described(canonical, f"one of {', '.join(f'`{name}`' for name in names)}"))


def one_of(key: str, variants: Mapping[str, type[Schema]]) -> BeforeValidator:
    """Pick a schema by the value of its `key`."""

    def pick(given: object) -> object:
        if isinstance(given, Schema):
            return given
        if not isinstance(given, dict):
            raise ValueError(f"expected a mapping with the key '{key}'")
        typed = str(given.get(key) or "")
        for name, variant in variants.items():
            if name.lower() == typed.lower():
                return variant.model_validate({**given, key: name})
        found = f"unknown {key} '{typed}'" if typed else "this value is required"
        raise KeyProblem(key, f"{found}; expected one of: {', '.join(variants)}")

    return BeforeValidator(pick)


def variants_of(union: Any, key: str) -> dict[str, type[Schema]]:
    """The variants in a union of schemas, by the literal value of their `key`."""
    members = get_args(union) or (union,)
    return {name: member for member in members for name in get_args(member.model_fields[key].annotation)}


def _none(value: object) -> object:
    return None if isinstance(value, str) and value.lower() == "none" else value


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


def switch(value: object) -> object:
    """For an optional mapping: `true` asks for it with every default, and `false` or `none` leaves it out."""
    meanings: dict[str, object] = {"true": {}, "false": None, "none": None}
    return meanings.get(value.lower(), value) if isinstance(value, str) else value


def _unambiguous(value: object) -> object:
    if isinstance(value, Items) and value.tight_comma and isinstance(value.place.source, Path):
        pair = value.tight_comma
        raise ValueError(
            f"{pair} is ambiguous: write {pair.replace(',', '.')} for one number, "
            f"or {pair.replace(',', ', ')} for two"
        )
    return value


OrNone = BeforeValidator(_none)
OneOrMore = BeforeValidator(_listed)
"""For a list whose brackets may be left off a single entry."""
NoDecimalCommas = BeforeValidator(_unambiguous)
"""For lists of any length, where `[7,2]` could be one number or two."""
Positive = Field(gt=0)
NotNegative = Field(ge=0)

Number = Annotated[float, BeforeValidator(Described(_number, "a number"))]
Length = Annotated[float, _quantity(units.LENGTH)]
Area = Annotated[float, _quantity(units.AREA)]
SecondMoment = Annotated[float, _quantity(units.SECOND_MOMENT)]
Time = Annotated[float, _quantity(units.TIME)]
Force = Annotated[float, _quantity(units.FORCE)]
Stiffness = Annotated[float, _quantity(units.STIFFNESS)]
LineLoad = Annotated[float, _quantity(units.LINE_LOAD)]
Acceleration = Annotated[float, _quantity(units.ACCELERATION), BeforeValidator(_with_unit)]
Velocity = Annotated[float, _quantity(units.VELOCITY)]
Stress = Annotated[float, _quantity(units.STRESS)]
UnitWeight = Annotated[float, _quantity(units.UNIT_WEIGHT)]
Mass = Annotated[float, _quantity(units.MASS)]
RotaryInertia = Annotated[float, _quantity(units.ROTARY_INERTIA)]
FormatVersion = Annotated[int, BeforeValidator(_format_version)]
FilePath = Annotated[Path, BeforeValidator(_path)]
"""Relative to the file in which it is written."""

_Schema = TypeVar("_Schema", bound=Schema)

_EXPECTED = {
    "model_type": "expected a mapping of `key: value`",
    "dict_type": "expected a mapping of `key: value`",
    "model_attributes_type": "expected a mapping of `key: value`",
    "tuple_type": "expected a list, such as [a, b]",
    "list_type": "expected a list, such as [a, b]",
    "string_type": "expected a name",
    "path_type": "expected the path of a file",
    "int_parsing": "expected a whole number",
    "int_type": "expected a whole number",
    "bool_parsing": "expected true or false",
    "bool_type": "expected true or false",
    "greater_than": "must be greater than {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than": "must be less than {lt:g}",
    "less_than_equal": "must be at most {le:g}",
    "too_short": "needs at least {min_length} entries",
    "too_long": "takes at most {max_length} entries",
}


def validate(schema: type[_Schema], tree: Entries) -> _Schema:
    """Check a tree against its schema, and report the first fault with its file, line and key."""
    try:
        return schema.model_validate(tree)
    except ValidationError as failure:
        error = failure.errors()[0]
        cause = error.get("ctx", {}).get("error")
        if isinstance(cause, KeyProblem):
            raise InputError(str(cause), locate(tree, (*error["loc"], cause.key))) from None
        raise InputError(_explain(error), locate(tree, error["loc"])) from None


def _explain(error: ErrorDetails) -> str:
    if error["type"] == "missing":
        return "this value is required, and missing"
    template = _EXPECTED.get(error["type"])
    expected = template.format(**error.get("ctx", {})) if template else error["msg"]
    return f"found {_describe(error['input'])}; {expected.removeprefix('Value error, ')}"


def _describe(value: object) -> str:
    if isinstance(value, Items):
        return f"a list of {len(value)}"
    if isinstance(value, dict):
        return "a mapping"
    return "nothing" if value is None else f"'{value}'"
