"""Folders of results: written whole or not at all, and never at the cost of a user's file."""

import json
import os
import re
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from isoframe.errors import InputError

MANIFEST = ".isoframe.json"
"""Lists the files that the program wrote, which alone it may replace."""
ABANDONED_AFTER = 24 * 3600.0
"""Seconds after which a half-written folder is taken for that of a run that was killed."""


def check_destination(folder: Path) -> None:
    """Refuse, before any work is done, a folder that could not take the results."""
    folder = folder.resolve()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; the results need a folder")
    if folder.is_dir() and any(folder.iterdir()) and not (folder / MANIFEST).is_file():
        raise InputError(f"{folder} holds files that are not isoframe results; choose a new or empty folder")
    if folder == Path.cwd() or folder in Path.cwd().parents:
        raise InputError(f"the results replace their folder, so it cannot be the current one: {folder}")
    ancestor = next(parent for parent in folder.parents if parent.exists())
    if not (ancestor.is_dir() and os.access(ancestor, os.W_OK)):
        raise InputError(f"cannot write the results: {ancestor} is not a writable folder")


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Yields an empty folder to fill, which then takes the place of `folder`."""
    check_destination(folder)
    folder = folder.resolve()
    staging, retired = (
        folder.with_name(f".{folder.name}.{uuid.uuid4().hex[:8]}.{end}") for end in ("new", "old")
    )
    try:
        staging.mkdir(parents=True)
        yield staging
        written = sorted(
            path.relative_to(staging).as_posix() for path in staging.rglob("*") if path.is_file()
        )
        (staging / MANIFEST).write_text(json.dumps({"files": written}), encoding="utf-8")
        if folder.exists():
            _carry_over(folder, staging)
            folder.rename(retired)
        try:
            staging.rename(folder)
        except BaseException:
            if retired.exists() and not folder.exists():
                retired.rename(folder)
            raise
        shutil.rmtree(retired, ignore_errors=True)
        _remove_abandoned(folder)
    except OSError as error:
        raise InputError(f"cannot write the results to {folder}: {error.strerror or error}") from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _remove_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for path in folder.parent.iterdir():
            is_staging = re.fullmatch(rf"\.{re.escape(folder.name)}\.[0-9a-f]{{8}}\.new", path.name)
            if is_staging and time.time() - path.stat().st_mtime > ABANDONED_AFTER:
                shutil.rmtree(path)


def _carry_over(old: Path, new: Path) -> None:
    ours = {MANIFEST, *_listed(old)}
    for path in sorted(old.rglob("*")):
        name = path.relative_to(old).as_posix()
        if name in ours:
            continue
        if path.is_dir() and not path.is_symlink():
            if not any(each.startswith(f"{name}/") for each in ours):
                (new / name).mkdir(parents=True, exist_ok=True)
            continue
        if (new / name).exists():
            raise InputError(f"{path} was not written by isoframe, and the results need its name; move it")
        (new / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(path, new / name, follow_symlinks=False)


def _listed(folder: Path) -> list[str]:
    manifest = folder / MANIFEST
    try:
        return [str(name) for name in json.loads(manifest.read_bytes())["files"]] if manifest.exists() else []
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{manifest} is damaged; choose another folder, or remove this one") from None
