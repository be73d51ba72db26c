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
from isoframe.files.synonyms import CheckIds, Ids, released_output, released_path
from isoframe.messages import msg
from isoframe.pipeline.run import PROCEDURES
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.sizing.objective import DAMPINGS, PERIODS

MAXIMUM_CASES = 100_000


def _rising(values: tuple[float, ...]) -> tuple[float, ...]:
    if any(after <= before for before, after in pairwise(values)):
        raise ValueError(msg("each must be greater than the one before"))
    return values


def _released_parameter(key: str) -> str:
    """A key without a dot may be an argument of the user's own function, so it stays as typed."""
    return released_path(ModelFile, key) if "." in key else key


def released_column(name: str) -> str:
    """Return the name under which cases.csv has a parameter or a result that was given by a synonym."""
    return released_output(_released_parameter(name))


Parameters, Columns = Ids(_released_parameter), Ids(released_column)
Values = Annotated[tuple[Any, ...], Field(min_length=1), NoDecimalCommas]
Names = Annotated[tuple[str, ...], Field(min_length=1), OneOrMore]
Procedure = Annotated[str, choice(*PROCEDURES)]


class Sample(Schema):
    """A Latin hypercube sample of some keys."""

    count: Annotated[int, Field(ge=1, le=MAXIMUM_CASES)]
    """The number of cases in the sample."""
    seed: Annotated[int, Field(ge=0)]
    """The seed of the random numbers. The same seed gives the same sample."""
    between: Annotated[dict[str, tuple[str, str]], Parameters] = Field(default_factory=dict)
    """The two ends of the range of each continuous key, both in the same unit."""
    among: Annotated[dict[str, Values], Parameters] = Field(default_factory=dict)
    """The list of values of each key that takes one of several."""

    @model_validator(mode="after")
    def _has_a_key(self) -> Self:
        if not (self.between or self.among):
            raise KeyProblem("between", msg("a sample needs some keys, under `between` or `among`"))
        return self


class SizingOptions(Schema):
    """The sizing of lead-rubber isolators for each case, with the options of `isoframe design`."""

    period: Annotated[Time, Field(ge=PERIODS[0], le=PERIODS[1])] | None = None
    """The target effective period at nominal properties, in s."""
    damping: Annotated[Number, Field(ge=DAMPINGS[0], le=DAMPINGS[1])] | None = None
    """The target effective damping at nominal properties, as a fraction of critical."""
    catalogue: FilePath | None = None
    """A catalogue file, in place of the shipped one."""


class Limit(Schema):
    """The search for the last value of one parameter at which some checks hold."""

    key: Annotated[str, Parameters]
    """The parameter whose limit is sought."""
    checks: Annotated[Names, CheckIds]
    """The ids of the checks that must hold."""
    between: tuple[str, str] | None = None
    """The two ends of a bisection, from the first towards the second. Without them, `key` must be varied."""
    step: str | None = None
    """The resolution of the bisection, in the unit of its ends."""

    @model_validator(mode="after")
    def _range_has_a_step(self) -> Self:
        if (self.between is None) != (self.step is None):
            raise KeyProblem("step", msg("`between` and `step` go together"))
        return self


class Ida(Schema):
    """An incremental dynamic analysis of each case."""

    scales: Annotated[
        tuple[Annotated[Number, Positive], ...], Field(min_length=2), AfterValidator(_rising), NoDecimalCommas
    ]
    """The increasing factors on the records, after their own scaling or matching."""
    drift: Annotated[Number, Field(gt=0, le=0.1)] = 0.005
    """The storey drift ratio of the drift limit state."""
    displacement: Annotated[Length, Field(gt=0, le=3)] | None = None
    """The displacement capacity of the isolators, in m. By default, their own or that of their rubber."""


class PlotRequest(Schema):
    """A plot of some columns of cases.csv against another."""

    x: Annotated[str, Columns]
    """The column of cases.csv on the horizontal axis."""
    y: Annotated[Names, Columns]
    """The columns of cases.csv on the vertical axis."""
    title: str | None = None
    """The title of the plot."""
    limit: Number | None = None
    """A value to draw as a horizontal line, in the unit of the first column of `y`."""


class StudyFile(Schema):
    """An isoframe study."""

    format: FormatVersion
    """The version of the file format, which is 1."""
    name: str | None = None
    """The title of the study. By default, the name of its file."""
    model: Annotated[tuple[FilePath, ...], Field(min_length=1), OneOrMore]
    """One or more model files, or Python files with a function `build`."""
    set: Annotated[dict[str, Any], Parameters] = Field(default_factory=dict)
    """The values that replace keys of the model in every case."""
    vary: Annotated[dict[str, Values], Parameters] = Field(default_factory=dict)
    """The list of values of each parameter. Every combination is a case."""
    paired: Annotated[dict[str, Values], Parameters] = Field(default_factory=dict)
    """Lists of equal length, whose values go together."""
    sample: Sample | None = None
    """A Latin hypercube sample of some keys."""
    design: Annotated[SizingOptions | None, BeforeValidator(switch)] = None
    """The sizing of lead-rubber isolators for each case. `true` sizes them without targets."""
    only: Annotated[tuple[Procedure, ...], OneOrMore] = ()
    """The procedures to run. By default, all."""
    records: str | None = None
    """A suite file or a shipped suite, in place of the model's records."""
    engine: Annotated[str, choice(*ENGINES)] = "fast"
    """The response-history solver: fast nonlinear analysis, or direct integration in OpenSees."""
    limit: Limit | None = None
    """The search for the last value of one parameter at which some checks hold."""
    ida: Ida | None = None
    """An incremental dynamic analysis of each case."""
    plots: dict[str, PlotRequest] = Field(default_factory=dict)
    """The plots to draw, by the names of their files. By default, the main results."""
    timeout: Annotated[Time, Positive] | None = None
    """The maximum time for each case, in s."""

    @model_validator(mode="after")
    def _plots_can_be_files(self) -> Self:
        for name in self.plots:
            if not name.replace("-", "_").isidentifier():
                problem = msg("'{name}' names a file, so use letters, digits and underscores", name=name)
                raise KeyProblem("plots", problem)
        return self
