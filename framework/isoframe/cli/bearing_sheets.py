"""What the `bearing` commands print and write."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from isoframe.bearing_tests.cycles import Cycle
from isoframe.checks.check import Check
from isoframe.cli.terminal import show_grid, show_notes
from isoframe.cli.writing import check_folder, write_folder
from isoframe.elements.device import BOUNDS
from isoframe.messages import Message, msg
from isoframe.report.pages.tabular import TabularReport
from isoframe.report.text import digest
from isoframe.report.text.locale import ENGLISH, Locale
from isoframe.report.text.rounding import rounded
from isoframe.report.text.tables import Table, presented

_KINDS = {
    "properties": msg("properties"),
    "stability": msg("stability"),
    "checks": msg("checks"),
    "programme": msg("programme"),
    "links": msg("links"),
    "cycles": msg("cycles"),
}
_HEADINGS = {"test": msg("Test step"), "Demand and limit": msg("Demand and limit")}


class DataSheets:
    """Tables of a few kinds, each about a named device or test. Those of one kind share a CSV file.

    A cell that is a message is translated where it is shown, and stays in English in the file.
    """

    def __init__(self, title: str, folder: Path | None) -> None:
        check_folder(folder)
        self.title, self.folder, self.locale = title, folder, Locale()
        self.tables: dict[tuple[str, str], pd.DataFrame] = {}
        self.comparisons: dict[str, str] = {}
        self.figures: list[Figure] = []

    def add(self, kind: str, name: str, table: pd.DataFrame) -> None:
        self.tables[kind, name] = table

    def add_checks(self, name: str, checks: Iterable[Check]) -> None:
        rows = []
        for check in checks:
            english, shown = (digest.comparison(vars(check), each) for each in (ENGLISH, self.locale))
            self.comparisons[english] = shown  # the languages group thousands differently
            rows.append((check.title, english, check.status, check.note))
        columns = ["title", "Demand and limit", "status", "note"]
        self.add("checks", name, pd.DataFrame(rows, columns=columns, dtype=object))

    def publish(self, notes: Sequence[str], digits: int | None = None) -> None:
        """Print the tables and write the folder. Numbers that will be copied are given their `digits`."""
        shown = {f"{name}: {kind}": self._presented(kind, name, digits) for kind, name in self.tables}
        for table in shown.values():
            show_grid(rounded(table, self.locale))
        show_notes(notes)
        if self.folder:
            files = {
                kind: pd.concat(
                    {name: table for (of, name), table in self.tables.items() if of == kind}, names=["name"]
                ).reset_index("name")
                for kind, _ in self.tables
            }
            figures = {f"loops_{number}": each for number, each in enumerate(self.figures, 1)}
            report = TabularReport(self.locale, self.title, shown, figures, list(map(self.locale, notes)))
            write_folder(self.folder, report, files)

    def _presented(self, kind: str, name: str, digits: int | None) -> Table:
        locale = self.locale

        def shown(cell: object) -> object:
            if isinstance(cell, Message):
                return locale(cell)
            if isinstance(cell, str):
                return self.comparisons.get(cell, cell)
            return f"{float(f'{cell:.{digits}g}'):.12g}" if digits and isinstance(cell, float) else cell

        headings = {key: locale(each) for key, each in _HEADINGS.items()}
        headings |= {bound: locale.term(bound) for bound in BOUNDS}
        frame = self.tables[kind, name].map(shown).rename(columns=headings)
        return presented(f"{name}: {locale(_KINDS[kind])}", frame, locale, aligned=False)


def figure_table(figures: Mapping[Message, float]) -> pd.DataFrame:
    return pd.DataFrame({"property": pd.Series(list(figures), dtype=object), "value": list(figures.values())})


def cycle_table(cycles: Sequence[Cycle]) -> pd.DataFrame:
    rows = [
        (number, each.amplitude, each.k_eff, each.beta, each.energy)
        + ((each.fit.k1, each.fit.kd, each.fit.qd) if each.fit else (np.nan,) * 3)
        for number, each in enumerate(cycles, 1)
    ]
    columns = ["cycle", "amplitude_m", "keff_kN_m", "beta_eff", "energy_kNm", "k1_kN_m", "kd_kN_m", "qd_kN"]
    return pd.DataFrame(rows, columns=columns)
