"""The path of a resolved model's suite: absolute in memory, and relative on disk for a project to move."""

import math
import os
import re
from collections.abc import Callable
from pathlib import Path

import yaml

from isoframe.files.text import path_named
from isoframe.files.tree import Entries, Scalar, parse_tree

_RECORDS = re.compile(r"^records: .*\n(?: +\S.*\n)*", re.MULTILINE)


def as_saved_in(folder: Path, resolved: str) -> str:
    """Return a resolved model whose suite is named from `folder`, unless the suite is outside any project."""
    folder = folder.resolve()
    home = Path(os.path.expanduser("~"))  # noqa: PTH111  Path.home() fails for a user who has none

    def from_folder(name: Scalar) -> str:
        suite = Path(name)
        shared = next((each for each in (folder, *folder.parents) if suite.is_relative_to(each)), None)
        if shared is None or shared == shared.parent or home.is_relative_to(shared):
            return str(name)
        relative = Path(os.path.relpath(suite, folder)).as_posix()
        return relative if _is_path(relative) else f"./{relative}"

    return _with_suite(resolved, folder, from_folder)


def as_read_from(folder: Path, saved: str) -> str:
    """Return a model that was saved in `folder`, with the absolute path of its suite."""
    return _with_suite(saved, folder, lambda name: str(path_named(name, name.place).resolve()))


def _is_path(name: str) -> bool:
    return bool(re.search(r"[./\\]", name))


def _with_suite(text: str, folder: Path, renamed: Callable[[Scalar], str]) -> str:
    def rewritten(entry: re.Match[str]) -> str:
        tree = parse_tree(entry[0], folder / "model.yaml")
        name = tree["records"] if isinstance(tree, Entries) else None
        if not (isinstance(name, Scalar) and _is_path(name)):
            return entry[0]
        return yaml.safe_dump({"records": renamed(name)}, allow_unicode=True, width=math.inf)

    return _RECORDS.sub(rewritten, text)
