"""The schema of a suite file."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from isoframe.files.schema import (
    Acceleration,
    FilePath,
    FormatVersion,
    KeyProblem,
    Number,
    OneOrMore,
    Positive,
    Schema,
    Time,
    choice,
    raise_problems,
)
from isoframe.messages import msg
from isoframe.motions.idealised import PULSES
from isoframe.motions.processing import Processing

MAXIMUM_PAIRS = 500


def _none_is_no_steps(value: object) -> object:
    return {"baseline": "none", "highpass": 0} if str(value).lower() == "none" else value


ProcessingOrNone = Annotated[Processing, BeforeValidator(_none_is_no_steps)]


class Simulation(Schema):
    """An artificial pair, matched to the model's spectrum."""

    seed: Annotated[int, Field(ge=0)]
    """The seed of the random phases. The same seed gives the same motion."""
    duration: Annotated[Time, Field(ge=20, le=600)] = 90
    """The duration of the motion, in s."""


class Harmonic(Schema):
    """A sine along x."""

    period: Annotated[Time, Field(ge=0.02, le=30)]
    """The period, in s."""
    amplitude: Annotated[Acceleration, Positive]
    """The peak acceleration, with its unit, as in `0.3 g`."""
    cycles: Annotated[Number, Field(gt=0, le=500)] = 20
    """The number of cycles."""
    ramp_cycles: Annotated[Number, Field(ge=0)] = 0
    """The number of first cycles over which the amplitude grows from zero."""

    @model_validator(mode="after")
    def _ramp_fits(self) -> Self:
        if self.ramp_cycles > self.cycles:
            raise KeyProblem(
                "ramp_cycles", msg("the ramp is longer than the {cycles:g} cycles", cycles=self.cycles)
            )
        return self


class Pulse(Schema):
    """One pulse of acceleration along x."""

    period: Annotated[Time, Field(ge=0.02, le=30)]
    """The period, in s."""
    amplitude: Annotated[Acceleration, Positive]
    """The peak acceleration, with its unit, as in `0.3 g`."""
    shape: Annotated[str, choice(*PULSES)] = "sine"
    """The shape: one `sine` cycle, which displaces the ground permanently, or a `ricker` wavelet."""


class PairEntry(Schema):
    """One pair: from a `file`, from `x` and `y` files, a FEMA `p695` record, simulated or idealised."""

    name: Annotated[str, Field(min_length=1)]
    """The name of the pair in tables and plots."""
    event: str | None = None
    """The name of the earthquake. Without it, each pair counts as an event of its own."""
    file: Annotated[tuple[FilePath, ...], OneOrMore] = ()
    """A file with both components, or the list of its overlapping parts."""
    x: FilePath | None = None
    """The file of the component along x."""
    y: FilePath | None = None
    """The file of the component along y. Without it, the motion has one direction."""
    z: FilePath | None = None
    """The file of the vertical component, with `x` and `y`. It is read only for `analysis.vertical`."""
    harmonic: Harmonic | None = None
    """A sine along x, in place of a record."""
    pulse: Pulse | None = None
    """One pulse of acceleration along x, in place of a record."""
    simulated: Simulation | None = None
    """An artificial pair, matched to the model's spectrum, in place of a record."""
    p695: str | None = None
    """A record of the FEMA P695 sets: FF1 to FF22, or NF1 to NF28."""
    units: str | None = None
    """The unit of acceleration, if the file does not state it: g, m/s2, cm/s2 and others."""
    dt: Annotated[Time, Positive] | None = None
    """The time step in s, if the file does not state it."""
    columns: Annotated[tuple[str, ...], OneOrMore] = ()
    """Names for the columns of a table, such as `[t, EW, NS, UD]` or `[t, acc, skip]`; or `wrapped`."""
    channels: Annotated[tuple[str, ...], OneOrMore, Field(max_length=2)] = ()
    """The labels of the channels of `file` that act along x and y."""
    processing: ProcessingOrNone | None = None
    """The processing of this pair, or `none`. Its keys override those of the suite's `processing`."""
    scale: Annotated[Number, Positive] = 1
    """The scale factor of the pair, with `scaling: none`."""
    obtain: str | None = None
    """A text that says where to get the files. It is shown while they are missing."""

    @model_validator(mode="after")
    def _check_origin(self) -> Self:
        raise_problems(self._problems())
        return self

    def _problems(self) -> Iterator[KeyProblem]:
        origins = [
            key
            for key in ("file", "x", "simulated", "p695", "harmonic", "pulse")
            if getattr(self, key) not in (None, ())
        ]
        if self.y and not self.x:
            yield KeyProblem("y", msg("`y` needs `x`; a motion in one direction has only `x`"))
        if self.z and not self.x:
            yield KeyProblem("z", msg("`z` goes with `x` and `y`; a `file` gives its own vertical channel"))
        if len(origins) != 1:
            if origins or not (self.y or self.z):
                problem = msg("give one of `file`, `x`, `simulated`, `p695`, `harmonic` or `pulse`")
                yield KeyProblem(origins[-1] if origins else "name", problem)
            return
        for_files = ("units", "dt", "columns", "obtain")
        idle = {"file": (), "x": ("channels",), "p695": (*for_files, "channels")}
        for key in idle.get(origins[0], (*for_files, "channels", "processing")):
            if key in self.model_fields_set:
                yield KeyProblem(
                    key, msg("`{key}` has no meaning beside `{other}`", key=key, other=origins[0])
                )


class SuiteFile(Schema):
    """A suite of ground motions for response-history analysis."""

    format: FormatVersion
    """The version of the file format, which is 1."""
    scaling: Annotated[str, choice("none", "amplitude", "matched")]
    """How the pairs reach the target spectrum: `none`, by `amplitude` scaling, or spectrally `matched`."""
    processing: ProcessingOrNone | None = None
    """The processing of every recorded pair, or `none`."""
    pairs: Annotated[tuple[PairEntry, ...], Field(min_length=1, max_length=MAXIMUM_PAIRS)]
    """The pairs of ground motions."""
