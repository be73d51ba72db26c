"""A table of numbers, whatever sets its columns apart and marks its decimals."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from isoframe.messages import msg
from isoframe.motions.formats.fields import (
    MAXIMUM_VALUE,
    SPELLING,
    TOUCHING,
    before_closing_lines,
    parse_number,
    refuse_cut_exponent,
    sample,
)
from isoframe.motions.formats.source import HEADER_LINES, NO_SAMPLES, NUMBER, SampleFile
from isoframe.numerics.arrays import Floats

_MISSING = r"(?i)(?<![a-z])(?:nan|inf(?:inity)?|n/?a|null)(?![a-z])|#[¡¿]?[\w/]+[!?]?"
_SAMPLES_THEN_NOTES = rf'[\s;,"]*(?:{NUMBER}[ "]*[\t;][ "]*){{2}}|[\s,"]*(?:[-+.]*\d[-+.\deE]*, *){{2}}'
_SAMPLE_THEN_NOTE = r'[\s"]*[-+]?\d*[.,]\d+(?:[eE][-+]?\d+)?[ "]*[\t;,][ "]*[A-Za-z]'
_DAMAGED_SAMPLES = (
    r'[\s"]*[-+]?(\d*[.,]\d+|0)(?![\d/]|\.\d+\.)'  # starts as samples do, and not as a date
    r"|[^\t;,:=]*\d[^\t;,:=]*([\t;,] *[-+]?\d*[.,]\d+([eE][-+]?\d+)?)+\s*$"  # or only its first cell is odd
)


@dataclass(frozen=True)
class SampleTable:
    """A table of samples, by columns, with the line of each row. A column may end before the others."""

    columns: list[Floats]
    lines: list[int]
    separator: str | None
    """The character between the cells, or None for blanks."""
    filled: list[int]
    """Where the columns are among a line's cells, some of which may be empty throughout."""
    names: tuple[int, ...] = ()
    """Where the file has columns of names, which are left out of `columns`."""
    wrapped: bool = False
    """Whether a line holds several samples of each column."""

    def without_names(self, cells: Sequence[str]) -> list[str]:
        """Return one cell for each column, from a row of titles that may cover the columns of names too."""
        covers_names = len(cells) == len(self.columns) + len(self.names)
        return [cell for at, cell in enumerate(cells) if not (covers_names and at in self.names)]


def first_row(source: SampleFile) -> int:
    """Return where the samples start: at the first line of numbers, or at a damaged one just above it."""
    content = [(index, line) for index, line in enumerate(source.lines[:HEADER_LINES]) if _is_row(line)]
    for at, (_, line) in enumerate(content):
        following = content[at + 1][1] if at + 1 < len(content) else ""
        stray_integer = re.fullmatch(r"\W*[1-9]\d*\W*", line) and not is_samples(following)
        if (is_samples(line) or re.match(_SAMPLES_THEN_NOTES, line)) and not stray_integer:
            while at and re.match(_DAMAGED_SAMPLES, content[at - 1][1]):
                at -= 1
            return content[at][0]
    noted = [index for index, line in content if re.match(_SAMPLE_THEN_NOTE, line)]
    if 2 * len(noted) > len(content) and not any(
        re.match(r"\W*\d", line) for line in source.lines[: noted[0]]
    ):
        return noted[0]
    raise source.error(msg("found no samples: this is not a table of numbers, nor a known record format"))


def is_samples(line: str) -> bool:
    cells = re.split(r'[\s;,|"]+', TOUCHING.sub(" ", re.sub(_MISSING, "0", line)))
    return any(cells) and all(parse_number(cell) is not None for cell in cells if cell)


def row_lines(source: SampleFile, start: int) -> list[int]:
    numbered = enumerate(source.lines[start : before_closing_lines(source, start)], start)
    return [index for index, line in numbered if line[:1].isdigit() or _is_row(line)]


def read_rows(source: SampleFile, start: int) -> SampleTable:
    """Return the table from line `start` to the end of the file."""
    lines = row_lines(source, start)
    if not lines:
        raise source.error(NO_SAMPLES, start - 1)
    texts = [source.lines[index] for index in lines]
    separator = "\t" if source.sheet and "\t" in texts[0].strip() else _separator(texts)
    if separator and (width := _width_before_notes(texts, separator)):
        warning = msg("whatever stands after column {width} is taken as notes, and left out", width=width)
        source.warn(warning, lines[0])
        texts = [separator.join(split_cells(text, separator)[:width]) for text in texts]
    first_cells = [split_cells(text, separator) for text in texts[:20]]
    filled = sorted({at for cells in first_cells for at, cell in enumerate(cells) if cell})
    _refuse_mixed_decimals(source, texts, lines, separator)
    columns = _read_regular(texts, separator, filled[0]) or _read_cell_by_cell(
        source, texts, lines, separator, filled
    )
    last_cells = [next(filter(None, reversed(split_cells(text, separator))), "") for text in texts[-10:]]
    refuse_cut_exponent(source, last_cells, lines[-1])
    return SampleTable(columns, lines, separator, filled)


def split_cells(line: str, separator: str | None) -> list[str]:
    """Return the cells of a line. A `separator` of None stands for blanks."""
    if separator is None:
        return TOUCHING.sub(" ", line.replace('"', " ")).split()
    cells = next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _is_row(line: str) -> bool:
    """Return whether a line is neither blank nor a comment. A spreadsheet's #N/A is a bad sample."""
    plain = line.strip(' \t;,"')
    return bool(plain) and (plain[0] != "#" or bool(re.match(r"#(N/[AD]|[¡¿]?[A-Z/0]+[!?])", plain)))


def _separator(texts: list[str]) -> str | None:
    sampled = "\n".join(texts[:50] + texts[:: len(texts) // 200 + 1])
    if mark := next((mark for mark in ";|" if mark in sampled), None):
        return mark
    if "\t" in sampled and not re.search(r"\d +[-+.\d]|[,.]\d+,", sampled):
        return "\t"
    # With no point anywhere, commas that stand only between digits are decimal commas.
    commas_separate = re.search(r"\.|\",|,[-+\s\"]|,$|,\d+,", sampled, re.MULTILINE)
    return "," if "," in sampled and commas_separate else None


def _width_before_notes(texts: list[str], separator: str) -> int | None:
    """Return how many columns the table has, if words stand to the right of it."""
    table = [split_cells(text, separator) for text in texts[:20]]
    numeric = Counter(
        at for cells in table for at, cell in enumerate(cells) if parse_number(cell) is not None
    )
    width = 1 + max((at for at, rows in numeric.items() if 2 * rows > len(table)), default=-1)
    beside = (cell for cells in table for cell in cells[width:])
    return width if any(cell and not is_samples(cell) for cell in beside) else None


def _refuse_mixed_decimals(
    source: SampleFile, texts: list[str], lines: list[int], separator: str | None
) -> None:
    whole = "" if separator == "," else "".join(texts)
    if "." in whole and "," in whole:
        rarer = min(".,", key=whole.count)
        line = next(line for line, text in zip(lines, texts, strict=True) if rarer in text)
        problem = msg("the samples mix points and commas; use one decimal mark and nothing else")
        raise source.error(problem, line)


def _read_regular(texts: list[str], separator: str | None, margin: int) -> list[Floats] | None:
    """Read quickly a table that has nothing wrong or odd in it, or return None."""
    if separator and (margin or texts[0].rstrip(" ").endswith(separator)):
        texts = [text.removeprefix(margin * separator).rstrip(separator + " ") for text in texts]
    if separator != ",":
        texts = "\n".join(texts).translate(SPELLING).split("\n")
    try:
        table = np.loadtxt(texts, delimiter=separator, comments=None, quotechar='"', ndmin=2)
    except ValueError:
        return None
    return list(np.ascontiguousarray(table.T)) if (np.abs(table) <= MAXIMUM_VALUE).all() else None


def _read_cell_by_cell(
    source: SampleFile, texts: list[str], lines: list[int], separator: str | None, filled: list[int]
) -> list[Floats]:
    table = [split_cells(text, separator) for text in texts]
    width = filled[-1] + 1
    lengths = [max(row for row, cells in enumerate(table) if any(cells[at : at + 1])) + 1 for at in filled]
    columns: list[list[float]] = [[] for _ in filled]
    for row, (line, cells) in enumerate(zip(lines, table, strict=True)):
        if len(cells) < width or any(cell for at, cell in enumerate(cells) if at not in filled):
            for cell in filter(None, cells):
                sample(source, cell, line)
            usual = np.bincount([len(cells) for cells in table]).argmax()
            odd = next((line for line, cells in zip(lines, table, strict=True) if len(cells) != usual), line)
            problem = msg("this row has other columns than the rest; is it cut short, or is there a gap?")
            raise source.error(problem, odd)
        for column, at, length in zip(columns, filled, lengths, strict=True):
            # A column may end early, but a hole in the last row alone is a file cut short.
            if row < length or length == len(table) - 1:
                column.append(sample(source, cells[at], line))
    return [np.array(column) for column in columns]
