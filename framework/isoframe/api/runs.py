"""The Python interface."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from isoframe.files.destination import RUN, check_destination
from isoframe.files.folder import write_results
from isoframe.memory import reporting_memory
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
    """A run's `summary`, `provenance`, `checks`, `tables` and `plots`. Each table is an attribute too."""

    _locale: Locale = ENGLISH

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "_locale", self._locale.knowing(self.messages))

    @property
    def plots(self) -> "Plots":
        """`result.plots.profiles()` draws a matplotlib figure, and `list(result.plots)` names them all."""
        from isoframe.report.plots.catalogue import Plots  # matplotlib is slow to import

        return Plots(self, self._locale)

    def __getattr__(self, name: str) -> pd.DataFrame:
        tables = self.__dict__.get("tables", {})
        if name not in tables:
            raise AttributeError(f"this result has no table '{name}'; it has: {', '.join(tables)}")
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
        """Write the result folder, whole or not at all. `export`: all, or some of png,svg,pdf,xlsx,tex."""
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
    engine: str = "fast",
    jobs: int | None = None,
    out: FilePath | None = None,
    lang: str = "en",
    units: str = "kN",
) -> Result:
    """Analyse and check a model. The options are those of `isoframe run`; only `out` writes files."""
    suite = records if records is None or isinstance(records, str) else Path(records)
    request = Request(procedure_names(only), suite, engine, jobs)
    locale = Locale(lang, units)
    if out is not None:
        check_destination(Path(out), RUN)
    loaded = model if isinstance(model, Model) else load(model)
    result = Result(**vars(run_model(loaded, request, lambda *_: None)), _locale=locale)
    if out is not None:
        write_run(result, Path(out))
    return result


def procedure_names(only: str | Iterable[str] | None) -> list[str]:
    names = only.split(",") if only and isinstance(only, str) else only or ()
    return [name.strip().lower() for name in names]


@reporting_memory()
def open_result(folder: FilePath, *, lang: str = "en", units: str = "kN") -> Result:
    """Read a result folder again, without analysing. `lang` and `units` are those of its plots and report."""
    return Result(**vars(read_output(Path(folder))), _locale=Locale(lang, units))
