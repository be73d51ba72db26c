"""isoframe view"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from isoframe.cli.options import ModelPath, Settings, Units, load_model
from isoframe.cli.writing import write_file
from isoframe.files.destination import check_file


def view(
    path: ModelPath,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Only write the page. By default, MODEL_view.html is opened too."),
    ] = None,
    settings: Settings = None,
    units: Units = "kN",
) -> None:
    """Show a building in 3D, in plan and in elevation, without analysing it."""
    import webbrowser

    from isoframe.model.meshing import mesh_of
    from isoframe.readers.resolving import building_of
    from isoframe.report.pages.page import GENERATOR
    from isoframe.report.pages.run import model_page
    from isoframe.report.text.locale import Locale

    locale, page = Locale(units=units), out or Path(f"{path.stem}_view.html")
    check_file(page, GENERATOR, "a page that isoframe wrote")
    model = load_model(path, settings)
    write_file(page, model_page(model.file, mesh_of(building_of(model)), locale))
    typer.echo(locale("Wrote {path}.", path=page))
    if out is None and sys.stdout.isatty():
        webbrowser.open(page.resolve().as_uri())
