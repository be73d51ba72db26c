"""The commands that work on a model file without shaking it."""

import json
from pathlib import Path
from typing import Annotated

import typer

from isoframe.cli.options import ModelPath, Settings, load_model
from isoframe.cli.writing import write_file
from isoframe.files.destination import check_file


def new(
    name: Annotated[str, typer.Argument(help="A shipped model, such as ed3.", show_default=False)],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="By default, NAME.yaml.")] = None,
) -> None:
    """Copy a shipped model to start from."""
    from isoframe.readers.modelfile.starters import starter_text

    text = starter_text(name)
    path = out or Path(f"{Path(name).stem}.yaml")
    check_file(path)
    write_file(path, text)
    typer.echo(f"Wrote {path}. Next: isoframe run {path}")


def check(path: ModelPath, settings: Settings = None) -> None:
    """Check a model file for mistakes, without analysing it."""
    from isoframe.model.masses import floor_masses
    from isoframe.model.meshing import mesh_of
    from isoframe.readers.modelfile.loading import load_with_settings
    from isoframe.readers.resolving import building_of
    from isoframe.readers.warnings import model_warnings

    model = load_with_settings(path, settings or ())
    mesh = mesh_of(building_of(model))
    weight = sum(floor.weight for floor in floor_masses(mesh))
    if model.records:
        from isoframe.cli.terminal import show_warnings
        from isoframe.motions.suite import read_suite

        suite = read_suite(model.records, model.place("records"), vertical=model.file.analysis.vertical)
        show_warnings(warning for record in suite.records for warning in record.warnings)
    for doubt in model_warnings(model, mesh.building):
        typer.echo(doubt, err=True)
    supports = f"{len(mesh.bearings)} bearings" if mesh.bearings else "fixed at the base"
    storeys = len(mesh.building.levels) - 1
    typer.echo(
        f"{model.name} is valid: {storeys} storeys, {len(mesh.members)} members, "
        f"{supports}, {weight:,.0f} kN."
    )


def export(
    path: ModelPath,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="By default, MODEL_opensees.py.")] = None,
    bound: Annotated[str | None, typer.Option(help="fixed, lower, nominal (the default) or upper.")] = None,
    settings: Settings = None,
) -> None:
    """Write the model as a stand-alone OpenSeesPy script."""
    from isoframe.pipeline.script import export_script

    script = out or Path(f"{path.stem}_opensees.py")
    check_file(script, "written by isoframe", "an exported script")
    write_file(script, export_script(load_model(path, settings), bound))
    typer.echo(f"Wrote {script}.")


def schema() -> None:
    """Print the JSON Schema of the model file, for editors."""
    from isoframe.readers.modelfile.schema import ModelFile

    typer.echo(json.dumps(ModelFile.model_json_schema(), indent=2))
