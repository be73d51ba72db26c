"""CSV files in which a spreadsheet takes no text for a formula."""

import re
from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd

# Text that starts with apostrophes of its own gets one more, so that taking one off always restores it.
# A lone sign, such as the unit of a ratio, is no formula.
_FORMULA = re.compile(r"['\s]*[-+=@].", re.DOTALL)
_NUMBER = re.compile(r"[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def csv_text(table: pd.DataFrame, digits: int = 7) -> str:
    """Return a table as CSV, with an apostrophe before text that a spreadsheet would take for a formula."""
    guarded, number = table.rename(columns=_guarded), f"%.{digits}g"
    for position, (_, values) in enumerate(table.items()):
        if pd.api.types.is_float_dtype(values) and values.notna().all():  # twice as fast as pandas's own
            guarded.isetitem(position, np.array([number % each for each in values.tolist()], dtype=object))
        elif not pd.api.types.is_numeric_dtype(values) and any(map(_needs_guard, values.unique())):
            guarded.isetitem(position, values.astype(object).map(_guarded).to_numpy())
    return guarded.to_csv(index=False, float_format=number, lineterminator="\n")


def write_csv(table: pd.DataFrame, path: Path, digits: int = 7) -> None:
    """Write a table as UTF-8, with its numbers to `digits` significant digits."""
    path.write_bytes(csv_text(table, digits).encode())


def text_columns(table: pd.DataFrame) -> list[str]:
    """Return the columns that hold only text, which a reader could take for numbers."""
    return [str(name) for name, values in table.items() if pd.api.types.is_string_dtype(values)]


def read_csv(path: Path, texts: Collection[str], *, guarded: bool) -> pd.DataFrame:
    """Read a table whose columns `texts` are text. `guarded` says that `write_csv` wrote it."""
    table = pd.read_csv(
        path, dtype={str(_guarded(name) if guarded else name): str for name in texts}, keep_default_na=False
    )
    if not guarded:
        return table
    for name, values in table.select_dtypes(exclude=["number", "bool"]).items():
        table[name] = values.map({text: _as_typed(text) for text in values.unique()}).astype(values.dtype)
    return table.rename(columns=_as_typed)


def _needs_guard(cell: object) -> bool:
    return isinstance(cell, str) and bool(_FORMULA.match(cell)) and not _NUMBER.fullmatch(cell)


def _guarded(cell: object) -> object:
    return f"'{cell}" if _needs_guard(cell) else cell


def _as_typed(cell: object) -> object:
    return cell.removeprefix("'") if isinstance(cell, str) and _needs_guard(cell) else cell
