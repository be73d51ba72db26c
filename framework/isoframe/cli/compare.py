"""The command `isoframe compare`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from isoframe.cli.options import Export, Units, short_names
from isoframe.cli.writing import check_folder, write_folder
from isoframe.errors import InputError, Place
from isoframe.files.destination import COMPARISON
from isoframe.messages import msg


def compare(
    folders: Annotated[
        list[Path], Argument(metavar="RESULT...", help="Result folders; the first is the reference.")
    ],
    bound: Annotated[
        str | None, Option(help="lower, nominal or upper. By default, the worst of them.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the tables, plots and a page here.")
    ] = None,
    units: Units = "kN",
    export: Export = "",
) -> None:
    """Put results side by side, in percent, by storey and direction."""
    from isoframe.cli.terminal import show_grid, show_notes
    from isoframe.report.export.files import formats_of
    from isoframe.report.pages.comparison import PROFILES, ComparisonReport
    from isoframe.report.text.locale import Locale
    from isoframe.report.text.rounding import rounded
    from isoframe.results import comparison
    from isoframe.results.folder import read_output

    locale, formats = Locale(units=units), formats_of(export)
    if formats and not out:
        raise InputError(msg("this needs a folder, in --out"), Place("--export"))
    check_folder(out, COMPARISON)
    results = dict(zip(short_names(folders), map(read_output, folders), strict=True))
    found = comparison.compare(results, bound)
    report = ComparisonReport(results, found, locale)
    show_grid(rounded(report.peak_response(), locale))
    for procedure in report.procedures[-1:]:
        for _, table in report.profiles(procedure, PROFILES[1:]):
            show_grid(rounded(table, locale))
    show_notes(found.notes)
    echo("\n".join(report.verdicts()))
    if out:
        files = {"headline": found.peak_response, "storeys": found.storeys, "checks": found.checks}
        write_folder(out, report.tabular(), files, formats)
