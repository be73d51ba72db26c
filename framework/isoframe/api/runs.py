"""The Python interface of one run: `run`, `open_result` and `Result`."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import pandas as pd

from isoframe.files.destination import RUN, check_destination
from isoframe.files.folder import write_results
from isoframe.memory import reporting_memory
from isoframe.messages import DEFAULT_LANGUAGE, ForceUnit, Language, current_language, msg
from isoframe.pipeline.run import Request, run_model
from isoframe.readers.modelfile.loading import load
from isoframe.readers.modelfile.model import Model
from isoframe.report.text import digest
from isoframe.report.text.locale import ENGLISH, Locale
from isoframe.results.folder import read_output, write_output
from isoframe.results.output import RunOutput

if TYPE_CHECKING:
    from isoframe.report.plots.catalogue import Plots

FilePath = str | PathLike[str]


@dataclass(frozen=True, repr=False, eq=False)
class Result(RunOutput):
    """The results of one run. In a notebook, it shows as its report.

    Numbers are in kN, m, s and tonnes, whatever the units of the model file and the report.

    Attributes:
        summary: The contents of summary.json: periods, peak responses, `checks`, `notes` and `verdict`.
        tables: A pandas DataFrame for each CSV file, by name. Each is an attribute too: `result.storeys`.
        checks: The code checks, as a DataFrame.
        provenance: The versions, the engine, the time steps and the records, with their scale factors.
        model_text: The model file, with every default written out.
    """

    _locale: Locale = ENGLISH

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "_locale", self._locale.knowing(self.messages))

    @property
    def plots(self) -> "Plots":
        """The plots: `result.plots.profiles()` draws a figure, and `list(result.plots)` names them."""
        from isoframe.report.plots.catalogue import Plots  # matplotlib is slow to import

        return Plots(self, self._locale)

    def __getattr__(self, name: str) -> pd.DataFrame:
        tables = self.__dict__.get("tables", {})
        if name not in tables:
            raise AttributeError(
                msg(
                    "this result has no table '{name}'; it has: {tables}", name=name, tables=", ".join(tables)
                ).render()
            )
        table: pd.DataFrame = tables[name]
        return table

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        return f"<Result {self.summary['name']}: {digest.verdict(self.summary, self._locale)}>"

    def _repr_html_(self) -> str:
        from isoframe.report.pages.page import in_notebook
        from isoframe.report.pages.run import run_report

        return in_notebook(run_report(self, self._locale))

    @reporting_memory()
    def save(self, folder: FilePath, *, export: str | Iterable[str] | None = None) -> None:
        """Write the result folder, whole or not at all.

        Args:
            folder: A new or empty folder, or one that holds the results of an earlier run.
            export: "all", or some of "png", "svg", "pdf", "xlsx" and "tex", as a list or separated by
                commas. By default, only the tables and report.html are written.

        Raises:
            InputError: A format is unknown, or the folder holds other files or cannot be written.
        """
        from isoframe.report.export.files import formats_of

        formats = formats_of(export)
        check_destination(Path(folder), RUN)
        write_run(self, Path(folder), formats)


def write_run(result: Result, folder: Path, formats: Collection[str] = ()) -> None:
    """Write to a folder that was checked before the analysis. If it has failed since, another is used."""
    from isoframe.report.export.run import export_run
    from isoframe.report.pages.run import run_report

    def fill(staging: Path) -> None:
        write_output(result, staging)
        (staging / "report.html").write_text(run_report(result, result._locale), encoding="utf-8")
        export_run(result, result._locale, formats, staging)

    write_results(folder, RUN, fill)


@reporting_memory()
def run(
    model: Model | FilePath,
    *,
    only: str | Iterable[str] | None = None,
    records: FilePath | None = None,
    engine: Literal["fast", "opensees"] = "fast",
    jobs: int | None = None,
    out: FilePath | None = None,
    lang: Language = DEFAULT_LANGUAGE,
    units: ForceUnit = "kN",
) -> Result:
    """Analyse a building and check it against its seismic code.

    Args:
        model: A model from `load`, or the path of a model file.
        only: Some of "static", "modal", "spectrum" and "history", as a list or separated by commas.
            By default, all; the response histories run only if there are records.
        records: A suite file, or a shipped suite such as "simulated". It replaces the model's.
        engine: The response-history solver: fast nonlinear analysis, or direct integration in OpenSees.
        jobs: The number of cores to use. By default, all.
        out: The result folder to write. By default, none is written.
        lang: The language of the plots and the report. By default, that of ISOFRAME_LANG, or else English.
        units: The force unit of the plots and the report. `summary` and `tables` stay in kN, m and s.

    Returns:
        The summary, checks, tables and plots. A failed check raises nothing: read `summary["verdict"]`,
        and the warnings in `summary["notes"]`.

    Raises:
        InputError: The model, a record or an argument is invalid.
        AnalysisError: An analysis could not be completed.
    """
    suite = records if records is None or isinstance(records, str) else Path(records)
    request = Request(procedure_names(only), suite, engine, jobs)
    locale = Locale(current_language(lang), units)
    if out is not None:
        check_destination(Path(out), RUN)
    loaded = model if isinstance(model, Model) else load(model)
    result = Result(**vars(run_model(loaded, request, lambda *_: None)), _locale=locale)
    if out is not None:
        write_run(result, Path(out))
    return result


def procedure_names(only: str | Iterable[str] | None) -> list[str]:
    """Return the names in the argument `only`, in lower case."""
    names = only.split(",") if only and isinstance(only, str) else only or ()
    return [name.strip().lower() for name in names]


@reporting_memory()
def open_result(folder: FilePath, *, lang: Language = DEFAULT_LANGUAGE, units: ForceUnit = "kN") -> Result:
    """Read a result folder again, without analysing.

    Args:
        folder: A folder that `isoframe run` or `Result.save` wrote.
        lang: The language of the plots and the report. By default, that of ISOFRAME_LANG, or else English.
        units: The force unit of the plots and the report. `summary` and `tables` stay in kN, m and s.

    Returns:
        The same result as the run gave.

    Raises:
        InputError: The folder holds no results, or they are damaged.
    """
    return Result(**vars(read_output(Path(folder))), _locale=Locale(current_language(lang), units))
