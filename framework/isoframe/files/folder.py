"""Folders of results: written whole or not at all, and never at the cost of a user's file."""

import json
import re
import shutil
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from isoframe.errors import InputError
from isoframe.files.destination import (
    MANIFEST,
    check_destination,
    hidden_beside,
    listed_files,
    move_aside,
    writing_to,
)
from isoframe.messages import msg

ABANDONED_AFTER = 24 * 3600.0
"""Seconds after which a half-written folder is taken for that of a run that was killed."""

Fill = Callable[[Path], None]
"""A function that writes the results into the empty folder that it is given."""


def write_results(folder: Path, kind: str | None, fill: Fill) -> None:
    """Replace `folder`. If that fails, the results are kept in another, which the error names."""
    with keeping_on_failure(folder, fill), replacing(folder, kind) as staging:
        fill(staging)


@contextmanager
def replacing(folder: Path, kind: str | None = None) -> Iterator[Path]:
    """Yield an empty folder to fill, which then takes the place of `folder`."""
    check_destination(folder, kind)
    folder = folder.resolve()
    staging, retired = hidden_beside(folder, "new"), None
    try:
        with writing_to(folder):
            staging.mkdir(parents=True)
            yield staging
            _write_manifest(staging)
            if folder.exists():
                _carry_over(folder, staging)
                retired = move_aside(folder)
            try:
                staging.rename(folder)
            except BaseException:
                if retired and not folder.exists():
                    retired.rename(folder)
                raise
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    if retired:
        shutil.rmtree(retired, ignore_errors=True)
    _remove_abandoned(folder)


@contextmanager
def keeping_on_failure(destination: Path, fill: Fill) -> Iterator[None]:
    """If the destination fails, fill a new folder beside it, or else among the temporary files."""
    try:
        yield
    except InputError as error:
        name = f"{destination.stem[:40]}_kept_{uuid.uuid4().hex[:6]}"
        for parent in (destination.resolve().parent, Path(tempfile.gettempdir())):
            with suppress(OSError):
                _fill_new(parent / name, fill)
                message = msg(
                    "{error}.\nThe new results are kept in {folder}", error=error, folder=parent / name
                )
                raise InputError(message) from None
        raise


def _fill_new(folder: Path, fill: Fill) -> None:
    folder.mkdir()
    try:
        fill(folder)
        _write_manifest(folder)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise


def _write_manifest(folder: Path) -> None:
    written = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    (folder / MANIFEST).write_text(json.dumps({"files": written}), encoding="utf-8")


def _remove_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for path in folder.parent.iterdir():
            is_staging = re.fullmatch(rf"\.{re.escape(folder.name[:40])}\.[0-9a-f]{{8}}\.new", path.name)
            if is_staging and time.time() - path.stat().st_mtime > ABANDONED_AFTER:
                shutil.rmtree(path)


def _carry_over(old: Path, new: Path) -> None:
    ours = {MANIFEST, *listed_files(old)}
    for path in sorted(old.rglob("*")):
        name = path.relative_to(old).as_posix()
        if name in ours:
            continue
        if path.is_dir() and not path.is_symlink():
            if not any(each.startswith(f"{name}/") for each in ours):
                (new / name).mkdir(parents=True, exist_ok=True)
            continue
        if (new / name).exists():
            raise InputError(
                msg("{path} was not written by isoframe, and the results need its name; move it", path=path)
            )
        (new / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(path, new / name, follow_symlinks=False)
