"""isoframe study"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from isoframe.cli.options import Export, Jobs, Units, echo
from isoframe.errors import AnalysisError, InputError
from isoframe.messages import msg, nmsg

if TYPE_CHECKING:
    from isoframe.api.studies import StudyResult
    from isoframe.messages import ForceUnit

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
    """Run many cases: parametric studies, samples, limit searches and incremental dynamic analysis."""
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
        result = study_api.study(path, jobs=jobs, scheduler=scheduler, units=cast("ForceUnit", units))
        study_api.write_study(result, folder, formats)
    except KeyboardInterrupt:
        echo(msg("Stopped. Finished cases are cached: run the same command to go on."), err=True)
        raise typer.Exit(INTERRUPTED) from None
    _show_result(result)
    typer.echo(locale("Results are in {folder}; start with report.html.", folder=folder))
    if not result.tables["cases"]["status"].isin(["ok", "infeasible"]).any():
        raise AnalysisError(msg("no case gave a result"))


def _show_forecast(path: Path, cores: int) -> None:
    from isoframe.studies.plan import read_plan
    from isoframe.studies.progress import duration
    from isoframe.studies.running import forecast

    plan = read_plan(path)
    ahead = forecast(plan, cores)
    if len(ahead.invalid) == ahead.cases:
        raise InputError(ahead.invalid[0])
    to_run = ahead.cases - ahead.cached - len(ahead.invalid)
    count = msg("at most {count} cases" if plan.searched and to_run else "{count} cases", count=ahead.cases)
    echo(
        msg(
            "{name}: {count}; {cached} cached, {to_run} to run.",
            name=plan.name,
            count=count,
            cached=ahead.cached,
            to_run=to_run,
        )
    )
    if ahead.invalid:
        echo(msg("{count} invalid. The first: {reason}", count=len(ahead.invalid), reason=ahead.invalid[0]))
    if to_run:
        echo(
            nmsg(
                "Estimated time: about {time} on {count} core.",
                "Estimated time: about {time} on {count} cores.",
                count=cores,
                time=duration(ahead.seconds),
            )
        )


def _show_result(result: "StudyResult") -> None:
    from isoframe.cli.terminal import show_notes
    from isoframe.report.text.study_digest import case_count, finding_lines

    locale = result._locale
    cached = locale("{count} from the cache", count=locale.number(result.provenance["from_cache"]))
    typer.echo(f"{result.name}: {case_count(result.tables['cases'], locale)}; {cached}.")
    for line in finding_lines(result.tables, locale, MAXIMUM_LINES):
        typer.echo(f"  {line}")
    show_notes(map(locale, result.notes))
