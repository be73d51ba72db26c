"""The Python interface of studies."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from isoframe.errors import InputError, Place
from isoframe.files.cache import PROGRAM
from isoframe.files.csv_tables import write_csv
from isoframe.files.destination import STUDY, check_destination
from isoframe.files.folder import write_results
from isoframe.files.schema import suggest
from isoframe.files.versions import package_versions
from isoframe.memory import reporting_memory
from isoframe.pipeline.run import available_cores
from isoframe.report.text.locale import Locale
from isoframe.report.text.study_digest import case_count
from isoframe.studies.gathering import record_provenance, study_notes, study_tables
from isoframe.studies.job import Case
from isoframe.studies.plan import Plan, read_plan
from isoframe.studies.pools import dask_pool, local_pool
from isoframe.studies.progress import showing_progress
from isoframe.studies.running import Runner
from isoframe.studies.schema import Plot

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from isoframe.report.pages.study import StudyReport

FilePath = str | PathLike[str]


@dataclass(repr=False, eq=False)
class StudyResult:
    """A study's `tables`, `plots`, `notes` and `provenance`. Each table and plot is an attribute too."""

    name: str
    tables: dict[str, pd.DataFrame]
    notes: list[str]
    provenance: dict[str, Any]
    _plan: Plan
    _locale: Locale

    def __getattr__(self, name: str) -> Any:
        tables = self.__dict__.get("tables", {})
        if name in tables:
            return tables[name]
        if not name.startswith("_") and name != "plots" and name in self.plots:
            return self.plots[name]
        raise AttributeError(f"this study has no table or plot '{name}'; its tables: {', '.join(tables)}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        return f"<StudyResult {self.name}: {case_count(self.tables['cases'], self._locale)}>"

    def _repr_html_(self) -> str:
        from isoframe.report.pages.page import in_notebook

        return in_notebook(self._report.tabular(self.plots, self.notes).page())

    def plot(
        self, x: str, y: str | Sequence[str], *, title: str | None = None, limit: float | None = None
    ) -> "Figure":
        """Any columns of `cases` against another. `limit` is in the unit of the first, as in `cases`."""
        columns = (y,) if isinstance(y, str) else tuple(y)
        return self._report.figure(Plot.model_construct(x=x, y=columns, title=title, limit=limit))

    @cached_property
    def plots(self) -> dict[str, "Figure"]:
        """Those that the study asks for, or else the main results against its first parameter."""
        return dict(self._report.figures())

    @reporting_memory()
    def save(self, folder: FilePath, *, export: str | Iterable[str] | None = None) -> None:
        """Write the folder, whole or not at all. `export`: all, or some of svg,pdf,xlsx,tex."""
        from isoframe.report.export.files import formats_of

        formats = formats_of(export)
        check_destination(Path(folder), STUDY)
        write_study(self, Path(folder), formats)

    @property
    def _report(self) -> "StudyReport":
        from isoframe.report.pages.study import StudyReport  # matplotlib is slow to import

        return StudyReport(self._plan, self.tables, self._locale)


def write_study(result: StudyResult, folder: Path, formats: Collection[str] = ()) -> None:
    """Write to a folder that was checked before the cases ran. If it has failed since, another is used."""

    def fill(staging: Path) -> None:
        for name, table in result.tables.items():
            write_csv(table, staging / f"{name}.csv", digits=10)
        provenance = json.dumps(result.provenance | {"notes": result.notes}, indent=1, ensure_ascii=False)
        (staging / "provenance.json").write_text(provenance + "\n", encoding="utf-8")
        report = result._report
        report.tabular(result.plots, result.notes).write(staging, ["png", *formats], report.sheets())

    write_results(folder, STUDY, fill)


@reporting_memory()
def study(
    path: FilePath | None = None,
    /,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: FilePath | None = None,
    progress: bool = True,
    lang: str = "en",
    units: str = "kN",
    **keys: Any,
) -> StudyResult:
    """Run a study file, or the study that the same `keys` describe. Only `out` writes files.

    `model` also takes loaded models, and a function that returns one for each case's parameters.
    """
    locale = Locale(lang, units)
    plan = read_plan(None if path is None else Path(path), keys)
    cores = cores_for(jobs, scheduler)
    if out is not None:
        check_destination(Path(out), STUDY)
    # With fewer cases than cores, each case takes several for its time histories.
    workers = min(cores, plan.combinations)
    with (
        local_pool(workers) if scheduler is None else dask_pool(scheduler) as pool,
        showing_progress() if progress else nullcontext(lambda _: None) as listen,
    ):
        runner = Runner(plan, pool, cores // workers if scheduler is None else 1, listen)
        cases = runner.run()
    _require_a_valid_case(cases)
    tables = study_tables(plan, cases)
    notes = [*study_notes(cases, tables), *_plot_notes(plan, tables["cases"])]
    if not runner.all_kept:
        notes.append(f"The results could not be cached in {runner.shelf.folder}; set ISOFRAME_CACHE.")
    provenance = {
        "versions": package_versions(),
        "program": PROGRAM,
        "engine": plan.file.engine,
        "from_cache": sum(case.from_cache for case in cases),
        "suites": record_provenance(cases),
    }
    result = StudyResult(plan.name, tables, notes, provenance, plan, locale)
    if out is not None:
        write_study(result, Path(out))
    return result


def cores_for(jobs: int | None, scheduler: str | None) -> int:
    if jobs is not None and scheduler is not None:
        raise InputError("a cluster uses all its workers; leave this out beside --scheduler", Place("--jobs"))
    if jobs is not None and jobs < 1:
        raise InputError(f"found {jobs}; expected 1 or more", Place("--jobs"))
    return jobs or available_cores()


def _require_a_valid_case(cases: Sequence[Case]) -> None:
    """Where every case is invalid, the fault is the study's own, such as a mistyped key."""
    if all(case.outcome.status == "invalid" for case in cases):
        raise InputError(cases[0].outcome.reason)


def _plot_notes(plan: Plan, cases: pd.DataFrame) -> Iterator[str]:
    for name, plot in plan.file.plots.items():
        for column in (plot.x, *plot.y):
            if column not in cases:
                advice = suggest(column, cases.columns)
                yield f"The plot '{name}' was not drawn: no column is called '{column}'; {advice}"
                break
