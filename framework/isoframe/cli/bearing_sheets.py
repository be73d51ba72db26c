"""What the `bearing` commands print and write."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from isoframe.cli.terminal import show_grid, show_notes
from isoframe.cli.writing import check_folder, write_folder
from isoframe.report.pages.tabular import TabularReport
from isoframe.report.text.locale import ENGLISH
from isoframe.report.text.rounding import rounded
from isoframe.report.text.tables import presented


class Sheets:
    """Tables of a few kinds, each about a named thing. Those of one kind share a CSV file."""

    def __init__(self, title: str, folder: Path | None) -> None:
        check_folder(folder)
        self.title, self.folder = title, folder
        self.tables: dict[tuple[str, str], pd.DataFrame] = {}
        self.figures: list[Figure] = []

    def add(self, kind: str, name: str, table: pd.DataFrame) -> None:
        self.tables[kind, name] = table

    def publish(self, notes: Sequence[str], digits: int | None = None) -> None:
        """`digits` are for numbers that will be copied."""
        titled = {f"{name}: {kind}": table for (kind, name), table in self.tables.items()}
        shown = {
            title: presented(title, table.map(_in_full, digits=digits), ENGLISH, aligned=False)
            for title, table in titled.items()
        }
        for table in shown.values():
            show_grid(rounded(table, ENGLISH))
        show_notes(notes)
        if self.folder:
            files = {
                kind: pd.concat(
                    {name: table for (of, name), table in self.tables.items() if of == kind}, names=["name"]
                ).reset_index("name")
                for kind, _ in self.tables
            }
            figures = {f"loops_{number}": each for number, each in enumerate(self.figures, 1)}
            write_folder(self.folder, TabularReport(ENGLISH, self.title, shown, figures, notes), files)


def _in_full(cell: object, digits: int | None) -> object:
    return f"{float(f'{cell:.{digits}g}'):.12g}" if digits and isinstance(cell, float) else cell
