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
from isoframe.messages import DEFAULT_LANGUAGE, ForceUnit, Language, Message, as_plain, current_language, msg
from isoframe.pipeline.run import available_cores
from isoframe.report.text.locale import Locale
from isoframe.report.text.study_digest import case_count
from isoframe.studies.gathering import record_provenance, study_notes, study_tables
from isoframe.studies.job import StudyCase
from isoframe.studies.plan import StudyPlan, read_plan
from isoframe.studies.pools import dask_pool, local_pool
from isoframe.studies.progress import showing_progress
from isoframe.studies.running import Runner
from isoframe.studies.schema import PlotRequest, released_column

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from isoframe.report.pages.study import StudyReport

FilePath = str | PathLike[str]


@dataclass(repr=False, eq=False)
class StudyResult:
    """The results of a study. In a notebook, it shows as its report.

    Tables and notes are in English, kN, m and s. Each table and each plot is an attribute too, such as
    `result.cases`.

    Attributes:
        name: The title of the study.
        tables: A pandas DataFrame for each CSV file, by name. `cases` has a row for each case, with its
            parameters, its `status` and its summary. `storeys`, `bearings` and others join the tables of
            the runs. A limit search adds `limits`; an incremental analysis adds `ida`, `capacities` and
            `fragility`.
        notes: The warnings of the runs, and the reasons why some cases have no results.
        provenance: The versions, the engine, the number of cases from the cache, and the scaled records.
    """

    name: str
    tables: dict[str, pd.DataFrame]
    notes: list[str]
    provenance: dict[str, Any]
    _plan: StudyPlan
    _locale: Locale

    def __getattr__(self, name: str) -> Any:
        tables = self.__dict__.get("tables", {})
        if name in tables:
            return tables[name]
        if not name.startswith("_") and name != "plots" and name in self.plots:
            return self.plots[name]
        problem = msg(
            "this study has no table or plot '{name}'; its tables: {tables}",
            name=name,
            tables=", ".join(tables),
        )
        raise AttributeError(problem.render())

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
        """Plot some columns of `cases` against another, with a series for each value of other parameters.

        Args:
            x: The column on the horizontal axis, such as "slenderness".
            y: The column or columns on the vertical axis, such as "spectrum.upper.max_drift".
            title: The title of the plot. By default, it is made from the columns.
            limit: A value to draw as a horizontal line, in the unit that the first column has in `cases`.

        Returns:
            A matplotlib figure, in the language and the force unit of the study.

        Raises:
            InputError: `cases` has no such column.
        """
        columns = tuple(map(released_column, [y] if isinstance(y, str) else y))
        request = PlotRequest.model_construct(x=released_column(x), y=columns, title=title, limit=limit)
        return self._report.figure(request)

    @cached_property
    def plots(self) -> dict[str, "Figure"]:
        """The figures that the study asks for, by name; by default, main results against one parameter."""
        return dict(self._report.figures())

    @reporting_memory()
    def save(self, folder: FilePath, *, export: str | Iterable[str] | None = None) -> None:
        """Write the result folder, whole or not at all.

        Args:
            folder: A new or empty folder, or one that holds the results of an earlier study.
            export: "all", or some of "svg", "pdf", "xlsx" and "tex", as a list or separated by commas.
                The tables, the plots as PNG and report.html are always written.

        Raises:
            InputError: A format is unknown, or the folder holds other files or cannot be written.
        """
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
    lang: Language = DEFAULT_LANGUAGE,
    units: ForceUnit = "kN",
    **keys: Any,
) -> StudyResult:
    """Run many variants of a model, and gather their results.

    Finished cases are cached, so a study that was stopped goes on where it was.

    Args:
        path: A study file, or the name of a shipped study. Without it, `keys` describe the study.
        jobs: The number of cores to use. By default, all. It does not go with `scheduler`.
        scheduler: The address of a Dask scheduler, to run the cases on its cluster.
        out: The result folder to write. By default, none is written.
        progress: Whether to show the progress on the standard error stream.
        lang: The language of the plots and the report. By default, that of ISOFRAME_LANG, or else English.
        units: The force unit of the plots and the report. `tables` stay in kN, m and s.
        **keys: Keys of a study file, which replace those of `path`: `model`, `set`, `vary`, `paired`,
            `sample`, `design`, `only`, `records`, `engine`, `limit`, `ida`, `plots`, `timeout` and `name`.
            `model` also takes models from `load`, and a function that returns one. That function is called
            with the parameters of each case whose names have no dot.

    Returns:
        The tables, plots and notes. A case that is invalid or fails raises nothing: read its `status` and
        `reason` in the table `cases`.

    Raises:
        InputError: The study or an argument is invalid, every case is invalid, or the scheduler cannot
            be reached.
        AnalysisError: The connection to the cluster was lost.
    """
    locale = Locale(current_language(lang), units)
    plan = read_plan(None if path is None else Path(path), keys)
    cores = cores_for(jobs, scheduler)
    if out is not None:
        check_destination(Path(out), STUDY)
    # With fewer cases than cores, each case takes several for its response histories.
    workers = min(cores, plan.combinations)
    with (
        local_pool(workers) if scheduler is None else dask_pool(scheduler) as pool,
        showing_progress(locale.lang) if progress else nullcontext(lambda _: None) as listen,
    ):
        runner = Runner(plan, pool, cores // workers if scheduler is None else 1, listen)
        cases = runner.run()
    _require_a_valid_case(cases)
    messages: dict[str, Message] = {}
    tables = study_tables(plan, cases, messages)
    notes = [*study_notes(cases, tables), *_plot_notes(plan, tables["cases"])]
    if not runner.all_cached:
        notes.append(
            msg(
                "The results could not be cached in {folder}; set ISOFRAME_CACHE.", folder=runner.cache.folder
            )
        )
    provenance = {
        "versions": package_versions(),
        "program": PROGRAM,
        "engine": plan.file.engine,
        "from_cache": sum(case.from_cache for case in cases),
        "suites": record_provenance(cases),
    }
    plain_notes = as_plain(notes, messages)
    result = StudyResult(str(plan.name), tables, plain_notes, provenance, plan, locale.knowing(messages))
    if out is not None:
        write_study(result, Path(out))
    return result


def cores_for(jobs: int | None, scheduler: str | None) -> int:
    """Return the number of local cores to use, and refuse `jobs` beside a scheduler."""
    if jobs is not None and scheduler is not None:
        raise InputError(
            msg("a cluster uses all its workers; leave this out beside --scheduler"), Place("--jobs")
        )
    if jobs is not None and jobs < 1:
        raise InputError(msg("found {count}; expected 1 or more", count=jobs), Place("--jobs"))
    return jobs or available_cores()


def _require_a_valid_case(cases: Sequence[StudyCase]) -> None:
    """Raise the first error if every case is invalid, since the fault is then the study's own."""
    if all(case.result.status == "invalid" for case in cases):
        raise InputError(cases[0].result.reason)


def _plot_notes(plan: StudyPlan, cases: pd.DataFrame) -> Iterator[Message]:
    for name, plot in plan.file.plots.items():
        for column in (plot.x, *plot.y):
            if column not in cases:
                advice = suggest(column, cases.columns)
                yield msg(
                    "The plot '{name}' was not drawn: no column is called '{column}'; {advice}",
                    name=name,
                    column=column,
                    advice=advice,
                )
                break
