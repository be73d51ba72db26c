"""The command `isoframe sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from isoframe.cli.options import ModelPath, Settings, checked_options, echo, listed_periods, load_model
from isoframe.messages import msg


def sweep(
    path: ModelPath,
    amplitude: Annotated[
        str, typer.Option(help="The amplitude of the ground acceleration, with its unit.")
    ] = "0.1 g",
    periods: Annotated[
        str, typer.Option(help="The periods in s, such as 0.5,1,2. By default, around those of the modes.")
    ] = "",
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="By default, results/MODEL_sweep.")] = None,
    settings: Settings = None,
) -> None:
    """Compute the frequency response of a building, fixed and isolated, under harmonic motion."""
    from isoframe.cli.terminal import show_warnings
    from isoframe.files.csv_tables import write_csv
    from isoframe.files.destination import SWEEP, check_destination
    from isoframe.files.folder import write_results
    from isoframe.pipeline.frequency_response import SweepOptions, frequency_response
    from isoframe.report.plots.frequency_response import sweep_figure
    from isoframe.report.plots.style import png
    from isoframe.report.text.labels import TERMS

    model, folder = load_model(path, settings), out or Path("results") / f"{path.stem}_sweep"
    options = checked_options(SweepOptions, amplitude=amplitude, periods=listed_periods(periods))
    check_destination(folder, SWEEP)
    curves = frequency_response(model, options.amplitude, sorted(options.periods))
    title = msg("{name}, under harmonic motion of {amplitude}", name=model.name, amplitude=amplitude)

    def fill(staging: Path) -> None:
        write_csv(curves, staging / "sweep.csv", digits=6)
        (staging / "sweep.png").write_bytes(png(sweep_figure(curves, title.render())))

    write_results(folder, SWEEP, fill)
    for (bound, direction), curve in curves.groupby(["bound", "direction"]):
        peak = curve.sort_values("roof_acceleration_g").iloc[-1]
        echo(
            msg(
                "{bound}, {direction}: {acceleration:.3g} g at the roof, at {period:.3g} s",
                bound=TERMS[str(bound)],
                direction=direction,
                acceleration=peak.roof_acceleration_g,
                period=peak.period_s,
            )
        )
    if unsteady := ", ".join(f"{each:.3g}" for each in sorted(set(curves["period_s"][~curves["steady"]]))):
        show_warnings(
            [
                msg(
                    "the response is not steady at {periods} s, so it depends on the number of cycles",
                    periods=unsteady,
                )
            ]
        )
    echo(msg("The curves are in {folder}.", folder=folder))
