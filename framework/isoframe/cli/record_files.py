"""`record info`, `decay` and `process`, and how every `record` command reads a file."""

import json
from dataclasses import asdict
from pathlib import Path

import typer

from isoframe.cli.options import checked_options, listed
from isoframe.cli.record_writing import write_beside_others
from isoframe.cli.terminal import show_numbers, show_warnings
from isoframe.errors import Place
from isoframe.motions.formats.source import Hints
from isoframe.motions.intensity import intensity
from isoframe.motions.kinematics import drift_warning
from isoframe.motions.pair import Pair
from isoframe.motions.processing import Processing
from isoframe.motions.reading import read_record
from isoframe.motions.recording import Recording, pair_of
from isoframe.motions.suite import processed_pair
from isoframe.numerics.arrays import Floats
from isoframe.units import G

_HEADINGS = ("Channel", "dt (s)", "Samples", "PGA (g)", "PGV (m/s)", "PGD (m)", "Arias (m/s)", "D5-95 (s)")


def read(files: list[Path], units: str | None, dt: float | None, columns: str) -> Recording:
    recording = read_record(files, Hints(units, dt, listed(columns)))
    show_warnings(recording.warnings)
    return recording


def read_processing(trim: str | None, **options: object) -> Processing:
    return checked_options(Processing, trim=None if trim is None else listed(trim), **options)


def show_decay(recording: Recording) -> None:
    from isoframe.motions.decay import identify_decay

    found = {
        each.name: identify_decay(each.acceleration, each.dt)
        for each in recording.channels
        if each.acceleration.any()
    }
    rows = [(name, each.period, 100 * each.damping, each.cycles) for name, each in found.items()]
    show_numbers("Free decay", ("Channel", "Period (s)", "Damping (%)", "Cycles"), rows)


def show_info(recording: Recording, as_json: bool) -> None:
    channels = recording.channels
    for channel in channels:
        if channel.corrected:
            _warn_of_drift(f"the channel {channel.name}", [channel.acceleration], channel.dt)
    if as_json:
        described = [
            {"name": channel.name, "dt_s": channel.dt, "npts": len(channel.acceleration)}
            | asdict(intensity(channel.acceleration, channel.dt))
            for channel in channels
        ]
        typer.echo(json.dumps({"channels": described}, indent=2))
        return
    title = ", ".join(f"{file.path.name} ({file.format})" for file in recording.files)
    show_numbers(
        title, _HEADINGS, (_row(channel.name, channel.acceleration, channel.dt) for channel in channels)
    )
    if not all(channel.corrected for channel in channels):
        typer.echo("This record is uncorrected: its PGV and PGD mean little before `record process`.")


def horizontal_pair(recording: Recording, labels: str, wishes: Processing | None = None) -> Pair:
    """The record's pair as an analysis would take it, with a line on what was done to it."""
    channels, first = recording.horizontals(listed(labels)), recording.files[0].path
    pair, steps = processed_pair(first.stem, channels, wishes, place=Place(first))
    axes = ", ".join(f"{axis} = {channel.name}" for axis, channel in zip("xy", channels, strict=False))
    typer.echo(f"Channels: {axes}. Processing: {'; '.join(steps.described()) or 'none'}.")
    _warn_of_drift(pair.name, [pair.x, pair.y], pair.dt)
    return pair


def _warn_of_drift(name: str, components: list[Floats], dt: float) -> None:
    if warning := drift_warning(name, components, dt, remedy="record process --highpass 0.05"):
        show_warnings([warning])


def show_processed(recording: Recording, labels: str, wishes: Processing, out: Path | None) -> None:
    pair = horizontal_pair(recording, labels, wishes)
    show_numbers(
        pair.name, _HEADINGS, (_row(axis, values, pair.dt) for axis, values in pair.components.items())
    )
    if out:
        from isoframe.motions.export import file_stems, pair_files
        from isoframe.report.plots.records import history_figure
        from isoframe.report.plots.style import png

        # A trimmed record has a clock of its own, on which the original cannot be drawn.
        before = None if wishes.trim else pair_of(pair.name, recording.horizontals(listed(labels)))
        figure = history_figure(pair, before and before.rotated(wishes.rotate))
        (stem,) = file_stems([pair.name])
        files: dict[str, str | bytes] = {**pair_files(pair, stem), f"{stem}.png": png(figure)}
        write_beside_others(out, files, (file.path for file in recording.files))


def _row(name: str, acceleration: Floats, dt: float) -> tuple[object, ...]:
    pga, *others = asdict(intensity(acceleration, dt)).values()
    return name, f"{dt:g}", len(acceleration), pga / G, *others
