"""The `record` commands write among other files, and replace only what they wrote themselves."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

import typer

from isoframe.cli.writing import write_file
from isoframe.errors import InputError, Place
from isoframe.files.destination import check_writable

LEDGER = ".isoframe-records.json"
"""The digest of each file that these commands wrote in its folder."""


def check_replaceable(folder: Path | None, names: Iterable[str], inputs: Iterable[Path]) -> None:
    """Refuse to replace an input, a file of the user's, or one that the user has changed."""
    if folder is None:
        return
    if os.path.isfile(folder):  # noqa: PTH113  Path.is_file raises for a bad name
        raise InputError(f"{folder} is a file; the results need a folder", Place("--out"))
    check_writable(folder / LEDGER)
    written, sources = _ledger(folder), [path for path in inputs if path.exists()]
    for path in (folder / name for name in names):
        if not path.exists():
            continue
        if any(map(path.samefile, sources)):
            reason = "is an input"
        elif path.name not in written:
            reason = "was not written by isoframe, or not by this version"
        elif written[path.name] != _digest(path):
            reason = "has been changed since isoframe wrote it"
        else:
            check_writable(path)
            continue
        advice = "move it, or choose another folder"
        raise InputError(f"{path} {reason}, and would be overwritten; {advice}", Place("--out"))


def write_beside_others(folder: Path, files: Mapping[str, str | bytes], inputs: Iterable[Path]) -> None:
    check_replaceable(folder, files, inputs)
    try:
        for name, content in files.items():
            write_file(folder / name, content)
    finally:
        # Also after a failure half way, so that the next attempt may replace what this one left.
        if digests := {name: digest for name in files if (digest := _digest(folder / name))}:
            write_file(folder / LEDGER, json.dumps(_ledger(folder) | digests, indent=1))
    typer.echo(f"Wrote {len(files)} files in {folder}")


def _ledger(folder: Path) -> dict[str, str]:
    """One that is missing or damaged vouches for no file."""
    try:
        return dict(json.loads((folder / LEDGER).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _digest(path: Path) -> str | None:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None
