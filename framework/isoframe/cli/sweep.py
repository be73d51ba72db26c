"""isoframe sweep"""

from pathlib import Path
from typing import Annotated

import typer

from isoframe.cli.options import ModelPath, Settings, checked_options, listed_periods, load_model


def sweep(
    path: ModelPath,
    amplitude: Annotated[str, typer.Option(help="Of the ground acceleration, with its unit.")] = "0.1 g",
    periods: Annotated[str, typer.Option(help="In s, such as 0.5,1,2. By default, around the modes.")] = "",
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="By default, results/MODEL_sweep.")] = None,
    settings: Settings = None,
) -> None:
    """Resonance curves of a building, fixed and isolated, under harmonic shaking."""
    from isoframe.cli.terminal import show_warnings
    from isoframe.files.csv_tables import write_csv
    from isoframe.files.destination import SWEEP, check_destination
    from isoframe.files.folder import write_results
    from isoframe.pipeline.frequency_response import SweepOptions, resonance_sweep
    from isoframe.report.plots.frequency_response import sweep_figure
    from isoframe.report.plots.style import png

    model, folder = load_model(path, settings), out or Path("results") / f"{path.stem}_sweep"
    options = checked_options(SweepOptions, amplitude=amplitude, periods=listed_periods(periods))
    check_destination(folder, SWEEP)
    curves = resonance_sweep(model, options.amplitude, sorted(options.periods))

    def fill(staging: Path) -> None:
        write_csv(curves, staging / "sweep.csv", digits=6)
        (staging / "sweep.png").write_bytes(png(sweep_figure(curves, f"{model.name}, shaken at {amplitude}")))

    write_results(folder, SWEEP, fill)
    for (bound, direction), curve in curves.groupby(["bound", "direction"]):
        peak = curve.sort_values("roof_acceleration_g").iloc[-1]
        typer.echo(
            f"{bound}, {direction}: {peak.roof_acceleration_g:.3g} g at the roof, at {peak.period_s:.3g} s"
        )
    if unsteady := ", ".join(f"{each:.3g}" for each in sorted(set(curves["period_s"][~curves["steady"]]))):
        show_warnings([f"the response is not steady at {unsteady} s, so it depends on the number of cycles"])
    typer.echo(f"The curves are in {folder}.")
