"""A table of finished text, as the terminal, the pages and LaTeX set it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TextTable:
    title: str
    headings: list[str]
    rows: list[list[str]]
    numeric: list[bool]


def named_rows(title: str, columns: list[str], rows: list[list[str]]) -> TextTable:
    """Each row is a name, and then a number under each of `columns`."""
    return TextTable(title, ["", *columns], rows, [False] + [True] * len(columns))
