"""The schema of a suite file."""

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
)
from isoframe.motions.idealised import PULSES
from isoframe.motions.processing import Processing

MOST_PAIRS = 500


def _none_is_no_steps(value: object) -> object:
    return {"baseline": "none", "highpass": 0} if str(value).lower() == "none" else value


Steps = Annotated[Processing, BeforeValidator(_none_is_no_steps)]


class Simulation(Schema):
    """An artificial pair, matched to the model's spectrum."""

    seed: Annotated[int, Field(ge=0)]
    duration: Annotated[Time, Field(ge=20, le=600)] = 90


class Harmonic(Schema):
    """A sine along x."""

    period: Annotated[Time, Field(ge=0.02, le=30)]
    amplitude: Annotated[Acceleration, Positive]
    cycles: Annotated[Number, Field(gt=0, le=500)] = 20
    ramp_cycles: Annotated[Number, Field(ge=0)] = 0

    @model_validator(mode="after")
    def _ramp_fits(self) -> Self:
        if self.ramp_cycles > self.cycles:
            raise KeyProblem("ramp_cycles", f"the ramp is longer than the {self.cycles:g} cycles")
        return self


class Pulse(Schema):
    """One pulse of acceleration along x."""

    period: Annotated[Time, Field(ge=0.02, le=30)]
    amplitude: Annotated[Acceleration, Positive]
    shape: Annotated[str, choice(*PULSES)] = "sine"


class PairEntry(Schema):
    """One pair: from a `file`, from `x` and `y` files, a FEMA `p695` record, simulated or idealised."""

    name: Annotated[str, Field(min_length=1)]
    event: str | None = None
    """Pairs of one earthquake share it. Without it, each pair counts as an event of its own."""
    file: Annotated[tuple[FilePath, ...], OneOrMore] = ()
    """A file with both components, or the list of its overlapping parts."""
    x: FilePath | None = None
    y: FilePath | None = None
    z: FilePath | None = None
    """The vertical component, beside `x` and `y`."""
    harmonic: Harmonic | None = None
    pulse: Pulse | None = None
    simulated: Simulation | None = None
    p695: str | None = None
    """A record of the FEMA P695 sets: FF1 to FF22, or NF1 to NF28."""
    units: str | None = None
    dt: Annotated[Time, Positive] | None = None
    columns: Annotated[tuple[str, ...], OneOrMore] = ()
    channels: Annotated[tuple[str, ...], OneOrMore, Field(max_length=2)] = ()
    """The labels of the channels of `file` that act along x and y."""
    processing: Steps | None = None
    scale: Annotated[Number, Positive] = 1
    obtain: str | None = None
    """Where to get the files; shown while they are missing."""

    @model_validator(mode="after")
    def _check_origin(self) -> Self:
        origins = [
            key
            for key in ("file", "x", "simulated", "p695", "harmonic", "pulse")
            if getattr(self, key) not in (None, ())
        ]
        if self.y and not self.x:
            raise KeyProblem("y", "`y` needs `x`; a motion in one direction has only `x`")
        if self.z and not self.x:
            raise KeyProblem("z", "`z` goes with `x` and `y`; a `file` gives its own vertical channel")
        if len(origins) != 1:
            raise KeyProblem(
                origins[-1] if origins else "name",
                "give one of `file`, `x`, `simulated`, `p695`, `harmonic` or `pulse`",
            )
        for_files = ("units", "dt", "columns", "obtain")
        idle = {"file": (), "x": ("channels",), "p695": (*for_files, "channels")}
        for key in idle.get(origins[0], (*for_files, "channels", "processing")):
            if key in self.model_fields_set:
                raise KeyProblem(key, f"`{key}` has no meaning beside `{origins[0]}`")
        return self


class SuiteFile(Schema):
    format: FormatVersion
    scaling: Annotated[str, choice("none", "amplitude", "matched")]
    processing: Steps | None = None
    """For every recorded pair, under the keys of its own `processing`."""
    pairs: Annotated[tuple[PairEntry, ...], Field(min_length=1, max_length=MOST_PAIRS)]
