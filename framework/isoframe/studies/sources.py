"""Where the cases' models come from: a file, a loaded model, or a function."""

import copy
import sys
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from isoframe.errors import InputError, IsoframeError, Place
from isoframe.files.schema import validate
from isoframe.files.text import decode, read_bytes
from isoframe.files.tree import SIZE_LIMIT, Entries, Scalar, from_python
from isoframe.readers.modelfile.merging import override, read_with_parents
from isoframe.readers.modelfile.model import Model
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.studies.axes import Point

Builder = Callable[..., Model | Mapping[str, Any]]


@dataclass(frozen=True)
class Source:
    path: Path
    origin: Entries | Builder

    def model(self, point: Point) -> Model:
        """A function is called with the keys that have no dot. All others override keys of the model."""
        if isinstance(self.origin, Entries):
            tree, overrides = copy.deepcopy(self.origin), point
        else:
            overrides = {key: value for key, value in point.items() if "." in key}
            arguments = {key: value.native for key, value in point.items() if key not in overrides}
            tree = _built(self.origin, arguments, self.path.stem)
        return overridden(tree, self.path, overrides)


def overridden(tree: Entries, path: Path, overrides: Point) -> Model:
    for key, value in overrides.items():
        override(tree, key, copy.deepcopy(value.tree), value.place)
    file = validate(ModelFile, tree)
    return Model(file.name or path.stem, path, file, tree)


def source_of(given: Path | Model | Builder, named_at: Place) -> Source:
    if isinstance(given, Model):
        return Source(given.path, given.tree)
    if not isinstance(given, Path):
        return Source(Path(getattr(given, "__name__", "build")), given)
    if given.suffix == ".py":
        return Source(given, _builder_in(given, named_at))
    return Source(given, read_with_parents(given, named_at=named_at))


def _builder_in(path: Path, named_at: Place) -> Builder:
    text, module = decode(read_bytes(path, SIZE_LIMIT, named_at), path), ModuleType(f"_study_{path.stem}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module  # dataclasses look for their module there
    try:
        exec(compile(text, path, "exec"), vars(module))
    except Exception as error:
        raise InputError(_told(error), named_at) from None
    build: Builder | None = getattr(module, "build", None)
    if not callable(build):
        raise InputError(f"{path} has no function `build`", named_at)
    return build


def _built(build: Builder, arguments: Mapping[str, Any], name: str) -> Entries:
    place = Place(f"{getattr(build, '__name__', name)}()")
    try:
        built = build(**copy.deepcopy(arguments))
    except IsoframeError:
        raise
    except Exception as error:
        raise InputError(_told(error), place) from None
    if isinstance(built, Model):
        return copy.deepcopy(built.tree)
    tree = from_python(built, place)
    if not isinstance(tree, Entries) or "extends" in tree:
        raise InputError("expected a model from isoframe.load, or a whole model file as a dict", place)
    override(tree, "name", tree.get("name") or Scalar.at(name, place), place)  # gives numbers their units
    return tree


def _told(error: Exception) -> str:
    """An error of the user's code, with the deepest line that it came through."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    where = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{where}"
