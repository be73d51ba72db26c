"""From a path to a validated model."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from isoframe.errors import InputError, Place
from isoframe.files.schema import validate
from isoframe.files.tree import Tree, from_python, parse_tree
from isoframe.memory import reporting_memory
from isoframe.readers.modelfile.merging import override, read_with_parents
from isoframe.readers.modelfile.model import Model
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.readers.resolving import building_of


@reporting_memory()
def load(path: str | PathLike[str], /, **overrides: object) -> Model:
    """Read a model file. Overrides are mappings to merge, or dotted keys: `**{"site.zone": 3}`."""
    place = Place("load()")
    return _load(Path(path), [(key, from_python(value, place), place) for key, value in overrides.items()])


def load_with_settings(path: Path, settings: Iterable[str]) -> Model:
    """Read a model file under the `KEY=VALUE` settings of the command line."""
    place, overrides = Place("--set"), []
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals or not value.strip():
            raise InputError(f"found '{setting}'; expected KEY=VALUE, such as site.zone=3", place)
        overrides.append((key.strip(), parse_tree(value, "--set"), place))
    return _load(path, overrides)


def _load(path: Path, overrides: Iterable[tuple[str, Tree, Place]]) -> Model:
    tree = read_with_parents(path)
    for key, value, place in overrides:
        override(tree, key, value, place)
    file = validate(ModelFile, tree)
    model = Model(file.name or path.stem, path, file, tree)
    building_of(model)  # unknown names and unsupported columns are the file's errors too
    return model
