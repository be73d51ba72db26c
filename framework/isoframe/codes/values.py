"""The numbers of a code, each with its source."""

import math
from dataclasses import dataclass
from typing import Literal

ValueSource = Literal["code", "second_hand", "unverified", "user"]

MISSING = math.nan
"""A number that the code leaves to a site study or to the designer."""


@dataclass(frozen=True)
class CodeValue:
    """A number of a code, in m and s, with its source."""

    number: float
    source: ValueSource


ValueTable = dict[str, CodeValue]


def stated(**numbers: float) -> ValueTable:
    """Mark numbers that were read in the code's own text, or in a thesis that quotes it."""
    return {name: CodeValue(number, "code") for name, number in numbers.items()}


def secondary_source(**numbers: float) -> ValueTable:
    """Mark numbers that come from a third party's copy or implementation, or from practice."""
    return {name: CodeValue(number, "second_hand") for name, number in numbers.items()}


def unverified(**numbers: float) -> ValueTable:
    """Mark numbers that no source confirms."""
    return {name: CodeValue(number, "unverified") for name, number in numbers.items()}
