"""The `isoframe` command."""

import io
import sys

import typer

from isoframe.cli import bearing, compare, design, doctor, lab, models, record, run, study, sweep, view
from isoframe.errors import IsoframeError

app = typer.Typer(
    help="Seismic analysis and code checks of base-isolated buildings.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    models.new,
    models.check,
    view.view,
    run.run,
    run.report,
    design.design,
    compare.compare,
    study.study,
    sweep.sweep,
    models.export,
    models.schema,
    lab.lab,
    doctor.doctor,
):
    app.command()(command)
app.add_typer(record.app)
app.add_typer(bearing.app)


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console lacks some characters
    try:
        app(arguments, prog_name="isoframe")
    except IsoframeError as error:
        typer.echo(f"Error: {error}", err=True)
        sys.exit(error.exit_status)
