"""Shipped models, as single files to start from."""

import re
from pathlib import Path
from typing import Any

import yaml

from isoframe.errors import InputError
from isoframe.files.schema import suggest
from isoframe.files.shipped import shipped_folder
from isoframe.files.tree import Entries, Items, Tree, scalars
from isoframe.messages import msg
from isoframe.readers.modelfile.merging import read_with_parents


def shipped_models() -> dict[str, Path]:
    """Return the shipped models by name, without parent files and studies, which have no storeys."""
    paths = sorted(shipped_folder("models").rglob("*.yaml"))
    return {path.stem: path for path in paths if "storeys" in read_with_parents(path)}


def starter_text(name: str) -> str:
    """Return the text of a shipped model, merged with its parents into one file."""
    models = shipped_models()
    path = models.get(Path(name).stem.lower())
    if path is None:
        raise InputError(
            msg("no shipped model is called '{name}'; {advice}", name=name, advice=suggest(name, models))
        )
    text = path.read_text(encoding="utf-8")
    if not re.search(r"^extends:", text, re.MULTILINE):
        return text
    tree = read_with_parents(path)
    content, mentioned = _plain(tree), set(scalars(tree))
    content["sections"] = {key: value for key, value in content["sections"].items() if key in mentioned}
    content = {"format": content["format"], "name": content["name"]} | content
    heading = "".join(re.findall(r"^#.*\n", text, re.MULTILINE))
    return heading + yaml.dump(content, Dumper=_Dumper, sort_keys=False, default_flow_style=None, width=110)


def _plain(tree: Tree) -> Any:
    if isinstance(tree, Entries):
        return {key: _plain(value) for key, value in tree.items()}
    if isinstance(tree, Items):
        return [_plain(item) for item in tree]
    return None if tree is None else str(tree)


class _Dumper(yaml.SafeDumper):
    """Values are text as it was typed, so numbers need no quotes."""

    yaml_implicit_resolvers: Any = {}  # noqa: RUF012
