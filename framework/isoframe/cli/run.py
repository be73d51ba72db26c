"""The commands `isoframe run` and `isoframe report`."""

from pathlib import Path
from typing import Annotated, cast

import typer

from isoframe.cli.options import Export, Jobs, ModelPath, Settings, Units, echo
from isoframe.messages import ForceUnit, msg


def run(
    path: ModelPath,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The result folder. By default, results/MODEL.")
    ] = None,
    only: Annotated[
        str | None, typer.Option(metavar="LIST", help="Some of static,modal,spectrum,history.")
    ] = None,
    records: Annotated[
        str | None,
        typer.Option(metavar="SUITE", help="A suite file, or `simulated`, in place of the model's."),
    ] = None,
    engine: Annotated[
        str, typer.Option(metavar="fast|opensees", help="The solver of the response histories.")
    ] = "fast",
    settings: Settings = None,
    jobs: Jobs = None,
    units: Units = "kN",
    export: Export = "",
    strict: Annotated[bool, typer.Option("--strict", help="Exit with status 1 if a check fails.")] = False,
) -> None:
    """Analyse a building, check it against its code and write the results."""
    from isoframe.cli.terminal import progress_bar, show_summary
    from isoframe.files.destination import RUN, check_destination
    from isoframe.readers.modelfile.loading import load_with_settings
    from isoframe.report.text.locale import Locale

    locale = Locale(units=units)
    model = load_with_settings(path, settings or ())
    folder = out or Path("results") / path.stem
    check_destination(folder, RUN)

    from isoframe.api.runs import Result, procedure_names, write_run
    from isoframe.pipeline.run import Request, run_model
    from isoframe.report.export.files import formats_of

    formats = formats_of(export)
    request = Request(procedure_names(only), records, engine, jobs)
    with progress_bar() as report:
        result = Result(**vars(run_model(model, request, report)), _locale=locale)
        report(msg("Writing the results"), None)
        write_run(result, folder, formats)
    show_summary(result.summary, locale.knowing(result.messages))
    echo(msg("Results are in {folder}; start with report.html.", folder=folder))
    if strict and result.summary["verdict"] == "fail":
        raise typer.Exit(1)


def report(
    folder: Annotated[Path, typer.Argument(metavar="RESULT", help="A result folder.", show_default=False)],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="By default, the same folder.")] = None,
    units: Units = "kN",
    export: Export = "all",
) -> None:
    """Write a result's report, plots and tables again, without analysing."""
    from isoframe.api.runs import open_result
    from isoframe.cli.terminal import progress_bar

    result = open_result(folder, units=cast(ForceUnit, units))
    with progress_bar() as progress:
        progress(msg("Writing the results"), None)
        result.save(out or folder, export=export)
    echo(msg("Results are in {folder}; start with report.html.", folder=out or folder))
