"""`isoframe record`: the commands and their options."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from isoframe.cli.options import Jobs, ModelPath

app = typer.Typer(
    name="record", help="Read, process, scale, match and simulate ground motions.", no_args_is_help=True
)

Files = Annotated[
    list[Path],
    Argument(metavar="FILE", help="A record: one file, a file for each component, or its parts."),
]
AccelerationUnit = Annotated[
    str | None, Option(help="The unit, if the file does not state it: g, m/s2, cm/s2, ...")
]
TimeStep = Annotated[float | None, Option(help="The time step in s, if the file does not state it.")]
ColumnNames = Annotated[str, Option(help="Names for untitled columns, such as t,EW,NS,UD or t,acc,skip.")]
Channels = Annotated[str, Option(help="The labels of the channels for x and y, such as L,T.")]
Records = Annotated[str | None, Option(metavar="SUITE", help="A suite file or name; by default the model's.")]
OutputFolder = Annotated[
    Path | None, Option(metavar="DIR", help="Write the results and their plots in this folder.")
]


@app.command()
def info(
    files: Files,
    units: AccelerationUnit = None,
    dt: TimeStep = None,
    columns: ColumnNames = "",
    json: Annotated[bool, Option("--json", help="Print JSON instead of a table.")] = False,
) -> None:
    """Show each channel's step, length, peaks, Arias intensity and duration, as the file gives it."""
    from isoframe.cli import record_files

    record_files.show_info(record_files.read(files, units, dt, columns), as_json=json)


@app.command()
def spectrum(
    files: Files,
    units: AccelerationUnit = None,
    dt: TimeStep = None,
    columns: ColumnNames = "",
    channels: Channels = "",
    damping: Annotated[
        str | None, Option(help="A fraction of critical, or a percentage; by default 5 %.")
    ] = None,
    periods: Annotated[str, Option(help="Periods in s, such as 0.5,1,2; by default 0 to 10 s.")] = "",
    out: OutputFolder = None,
) -> None:
    """Show the response and Fourier spectra of a record, or the target spectrum of a model file."""
    from isoframe.cli import record_files, record_spectra

    wanted = record_spectra.read_options(damping, periods)
    if len(files) == 1 and files[0].suffix.lower() in (".yaml", ".yml"):
        record_spectra.show_design_spectrum(files[0], wanted, out)
    else:
        record_spectra.show_spectra(record_files.read(files, units, dt, columns), channels, wanted, out)


@app.command()
def process(
    files: Files,
    units: AccelerationUnit = None,
    dt: TimeStep = None,
    columns: ColumnNames = "",
    channels: Channels = "",
    baseline: Annotated[str | None, Option(help="Remove: none, mean, linear, quadratic or cubic.")] = None,
    highpass: Annotated[float | None, Option(help="High-pass corner in Hz; 0 for none.")] = None,
    lowpass: Annotated[float | None, Option(help="Low-pass corner in Hz; 0 for none.")] = None,
    trim: Annotated[
        str | None, Option(help="The part of the Arias intensity to keep, such as 0.1%,99.9%.")
    ] = None,
    rotate: Annotated[float | None, Option(help="Degrees, anticlockwise in plan.")] = None,
    step: Annotated[float | None, Option(help="Resample to this time step, in s.")] = None,
    out: OutputFolder = None,
) -> None:
    """Resample, correct, filter, trim and rotate a record, and export it for other programs.

    An uncorrected record gets a linear baseline and a 0.05 Hz high-pass unless you say otherwise.
    """
    from isoframe.cli import record_files

    steps = record_files.read_processing(
        baseline=baseline, highpass=highpass, lowpass=lowpass, trim=trim, rotate=rotate, step=step
    )
    record_files.show_processed(record_files.read(files, units, dt, columns), channels, steps, out)


@app.command()
def decay(
    files: Files, units: AccelerationUnit = None, dt: TimeStep = None, columns: ColumnNames = ""
) -> None:
    """Find the period and damping of each channel of a free vibration, by the logarithmic decrement."""
    from isoframe.cli import record_files

    record_files.show_decay(record_files.read(files, units, dt, columns))


@app.command()
def scale(model: ModelPath, records: Records = None, out: OutputFolder = None) -> None:
    """Scale a suite in amplitude, so that its mean SRSS spectrum just covers the model's."""
    from isoframe.cli import record_suites

    record_suites.show_fitted(model, records, "amplitude", 1, out)


@app.command()
def match(model: ModelPath, records: Records = None, out: OutputFolder = None, jobs: Jobs = None) -> None:
    """Match every component of a suite to the model's spectrum."""
    from isoframe.cli import record_suites

    record_suites.show_fitted(model, records, "matched", jobs, out)


@app.command()
def simulate(
    model: ModelPath,
    pairs: Annotated[int, Option(min=1, max=100, help="The number of pairs.")] = 7,
    duration: Annotated[float, Option(help="The duration of each pair, in s.")] = 90,
    seed: Annotated[
        int, Option(min=0, help="The seed of the first pair; the others take the next ones.")
    ] = 1,
    out: OutputFolder = None,
    jobs: Jobs = None,
) -> None:
    """Make artificial subduction-like pairs, each component matched to the model's spectrum."""
    from isoframe.cli import record_suites

    record_suites.show_simulated(model, range(seed, seed + pairs), duration, jobs, out)
