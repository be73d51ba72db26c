"""Everything that a run leaves behind, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from isoframe.errors import AnalysisError, InputError, Place
from isoframe.files.schema import validate
from isoframe.files.tree import Entries, parse_tree
from isoframe.messages import Message, as_plain, msg
from isoframe.readers.modelfile.model import Model
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.results.geometry import Geometry

FORMAT = 1
SIMULATED_NOTE = msg("The time histories use simulated records, not recorded earthquakes.")


@dataclass(frozen=True, repr=False, eq=False)
class RunOutput:
    """The summary, the tables and the geometry of one run. Its texts are in English, and its forces in kN."""

    summary: dict[str, Any]
    """The contents of summary.json: periods, peak responses, `checks`, `notes` and `verdict`."""
    tables: Mapping[str, pd.DataFrame]
    """A DataFrame for each CSV file, by name. The unit of a column ends its name."""
    provenance: dict[str, Any]
    """The versions, the engine, the time steps, and the records with their scale factors."""
    model_text: str
    """The model file, with every default written out."""
    messages: dict[str, Message] = field(default_factory=dict, kw_only=True)
    """The template and values of each stored text that has values, by its English."""
    geometry: Geometry | None = field(default=None, kw_only=True)
    """The nodes, members and devices that plots draw. A trial run and an older folder have none."""
    edited_tables: Mapping[str, InputError] = field(default_factory=dict, kw_only=True)
    """The error for each table whose file has lost rows or columns since it was written."""
    has_plain_texts: bool = field(default=False, kw_only=True)
    """True for a folder from before messages.json, whose `messages` are those that could be recognised."""

    def __post_init__(self) -> None:
        for name in ("summary", "provenance"):
            object.__setattr__(self, name, as_plain(getattr(self, name), self.messages))

    def message(self, text: str) -> Message:
        """Return a text of the summary or of a table as a message, which can be translated."""
        return self.messages.get(text) or msg(text)

    @property
    def checks(self) -> pd.DataFrame:
        """The code checks, a row for each."""
        columns = "id clause title demand relation limit unit status note formula rests_on"
        rows = [each | {"rests_on": ", ".join(each.get("rests_on", ()))} for each in self.summary["checks"]]
        return pd.DataFrame(rows, columns=columns.split())


@lru_cache(maxsize=2)
def stored_model(model_text: str) -> Model:
    """Return the keys and values of the resolved model file that a result keeps. No building is made."""
    path = Path("model.yaml")
    tree = parse_tree(model_text, path)
    if not isinstance(tree, Entries):
        raise InputError(msg("the result's model file is damaged"), Place(path))
    file = validate(ModelFile, tree)
    return Model(file.name or path.stem, path, file, tree)


def require_finite(output: RunOutput) -> None:
    """Raise an error if any number is not finite, since a NaN would pass through every comparison."""
    for name, table in output.tables.items():
        for column, values in table.select_dtypes("number").items():
            if not np.isfinite(values.to_numpy()).all():
                raise AnalysisError(
                    msg(
                        "the analysis gave no finite value for {column} in the table {name}",
                        column=column,
                        name=name,
                    )
                )
    _require_finite_values(output.summary, "summary")


def _require_finite_values(value: object, key: str) -> None:
    if isinstance(value, dict | list):
        for name, child in value.items() if isinstance(value, dict) else enumerate(value):
            _require_finite_values(child, f"{key}.{name}")
    elif isinstance(value, float) and not np.isfinite(value):
        raise AnalysisError(msg("the analysis gave no finite value for {key}", key=key))
