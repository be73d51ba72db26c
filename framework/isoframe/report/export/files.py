"""Plots and tables as files for a thesis."""

from collections.abc import Collection, Iterable
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from isoframe.errors import InputError, Place
from isoframe.messages import msg
from isoframe.report.export.latex import latex_tables
from isoframe.report.text.tables import Table
from isoframe.report.text.text_table import TextTable

PICTURE_FORMATS = ("png", "svg", "pdf")
FORMATS = (*PICTURE_FORMATS, "xlsx", "tex")
PRINT_DOTS_PER_INCH = 300


def formats_of(given: str | Iterable[str] | None) -> list[str]:
    """Return the formats that `--export` names, as a list or separated by commas."""
    names = [name.strip().lower() for name in (given.split(",") if isinstance(given, str) else given or ())]
    names = [name for name in names if name]
    for name in (name for name in names if name not in (*FORMATS, "all")):
        raise InputError(
            msg("found '{found}'; expected all, or some of: {known}", found=name, known=", ".join(FORMATS)),
            Place("--export"),
        )
    return [name for name in FORMATS if name in names or "all" in names]


def write_exports(
    folder: Path,
    formats: Collection[str],
    *,
    figures: Iterable[tuple[str, Figure]],
    sheets: Iterable[tuple[str, Table]],
    printed: Iterable[tuple[str, Iterable[TextTable]]],
) -> None:
    """Write figures, sheets and LaTeX tables. Each comes with its name, and is made only if needed."""
    kinds = [kind for kind in PICTURE_FORMATS if kind in formats]
    for name, figure in figures if kinds else ():
        (folder / "plots").mkdir(exist_ok=True)
        with matplotlib.rc_context({"pdf.fonttype": 42}):  # libraries and journals refuse Type 3 fonts
            for kind in kinds:
                figure.savefig(folder / "plots" / f"{name}.{kind}", dpi=PRINT_DOTS_PER_INCH)
    if "xlsx" in formats:
        from isoframe.report.export.workbook import write_workbook

        write_workbook(dict(sheets), folder / "tables.xlsx")
    if "tex" in formats:
        (folder / "latex").mkdir()
        for name, tables in printed:
            (folder / "latex" / f"{name}.tex").write_text(latex_tables(tables, name), encoding="utf-8")
