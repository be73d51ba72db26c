"""Whether a folder or a file can take what a command will write. It is tried before any work is done."""

import json
import os
import shutil
import uuid
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from isoframe.errors import InputError

MANIFEST = ".isoframe.json"
"""Lists the files that the program wrote, which alone it may replace."""
RUN, STUDY, SWEEP, COMPARISON = "a run", "a study", "a sweep", "a comparison"
BEARING_KINDS = {
    "properties.csv": "`bearing show`",
    "programme.csv": "`bearing programme`",
    "cycles.csv": "`bearing test`",
    "links.csv": "`bearing etabs`",
}
_KINDS = {
    "summary.json": RUN,
    "cases.csv": STUDY,
    "sweep.csv": SWEEP,
    "headline.csv": COMPARISON,
    **BEARING_KINDS,
}
"""The first of these files that a folder has tells which command wrote it."""
_TRIAL_BYTES = 2**20


def kind_of(files: Collection[str]) -> str | None:
    return next((kind for name, kind in _KINDS.items() if name in files), None)


def listed_files(folder: Path) -> list[str]:
    """The files in `folder` that the program wrote."""
    manifest = folder / MANIFEST
    try:
        return [str(name) for name in json.loads(manifest.read_bytes())["files"]] if manifest.exists() else []
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{manifest} is damaged; choose another folder, or remove this one") from None


def check_destination(folder: Path, *kinds: str | None) -> None:
    """Refuse a folder that could not take the results, or that holds results of none of these `kinds`."""
    with writing_to(folder):
        folder = _resolved(folder)
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file; the results need a folder")
        if folder.is_dir() and any(folder.iterdir()) and not (folder / MANIFEST).is_file():
            raise InputError(
                f"{folder} holds files that are not isoframe results; choose a new or empty folder"
            )
        if folder == Path.cwd() or folder in Path.cwd().parents:
            raise InputError(f"the results replace their folder, so it cannot be the current one: {folder}")
        if any(kinds) and (held := kind_of(listed_files(folder))) not in (*kinds, None):
            raise InputError(
                f"{folder} holds the results of {held}, which would be deleted; "
                "choose another folder with --out"
            )
        _try_writing(folder)


def check_file(path: Path, signature: str | None = None, what: str = "") -> None:
    """Refuse a file that could not be written. One that exists must be `what`, and carry its `signature`."""
    with writing_to(path):
        whole = _resolved(path)
        if whole.exists():
            if signature is None or not whole.is_file():
                raise InputError(f"{path} exists already; choose another name with --out")
            with whole.open("rb") as file:
                if signature.encode() not in file.read(1000):
                    raise InputError(f"{path} exists, and is not {what}; choose another name with --out")
            if whole.name in listed_files(whole.parent):
                raise InputError(
                    f"{path} belongs to the results in its folder; choose another name with --out"
                )
        _try_writing(whole)


def check_writable(path: Path) -> None:
    """Refuse a file that could not be written, whoever's it is."""
    with writing_to(path):
        _try_writing(_resolved(path))


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turn the system's errors into ones that name `path`."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def hidden_beside(path: Path, ending: str) -> Path:
    """A free name in the same folder. It is cut short, so that it is legal however long that of `path` is."""
    return path.with_name(f".{path.name[:40]}.{uuid.uuid4().hex[:8]}.{ending}")


def move_aside(path: Path) -> Path:
    """Give `path` a hidden name, which is returned."""
    aside = hidden_beside(path, "old")
    try:
        path.rename(aside)
    except OSError as error:
        raise InputError(
            f"cannot replace {path}: {error.strerror or error}. If it, or a file in it, is open in another "
            "program such as Excel, close that; if it is a drive or a mount point, choose a folder inside it"
        ) from None
    return aside


def _resolved(path: Path) -> Path:
    try:
        return path.resolve()
    except (ValueError, RuntimeError) as error:  # a null character, or links in a circle
        raise OSError(str(error)) from None


def _try_writing(path: Path) -> None:
    """Only the system knows which names it takes, whether it has room, and what it lets be replaced."""
    ancestor = next(filter(os.path.lexists, path.parents), None)
    if ancestor is None:
        raise InputError(f"cannot write {path}: {path.anchor} does not exist, or is the whole of a drive")
    # In a folder of its own, so that nothing is left and commands that start together do not meet.
    trial = hidden_beside(ancestor / "trial", "new")
    try:
        (trial / path.relative_to(ancestor)).mkdir(parents=True)
        (trial / path.relative_to(ancestor) / "room").write_bytes(bytes(_TRIAL_BYTES))
    finally:
        shutil.rmtree(trial, ignore_errors=True)
    if path.exists():
        move_aside(path).rename(path)
