"""One tree from a model file, its parents and the overrides."""

from collections.abc import Sequence
from os.path import realpath
from pathlib import Path

from isoframe.errors import InputError, Place
from isoframe.files.schema import suggest, validate
from isoframe.files.text import path_named
from isoframe.files.tree import Entries, Items, Scalar, Tree, locate, read_tree, scalars
from isoframe.readers.modelfile.schema import Units
from isoframe.units import FORCE, LENGTH, UnitSystem, unit_size

_NAMED_COLLECTIONS = ("materials", "sections", "floors", "dampers", "isolation.devices")
_SORTING_KEYS = ("kind", "shape", "code")
"""A thing of another sort has other keys, so it inherits none."""


def read_with_parents(path: Path, children: Sequence[Path] = (), named_at: Place | None = None) -> Entries:
    """The file merged over its `extends` chain. Each bare number keeps the units of its own file."""
    if realpath(path) in map(realpath, children):  # Path.resolve raises for links in a circle
        chain = " -> ".join(file.name for file in (*children, path))
        raise InputError(f"these files extend each other in a circle: {chain}", named_at)
    tree = read_tree(path, named_at)
    if "extends" in tree:
        place, parent = locate(tree, ["extends"]), tree.pop("extends")
        if not isinstance(parent, Scalar):
            raise InputError("expected the path of one model file", place)
        inherited = read_with_parents(path_named(parent, place), (*children, path), place)
        inherited.place = tree.place
        inherited.take(tree, _merged)
        tree = inherited
    _stamp_units(tree)
    return tree


def override(tree: Entries, key: str, value: Tree, place: Place) -> None:
    """Set the dotted `key`: mappings merge and anything else replaces, as with `extends`."""
    parts = key.split(".")
    place = Place(place.source, place.line, key)
    if parts[0] in ("units", "extends") or "" in parts:
        raise InputError("this key cannot be overridden", place)
    node: Tree = tree
    for depth, part in enumerate(parts):
        parent = ".".join(parts[:depth])
        is_last = depth == len(parts) - 1
        if isinstance(node, Items):
            index = _index(node, part, parent, place)
            if is_last:
                node[index] = _merged(node[index], value)
            node = node[index]
        elif isinstance(node, Entries):
            if is_last:
                node.put(part, _merged(node.get(part), value), place)
            elif node.get(part) is None:
                if parent in _NAMED_COLLECTIONS:  # a slip here would define something that nothing uses
                    raise InputError(f"{parent} has no '{part}'; {suggest(part, node)}", place)
                node.put(part, Entries(place), place)
            node = node[part]
        else:
            raise InputError(f"{parent} is the single value '{node}'; set it as a whole", place)
    _stamp_units(tree)


def _index(items: Items, part: str, parent: str, place: Place) -> int:
    if not (part.isascii() and part.removeprefix("-").isdigit() and -len(items) <= int(part) < len(items)):
        raise InputError(f"{parent} is a list; expected a position from 0 to {len(items) - 1}", place)
    return int(part)


def _merged(old: Tree, new: Tree) -> Tree:
    if not (isinstance(old, Entries) and isinstance(new, Entries)):
        return new
    if any(key in old and key in new and _family(old, key) != _family(new, key) for key in _SORTING_KEYS):
        return new
    old.take(new, _merged)
    return old


def _family(entries: Entries, key: str) -> str:
    """The editions of a country's codes, whose names start alike, share their keys."""
    name = str(entries[key]).lower()
    return name[:3] if key == "code" else name


def _stamp_units(tree: Entries) -> None:
    given = tree.get("units")
    if not isinstance(given, Entries):
        return
    units, sizes = validate(Units, given), {}
    for key, dimension in (("force", FORCE), ("length", LENGTH)):
        try:
            sizes[key] = unit_size(getattr(units, key), dimension)
        except ValueError as error:
            raise InputError(str(error), locate(tree, ["units", key])) from None
    system = UnitSystem(**sizes)
    for scalar in scalars(tree):
        scalar.units = scalar.units or system
