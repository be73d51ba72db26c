"""The files that the commands write, other than the folders of runs and studies."""

import os
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from isoframe.errors import InputError, Place
from isoframe.files.folder import check_destination, replacing

if TYPE_CHECKING:
    from pandas import DataFrame

    from isoframe.report.tabular import TabularReport


def write_text(path: Path, text: str) -> None:
    """Whole or not at all."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_text(text, encoding="utf-8")
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def write_files(folder: Path, files: Mapping[str, str | bytes], inputs: Iterable[Path]) -> None:
    """Write into `folder`, but never over one of the `inputs`."""
    sources = [path for path in inputs if path.exists()]
    try:
        for path in (folder / name for name in files):
            if path.exists() and any(map(path.samefile, sources)):
                raise InputError(
                    f"{path} is an input, and would be overwritten; choose another folder", Place("--out")
                )
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            if isinstance(content, str):
                (folder / name).write_text(content, encoding="utf-8")
            else:
                (folder / name).write_bytes(content)
    except OSError as error:
        raise InputError(
            f"cannot write {error.filename or folder}: {error.strerror}", Place("--out")
        ) from None
    typer.echo(f"Wrote {len(files)} files in {folder}")


def check_folder(folder: Path | None) -> None:
    """For `write_folder`, before any work is done."""
    if folder:
        check_destination(folder)
        if (folder / "summary.json").exists():
            raise InputError(f"{folder} holds the results of a run; choose another folder with --out")


def write_folder(
    folder: Path, report: "TabularReport", files: Mapping[str, "DataFrame"], formats: Collection[str] = ()
) -> None:
    """The report with its figures and exports, and a CSV file for each of `files`."""
    from isoframe.report.style import png

    with replacing(folder) as staging:
        report.write(staging, formats)
        for name, table in files.items():
            table.to_csv(staging / f"{name}.csv", index=False, float_format="%.7g", lineterminator="\n")
        for name, figure in report.figures.items():
            (staging / f"{name}.png").write_bytes(png(figure))
    typer.echo(report.say("Results are in {folder}; start with report.html.", folder=folder))
