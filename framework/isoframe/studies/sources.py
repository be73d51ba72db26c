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
from isoframe.messages import Message, composed, msg
from isoframe.readers.modelfile.merging import override, read_with_parents
from isoframe.readers.modelfile.model import Model
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.studies.axes import CaseParameters

Builder = Callable[..., Model | Mapping[str, Any]]


@dataclass(frozen=True)
class ModelSource:
    """The content of a model file, or a function that builds models."""

    path: Path
    origin: Entries | Builder

    def model(self, point: CaseParameters) -> Model:
        """Return the model of a case. A function is called with the keys without a dot; others override."""
        if isinstance(self.origin, Entries):
            tree, overrides = copy.deepcopy(self.origin), point
        else:
            overrides = {key: value for key, value in point.items() if "." in key}
            arguments = {key: value.native for key, value in point.items() if key not in overrides}
            tree = _built(self.origin, arguments, self.path.stem)
        return overridden(tree, self.path, overrides)


def overridden(tree: Entries, path: Path, overrides: CaseParameters) -> Model:
    for key, value in overrides.items():
        override(tree, key, copy.deepcopy(value.tree), value.place)
    file = validate(ModelFile, tree)
    return Model(file.name or path.stem, path, file, tree)


def source_of(given: Path | Model | Builder, named_at: Place) -> ModelSource:
    if isinstance(given, Model):
        return ModelSource(given.path, given.tree)
    if not isinstance(given, Path):
        return ModelSource(Path(getattr(given, "__name__", "build")), given)
    if given.suffix == ".py":
        return ModelSource(given, _builder_in(given, named_at))
    return ModelSource(given, read_with_parents(given, named_at=named_at))


def _builder_in(path: Path, named_at: Place) -> Builder:
    text, module = decode(read_bytes(path, SIZE_LIMIT, named_at), path), ModuleType(f"_study_{path.stem}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module  # dataclasses look for their module there
    try:
        exec(compile(text, path, "exec"), vars(module))
    except Exception as error:
        raise InputError(_described(error), named_at) from None
    build: Builder | None = getattr(module, "build", None)
    if not callable(build):
        raise InputError(msg("{path} has no function `build`", path=path), named_at)
    return build


def _built(build: Builder, arguments: Mapping[str, Any], name: str) -> Entries:
    place = Place(f"{getattr(build, '__name__', name)}()")
    try:
        built = build(**copy.deepcopy(arguments))
    except IsoframeError:
        raise
    except Exception as error:
        raise InputError(_described(error), place) from None
    if isinstance(built, Model):
        return copy.deepcopy(built.tree)
    tree = from_python(built, place)
    if not isinstance(tree, Entries) or "extends" in tree:
        raise InputError(msg("expected a model from isoframe.load, or a whole model file as a dict"), place)
    override(tree, "name", tree.get("name") or Scalar.at(name, place), place)  # gives numbers their units
    return tree


def _described(error: Exception) -> Message:
    """Return an error of the user's code, with the deepest line that it came through."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    text = composed("{}: {}", type(error).__name__, error)
    return (
        composed("{} ({})", text, Place(Path(frames[-1].filename).name, frames[-1].lineno))
        if frames
        else text
    )
