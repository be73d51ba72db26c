"""The errors with which a run ends without a result."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from isoframe.messages import Message, composed, joined, msg


@dataclass(frozen=True)
class Place:
    """Where a piece of input came from: a file, or an option such as `--set`."""

    source: Path | str
    line: int | None = None
    key: str = ""

    @property
    def message(self) -> Message:
        """The source, the line and the key, as a user reads them."""
        return joined(", ", (self.source, msg("line {line}", line=self.line) if self.line else "", self.key))

    def __str__(self) -> str:
        return str(self.message)


class IsoframeError(Exception):
    """The base of the errors that isoframe raises. Its text is in the language that ISOFRAME_LANG names."""

    exit_status: int

    def __init__(self, message: Message, place: Place | None = None) -> None:
        self.place = place
        self.message = composed("{}: {}", place, message) if place else composed("{}", message)
        super().__init__(str(self.message))

    def __str__(self) -> str:
        return self.message.render()


class InputError(IsoframeError):
    """A model, a record or an option is invalid. The text names the file, the line and the key."""

    exit_status = 2


class AnalysisError(IsoframeError):
    """The input was accepted, but an analysis could not be completed."""

    exit_status = 3


def require_one_of(found: str, known: Collection[str], place: Place | None = None) -> None:
    """Raise an `InputError` that lists the `known` values, unless `found` is one of them."""
    if found not in known:
        problem = msg("found '{found}'; expected one of: {known}", found=found, known=", ".join(known))
        raise InputError(problem, place)
