"""Columns of names among the samples, as in the tables that ETABS and SAP2000 export."""

import re
from dataclasses import replace
from itertools import groupby, pairwise

from isoframe.messages import msg
from isoframe.motions.formats.rows import SampleTable, is_samples, split_cells
from isoframe.motions.formats.source import HEADER_LINES, SampleFile


def blank_out_names(source: SampleFile) -> tuple[int, ...]:
    """Write a zero in place of each name, and return the columns that held names."""
    filled = [index for index, line in enumerate(source.lines) if line.strip(' \t;,"')]
    typical = source.lines[filled[2 * len(filled) // 3]] if filled else ""
    separator = _separator(typical)
    pattern = _names_among(_cells(typical, separator))
    if not any(pattern):
        _blank_out_first_name(source, filled, separator)
        return ()
    are_notes = separator and pattern == sorted(pattern)
    if all(pattern) or are_notes:
        return ()
    table = {index: _cells(source.lines[index], separator) for index in filled}
    rows = [index for index, cells in table.items() if _names_among(cells) == pattern]
    if 2 * len(rows) <= len(filled):
        return ()
    at = pattern.index(True)
    _refuse_a_second_record(source, rows, [table[index][at] for index in rows])
    # A damaged row keeps its name, and must not pass for a title or a closing remark.
    rows += [index for index, cells in table.items() if cells[at : at + 1] == [table[rows[0]][at]]]
    names = [at for at, is_name in enumerate(pattern) if is_name]
    for index in rows:
        cells = ["0" if at in names else cell for at, cell in enumerate(table[index])]
        source.lines[index] = (separator or " ").join(cells)
    return tuple(names)


def without_name_columns(rows: SampleTable, names: tuple[int, ...]) -> SampleTable:
    kept = [at for at, cell in enumerate(rows.filled) if cell not in names]
    return replace(
        rows,
        columns=[rows.columns[at] for at in kept],
        filled=[rows.filled[at] for at in kept],
        names=tuple(at for at in range(len(rows.filled)) if at not in kept),
    )


def _separator(line: str) -> str | None:
    commas_separate = "," in line and re.search(r"\.|[^\d\s],", line)
    return next((mark for mark in "\t;|" if mark in line), "," if commas_separate else None)


def _is_name(cell: str) -> bool:
    return bool(re.search(r"[^\W\d_]", cell)) and not is_samples(cell)


def _names_among(cells: list[str]) -> list[bool]:
    return [_is_name(cell) for cell in cells]


def _cells(line: str, separator: str | None) -> list[str]:
    """Between blanks, a name may have several words, and end in a year."""
    if separator:
        return split_cells(line.rstrip(f" {separator}"), separator)
    words = split_cells(line, None)
    is_name = _names_among(words)
    for at in range(1, len(words) - 1):
        is_year = re.fullmatch(r"(19|20)\d\d", words[at]) and "." in "".join(words[at:])
        is_name[at] |= is_name[at - 1] and bool(is_year)
    cells: list[str] = []
    for named, run in groupby(zip(is_name, words, strict=True), key=lambda each: each[0]):
        texts = [word for _, word in run]
        cells += [" ".join(texts)] if named else texts
    return cells


def _refuse_a_second_record(source: SampleFile, rows: list[int], names: list[str]) -> None:
    """Refuse a name that changes down the table, unless each row has a name of its own."""
    changes = [at for at, (before, after) in enumerate(pairwise(names), 1) if before != after]
    if changes and len(changes) < len(names) - 1:
        problem = msg(
            "the name changes from '{before}' to '{after}'; keep one record in a file",
            before=names[changes[0] - 1],
            after=names[changes[0]],
        )
        raise source.error(problem, rows[changes[0]])


def _blank_out_first_name(source: SampleFile, filled: list[int], separator: str | None) -> None:
    """A name may stand in the first row alone, over empty cells."""
    for above, below in pairwise(filled[:HEADER_LINES] if separator else ()):
        (name, *samples), (empty, *next_samples) = (
            _cells(source.lines[at], separator) for at in (above, below)
        )
        if not empty and is_samples(" ".join(next_samples)):
            if _is_name(name) and len(samples) == len(next_samples) and is_samples(" ".join(samples)):
                source.lines[above] = str(separator).join(["", *samples])
            return
