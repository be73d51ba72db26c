"""All the tables as one xlsx workbook."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from isoframe.report.text.tables import Table

MAX_ROWS = 1_048_575


def write_workbook(tables: Mapping[str, Table], path: Path) -> None:
    """Write a sheet for each table, under the name of its CSV file. Numbers keep all their digits."""
    book = Workbook(write_only=True)
    for name, shown in _sheets(tables):
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        headings = [_text(sheet, heading) for heading in shown.columns]
        for number, (heading, (_, values)) in enumerate(zip(headings, shown.items(), strict=True), start=1):
            heading.font, heading.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
            longest = max((len(value) for value in values.unique() if isinstance(value, str)), default=0)
            sheet.column_dimensions[get_column_letter(number)].width = min(max(longest + 2, 16), 70)
        sheet.append(headings)
        for row in shown.astype(object).where(shown.notna(), None).itertuples(index=False, name=None):
            sheet.append([_text(sheet, value) if isinstance(value, str) else value for value in row])
    book.save(path)


def _sheets(tables: Mapping[str, Table]) -> Iterator[tuple[str, pd.DataFrame]]:
    """A table with more rows than a sheet holds goes on in the next."""
    for name, table in tables.items():
        for part, start in enumerate(range(0, max(len(table.frame), 1), MAX_ROWS), start=1):
            yield (
                name[:31] if part == 1 else f"{name[:27]} {part}",
                table.frame.iloc[start : start + MAX_ROWS],
            )


def _text(sheet: Any, text: str) -> Any:
    """Return a cell that is never a formula or an error value, even after the reader edits it."""
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\N{REPLACEMENT CHARACTER}", text))
    cell.data_type, cell.quotePrefix = "s", True
    return cell
