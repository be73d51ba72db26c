"""A report that is tables and figures: that of a study, a comparison or a bearing."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from matplotlib.figure import Figure

from isoframe.report.export import latex
from isoframe.report.export.files import write_exports
from isoframe.report.pages.page import MAX_COLUMNS, picture, render
from isoframe.report.text.locale import Locale
from isoframe.report.text.rounding import page_wide_tables
from isoframe.report.text.tables import Table

MAX_ROWS = 500


@dataclass(frozen=True)
class TabularReport:
    """A report whose texts are already rendered. Its tables and figures are keyed by their files' names."""

    locale: Locale
    title: str
    tables: Mapping[str, Table]
    figures: Mapping[str, Figure]
    """The figures. The label of each is its caption."""
    notes: Sequence[str] = ()
    verdict: Sequence[str] = ()
    """A headline, and the lines under it."""

    def page(self) -> str:
        """Return the page: the verdict, the notes, the first table, the figures and the other tables."""
        locale, notes = self.locale, list(self.notes)
        if any(len(table.frame) > MAX_ROWS for table in self.tables.values()):
            notes.append(
                locale("Tables show their first {count} rows; the CSV files have all.", count=MAX_ROWS)
            )
        parts = [
            list(page_wide_tables(replace(table, frame=table.frame.head(MAX_ROWS)), locale, MAX_COLUMNS))
            for table in self.tables.values()
        ]
        pictures = [picture(figure, str(figure.get_label())) for figure in self.figures.values()]
        content = {"verdict": self.verdict, "notes": notes, "tables": parts, "pictures": pictures}
        return render("tabular.html", locale, title=self.title, **content)

    def write(
        self, folder: Path, formats: Collection[str], sheets: Iterable[tuple[str, Table]] | None = None
    ) -> None:
        """Write the page and the exports. The workbook has `sheets`, or else the tables of the page."""
        (folder / "report.html").write_text(self.page(), encoding="utf-8")
        tables = self.tables.items()
        write_exports(
            folder,
            formats,
            figures=self.figures.items(),
            sheets=tables if sheets is None else sheets,
            printed=(
                (name, page_wide_tables(table, self.locale, latex.MAX_COLUMNS)) for name, table in tables
            ),
        )
