"""Tables that hold only numbers, and are still not the record that they seem."""

import re
from collections.abc import Sequence

import numpy as np

from isoframe.messages import msg
from isoframe.motions.formats.fields import PASSED_OVER, rises_steadily
from isoframe.motions.formats.rows import SampleTable
from isoframe.motions.formats.source import SampleFile
from isoframe.motions.formats.unit_names import units_named
from isoframe.motions.recording import Channel
from isoframe.numerics.arrays import Floats

MINIMUM_ROWS = 11
_OF_SPECTRA = r"spectr|espectr|\bper[ií]odo?s?\b|\bp?s[adv]\b|ductili|zucs"
_NO_VALUE = (
    r"(?i)(^|[\t;,])\W*(err\w*|none|missing|falta\w*|vac[ií]o|sin dato\w*|no data|s/d|n/d|x{2,})\W*($|[\t;,])"
    r"|^(-{1,2}|[?*.]{1,3})$"
)


def check_samples(
    source: SampleFile, rows: SampleTable, wanted: Sequence[int], titles: Sequence[str]
) -> None:
    """Refuse columns that look like times or a spectrum, unless the user has named the columns."""
    columns = [rows.columns[at] for at in wanted]
    if min(map(len, columns)) < MINIMUM_ROWS:
        return
    for at, column in zip(wanted, columns, strict=True):
        is_vouched_for = source.hints.columns or (
            len(rows.columns) > 1 and titles and units_named(titles[at])
        )
        if (np.diff(column) > 0).all() and not is_vouched_for:
            if len(rows.columns) == 1:
                message = msg("the only column rises throughout, as time does; is a column missing?")
            else:
                message = msg(
                    "column {number} rises throughout, as time does; name the columns with --columns",
                    number=at + 1,
                )
            raise source.error(message, rows.lines[0])
    if all(column.min() >= 0 and np.mean(column > 0) > 0.9 for column in columns) and (
        source.find(_OF_SPECTRA, range(rows.lines[0])) or any(map(_changes_level, columns))
    ):
        if not source.hints.columns:
            problem = msg(
                "this file holds a spectrum, not a record: its values are never negative. A spectrum "
                "goes in site.spectrum; if it is a record, name its columns with --columns"
            )
            raise source.error(problem, rows.lines[0])
        source.warn(msg("the samples are never negative; is this a spectrum?"), rows.lines[0])


def _changes_level(values: Floats) -> bool:
    """Return whether the mean level changes. A record on an offset oscillates about one level."""
    first, _, last = (part.mean() for part in np.array_split(values, 3))
    return bool(max(first, last) > 1.5 * min(first, last))


def warn_of_lost_samples(source: SampleFile, rows: SampleTable) -> None:
    """Warn of lines that may have held a sample, where no time column or count would show its loss."""
    if rows.wrapped or len(rows.lines) < 2 or (rows.columns[1:] and any(map(rises_steadily, rows.columns))):
        return
    spacing = np.diff(rows.lines)
    if (line := _lost_first_cell(source, rows.lines[0], int(spacing.min()))) is not None:
        source.warn(PASSED_OVER, line)
        source.lines[line] = ""  # It is no title either.
    if len(gaps := np.flatnonzero(spacing > spacing.min())):
        source.warn(PASSED_OVER, rows.lines[gaps[0]] + 1)
    if len(rows.columns) == 1 and rows.columns[0][0] == source.hints.dt:
        source.warn(msg("this value equals the time step, and is read as a sample"), rows.lines[0])


def _lost_first_cell(source: SampleFile, start: int, spacing: int) -> int | None:
    """Return the line over the samples, if it is more like a cell without a number than a header's end."""
    if (line := start - spacing) < 0:
        return None
    cell = source.lines[line].strip(' \t;,"')
    above = next(filter(None, (text.strip(' \t;,"') for text in reversed(source.lines[:line]))), "")
    if re.search(_NO_VALUE, cell):
        return line
    if not cell:
        return line if source.sheet or not above or _is_short_label(above) or _is_title(above) else None
    if _is_title(cell) or not source.lines[line - spacing].strip() or not above:
        return None
    is_word = re.fullmatch(r"#+|\w+", cell)
    is_text = _is_short_label(cell) or (_is_short_label(above) and re.fullmatch(r"\w[^:=]*", cell))
    return (
        line
        if (is_word and re.fullmatch(r"\w+", above)) or ((is_word or is_text) and _is_title(above))
        else None
    )


def _is_short_label(text: str) -> bool:
    return bool(re.fullmatch(r"(?![#$%!])[^:=]*\w[^:=]*", text)) and len(text.split()) <= 4


def _is_title(text: str) -> bool:
    """Return whether a text names acceleration, its unit or a direction."""
    if re.search(r"[:=]|^[#$%!]", text):
        return False
    label = Channel(re.sub(r"[;,]", " ", text), 1.0, np.zeros(0))
    named = re.search(r"(?i)ac+el|\bacc?\b|^a[g_]?\b|valor|value|amplitud", text) or units_named(text)
    return bool(named) or label.vertical or label.eastness is not None
