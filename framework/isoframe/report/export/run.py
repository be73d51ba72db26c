"""What a run exports: its plots, its workbook and its tables for LaTeX."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

import pandas as pd

from isoframe.report.export import latex
from isoframe.report.export.files import write_exports
from isoframe.report.plots.catalogue import Plots
from isoframe.report.text import digest
from isoframe.report.text.labels import PROCEDURE_NAMES, SERIES
from isoframe.report.text.locale import Locale
from isoframe.report.text.rounding import page_wide_tables
from isoframe.report.text.tables import Table, presented
from isoframe.report.text.text_table import TextTable
from isoframe.results.ordering import OrderedOutput, in_order
from isoframe.results.output import RunOutput


def export_run(output: RunOutput, locale: Locale, formats: Collection[str], folder: Path) -> None:
    """Write a run's plots and tables into a folder, in each of `formats`."""
    output, locale = in_order(output), locale.knowing(output.messages)
    plots = Plots(output, locale)
    write_exports(
        folder,
        formats,
        figures=((name, getattr(plots, name)()) for name in plots),
        sheets=_sheets(output, locale),
        printed=_printed(output, locale),
    )


def _sheets(output: OrderedOutput, locale: Locale) -> Iterator[tuple[str, Table]]:
    yield "summary", _summary(output.summary, locale)
    for name, table in {"checks": output.checks, **output.listed_tables}.items():
        yield name, presented(locale.title(name), table, locale)


def _summary(summary: digest.Summary, locale: Locale) -> Table:
    cases = [("", "", summary), ("design", "", digest.design_values(summary))]
    cases += [
        (name, bound, each) for name in PROCEDURE_NAMES for bound, each in summary.get(name, {}).items()
    ]
    rows = [("", "", locale.heading("name"), summary["name"])] + [
        (locale.term(procedure), locale.term(bound), locale.heading(key), value * locale.factor(key))
        for procedure, bound, values in cases
        for key, value in values.items()
        if isinstance(value, float)
    ]
    headings = [locale.heading(key) for key in ("procedure", "bound", "quantity", "value")]
    return Table(summary["name"], pd.DataFrame(rows, columns=headings))


def _printed(output: OrderedOutput, locale: Locale) -> Iterator[tuple[str, Iterable[TextTable]]]:
    yield "summary", digest.result_tables(output.summary, locale)
    rows = [
        [
            *(locale(each[key]) for key in ("title", "clause")),
            digest.typeset(digest.comparison(each, locale)),
            locale.term(digest.outcome_category(each)),
        ]
        for each in output.summary["checks"]
    ]
    if rows:
        headings = [locale("Check"), locale("Clause"), locale("Demand and limit"), locale("Status")]
        yield "checks", [TextTable(locale("Checks"), headings, rows, [False, False, True, False])]
    for name, table in output.listed_tables.items():
        if name not in SERIES and name != "record_members":
            yield (
                name,
                page_wide_tables(presented(locale.title(name), table, locale), locale, latex.MAX_COLUMNS),
            )
