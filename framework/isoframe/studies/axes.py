"""What a study varies. A case takes one point of each axis."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import yaml

from isoframe.errors import InputError, Place
from isoframe.files.tree import Entries, Items, Scalar, Tree, locate
from isoframe.messages import msg
from isoframe.studies.schema import MAXIMUM_CASES, Limit, Sample
from isoframe.units import split_quantity


@dataclass(frozen=True)
class ParameterValue:
    """One value of a parameter, with the place where it was given."""

    tree: Tree
    """The value as a model file takes it."""
    native: Any
    """The value as a function that builds models takes it."""
    place: Place

    @classmethod
    def of(cls, tree: Tree, place: Place) -> Self:
        return cls(tree, _native(tree), place)

    @property
    def label(self) -> str | float:
        """The value in the tables: a bare number as a number, and anything else as one line of text."""
        plain = _native(self.tree)
        if isinstance(plain, dict | list):
            return yaml.safe_dump(plain, default_flow_style=True, sort_keys=False, width=math.inf).strip()
        return plain if type(plain) in (int, float) else str(self.tree or "none")


CaseParameters = Mapping[str, ParameterValue]


@dataclass(frozen=True)
class Axis:
    """The values that one parameter takes, or that several parameters take together."""

    points: Sequence[CaseParameters]
    ordered: bool = True
    """Whether neighbours may be joined by a line, which those of a sample may not."""

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(self.points[0])


def listed_axis(tree: Entries, section: str, lists: Mapping[str, Sequence[Tree]], given: Any = None) -> Axis:
    """Return the axis of lists that go together. `given` has them as Python objects, if they came so."""
    columns, (first, length) = {}, next((key, len(values)) for key, values in lists.items())
    for key, values in lists.items():
        place = locate(tree, (section, key))
        if len(values) != length:
            problem = msg(
                "found {count} values; expected {expected}, as {key} has",
                count=len(values),
                expected=length,
                key=first,
            )
            raise InputError(problem, place)
        natives = _as_list(given[key]) if given and key in given else map(_native, values)
        columns[key] = [
            ParameterValue(each, native, place) for each, native in zip(values, natives, strict=True)
        ]
    return _zipped(columns)


def sampled_axis(tree: Entries, sample: Sample) -> Axis:
    """Return the axis of a Latin hypercube sample."""
    from scipy.stats import qmc

    for key in sample.between.keys() & sample.among.keys():
        raise InputError(msg("this key is under `between` too"), locate(tree, ("sample", "among", key)))
    cube = qmc.LatinHypercube(len(sample.between) + len(sample.among), seed=sample.seed)
    fractions, columns = iter(cube.random(sample.count).T), {}
    for key, ends in sample.between.items():
        place = locate(tree, ("sample", "between", key))
        (low, high), unit = _in_one_unit(ends, place)
        # Rounded, so that cases.csv shows the very value that was run.
        columns[key] = [_number(f"{low + each * (high - low):.7g}", unit, place) for each in next(fractions)]
    for key, values in sample.among.items():
        place = locate(tree, ("sample", "among", key))
        columns[key] = [
            ParameterValue.of(values[int(fraction * len(values))], place) for fraction in next(fractions)
        ]
    return Axis(_zipped(columns).points, ordered=False)


def searched_axis(tree: Entries, limit: Limit) -> Axis:
    """Return the values of a limit search: from the first end in whole steps, and then the second end."""
    place = locate(tree, ("limit", "between"))
    (first, last, step), unit = _in_one_unit((*(limit.between or ()), limit.step or ""), place)
    if first == last or step <= 0 or abs(last - first) / step > MAXIMUM_CASES:
        problem = msg(
            "expected two different ends, 1 to {maximum} positive steps apart", maximum=MAXIMUM_CASES
        )
        raise InputError(problem, place)
    count = math.ceil(abs(last - first) / step - 1e-9)
    numbers = [*(first + math.copysign(step, last - first) * index for index in range(count)), last]
    return _zipped({limit.key: [_number(f"{number:.10g}", unit, place) for number in numbers]})


def require_distinct(axis: Axis) -> None:
    seen = set()
    for point in axis.points:
        labels = tuple(value.label for value in point.values())
        if labels in seen:
            place = next(iter(point.values())).place
            raise InputError(msg("{value} is given twice", value=", ".join(map(str, labels))), place)
        seen.add(labels)


def _zipped(columns: Mapping[str, Sequence[ParameterValue]]) -> Axis:
    return Axis([dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)])


def _number(digits: str, unit: str, place: Place) -> ParameterValue:
    return ParameterValue.of(Scalar.at(f"{digits} {unit}".strip(), place), place)


def _in_one_unit(texts: Sequence[str], place: Place) -> tuple[list[float], str]:
    try:
        numbers, units = zip(*map(split_quantity, texts), strict=True)
    except ValueError as error:
        raise InputError(
            msg("found {values}; {problem}", values=", ".join(texts), problem=error.args[0]), place
        ) from None
    if len(set(units)) > 1:
        raise InputError(msg("found {values}; write them all in one unit", values=", ".join(texts)), place)
    return list(numbers), units[0]


def _as_list(values: Any) -> list[Any]:
    return list(values.tolist() if hasattr(values, "tolist") else values)


def _native(tree: Tree) -> Any:
    if isinstance(tree, Entries):
        return {key: _native(value) for key, value in tree.items()}
    if isinstance(tree, Items):
        return [_native(item) for item in tree]
    if tree is None:
        return None
    try:
        number, unit = split_quantity(tree)
    except ValueError:
        return {"true": True, "false": False}.get(tree.lower(), str(tree))
    return str(tree) if unit else int(tree) if tree.lstrip("+-").isdigit() else number
