"""The `record` commands write among other files, and replace only what they wrote themselves."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from isoframe.cli.writing import write_file, write_files
from isoframe.errors import InputError, Place

LEDGER = ".isoframe-records.json"
"""The digest of each file that these commands wrote in its folder."""


def check_replaceable(folder: Path | None, names: Iterable[str], inputs: Iterable[Path]) -> None:
    """Refuse to replace an input, a file of the user's, or one that the user has changed."""
    if folder is None:
        return
    if folder.is_file():
        raise InputError(f"{folder} is a file; the results need a folder", Place("--out"))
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
            continue
        advice = "move it, or choose another folder"
        raise InputError(f"{path} {reason}, and would be overwritten; {advice}", Place("--out"))


def write_beside_others(folder: Path, files: Mapping[str, str | bytes], inputs: Iterable[Path]) -> None:
    check_replaceable(folder, files, inputs)
    try:
        write_files(folder, files, ())
    finally:
        # Also after a failure half way, so that the next attempt may replace what this one left.
        if digests := {name: digest for name in files if (digest := _digest(folder / name))}:
            write_file(folder / LEDGER, json.dumps(_ledger(folder) | digests, indent=1))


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
