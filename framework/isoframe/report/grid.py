"""A table of finished text, as the terminal, the pages and LaTeX set it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Grid:
    title: str
    headings: list[str]
    rows: list[list[str]]
    numeric: list[bool]


def named_rows(title: str, columns: list[str], rows: list[list[str]]) -> Grid:
    """Each row is a name, and then a number under each of `columns`."""
    return Grid(title, ["", *columns], rows, [False] + [True] * len(columns))
