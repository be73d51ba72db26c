"""What record files hold: labelled channels, of which two horizontal ones make a pair."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.files.schema import suggest
from isoframe.messages import LANGUAGES, Message, joined, msg
from isoframe.motions.pair import Pair, require_few_samples
from isoframe.motions.resampling import resample
from isoframe.numerics.arrays import Floats

MAXIMUM_DELAY = 60.0
"""Channels that start further apart than this, in s, are not one recording."""

_DOWN = r"DOWN|DWN|DN"
_VERTICAL = rf"{_DOWN}|Z|V|U|U-?D\d?|UP|VER\w*|VRT|[BEHS][GHLN]Z|AZ"
_X = r"X|L|LONG\w*|H1|[BEHS][GHLN]1|FN|AX"
_Y = r"Y|T|TRAN\w*|H2|[BEHS][GHLN]2|FP|AY"
_EAST = r"E|E-?[WO]\d?|[WO]-?E|EAST(-WEST)?|ESTE(-OESTE)?|[BEHS][GHLN]E"
_NORTH = r"N|N-?S\d?|S-?N|NORTH(-SOUTH)?|NORTE(-SUR)?|[BEHS][GHLN]N"


@dataclass(frozen=True, eq=False)
class Channel:
    """One recorded component of acceleration, in m/s². A name that the file does not give is a message."""

    name: str
    dt: float
    acceleration: Floats
    corrected: bool = True
    """False where the agency publishes it with no baseline correction or filter."""
    start: float | None = None
    """The clock time of the first sample in s, where components come in files that state it."""

    def name_in(self, language: str | None = None) -> str:
        return self.name.render(language) if isinstance(self.name, Message) else self.name

    def _is(self, pattern: str) -> bool:
        return any(re.fullmatch(pattern, word) for word in re.split(r"[\s_]+", self.name.upper()))

    @property
    def duration(self) -> float:
        return self.dt * (len(self.acceleration) - 1)

    @property
    def vertical(self) -> bool:
        return self._is(_VERTICAL)

    @property
    def points_down(self) -> bool:
        return self._is(_DOWN)

    @property
    def azimuth(self) -> float | None:
        """The angle in degrees from north towards east, modulo 180, where the label gives it."""
        if quadrant := re.fullmatch(r"([NS])\s*(\d+)\s*([EWO])", self.name.upper()):
            return (1 if quadrant[1] + quadrant[3] in ("NE", "SW", "SO") else -1) * float(quadrant[2]) % 180
        if degrees := re.fullmatch(r"(\d{1,3}(?:\.\d*)?)(?:\s*DEG\w*)?", self.name.upper()):
            return float(degrees[1]) % 180
        return 90 if self._is(_EAST) else 0 if self._is(_NORTH) else None

    @property
    def eastness(self) -> float | None:
        """1 for a channel that is to act along x and 0 along y; None if the label names no direction."""
        if self.azimuth is not None:
            return 1 - abs(self.azimuth - 90) / 90
        return 1 if self._is(_X) else 0 if self._is(_Y) else None


@dataclass(frozen=True)
class RecordFile:
    """A record file, with the name of its format and the digest of its content."""

    path: Path
    format: str
    sha256: str


@dataclass(frozen=True)
class Recording:
    """The channels of one file, or of the files that make up one record."""

    files: tuple[RecordFile, ...]
    channels: tuple[Channel, ...]
    warnings: tuple[Message, ...] = ()

    def horizontals(self, labels: Sequence[str] = ()) -> tuple[Channel, ...]:
        """Return the channels for x and, if there is one, y: those of `labels`, or found by their own."""
        place = Place(self.files[0].path)
        if labels:
            return tuple(self._labelled(label, place) for label in labels)
        names = joined(", ", (channel.name for channel in self.channels))
        moving = [channel for channel in self.channels if not channel.vertical and channel.acceleration.any()]
        if not moving:
            problem = msg("no horizontal motion: every channel ({names}) is vertical or zero", names=names)
            raise InputError(problem, place)
        if len(moving) == 1:
            return (moving[0],)
        if len(moving) == 2 and all(channel.eastness is not None for channel in moving):
            return tuple(sorted(moving, key=lambda channel: -(channel.eastness or 0)))
        if len(moving) == len(self.channels) == len(self.files) == 2:
            return tuple(moving)
        problem = msg(
            "the labels ({names}) do not say which two channels are the horizontal pair; name the "
            "columns of a table with --columns, or pick two with --channels (or those keys in a "
            "suite file)",
            names=names,
        )
        raise InputError(problem, place)

    def _labelled(self, label: str, place: Place) -> Channel:
        found = [
            each
            for each in self.channels
            if label.lower() in (each.name_in(language).lower() for language in LANGUAGES)
        ]
        if not found:
            hint = suggest(label, (channel.name_in() for channel in self.channels))
            raise InputError(msg("no channel is labelled '{label}'; {hint}", label=label, hint=hint), place)
        if len(found) > 1:
            problem = msg("{count} channels are labelled '{label}'", count=len(found), label=label)
            raise InputError(problem, place)
        return found[0]


def pair_of(name: str, channels: Sequence[Channel], place: Place | None = None) -> Pair:
    """Return one or two channels on a common clock, at the finer step, padded with zeros to one length."""
    if len(channels) == 1:
        return Pair(name, channels[0].dt, channels[0].acceleration, np.zeros_like(channels[0].acceleration))
    if len(channels) != 2:
        raise InputError(msg("a pair takes one or two channels, not {count}", count=len(channels)), place)
    first, second = channels
    delay = 0.0 if first.start is None or second.start is None else second.start - first.start
    _check_angle(first, second, place)
    _check_delay(first, second, delay, place)
    dt = min(first.dt, second.dt)
    require_few_samples(max(first.duration, second.duration) + abs(delay), dt, place)
    x, y = (
        np.pad(resample(channel.acceleration, channel.dt, dt), (max(0, round(wait / dt)), 0))
        for channel, wait in ((first, -delay), (second, delay))
    )
    length = max(len(x), len(y))
    return Pair(name, dt, np.pad(x, (0, length - len(x))), np.pad(y, (0, length - len(y))))


def with_vertical(pair: Pair, horizontal: Sequence[Channel], up: Channel, place: Place | None) -> Pair:
    """Return the pair with `up` as its vertical component, on the clock of its `horizontal` channels."""
    require_few_samples(up.duration, pair.dt, place)
    starts = [channel.start for channel in horizontal if channel.start is not None]
    wait = up.start - min(starts) if starts and up.start is not None else 0.0
    _check_delay(horizontal[0], up, wait, place)
    delay = round(wait / pair.dt)
    z = np.pad(resample(up.acceleration, up.dt, pair.dt), (max(delay, 0), len(pair.x)))
    return replace(pair, z=z[max(-delay, 0) :][: len(pair.x)])


def _check_angle(first: Channel, second: Channel, place: Place | None) -> None:
    if first.azimuth is not None and second.azimuth is not None:
        angle = abs(first.azimuth - second.azimuth)
        if abs(angle - 90) > 5:
            problem = msg(
                "the channels {first} and {second} are {angle:g} degrees apart, not at right angles",
                first=first.name,
                second=second.name,
                angle=angle,
            )
            raise InputError(problem, place)


def _check_delay(first: Channel, second: Channel, delay: float, place: Place | None) -> None:
    if abs(delay) > MAXIMUM_DELAY:
        problem = msg(
            "the channels {first} and {second} start {delay:.0f} s apart, so they are not one recording",
            first=first.name,
            second=second.name,
            delay=abs(delay),
        )
        raise InputError(problem, place)
