"""Samples that run on from row to row, told from columns of channels by the signal's continuity."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from isoframe.errors import InputError
from isoframe.messages import msg
from isoframe.motions.formats.columns import title_row
from isoframe.motions.formats.fields import even_step, read_block, refuse_cut_exponent, rises_steadily, sample
from isoframe.motions.formats.name_columns import without_name_columns
from isoframe.motions.formats.rows import SampleTable, read_rows, row_lines, split_cells
from isoframe.motions.formats.source import SampleFile
from isoframe.numerics.arrays import Floats

WRAPPED = "wrapped"
"""Given as the columns, it says that one channel runs on from row to row."""

MAXIMUM_GROUP = 4
"""The size of a group of a time and three components."""

_Layout = Literal["wrapped", "channels", "unclear"]


@dataclass(frozen=True)
class _Block:
    """The full rows of a table, and the values on a last line that is shorter."""

    rows: SampleTable
    tail: tuple[float, ...] = ()
    tail_line: int = 0

    def values(self, first_column: int = 0) -> Floats:
        return np.append(np.column_stack(self.rows.columns[first_column:]), self.tail[first_column:])

    def as_rows(self, columns: list[Floats], per_line: float) -> SampleTable:
        lines = np.array([*self.rows.lines, self.tail_line])[
            (np.arange(len(columns[0])) // per_line).astype(int)
        ]
        return SampleTable(columns, lines.tolist(), None, list(range(len(columns))), wrapped=True)


def is_called_wrapped(source: SampleFile) -> bool:
    return [name.lower() for name in source.hints.columns] == [WRAPPED]


def read_unwrapped(source: SampleFile, start: int, names: tuple[int, ...], count: int | None) -> SampleTable:
    """Return the table with one sample to a row. `count` is the number of samples that its header states."""
    fault = None
    try:
        block: _Block | None = _Block(without_name_columns(read_rows(source, start), names))
    except InputError as error:
        fault, block = error, _with_short_last_line(source, start, names)
    if block and (rows := _unwrapped(source, block, count)):
        return rows
    if is_called_wrapped(source):
        values, line_of = read_block(source, range(start, len(source.lines)))
        return SampleTable([values], [start] * (len(values) - 1) + [line_of(-1)], None, [0], wrapped=True)
    if fault:
        raise fault
    assert block
    return block.rows


def _with_short_last_line(source: SampleFile, start: int, names: tuple[int, ...]) -> _Block | None:
    last = max(row_lines(source, start), default=start)
    try:
        rows = without_name_columns(
            read_rows(replace(source, lines=[*source.lines[:last], ""]), start), names
        )
    except InputError:
        return None
    cells = split_cells(source.lines[last].rstrip(f" {rows.separator or ''}"), rows.separator)
    texts = [cells[at] for at in rows.filled if at < len(cells)]
    if len(texts) >= len(rows.columns):
        return None
    above = split_cells(source.lines[rows.lines[-1]], rows.separator)
    refuse_cut_exponent(source, [*filter(None, above), *texts], last)
    return _Block(rows, tuple(sample(source, text, last) for text in texts), last)


def _unwrapped(source: SampleFile, block: _Block, count: int | None) -> SampleTable | None:
    columns = block.rows.columns
    if len(columns) < 2 or len({len(column) for column in columns}) > 1:
        return None
    if rows := _with_their_times(block):
        return rows
    clocks = [at for at, column in enumerate(columns) if _is_clock(column)]
    if clocks == [len(columns) - 1] and len(columns) > 2 and (np.diff(columns[-1]) == 1).all():
        # Each line ends in its number, as punched cards did.
        tail = block.tail[:-1] if block.tail[-1:] == (columns[-1][-1] + 1,) else block.tail
        unnumbered = replace(block.rows, columns=columns[:-1], filled=block.rows.filled[:-1])
        block, clocks = replace(block, rows=unnumbered, tail=tail), []
        if _by_continuity(np.column_stack(columns := columns[:-1])) != "wrapped":
            return None
    if clocks not in ([], [0]):
        if is_called_wrapped(source):
            problem = msg("column {number} rises as time does; name the columns", number=clocks[-1] + 1)
            raise source.error(problem, block.rows.lines[0])
        return None
    if not _runs_on(source, block, len(clocks), count):
        return None
    values, per_line = block.values(len(clocks)), len(columns) - len(clocks)
    if count and len(values) - per_line < count and not values[count:].any():
        values = values[:count]  # Zeros fill the last line.
    line_step = even_step(source, columns[0], block.rows.lines.__getitem__) if clocks else 1
    if line_step in (1, per_line):  # The first column, if any, counts lines or samples.
        return block.as_rows([values], per_line)
    return block.as_rows([line_step / per_line * np.arange(len(values)), values], per_line)


def _is_clock(values: Floats) -> bool:
    if len(values) < 4 or not rises_steadily(values):
        return False
    return bool(np.abs(values - np.linspace(values[0], values[-1], len(values))).max() < np.ptp(values) / 10)


def _with_their_times(block: _Block) -> SampleTable | None:
    """Read several groups to a line, each a time and its samples. Times that repeat belong to channels."""
    columns, values = block.rows.columns, block.values()
    for size in range(2, min(len(columns) // 2, MAXIMUM_GROUP) + 1):
        for time in range(size):
            repeats = np.array_equal(columns[time], columns[time + size])
            if len(values) % size == 0 and not repeats and _is_clock(values[time::size]):
                order = [time, *(at for at in range(size) if at != time)]
                return block.as_rows([values[at::size] for at in order], len(columns) / size)
    return None


def _runs_on(source: SampleFile, block: _Block, first_column: int, count: int | None) -> bool:
    rows = block.rows
    columns, line = rows.columns[first_column:], rows.lines[0]
    layout = _by_continuity(np.column_stack(columns)) if len(columns) > 1 else "unclear"
    if is_called_wrapped(source):
        if layout == "channels":
            source.warn(msg("the columns look like separate channels, and are read as one"), line)
        return True
    if len(columns) == 1:
        return False
    titled = bool(title_row(source, rows))
    if source.hints.columns:
        if layout == "wrapped" and not titled:
            problem = msg(
                "these samples run on from row to row, as one channel; read them with --columns "
                "wrapped (`columns:` in a suite file), or give the columns a row of titles if they "
                "are channels"
            )
            raise source.error(problem, line)
        return False
    if layout != "unclear":
        return layout == "wrapped"
    if count in (len(rows.lines), len(block.values(first_column))):
        return count != len(rows.lines)
    if titled or rises_steadily(rows.columns[0]):
        return False
    problem = msg(
        "the samples do not show whether these are {count} channels, or one that runs on from "
        "row to row; name the channels, such as --columns EW,NS,UD, or give --columns "
        "wrapped (`columns:` in a suite file)",
        count=len(columns),
    )
    raise source.error(problem, line)


def _by_continuity(table: Floats) -> _Layout:
    """A sample is nearest to the next in time: the one beside it if wrapped, and the one under it if not.

    Channels may be much alike, but then the step from the end of a row to the next row stands out.
    """
    count, width = table.shape
    if count < 4:
        return "unclear"
    along = np.abs(np.diff(table.ravel()))[: (count - 1) * width].reshape(-1, width).mean(axis=0)
    down = np.abs(np.diff(table, axis=0)).mean(axis=0)
    # Chance alone moves these means by about one over the root of the number of rows.
    clearly = min(0.9, 1 - 1.5 / np.sqrt(count))
    if along.max() < clearly * down.mean() and along.min() > along.max() / 3:
        return "wrapped"
    if count < width:
        return "unclear"
    unlike = any(each.min() < min(clearly, 0.5) * each.max() for each in (along, down))
    return "channels" if unlike or down.mean() < clearly * along.mean() else "unclear"
