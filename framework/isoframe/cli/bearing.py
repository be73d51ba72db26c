"""`isoframe bearing`: the commands and their options."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from isoframe.cli.options import short_names
from isoframe.errors import InputError, Place
from isoframe.messages import msg

app = typer.Typer(
    name="bearing", help="Properties, tests and ETABS links of isolators.", no_args_is_help=True
)

DeviceSource = Annotated[Path, Argument(metavar="SOURCE", help="A bearing file, a model or a result folder.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Write the tables, plots and a page here.")]


@app.command()
def show(source: DeviceSource, out: Out = None) -> None:
    """Show the properties and the stability of each type of isolator. With --out, plot its loops too."""
    from isoframe.bearing_tests import sheets as bearing
    from isoframe.bearing_tests.specimen import read_devices
    from isoframe.cli.bearing_sheets import DataSheets, figure_table
    from isoframe.elements.device import BOUNDS
    from isoframe.report.plots.bearing_tests import loops_figure

    sheets, devices = DataSheets(source.stem, out), read_devices(source)
    for each in devices.specimens:
        sheets.add("properties", each.name, bearing.properties(each))
        if geometry := each.type.device.rubber:
            figures = bearing.stability_figures(each, geometry)
            sheets.add("stability", each.name, figure_table(figures))
        sheets.add_checks(each.name, bearing.stability_checks(each))
        if out:
            loops = {bound: bearing.loop(each, bound) for bound in BOUNDS}
            sheets.figures.append(loops_figure(each.name, loops, sheets.locale))
    sheets.publish(devices.notes)


@app.command()
def programme(source: DeviceSource, out: Out = None) -> None:
    """List the prototype and production tests of E.031 for each type of isolator."""
    from isoframe.bearing_tests import programme as tests
    from isoframe.bearing_tests.specimen import read_devices
    from isoframe.cli.bearing_sheets import DataSheets

    sheets, devices = DataSheets(source.stem, out), read_devices(source)
    for each in devices.specimens:
        sheets.add("programme", each.name, tests.programme(each))
    sheets.publish(
        [*devices.notes, *(note for each in devices.specimens for note in tests.programme_notes(each))]
    )


@app.command()
def etabs(
    source: DeviceSource,
    units: Annotated[
        str, Option(metavar="FORCE,LENGTH", help="The units of the ETABS model, such as tonf,m.")
    ] = "kN,m",
    out: Out = None,
) -> None:
    """Show the link properties to type into ETABS, at each bound."""
    from isoframe.bearing_tests import etabs as links
    from isoframe.bearing_tests.measured import UnitPair
    from isoframe.bearing_tests.specimen import read_devices
    from isoframe.cli.bearing_sheets import DataSheets

    shown = UnitPair.of(units)
    sheets, devices = DataSheets(source.stem, out), read_devices(source, needs_bearings=False)
    tables = {each.name: links.bearing_link(each, shown) for each in devices.specimens}
    tables |= {each.name: links.damper_link(each, shown) for each in devices.dampers}
    for name, (kind, table) in tables.items():
        sheets.add("links", f"{name} ({kind})", table)
    sheets.publish(links.NOTES if devices.specimens else (), digits=5)


@app.command("test")
def measured_tests(
    files: Annotated[
        list[Path],
        Argument(metavar="FILE...", help="Measured force and displacement, in a file for each isolator."),
    ],
    against: Annotated[
        Path | None,
        Option(metavar="SOURCE", help="The bearing file, model or result folder by which to accept them."),
    ] = None,
    device: Annotated[
        str | None, Option(metavar="NAME", help="The type of isolator, if there are several.")
    ] = None,
    production: Annotated[
        bool, Option("--production", help="These are production tests, not prototype tests.")
    ] = False,
    units: Annotated[
        str | None, Option(metavar="FORCE,LENGTH", help="The units of the files, if their titles give none.")
    ] = None,
    out: Out = None,
) -> None:
    """Find each measured cycle's stiffness, damping and bilinear fit, and check acceptance by E.031.

    The exit status is 1 if a check fails.
    """
    from isoframe.bearing_tests.acceptance import production_checks, prototype_checks
    from isoframe.bearing_tests.cycles import cycles_of
    from isoframe.bearing_tests.measured import UnitPair, read_measured
    from isoframe.bearing_tests.specimen import read_devices
    from isoframe.cli.bearing_sheets import DataSheets, cycle_table
    from isoframe.report.plots.bearing_tests import measured_figure

    if not against and (device or production):
        raise InputError(
            msg("this needs the design, in --against"), Place("--device" if device else "--production")
        )
    sheets, tests, notes, checks = DataSheets(msg("Bearing tests").render(), out), {}, list[str](), []
    for name, path in zip(short_names(files), files, strict=True):
        measured = read_measured(path, UnitPair.of(units) if units else None)
        tests[name], remarks = cycles_of(measured)
        notes += [*measured.warnings, *remarks]
        sheets.add("cycles", name, cycle_table(tests[name]))
        sheets.figures += [measured_figure(name, tests[name], sheets.locale)] if out else []
    if against:
        specimen = read_devices(against).pick(device)
        checks = list((production_checks if production else prototype_checks)(tests, specimen))
        sheets.add_checks(specimen.name, checks)
    sheets.publish(notes if against else [*notes, msg("Nothing is judged: give the design with --against.")])
    if any(check.status == "fail" for check in checks):
        raise typer.Exit(1)
