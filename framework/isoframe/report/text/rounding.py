"""The rounding of a table of numbers into a table of text."""

import math
from collections.abc import Iterator, Sequence
from numbers import Real

import numpy as np
import pandas as pd

from isoframe.report.text.locale import Locale
from isoframe.report.text.tables import Table
from isoframe.report.text.text_table import TextTable


def rounded(table: Table, locale: Locale) -> TextTable:
    """Return a table with its numbers as text."""
    return _text_table(table, table.title, range(table.frame.shape[1]), locale)


def page_wide_tables(table: Table, locale: Locale, max_columns: int) -> Iterator[TextTable]:
    """Yield a wide table in parts, each with the columns that name the rows."""
    others = [index for index in range(table.frame.shape[1]) if index not in table.keys]
    count = max(math.ceil(len(others) / max(max_columns - len(table.keys), 2)), 1)
    for part in range(count):
        title = f"{table.title} ({part + 1}/{count})" if count > 1 else table.title
        own = others[part * len(others) // count : (part + 1) * len(others) // count]
        yield _text_table(table, title, [*table.keys, *own], locale)


def _text_table(table: Table, title: str, columns: Sequence[int], locale: Locale) -> TextTable:
    frame = table.frame.iloc[:, list(columns)]
    cells = [_cells(values, locale, table.aligned) for _, values in frame.items()]
    numeric = [any(map(_is_number, values)) for _, values in frame.items()]
    return TextTable(title, list(frame.columns), [list(row) for row in zip(*cells, strict=True)], numeric)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def _cells(values: "pd.Series[float]", locale: Locale, aligned: bool) -> list[str]:
    decimals = _decimals([value for value in values if _is_number(value)]) if aligned else None

    def cell(value: object) -> str:
        if isinstance(value, bool | np.bool_):
            return locale("yes") if value else locale("no")
        if isinstance(value, Real) and _is_number(value):
            return locale.number(float(value), decimals)
        return "" if value is None or value is pd.NA or value != value else str(value)

    return [cell(value) for value in values]


def _decimals(values: list[float]) -> int:
    """Return the decimals for four digits of the largest value: at most five, and none that are all zeros."""
    largest = max(map(abs, values), default=0.0)
    maximum = min(max(3 - math.floor(math.log10(largest * 1.0001)), 0), 5) if largest else 0
    near = np.round(values, maximum)
    return next(count for count in range(maximum + 1) if np.allclose(np.round(near, count), near, 0, 1e-9))
