"""The study file, key by key. Values meant for the model stay as they were typed, for it to read."""

from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from isoframe.analysis.history.cases import ENGINES
from isoframe.files.schema import (
    FilePath,
    FormatVersion,
    KeyProblem,
    Length,
    NoDecimalCommas,
    Number,
    OneOrMore,
    Positive,
    Schema,
    Time,
    choice,
    switch,
)
from isoframe.pipeline.run import PROCEDURES
from isoframe.sizing.goal import DAMPINGS, PERIODS

MOST_CASES = 100_000


def _rising(values: tuple[float, ...]) -> tuple[float, ...]:
    if any(after <= before for before, after in pairwise(values)):
        raise ValueError("each must be greater than the one before")
    return values


Values = Annotated[tuple[Any, ...], Field(min_length=1), NoDecimalCommas]
Names = Annotated[tuple[str, ...], Field(min_length=1), OneOrMore]
Procedure = Annotated[str, choice(*PROCEDURES)]


class Sample(Schema):
    """A Latin hypercube."""

    count: Annotated[int, Field(ge=1, le=MOST_CASES)]
    seed: Annotated[int, Field(ge=0)]
    between: dict[str, tuple[str, str]] = Field(default_factory=dict)
    """The ends of each key's range."""
    among: dict[str, Values] = Field(default_factory=dict)
    """Keys that take one of a list of values."""

    @model_validator(mode="after")
    def _has_a_key(self) -> Self:
        if not (self.between or self.among):
            raise KeyProblem("between", "a sample needs some keys, under `between` or `among`")
        return self


class DesignTargets(Schema):
    """The options of `isoframe design`."""

    period: Annotated[Time, Field(ge=PERIODS[0], le=PERIODS[1])] | None = None
    damping: Annotated[Number, Field(ge=DAMPINGS[0], le=DAMPINGS[1])] | None = None
    catalogue: FilePath | None = None


class Limit(Schema):
    """How far `key` can go while the `checks` hold."""

    key: str
    checks: Names
    between: tuple[str, str] | None = None
    """Bisect from the first value towards the second. Without it, `key` is one that the study varies."""
    step: str | None = None

    @model_validator(mode="after")
    def _range_has_a_step(self) -> Self:
        if (self.between is None) != (self.step is None):
            raise KeyProblem("step", "`between` and `step` go together")
        return self


class Ida(Schema):
    """Incremental dynamic analysis."""

    scales: Annotated[
        tuple[Annotated[Number, Positive], ...], Field(min_length=2), AfterValidator(_rising), NoDecimalCommas
    ]
    """Factors on the suite, after its own scaling or matching."""
    drift: Annotated[Number, Field(gt=0, le=0.1)] = 0.005
    displacement: Annotated[Length, Field(gt=0, le=3)] | None = None
    """The bearings' capacity. Without it, that which each bearing states or its rubber allows."""


class Plot(Schema):
    x: str
    y: Names
    title: str | None = None
    limit: Number | None = None
    """Drawn as a level line."""


class StudyFile(Schema):
    """An isoframe study."""

    format: FormatVersion
    name: str | None = None
    model: Annotated[tuple[FilePath, ...], Field(min_length=1), OneOrMore]
    """Model files, or Python files with a function `build`."""
    set: dict[str, Any] = Field(default_factory=dict)
    """Overrides for every case."""
    vary: dict[str, Values] = Field(default_factory=dict)
    """Every combination is a case."""
    paired: dict[str, Values] = Field(default_factory=dict)
    """Lists of one length, whose values go together."""
    sample: Sample | None = None
    design: Annotated[DesignTargets | None, BeforeValidator(switch)] = None
    only: Annotated[tuple[Procedure, ...], OneOrMore] = ()
    records: str | None = None
    engine: Annotated[str, choice(*ENGINES)] = "fast"
    limit: Limit | None = None
    ida: Ida | None = None
    plots: dict[str, Plot] = Field(default_factory=dict)
    """By the name of their files."""
    timeout: Annotated[Time, Positive] | None = None
    """For each case."""

    @model_validator(mode="after")
    def _plots_can_be_files(self) -> Self:
        for name in self.plots:
            if not name.replace("-", "_").isidentifier():
                raise KeyProblem("plots", f"'{name}' names a file, so use letters, digits and underscores")
        return self
