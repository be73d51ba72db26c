"""What goes to a worker, and what comes back. A job names no file, since the worker may have none."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Self

import pandas as pd

from isoframe.files.cache import PROGRAM
from isoframe.messages import Message, msg, verbatim
from isoframe.motions.suite import Suite
from isoframe.readers.modelfile.model import Model
from isoframe.studies.schema import Ida

CaseStatus = Literal["ok", "infeasible", "invalid", "failed", "timeout", "crashed"]
STATUS_NAMES = {
    "infeasible": msg("infeasible"),
    "invalid": msg("invalid"),
    "failed": msg("failed"),
    "timeout": msg("timeout"),
    "crashed": msg("crashed"),
}
"""The word for each status of a case that has no results."""
_NO_REASON = verbatim("")


@dataclass(frozen=True)
class SizingTargets:
    """The target period, in s, and damping of the sizing, and the content of its catalogue file."""

    period: float | None
    damping: float | None
    catalogue: bytes | None


@dataclass(frozen=True)
class Job:
    """Everything that a worker needs to run one case."""

    model: Model
    suite: Suite | None
    only: tuple[str, ...]
    engine: str
    design: SizingTargets | None
    ida: Ida | None
    threads: int = 1
    program: str = PROGRAM


@dataclass(frozen=True)
class JobResult:
    """The outcome of one case: its status, and its results or the reason why it has none."""

    status: CaseStatus
    reason: Message = _NO_REASON
    values: Mapping[str, Any] = field(default_factory=dict)
    """The columns of cases.csv, each a number, a name or a message."""
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    records: list[dict[str, Any]] = field(default_factory=list)
    """The provenance of the records."""
    notes: list[Message] = field(default_factory=list)

    @property
    def is_answer(self) -> bool:
        """Whether the outcome may be cached. A failure may be the machine's, so it is tried again."""
        return self.status in ("ok", "infeasible")

    def encoded(self) -> bytes:
        """Return the result as JSON, which keeps every digit and runs no code when it is read.

        Messages keep their templates and values, so a cached case serves every language.
        """
        parts = {
            "reason": _encoded(self.reason),
            "values": {name: _encoded(value) for name, value in self.values.items()},
            "tables": {name: table.to_dict("list") for name, table in self.tables.items()},
            "notes": list(map(_encoded, self.notes)),
        }
        return json.dumps(vars(self) | parts).encode()

    @classmethod
    def decoded(cls, content: bytes) -> Self:
        """Return the result that `encoded` gave."""
        parts = json.loads(content)
        return cls(
            parts["status"],
            _decoded(parts["reason"]),
            {name: _decoded(value) for name, value in parts["values"].items()},
            {name: pd.DataFrame(each) for name, each in parts["tables"].items()},
            parts["records"],
            list(map(_decoded, parts["notes"])),
        )


def _encoded(value: object) -> object:
    return value.as_json() if isinstance(value, Message) else value


def _decoded(value: Any) -> Any:
    return Message.from_json(value) if isinstance(value, dict) else value


@dataclass(frozen=True)
class StudyCase:
    """One case of a study: its parameters as the tables show them, and its outcome."""

    parameters: Mapping[str, str | float]
    result: JobResult
    from_cache: bool = False
