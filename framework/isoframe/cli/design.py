"""isoframe design"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from isoframe.cli.options import Jobs, ModelPath, Settings, cores, load_model
from isoframe.cli.writing import write_file
from isoframe.errors import InputError, Place
from isoframe.files.destination import check_file, writing_to
from isoframe.files.folder import keeping_on_failure

if TYPE_CHECKING:
    from isoframe.sizing.search import Search
    from isoframe.sizing.verified import Verified

DEVICES = ("lead_rubber", "pendulum", "viscous_damper")
SIGNATURE = "# Written by isoframe design."


def design(
    path: ModelPath,
    period: Annotated[float | None, Option(metavar="T", help="The nominal effective period, in s.")] = None,
    damping: Annotated[
        float | None, Option(metavar="B", help="The nominal effective damping, such as 0.15.")
    ] = None,
    drift: Annotated[float | None, Option(metavar="D", help="For dampers: the drift, such as 0.005.")] = None,
    device: Annotated[str, Option(metavar="KIND", help=", ".join(DEVICES))] = DEVICES[0],
    catalogue: Annotated[
        Path | None, Option(metavar="FILE", help="Sizes, in place of the shipped ones.")
    ] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="By default, MODEL_designed.yaml.")] = None,
    settings: Settings = None,
    jobs: Jobs = None,
) -> None:
    """Size the bearings or the dampers, and write the model with them.

    Without targets, finds the bearings with the least base shear that pass the checks. The exit status is 1
    if the model that is written fails a check.
    """
    from isoframe.readers.modelfile.relocating import as_saved_in

    _refuse_mixed_options(device, {"--period": period, "--catalogue": catalogue}, {"--drift": drift})
    model, target = load_model(path, settings), _destination(path, out)

    from isoframe.cli.terminal import progress_bar
    from isoframe.sizing.automatic import search_for
    from isoframe.sizing.dampers import size_dampers
    from isoframe.sizing.goal import Goal
    from isoframe.sizing.verified import verified_design

    jobs, search = cores(jobs), None
    with progress_bar() as report:
        if device == "viscous_damper":
            verified = size_dampers(model, damping=damping, drift=drift, jobs=jobs, report=report)
        else:
            report("Building the model in OpenSees", None)
            search = search_for(model, device, Goal(period, damping), catalogue, jobs)
            verified = verified_design(search, jobs, report)
    warning = f" IT DOES NOT MEET: {', '.join(verified.conflicts)}." if verified.conflicts else ""

    def text_in(folder: Path) -> str:
        return f"{SIGNATURE}{warning}\n{as_saved_in(folder, verified.model.resolved(verified.model.records))}"

    def keep(folder: Path) -> None:
        (folder / target.name).write_text(text_in(folder), encoding="utf-8")

    with keeping_on_failure(target, keep):
        write_file(target, text_in(target.parent))
    _show(verified)
    if search and (verified.conflicts or not (period and damping)):
        _plot(search, verified, target.with_name(f"{target.stem}_region.png"))
    if verified.conflicts:
        typer.echo(f"Wrote {target}, which does not pass.")
        raise typer.Exit(1)
    typer.echo(f"Wrote {target}. Next: isoframe run {target}")


def _refuse_mixed_options(device: str, of_bearings: dict[str, object], of_dampers: dict[str, object]) -> None:
    if device not in DEVICES:
        raise InputError(f"found '{device}'; expected one of: {', '.join(DEVICES)}", Place("--device"))
    for option, value in (of_bearings if device == "viscous_damper" else of_dampers).items():
        if value is not None:
            raise InputError(f"this does not go with --device {device}", Place(option))


def _destination(path: Path, out: Path | None) -> Path:
    name = f"{path.stem}_designed.yaml"
    with writing_to(out or Path(name)):
        target = Path(name) if out is None else out / name if out.is_dir() or not out.suffix else out
    check_file(target, SIGNATURE, "a designed model")
    return target


def _show(verified: "Verified") -> None:
    from isoframe.cli.terminal import show_grid
    from isoframe.report.text.locale import ENGLISH
    from isoframe.report.text.rounding import rounded
    from isoframe.report.text.sizing import outcome_lines
    from isoframe.report.text.tables import presented
    from isoframe.sizing.schedule import schedule_of

    show_grid(rounded(presented(verified.model.name, schedule_of(verified), ENGLISH, aligned=False), ENGLISH))
    typer.echo("\n".join(outcome_lines(verified)))


def _plot(search: "Search", verified: "Verified", path: Path) -> None:
    from isoframe.report.plots.sizing import region_figure
    from isoframe.report.plots.style import png
    from isoframe.sizing.region import region_of

    assert verified.built
    search.fill_in()
    write_file(path, png(region_figure(region_of(search), verified.built, verified.model.name)))
    typer.echo(f"The feasible region is plotted in {path}.")
