"""A response spectrum from a table of periods and pseudo-accelerations."""

import re
from pathlib import Path

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.files.text import read_bytes
from isoframe.messages import msg
from isoframe.motions.formats.columns import name_and_unit, title_row
from isoframe.motions.formats.headers import stated_unit
from isoframe.motions.formats.loading import SIZE_LIMIT, sources_in
from isoframe.motions.formats.name_columns import blank_out_names, without_name_columns
from isoframe.motions.formats.rows import SampleTable, first_row, read_rows
from isoframe.motions.formats.source import Hints, SampleFile
from isoframe.motions.formats.unit_names import DISPLACEMENT, VELOCITY, other_quantity
from isoframe.units import G

MAXIMUM_POINTS = 10_000
"""The resolved model holds them all, and must stay within the limits of a model file."""


def read_spectrum(
    path: Path, units: str | None, column: int | None, named_at: Place | None
) -> list[tuple[float, float]]:
    """Return periods in s and pseudo-accelerations in g, which is also the unit of a file that names none.

    The periods are the first column, and `column` counts from it as 1.
    """
    source, *others = sources_in(read_bytes(path, SIZE_LIMIT, named_at), path, Hints(units))
    if others:
        raise InputError(msg("several sheets hold numbers; give the spectrum a file of its own"), Place(path))
    names = blank_out_names(source)
    try:
        start = first_row(source)
    except InputError:
        problem = msg(
            "found no periods and pseudo-accelerations; expected two columns of numbers, without units"
        )
        raise source.error(problem) from None
    rows = without_name_columns(read_rows(source, start), names)
    at = _chosen_column(source, rows, column)
    periods, values = rows.columns[0], rows.columns[at]
    if len(periods) != len(values) or not 2 <= len(periods) <= MAXIMUM_POINTS:
        problem = msg("expected 2 to {limit:,} periods, each with its value", limit=MAXIMUM_POINTS)
        raise source.error(problem, rows.lines[-1])
    for row in np.flatnonzero(np.diff(periods) <= 0)[:1]:
        problem = msg(
            "periods must rise, but {next:g} s follows {period:g} s; they are the first column",
            next=periods[row + 1],
            period=periods[row],
        )
        raise source.error(problem, rows.lines[row + 1])
    for row in np.flatnonzero((values <= 0) | (periods < 0))[:1]:
        problem = msg(
            "found {value:g} at {period:g} s; a spectrum's values must be positive",
            value=values[row],
            period=periods[row],
        )
        raise source.error(problem, rows.lines[row])
    return list(zip(periods.tolist(), (_unit(source, rows, at) / G * values).tolist(), strict=True))


def _chosen_column(source: SampleFile, rows: SampleTable, column: int | None) -> int:
    count = len(rows.columns)
    if count < 2:
        problem = msg(
            "expected a column of periods and one of pseudo-accelerations, with units only in the titles"
        )
        raise source.error(problem, rows.lines[0])
    if (count > 2 and column is None) or (column or 2) > count:
        problem = msg(
            "the table has {count} columns; say which holds the spectrum, as in `spectrum: "
            "{{file: {name}, column: 2}}`",
            count=count,
            name=source.path.name,
        )
        raise source.error(problem, rows.lines[0])
    return (column or 2) - 1


def _unit(source: SampleFile, rows: SampleTable, at: int) -> float:
    stated = stated_unit(source, rows.lines[0])
    if titles := title_row(source, rows):
        period, value = titles[0], titles[at]
        if re.search(r"(?i)fre[qc]|\bhz\b|\bms\b", period.text):
            raise source.error(msg("found '{text}'; expected periods in s", text=period.text), period.line)
        if re.search(r"(?i)^\W*p?s[dv](?![a-z])", value.text) or other_quantity(value.text) in (
            VELOCITY,
            DISPLACEMENT,
        ):
            problem = msg("found '{text}'; expected pseudo-accelerations", text=value.text)
            raise source.error(problem, value.line)
        # Among several columns, a unit that the header names may be that of another.
        stated = name_and_unit(value)[1] or (stated if len(titles) == 2 else None)
    return source.unit(stated) if stated or source.hints.units else G
