"""A model file that has been read and validated."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import yaml

from isoframe.errors import InputError, Place
from isoframe.files.schema import suggest
from isoframe.files.shipped import shipped_folder
from isoframe.files.text import path_named
from isoframe.files.tree import Entries, KeyPath, locate
from isoframe.readers.modelfile.schema import ModelFile

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Model:
    """A building, ready to run. Make one with `isoframe.load`."""

    name: str
    path: Path
    file: ModelFile = field(repr=False)
    tree: Entries = field(repr=False, compare=False)

    def place(self, *key: str | int) -> Place:
        return locate(self.tree, key)

    def look_up(self, what: str, name: str, defined: Mapping[str, _Item], key: KeyPath) -> _Item:
        """The thing that `key` refers to by name."""
        if name not in defined:
            raise InputError(f"unknown {what} '{name}'; {suggest(name, defined)}", self.place(*key))
        return defined[name]

    @property
    def records(self) -> Path | str | None:
        """The suite: a path from the file that names it, or the name of a shipped one."""
        name = self.file.records
        if name is None:
            return None
        path = path_named(name, self.place("records"))
        return path if path.suffix or path.is_file() else name

    def resolved(self, records: Path | str | None) -> str:
        """One self-contained file, in kN and m, with every default written out."""
        content = self.file.model_dump(mode="json", exclude_none=True)
        content |= {"name": self.name, "units": {"force": "kN", "length": "m"}}
        if records:
            content["records"] = _suite_name(records)
        return yaml.safe_dump(
            content, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110
        )


def _suite_name(records: Path | str) -> str:
    """The name of a shipped suite, or else the whole path: text from an option may be either."""
    shipped = {path.stem for path in shipped_folder("ground_motions").glob("*.yaml")}
    if isinstance(records, str) and records.lower() in shipped:
        return records
    path = Path(records)
    return str(path.resolve() if path.suffix or path.is_file() else records)
