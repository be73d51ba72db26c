"""Tables for a LaTeX document that loads booktabs and longtable. None is wider than the text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from isoframe.report.export.latex_text import escaped, printable, width
from isoframe.report.text.text_table import TextTable

MAX_COLUMNS = 8
"""The number of columns that fit between the margins of a thesis."""
_MINIMUM_TEXT_WIDTH = 345.0
"""The width of the text in LaTeX's article on A4, in pt, as are all widths here."""
_GAP = 6.0
_HEADING_LINE, _CELL_LINE = 70.0, 80.0
_WRAP_WIDTHS = (
    (70.0, 80.0),
    (52.0, 80.0),
    (42.0, 80.0),
    (34.0, 80.0),
    (34.0, 64.0),
    (34.0, 48.0),
    (34.0, 34.0),
)
"""The widths to which headings and cells may be wrapped. A table takes the first with which it fits."""
_SYLLABLE = re.compile(
    r"(?<=[^\W\d_]{2})(?=(?:[bcfgpt][lr]|[cst]h|ll|rr|dr|[b-df-hj-np-tv-xz])[aeiouáéíóú]\w)"
)
_JOINED = re.compile(r"[bcfgpt][lr]|[cst]h|ll|rr|dr")


@dataclass(frozen=True)
class _Column:
    heading: str
    cells: Sequence[str]
    numeric: bool
    wrap_widths: tuple[float, float]

    @cached_property
    def widest_cell(self) -> float:
        return max(map(width, set(self.cells)), default=0.0)

    @cached_property
    def minimum(self) -> float:
        """The narrowest that the column can be. Numbers are never divided."""
        numbers = (word for text in {self.heading, *self.cells} for word in text.split() if _is_number(word))
        widest_word = max(map(width, self.heading.split(" ")))
        return max(*map(min, (widest_word, self.widest_cell), self.wrap_widths), *map(width, numbers))

    @property
    def natural(self) -> float:
        """The width with each cell on one line."""
        return max(self.minimum, min(width(self.heading), _HEADING_LINE), self.widest_cell)


def latex_tables(tables: Iterable[TextTable], label: str) -> str:
    """Return the tables as LaTeX. The first carries the label."""
    parts = (part for table in tables for part in _fitted(table))
    texts = [_table(*part, "" if index else rf"\label{{tab:{label}}}") for index, part in enumerate(parts)]
    return "\n".join([r"% Needs \usepackage{booktabs,longtable}", *texts])


def _fitted(table: TextTable, chosen: Sequence[int] | None = None) -> Iterator[tuple[str, list[_Column]]]:
    """Yield the title and the columns. A table that is too wide comes in halves, with the first column."""
    chosen = chosen or range(len(table.headings))
    texts = [
        (
            printable(table.headings[at]),
            [_cell(row[at], table.numeric[at]) for row in table.rows],
            table.numeric[at],
        )
        for at in chosen
    ]
    for wrap_widths in _WRAP_WIDTHS:
        columns = [_Column(*each, wrap_widths) for each in texts]
        if _minimum_width(columns) <= _MINIMUM_TEXT_WIDTH or len(columns) <= 2:
            yield table.title, columns
            return
    first, *others = chosen
    for half in (others[: len(others) // 2], others[len(others) // 2 :]):
        yield from _fitted(table, [first, *half])


def _cell(text: str, numeric: bool) -> str:
    return printable(text.replace("-", "\N{MINUS SIGN}") if numeric else text)


def _minimum_width(columns: Sequence[_Column]) -> float:
    return sum(each.minimum for each in columns) + _GAP * (len(columns) - 1)


def _table(title: str, columns: Sequence[_Column], label: str) -> str:
    """Each column has its minimum, and a part of the spare width of the page, up to its natural width."""
    wanted = [each.natural - each.minimum for each in columns]
    taken, total = _minimum_width(columns), sum(wanted)
    widths = [
        rf"\dimexpr{each.minimum:.1f}pt+{int(1000 * more / (total or 1)) / 1000}\spare\relax"
        for each, more in zip(columns, wanted, strict=True)
    ]
    sides = [r"\raggedleft" if each.numeric else r"\raggedright" for each in columns]
    headings = (
        rf"\parbox[b]{{{size}}}{{{side}{{}}{_divisible(each.heading, each.minimum, heading=True)}\strut}}"
        for each, size, side in zip(columns, widths, sides, strict=True)
    )
    kinds, cells = [], []
    for each, size, side in zip(columns, widths, sides, strict=True):
        wraps = each.widest_cell > each.minimum
        kinds.append(f"p{{{size}}}" if wraps else "r" if each.numeric else "l")
        cells.append([f"{side} " * wraps + _divisible(cell, each.minimum) for cell in each.cells])
    head = [r"\toprule", _row(headings), r"\midrule"]
    lines = [
        rf"\begingroup\fontsize{{8}}{{10}}\selectfont\setlength{{\tabcolsep}}{{{_GAP / 2:g}pt}}",
        rf"\edef\spare{{\dimexpr\ifdim\linewidth<{taken + total:.1f}pt \the\linewidth-{taken + 0.5:.1f}pt"
        rf"\else{total:.1f}pt\fi\relax}}",
        rf"\begin{{longtable}}{{@{{}}{''.join(kinds)}@{{}}}}",
        rf"\caption{{{_divisible(printable(title), _CELL_LINE)}}}{label} \\",
        *head,
        r"\endfirsthead",
        *head,
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        *map(_row, zip(*cells, strict=True)),
        r"\end{longtable}",
        r"\endgroup",
    ]
    return "\n".join(lines) + "\n"


def _row(cells: Iterable[str]) -> str:
    text = " & ".join(cells)
    return text + (r" \tabularnewline" if r"\ragged" in text else r" \\")


def _is_number(word: str) -> bool:
    return len(word) < 20 and bool(re.fullmatch(r"[-+−]?\d[\d.,\N{NO-BREAK SPACE}]*(e[-+−]?\d+)?", word))


def _divisible(text: str, room: float, *, heading: bool = False) -> str:
    """Long words of a heading may be hyphenated. Those of a cell, which may be names, gain no hyphen."""

    def word_of(word: str) -> str:
        if _is_number(word) or width(word) <= room:
            return escaped(word)
        if heading and max(map(width, pieces := _syllables(word))) < room - 3:
            return r"\-".join(map(escaped, pieces))
        return r"\hskip0pt{}".join(map(escaped, word))

    return " ".join(map(word_of, text.split(" ")))


def _syllables(word: str) -> list[str]:
    cuts = [at.start() for at in _SYLLABLE.finditer(word) if not _JOINED.match(word, at.start() - 1)]
    return [word[start:end] for start, end in zip([0, *cuts], [*cuts, len(word)], strict=True)]
