"""isoframe study"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from isoframe.cli.options import Jobs

if TYPE_CHECKING:
    from isoframe.study_api import StudyResult

INTERRUPTED = 130
MOST_LINES = 80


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
) -> None:
    """Run many cases: sweeps, samples, limit searches and incremental dynamic analysis."""
    folder = out or Path("results") / path.stem
    try:
        from isoframe import study_api

        if dry_run:
            _show_forecast(path, study_api.cores_for(jobs, scheduler))
            return
        result = study_api.study(path, jobs=jobs, scheduler=scheduler, out=folder)
    except KeyboardInterrupt:
        typer.echo("Stopped. Finished cases are cached: run the same command to go on.", err=True)
        raise typer.Exit(INTERRUPTED) from None
    _show_result(result)
    typer.echo(f"Results are in {folder}; start with report.html and cases.csv.")
    if not result.tables["cases"]["status"].isin(["ok", "infeasible"]).any():
        from isoframe.errors import AnalysisError

        raise AnalysisError("no case gave a result")


def _show_forecast(path: Path, cores: int) -> None:
    from isoframe.errors import InputError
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


def _show_result(result: "StudyResult") -> None:
    statuses = result.tables["cases"]["status"]
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses.value_counts().items())
    cached = result.provenance["from_cache"]
    typer.echo(f"{result.name}: {len(statuses):,} cases: {counts}; {cached:,} from the cache.")
    for name, first, line in (("limits", "checks", _limit), ("fragility", "limit_state", _fragility)):
        rows = result.tables[name].to_dict("records") if name in result.tables else []
        for row in rows[:MOST_LINES]:
            others = [f"{key} = {row[key]}" for key in list(row)[: list(row).index(first)] if key != "case"]
            typer.echo(f"  {', '.join([*others, line(row)])}")
        if len(rows) > MOST_LINES:
            typer.echo(f"  ... and {len(rows) - MOST_LINES:,} more in {name}.csv")
    for note in result.notes:
        typer.secho(note, fg="yellow")


def _limit(row: dict[Any, Any]) -> str:
    def at(column: str) -> str:
        value = row.get(f"result.{column}", row[column])
        return value if isinstance(value, str) else f"{value:g}"

    subject = "all checks" if row["checks"] == "all" else row["checks"]
    if row["status"] == "undecided":
        return f"{subject}: undecided {row['reason']}"
    again = f" ({row['reason']})" if isinstance(row["reason"], str) else ""
    if row["status"] == "fails_at_first":
        first = f"{row['parameter']} = {at('first_failure')}"
        return f"{subject}: failure already at {first}, in {row['failing']}{again}"
    reach = f"{row['parameter']} = {at('limit')}, slenderness {float(at('slenderness')):.2f}"
    if row["status"] == "holds_throughout":
        return f"{subject}: no failure up to {reach}"
    return f"{subject}: limit at {reach}; {row['governing']} governs{again}"


def _fragility(row: dict[Any, Any]) -> str:
    reached = f"{row['limit_state']}: reached by {row['reached']} of {row['records']} records"
    if row["reached"] < 2:
        return reached
    return f"{reached}; median scale {row['median_scale']:.2f}, dispersion {row['dispersion_scale']:.2f}"


COMMANDS = [study]
