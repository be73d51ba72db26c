"""What goes to a worker, and what comes back. A job names no file, since the worker may have none."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from isoframe.files.cache import PROGRAM
from isoframe.motions.suite import Suite
from isoframe.readers.modelfile.model import Model
from isoframe.studies.schema import Ida

Status = Literal["ok", "infeasible", "invalid", "failed", "timeout", "crashed"]


@dataclass(frozen=True)
class Targets:
    """Of the automatic design."""

    period: float | None
    damping: float | None
    catalogue: bytes | None


@dataclass(frozen=True)
class Job:
    model: Model
    suite: Suite | None
    only: tuple[str, ...]
    engine: str
    design: Targets | None
    ida: Ida | None
    threads: int = 1
    program: str = PROGRAM


@dataclass(frozen=True)
class JobResult:
    status: Status
    reason: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)
    """The columns of cases.csv."""
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    records: list[dict[str, Any]] = field(default_factory=list)
    """Their provenance."""
    notes: list[str] = field(default_factory=list)

    @property
    def is_answer(self) -> bool:
        """Only answers are cached: a failure may be the machine's, and is tried again."""
        return self.status in ("ok", "infeasible")

    def encoded(self) -> bytes:
        """JSON keeps every digit, and reading it from a cache or a cluster runs no code."""
        tables = {name: table.to_dict("list") for name, table in self.tables.items()}
        return json.dumps(vars(self) | {"tables": tables}).encode()

    @classmethod
    def decoded(cls, content: bytes) -> "JobResult":
        parts = json.loads(content)
        return cls(**parts | {"tables": {name: pd.DataFrame(each) for name, each in parts["tables"].items()}})


@dataclass(frozen=True)
class Case:
    parameters: Mapping[str, str | float]
    outcome: JobResult
    from_cache: bool = False
