"""Everything that a run leaves behind, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from isoframe.errors import AnalysisError
from isoframe.messages import Message, as_plain, msg

FORMAT = 1
SIMULATED_NOTE = "The time histories use simulated records, not recorded earthquakes."


@dataclass(frozen=True, repr=False, eq=False)
class RunOutput:
    summary: dict[str, Any]
    tables: Mapping[str, pd.DataFrame]
    provenance: dict[str, Any]
    model_text: str
    """The resolved model file."""
    messages: dict[str, Message] = field(default_factory=dict, kw_only=True)
    """The template and values of each stored text that has values, by its English."""

    def __post_init__(self) -> None:
        for name in ("summary", "provenance"):
            object.__setattr__(self, name, as_plain(getattr(self, name), self.messages))

    def message(self, text: str) -> Message:
        """Return a text of the summary or of a table as a message, which can be translated."""
        return self.messages.get(text) or msg(text)

    @property
    def checks(self) -> pd.DataFrame:
        columns = [
            "id",
            "clause",
            "title",
            "demand",
            "relation",
            "limit",
            "unit",
            "status",
            "note",
            "formula",
            "rests_on",
        ]
        rows = [each | {"rests_on": ", ".join(each.get("rests_on", ()))} for each in self.summary["checks"]]
        return pd.DataFrame(rows, columns=columns)


def require_finite(output: RunOutput) -> None:
    """A NaN would slip through every comparison that it met."""
    for name, table in output.tables.items():
        for column, values in table.select_dtypes("number").items():
            if not np.isfinite(values.to_numpy()).all():
                raise AnalysisError(f"the analysis gave no finite value for {column} in the table {name}")
    _require_finite_values(output.summary, "summary")


def _require_finite_values(value: object, key: str) -> None:
    if isinstance(value, dict | list):
        for name, child in value.items() if isinstance(value, dict) else enumerate(value):
            _require_finite_values(child, f"{key}.{name}")
    elif isinstance(value, float) and not np.isfinite(value):
        raise AnalysisError(f"the analysis gave no finite value for {key}")
