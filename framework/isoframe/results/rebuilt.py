"""The building again, from the resolved model file that a result keeps. OpenSees is not needed."""

from functools import lru_cache
from pathlib import Path

from isoframe.errors import InputError, Place
from isoframe.files.schema import validate
from isoframe.files.tree import Entries, parse_tree
from isoframe.model.mesh import Mesh
from isoframe.model.meshing import mesh_of
from isoframe.readers.modelfile.model import Model
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.readers.resolving import building_of


@lru_cache(maxsize=2)
def model_from(model_text: str) -> Model:
    path = Path("model.yaml")
    tree = parse_tree(model_text, path)
    if not isinstance(tree, Entries):
        raise InputError("the result's model file is damaged", Place(path))
    file = validate(ModelFile, tree)
    return Model(file.name or path.stem, path, file, tree)


@lru_cache(maxsize=2)
def mesh_from(model_text: str) -> Mesh:
    return mesh_of(building_of(model_from(model_text)))
