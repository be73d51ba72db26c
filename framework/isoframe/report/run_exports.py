"""What a run exports: its plots, its workbook and its tables for LaTeX."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

import pandas as pd

from isoframe.report import digest, latex
from isoframe.report.exports import write_exports
from isoframe.report.grid import Grid
from isoframe.report.labels import PROCEDURE_NAMES, SERIES
from isoframe.report.plots.catalogue import Plots
from isoframe.report.rounding import page_wide_grids
from isoframe.report.tables import Table, presented
from isoframe.report.wording import Wording
from isoframe.results.findings import Findings


def export_run(findings: Findings, say: Wording, formats: Collection[str], folder: Path) -> None:
    plots = Plots(findings, say)
    write_exports(
        folder,
        formats,
        figures=((name, getattr(plots, name)()) for name in plots),
        sheets=_sheets(findings, say),
        printed=_printed(findings, say),
    )


def _sheets(findings: Findings, say: Wording) -> Iterator[tuple[str, Table]]:
    yield "summary", _summary(findings.summary, say)
    for name, table in {"checks": findings.checks, **findings.tables}.items():
        yield name, presented(say.title(name), table, say)


def _summary(summary: digest.Summary, say: Wording) -> Table:
    cases = [("", "", summary), ("design", "", digest.design_values(summary))]
    cases += [
        (name, bound, each) for name in PROCEDURE_NAMES for bound, each in summary.get(name, {}).items()
    ]
    rows = [("", "", say.heading("name"), summary["name"])] + [
        (say.term(procedure), say.term(bound), say.heading(key), value * say.factor(key))
        for procedure, bound, values in cases
        for key, value in values.items()
        if isinstance(value, float)
    ]
    headings = [say.heading(key) for key in ("procedure", "bound", "quantity", "value")]
    return Table(summary["name"], pd.DataFrame(rows, columns=headings))


def _printed(findings: Findings, say: Wording) -> Iterator[tuple[str, Iterable[Grid]]]:
    yield "summary", digest.result_tables(findings.summary, say)
    rows = [
        [
            *(say.sentence(each[key]) for key in ("title", "clause")),
            digest.typeset(digest.comparison(each, say)),
            say.term(digest.standing(each)),
        ]
        for each in findings.summary["checks"]
    ]
    if rows:
        headings = [say("Check"), say("Clause"), say("Demand and limit"), say("Status")]
        yield "checks", [Grid(say("Checks"), headings, rows, [False, False, True, False])]
    for name, table in findings.tables.items():
        if name not in SERIES and name != "record_members":
            yield name, page_wide_grids(presented(say.title(name), table, say), say, latex.MOST_COLUMNS)
