"""All the tables as one xlsx workbook."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from isoframe.errors import InputError
from isoframe.report.tables import Table

MOST_ROWS = 1_048_575


def write_workbook(tables: Mapping[str, Table], path: Path) -> None:
    """A sheet for each table, under the name of its CSV file. Numbers keep all their digits."""
    for name in (name for name, table in tables.items() if len(table.frame) > MOST_ROWS):
        raise InputError(f"the table {name} has more rows than a spreadsheet holds; use {name}.csv")
    book = Workbook(write_only=True)
    for name, table in tables.items():
        sheet, shown = book.create_sheet(name[:31]), table.frame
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


def _text(sheet: Any, text: str) -> Any:
    """Never a formula or an error value, whatever it starts with, nor once the reader edits it."""
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\N{REPLACEMENT CHARACTER}", text))
    cell.data_type, cell.quotePrefix = "s", True
    return cell
