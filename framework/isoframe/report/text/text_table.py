"""A table of finished text, as the terminal, the pages and LaTeX set it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TextTable:
    """A table of rendered text. `numeric` marks the columns that are aligned to the right."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    numeric: list[bool]


def named_rows(title: str, columns: list[str], rows: list[list[str]]) -> TextTable:
    """Return a table in which each row is a name, and then a number under each of `columns`."""
    return TextTable(title, ["", *columns], rows, [False] + [True] * len(columns))
