"""The same model, with other devices."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from isoframe.errors import Place
from isoframe.files.schema import Schema, validate
from isoframe.files.tree import Entries, from_python, scalars
from isoframe.readers.modelfile.model import Model
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.units import UnitSystem


def content_of(part: Schema) -> dict[str, Any]:
    """As it would be typed, in kN and m."""
    return part.model_dump(mode="json", exclude_none=True)


def revised(model: Model, **sections: Mapping[str, Any]) -> Model:
    """With whole top-level sections replaced. Their numbers are in kN and m, whatever the file's units."""
    tree = Entries(model.tree.place)
    for key, value in model.tree.items():
        tree.put(key, value, model.tree.key_places[key])
    for key, content in sections.items():
        place = model.tree.key_places.get(key, Place(model.path))
        tree.put(key, from_python(content, place), place)
        for scalar in scalars(tree[key]):
            scalar.units = UnitSystem()
    return replace(model, file=validate(ModelFile, tree), tree=tree)
