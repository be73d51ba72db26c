"""isoframe study"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from isoframe.cli.options import Export, Jobs, Units
from isoframe.errors import AnalysisError, InputError
from isoframe.messages import current_language

if TYPE_CHECKING:
    from isoframe.api.studies import StudyResult
    from isoframe.report.text.locale import Locale

INTERRUPTED = 130
MAXIMUM_LINES = 80


def study(
    path: Annotated[Path, typer.Argument(metavar="STUDY", help="The study file.", show_default=False)],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The result folder. By default, results/STUDY.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Count the cases and estimate the time; analyse nothing.")
    ] = False,
    units: Units = "kN",
    export: Export = "",
) -> None:
    """Run many cases: sweeps, samples, limit searches and incremental dynamic analysis."""
    folder = out or Path("results") / path.stem
    try:
        from isoframe.api import studies as study_api
        from isoframe.files.destination import STUDY, check_destination
        from isoframe.report.export.files import formats_of
        from isoframe.report.text.locale import Locale

        locale, formats = Locale(units=units), formats_of(export)
        if dry_run:
            _show_forecast(path, study_api.cores_for(jobs, scheduler))
            return
        check_destination(folder, STUDY)
        result = study_api.study(path, jobs=jobs, scheduler=scheduler, lang=current_language(), units=units)
        study_api.write_study(result, folder, formats)
    except KeyboardInterrupt:
        typer.echo("Stopped. Finished cases are cached: run the same command to go on.", err=True)
        raise typer.Exit(INTERRUPTED) from None
    _show_result(result, locale)
    typer.echo(locale("Results are in {folder}; start with report.html.", folder=folder))
    if not result.tables["cases"]["status"].isin(["ok", "infeasible"]).any():
        raise AnalysisError("no case gave a result")


def _show_forecast(path: Path, cores: int) -> None:
    from isoframe.studies.forecast import forecast
    from isoframe.studies.plan import read_plan
    from isoframe.studies.progress import duration

    plan = read_plan(path)
    ahead = forecast(plan, cores)
    if len(ahead.invalid) == ahead.cases:
        raise InputError(ahead.invalid[0])
    to_run = ahead.cases - ahead.cached - len(ahead.invalid)
    count = f"{'at most ' if plan.searched and to_run else ''}{ahead.cases:,} cases"
    typer.echo(f"{plan.name}: {count}; {ahead.cached:,} cached, {to_run:,} to run.")
    if ahead.invalid:
        typer.echo(f"{len(ahead.invalid):,} invalid. The first: {ahead.invalid[0]}")
    if to_run:
        typer.echo(f"Estimated time: about {duration(ahead.seconds)} on {cores} core{'s' * (cores > 1)}.")


def _show_result(result: "StudyResult", locale: "Locale") -> None:
    from isoframe.cli.terminal import show_notes
    from isoframe.report.text.study_digest import case_count, finding_lines

    cached = locale("{count} from the cache", count=locale.number(result.provenance["from_cache"]))
    typer.echo(f"{result.name}: {case_count(result.tables['cases'], locale)}; {cached}.")
    for line in finding_lines(result.tables, locale, MAXIMUM_LINES):
        typer.echo(f"  {line}")
    show_notes(map(locale, result.notes))
