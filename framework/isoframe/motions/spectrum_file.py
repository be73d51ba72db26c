"""A response spectrum from a table of periods and pseudo-accelerations."""

import re
from pathlib import Path

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.files.text import read_bytes
from isoframe.motions.formats.columns import name_and_unit, title_row
from isoframe.motions.formats.headers import stated_unit
from isoframe.motions.formats.name_columns import blank_out_names, without_name_columns
from isoframe.motions.formats.opening import SIZE_LIMIT, sources_in
from isoframe.motions.formats.rows import Rows, first_row, read_rows
from isoframe.motions.formats.source import Hints, Source
from isoframe.motions.formats.unit_names import other_quantity
from isoframe.units import G

MOST_POINTS = 10_000
"""The resolved model holds them all, and must stay within the limits of a model file."""


def read_spectrum(
    path: Path, units: str | None, column: int | None, named_at: Place | None
) -> list[tuple[float, float]]:
    """Periods in s and pseudo-accelerations in g, which is also the unit of a file that names none.

    The periods are the first column, and `column` counts from it as 1.
    """
    source, *others = sources_in(read_bytes(path, SIZE_LIMIT, named_at), path, Hints(units))
    if others:
        raise InputError("several sheets hold numbers; give the spectrum a file of its own", Place(path))
    names = blank_out_names(source)
    rows = without_name_columns(read_rows(source, first_row(source)), names)
    at = _chosen_column(source, rows, column)
    periods, values = rows.columns[0], rows.columns[at]
    if len(periods) != len(values) or not 2 <= len(periods) <= MOST_POINTS:
        raise source.error(f"expected 2 to {MOST_POINTS:,} periods, each with its value", rows.lines[-1])
    for row in np.flatnonzero(np.diff(periods) <= 0)[:1]:
        order = f"{periods[row + 1]:g} s follows {periods[row]:g} s"
        raise source.error(f"periods must rise, but {order}; they are the first column", rows.lines[row + 1])
    for row in np.flatnonzero((values <= 0) | (periods < 0))[:1]:
        found = f"{values[row]:g} at {periods[row]:g} s"
        raise source.error(f"found {found}; a spectrum's values must be positive", rows.lines[row])
    return list(zip(periods.tolist(), (_unit(source, rows, at) / G * values).tolist(), strict=True))


def _chosen_column(source: Source, rows: Rows, column: int | None) -> int:
    count = len(rows.columns)
    if count < 2:
        raise source.error("expected a column of periods and one of pseudo-accelerations", rows.lines[0])
    if (count > 2 and column is None) or (column or 2) > count:
        advice = f"say which holds the spectrum, as in `spectrum: {{file: {source.path.name}, column: 2}}`"
        raise source.error(f"the table has {count} columns; {advice}", rows.lines[0])
    return (column or 2) - 1


def _unit(source: Source, rows: Rows, at: int) -> float:
    stated = stated_unit(source, rows.lines[0])
    if titles := title_row(source, rows):
        period, value = titles[0], titles[at]
        if re.search(r"(?i)fre[qc]|\bhz\b|\bms\b", period.text):
            raise source.error(f"found '{period.text}'; expected periods in s", period.line)
        if re.search(r"(?i)^\W*p?s[dv](?![a-z])", value.text) or other_quantity(value.text) in (
            "velocity",
            "displacement",
        ):
            raise source.error(f"found '{value.text}'; expected pseudo-accelerations", value.line)
        # Among several columns, a unit that the header names may be that of another.
        stated = name_and_unit(value)[1] or (stated if len(titles) == 2 else None)
    return source.unit(stated) if stated or source.hints.units else G
