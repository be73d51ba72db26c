"""Tables for a LaTeX document that loads booktabs and longtable."""

import textwrap
import unicodedata
from collections.abc import Iterable

from isoframe.report.grid import Grid

MOST_COLUMNS = 8
"""That fit between the margins of a thesis."""
_WRAPPED_FROM = 16
"""Characters, beyond which a column of text is set as a paragraph."""

_GREEK = {letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδεζηθμνξπρστφχψω"}
_GREEK |= {"λ": "lambda", "Δ": "Delta", "Σ": "Sigma", "Φ": "Phi", "Ω": "Omega"}
_SIGNS = {"·": "cdot", "×": "times", "≤": "leq", "≥": "geq", "±": "pm", "√": "surd", "≈": "approx"}
_ESCAPES = str.maketrans(
    {letter: f"\\{letter}" for letter in "#$%&_{}"}
    | {letter: f"{{{letter}}}" for letter in "[]*"}  # or the `\\` before them would take them as options
    | {letter: f"$\\{name}$" for letter, name in (_GREEK | _SIGNS).items()}
    | {letter: f"${letter}$" for letter in "<>|"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        '"': r"\texttt{\char34}",
    }
    | {"²": "$^2$", "³": "$^3$", "°": r"$^\circ$", "−": "$-$", "\N{NO-BREAK SPACE}": r"\,"}
)


def escaped(text: str) -> str:
    plain = "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)
    return plain.translate(_ESCAPES).replace("--", "-{}-")


def latex_tables(grids: Iterable[Grid], label: str) -> str:
    """The first carries the label."""
    tables = [_table(grid, "" if index else rf"\label{{tab:{label}}}") for index, grid in enumerate(grids)]
    return "\n".join([r"% Needs \usepackage{booktabs,longtable}", *tables])


def _table(grid: Grid, label: str) -> str:
    def row(cells: Iterable[str]) -> str:
        return " & ".join(cells) + r" \\"

    def cell(text: str, numeric: bool) -> str:
        return escaped(text).replace("-", "$-$") if numeric else escaped(text)

    head = [r"\toprule", row(map(_heading, grid.headings, grid.numeric)), r"\midrule"]
    lines = [
        r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}",
        rf"\begin{{longtable}}{{{''.join(_columns(grid))}}}",
        rf"\caption{{{escaped(grid.title)}}}{label} \\",
        *head,
        r"\endfirsthead",
        *head,
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        *(row(map(cell, cells, grid.numeric)) for cells in grid.rows),
        r"\end{longtable}",
        r"\endgroup",
    ]
    return "\n".join(lines) + "\n"


def _columns(grid: Grid) -> list[str]:
    lengths = [max((len(row[index]) for row in grid.rows), default=0) for index in range(len(grid.headings))]
    wrapped = [
        length > _WRAPPED_FROM and not numeric for length, numeric in zip(lengths, grid.numeric, strict=True)
    ]
    room = max(0.88 - 0.125 * wrapped.count(False) - 0.02 * sum(wrapped), 0.2)
    total = sum(length for length, wraps in zip(lengths, wrapped, strict=True) if wraps)
    plain = ["r" if numeric else "l" for numeric in grid.numeric]
    return [
        rf"p{{{min(room * length / total, 0.012 * length):.2f}\linewidth}}" if wraps else letter
        for length, letter, wraps in zip(lengths, plain, wrapped, strict=True)
    ]


def _heading(text: str, numeric: bool) -> str:
    """In short lines, one over another."""
    lines = [escaped(line) for line in textwrap.wrap(text, 11, break_long_words=False)]
    stacked = r"\\".join(lines)
    return (
        rf"\begin{{tabular}}[b]{{@{{}}{'r' if numeric else 'l'}@{{}}}}{stacked}\end{{tabular}}"
        if lines
        else ""
    )
