"""A study that has been read: its models, its axes and its options."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any

from isoframe.errors import InputError, Place
from isoframe.files.mistakes import Mistakes
from isoframe.files.schema import suggest, validate
from isoframe.files.shipped import shipped_folder
from isoframe.files.synonyms import released_path
from isoframe.files.tree import Entries, Scalar, from_python, locate, read_tree
from isoframe.messages import msg
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.studies.axes import (
    Axis,
    CaseParameters,
    ParameterValue,
    listed_axis,
    require_distinct,
    sampled_axis,
    searched_axis,
)
from isoframe.studies.schema import MAXIMUM_CASES, StudyFile
from isoframe.studies.sources import ModelSource, source_of

MODEL = "model"
"""The parameter of a study that has several models."""
_TAKEN = (MODEL, "case", "status", "reason")


@dataclass(frozen=True)
class StudyPlan:
    """A validated study, from which its cases are made."""

    name: str
    file: StudyFile
    tree: Entries
    sources: Sequence[ModelSource]
    axes: Sequence[Axis]
    """The axes whose combinations are the cases. The last one changes fastest."""
    searched: Axis | None
    """The axis that is bisected for each combination of the `axes`."""

    @property
    def combinations(self) -> int:
        return math.prod(len(axis.points) for axis in self.axes)

    @property
    def maximum_cases(self) -> int:
        return self.combinations * (len(self.searched.points).bit_length() if self.searched else 1)

    @property
    def all_axes(self) -> list[Axis]:
        return [*self.axes, *filter(None, [self.searched])]

    def points(self) -> Iterator[CaseParameters]:
        for parts in product(*(axis.points for axis in self.axes)):
            yield {key: value for part in parts for key, value in part.items()}


def read_plan(path: Path | None, given: Mapping[str, Any] | None = None) -> StudyPlan:
    """Return the plan of a study file, whose keys those `given` in Python replace, or of those alone."""
    place, given = Place("study()"), dict(given or {})
    tree = read_tree(_located(path)) if path else Entries(place)
    keys = given if path else {"format": 1} | given
    for key, value in keys.items():
        tree.put(key, from_python(value, place), place)
    file = validate(StudyFile, tree)
    mistakes, sources, axes, searched = Mistakes(), list[ModelSource](), list[Axis](), None
    with mistakes.collecting():
        sources = _sources(file, tree, given.get(MODEL))
    lists = [("vary", {key: each}) for key, each in file.vary.items()]
    for section, together in [*lists, ("paired", file.paired)] if file.paired else lists:
        with mistakes.collecting():
            axes.append(listed_axis(tree, section, together, given.get(section)))
            require_distinct(axes[-1])
    with mistakes.collecting():
        axes += [sampled_axis(tree, file.sample)] if file.sample else []
    with mistakes.collecting():
        searched = searched_axis(tree, file.limit) if file.limit and file.limit.between else None
    _check_free_keys(file, sources, [*axes, *filter(None, [searched])], mistakes)
    mistakes.raise_all()
    if len(sources) > 1:
        axes.insert(0, _model_axis(sources, locate(tree, [MODEL])))
    plan = StudyPlan(file.name or (path.stem if path else msg("Study")), file, tree, sources, axes, searched)
    _require_limit_key(plan)
    if plan.maximum_cases > MAXIMUM_CASES:
        problem = msg(
            "{count} cases are more than the limit of {maximum}",
            count=plan.maximum_cases,
            maximum=MAXIMUM_CASES,
        )
        raise InputError(problem, tree.place)
    return plan


def _located(path: Path) -> Path:
    """Return the path. A bare name that is not a file stands for the shipped study of that name."""
    if path.suffix or path.is_file():
        return path
    return next((each for each in shipped_folder("models").rglob("*.yaml") if each.stem == str(path)), path)


def _sources(file: StudyFile, tree: Entries, given: Any) -> list[ModelSource]:
    objects = list(given) if isinstance(given, list | tuple) else [given] * len(file.model)
    return [
        source_of(path if each is None or isinstance(each, str | PathLike) else each, locate(tree, [MODEL]))
        for path, each in zip(file.model, objects, strict=True)
    ]


def _model_axis(sources: Sequence[ModelSource], place: Place) -> Axis:
    names = [source.path.stem for source in sources]
    if len(set(names)) < len(names):
        names = [f"{name} ({number})" for number, name in enumerate(names, start=1)]
    return Axis(
        [{MODEL: ParameterValue(Scalar.at(name, place), index, place)} for index, name in enumerate(names)]
    )


def _check_free_keys(
    file: StudyFile, sources: Sequence[ModelSource], axes: Sequence[Axis], mistakes: Mistakes
) -> None:
    def released(key: str) -> str:
        """Return a key's released spelling. One without a dot may be an argument of the user's function."""
        return (
            released_path(ModelFile, key)
            if "." in key or not any(callable(each.origin) for each in sources)
            else key
        )

    used = set(map(released, file.set)) | ({"records"} if file.records else set())
    for key, value in (item for axis in axes for item in axis.points[0].items()):
        if key in _TAKEN:
            advice = msg("list the files under `model`" if key == MODEL else "it is a column of cases.csv")
            mistakes.add(
                msg("a parameter cannot be called '{key}': {advice}", key=key, advice=advice), value.place
            )
        if released(key) in used:
            mistakes.add(msg("'{key}' is set or varied elsewhere in this study", key=key), value.place)
        used.add(released(key))


def _require_limit_key(plan: StudyPlan) -> None:
    limit, keys = plan.file.limit, [key for axis in plan.all_axes if axis.ordered for key in axis.keys]
    if limit and limit.key not in keys:
        problem = msg(
            "the study lists no values of '{key}'; give `between` and `step`, or name a listed parameter: "
            "{advice}",
            key=limit.key,
            advice=suggest(limit.key, keys),
        )
        raise InputError(problem, locate(plan.tree, ("limit", "key")))
