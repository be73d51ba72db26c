"""`isoframe bearing`: the commands and their options."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from isoframe.cli.options import short_names
from isoframe.errors import InputError, Place

app = typer.Typer(name="bearing", help="Properties, tests and ETABS links of bearings.", no_args_is_help=True)

Source = Annotated[Path, Argument(metavar="SOURCE", help="A bearing file, a model or a result folder.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Write the tables, plots and a page here.")]


@app.command()
def show(source: Source, out: Out = None) -> None:
    """The properties and the stability of each type of bearing; with --out, its loops too."""
    import pandas as pd

    from isoframe.bearing_tests import sheets as bearing
    from isoframe.bearing_tests.specimen import read_devices
    from isoframe.cli.bearing_sheets import Sheets
    from isoframe.elements.device import BOUNDS
    from isoframe.report.plots.bearing_tests import check_table, loops_figure

    sheets, devices = Sheets(source.stem, out), read_devices(source)
    for each in devices.specimens:
        sheets.add("properties", each.name, bearing.properties(each))
        if geometry := each.type.device.rubber:
            figures = bearing.stability_figures(each, geometry)
            sheets.add("stability", each.name, pd.DataFrame(figures.items(), columns=["property", "value"]))
        sheets.add("checks", each.name, check_table(bearing.stability_checks(each)))
        if out:
            sheets.figures.append(
                loops_figure(each.name, {bound: bearing.loop(each, bound) for bound in BOUNDS})
            )
    sheets.publish(devices.notes)


@app.command()
def programme(source: Source, out: Out = None) -> None:
    """The prototype and production tests of E.031, for each type of bearing."""
    from isoframe.bearing_tests import programme as tests
    from isoframe.bearing_tests.specimen import read_devices
    from isoframe.cli.bearing_sheets import Sheets

    sheets, devices = Sheets(source.stem, out), read_devices(source)
    for each in devices.specimens:
        sheets.add("programme", each.name, tests.programme(each))
    sheets.publish(
        [*devices.notes, *(note for each in devices.specimens for note in tests.programme_notes(each))]
    )


@app.command()
def etabs(
    source: Source,
    units: Annotated[str, Option(metavar="FORCE,LENGTH", help="Such as tonf,m.")] = "kN,m",
    out: Out = None,
) -> None:
    """The link properties to type into ETABS, at each bound."""
    from isoframe.bearing_tests import etabs as links
    from isoframe.bearing_tests.measured import Units
    from isoframe.bearing_tests.specimen import read_devices
    from isoframe.cli.bearing_sheets import Sheets

    shown = Units.of(units)
    sheets, devices = Sheets(source.stem, out), read_devices(source, needs_bearings=False)
    tables = {each.name: links.bearing_link(each, shown) for each in devices.specimens}
    tables |= {each.name: links.damper_link(each, shown) for each in devices.dampers}
    for name, (kind, table) in tables.items():
        sheets.add("links", f"{name} ({kind})", table)
    sheets.publish(links.NOTES if devices.specimens else (), digits=5)


@app.command("test")
def measured_tests(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="Force and displacement; a file a bearing.")
    ],
    against: Annotated[
        Path | None, Option(metavar="SOURCE", help="The design by which to accept them.")
    ] = None,
    device: Annotated[str | None, Option(metavar="NAME", help="The type, if the design has several.")] = None,
    production: Annotated[bool, Option("--production", help="Production tests, not prototypes.")] = False,
    units: Annotated[str | None, Option(metavar="FORCE,LENGTH", help="If the titles give none.")] = None,
    out: Out = None,
) -> None:
    """Each measured cycle's stiffness, damping and bilinear fit, and the acceptance checks of E.031.

    The exit status is 1 if a check fails.
    """
    from isoframe.bearing_tests.acceptance import production_checks, prototype_checks
    from isoframe.bearing_tests.cycles import cycles_of
    from isoframe.bearing_tests.measured import Units, read_measured
    from isoframe.bearing_tests.specimen import read_devices
    from isoframe.cli.bearing_sheets import Sheets
    from isoframe.report.plots.bearing_tests import check_table, cycle_table, measured_figure

    if not against and (device or production):
        raise InputError(
            "this needs the design, in --against", Place("--device" if device else "--production")
        )
    sheets, tests, notes, checks = Sheets("Bearing tests", out), {}, list[str](), []
    for name, path in zip(short_names(files), files, strict=True):
        measured = read_measured(path, Units.of(units) if units else None)
        tests[name], remarks = cycles_of(measured)
        notes += [*measured.warnings, *remarks]
        sheets.add("cycles", name, cycle_table(tests[name]))
        sheets.figures += [measured_figure(name, tests[name])] if out else []
    if against:
        specimen = read_devices(against).pick(device)
        checks = list((production_checks if production else prototype_checks)(tests, specimen))
        sheets.add("checks", specimen.name, check_table(checks))
    sheets.publish(notes if against else [*notes, "Nothing is judged: give the design with --against."])
    if any(check.status == "fail" for check in checks):
        raise typer.Exit(1)
