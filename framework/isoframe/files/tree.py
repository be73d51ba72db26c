"""YAML as a tree that remembers its lines.

Every scalar stays text until the schema says what it is. That disarms YAML's own guesses:
`1.4e6` as text, `1:3` as 63 and `no` as false.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, Self, TypeAlias

import yaml

from isoframe.errors import InputError, Place
from isoframe.files.text import as_typed, decode, read_bytes
from isoframe.units import UnitSystem

SIZE_LIMIT = 2**20
VALUE_LIMIT = 50_000
DEPTH_LIMIT = 30


class Scalar(str):
    """A value as it was typed, with its place and the units of its file."""

    place: Place
    units: UnitSystem | None = None

    @classmethod
    def at(cls, text: str, place: Place) -> Self:
        scalar = cls(text)
        scalar.place = place
        return scalar


class Items(list["Tree"]):
    """A list. `tight_comma` holds a pair such as `7,2`, which may have been meant as one number."""

    place: Place
    tight_comma: str = ""


class Entries(dict[str, "Tree"]):
    """A mapping, with the place of each key."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.key_places: dict[str, Place] = {}

    def put(self, key: str, value: "Tree", place: Place) -> None:
        self[key] = value
        self.key_places[key] = place

    def take(self, later: "Entries", merged: Callable[["Tree", "Tree"], "Tree"]) -> None:
        """Later selectors win, so a key that is given again stays in place only if that keeps their order."""
        previous = None
        for key, value in later.items():
            order, old = list(self), self.get(key)
            if previous and key in self and order.index(key) < order.index(previous):
                del self[key]
            self.put(key, merged(old, value), later.key_places[key])
            previous = key


Tree: TypeAlias = Scalar | Items | Entries | None
KeyPath: TypeAlias = Sequence[str | int]


def read_tree(path: Path, named_at: Place | None = None) -> Entries:
    """The mapping that a YAML file holds."""
    tree = parse_tree(as_typed(decode(read_bytes(path, SIZE_LIMIT, named_at), path)), path)
    if not isinstance(tree, Entries):
        found = "the file is empty" if tree is None else "the file is not a list of `key: value` lines"
        raise InputError(f"{found}; it should start with `format: 1`", Place(path, 1))
    return tree


def parse_tree(text: str, source: Path | str) -> Tree:
    """Parse YAML text that came from a file or from an option."""
    try:
        reader = _Reader(text, source)
        root = reader.get_single_node()
    except yaml.MarkedYAMLError as error:
        problem = ", ".join(filter(None, (error.context, error.problem)))
        if "'\\t'" in problem:
            problem = "found a tab; use spaces"
        elif error.context_mark:
            problem += f" (from line {error.context_mark.line + 1})"
        raise InputError(f"not valid YAML: {problem}", reader.place(error.problem_mark)) from None
    except yaml.reader.ReaderError as error:
        place = Place(source, text.count("\n", 0, error.position) + 1)
        raise InputError("not valid YAML: found a control character", place) from None
    except RecursionError:
        raise InputError("not valid YAML: nested too deeply", Place(source)) from None
    return None if root is None else reader.convert(root)


class _Reader(yaml.BaseLoader):
    """Counts the values as they are parsed, to stop early, and again as aliases multiply them."""

    def __init__(self, text: str, source: Path | str) -> None:
        super().__init__(text)
        self.source = source
        self.parsed = self.converted = 0

    def place(self, mark: Any) -> Place:
        return Place(self.source, mark.line + 1 if mark and isinstance(self.source, Path) else None)

    def compose_node(self, parent: yaml.Node | None, index: Any) -> yaml.Node | None:
        is_key = isinstance(parent, yaml.MappingNode) and index is None
        self.parsed += not is_key
        if self.parsed > VALUE_LIMIT:
            raise InputError(f"more than the limit of {VALUE_LIMIT:,} values", self.place(self.get_mark()))
        return super().compose_node(parent, index)

    def convert(self, node: yaml.Node, depth: int = 0) -> Tree:
        place = self.place(node.start_mark)
        self.converted += 1
        if self.converted > VALUE_LIMIT:
            raise InputError(f"its aliases make more than the limit of {VALUE_LIMIT:,} values", place)
        if depth > DEPTH_LIMIT:
            raise InputError(f"more than the limit of {DEPTH_LIMIT} levels of nesting", place)
        if isinstance(node, yaml.ScalarNode):
            is_null = not node.style and node.value in ("", "~", "null")
            return None if is_null else Scalar.at(node.value, place)
        if isinstance(node, yaml.SequenceNode):
            items = Items(self.convert(child, depth + 1) for child in node.value)
            items.place = place
            items.tight_comma = next(filter(None, (_tight_comma(*pair) for pair in pairwise(node.value))), "")
            return items
        return self.convert_mapping(node, depth)

    def convert_mapping(self, node: yaml.Node, depth: int) -> Entries:
        entries = Entries(self.place(node.start_mark))
        for (previous_key, value), (key, _) in pairwise(node.value):
            if pair := _tight_comma(value, key):
                place = replace(self.place(key.start_mark), key=str(previous_key.value))
                raise InputError(f"found {pair}; write decimals with a point", place)
        for key, value in node.value:
            place = self.place(key.start_mark)
            if not isinstance(key, yaml.ScalarNode):
                raise InputError("a key must be a plain name", place)
            if key.value in entries:
                first = entries.key_places[key.value].line
                where = f" (first on line {first})" if first else ""
                raise InputError(f"the key '{key.value}' is given twice{where}", place)
            entries.put(key.value, self.convert(value, depth + 1), place)
        return _expand_merge_key(entries)


def _tight_comma(left: yaml.Node, right: yaml.Node) -> str:
    if not (isinstance(left, yaml.ScalarNode) and isinstance(right, yaml.ScalarNode)):
        return ""
    pair = f"{left.value},{right.value}"
    touching = right.start_mark.index == left.end_mark.index + 1
    return pair if touching and re.fullmatch(r"[-+]?\d+,\d+[^.]*", pair) else ""


def _expand_merge_key(entries: Entries) -> Entries:
    shared = entries.get("<<")
    if not isinstance(shared, Entries):
        return entries
    del entries["<<"]
    shared.take(entries, lambda _, value: value)
    shared.place = entries.place
    return shared


def from_python(value: object, place: Place) -> Tree:
    """The tree of a Python value, as if it had been typed at `place`."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        entries = Entries(place)
        for key, child in value.items():
            entries.put(str(key), from_python(child, place), place)
        return entries
    if isinstance(value, list | tuple | range):
        items = Items(from_python(child, place) for child in value)
        items.place = place
        return items
    return None if value is None else Scalar.at(str(value), place)


def scalars(tree: Tree) -> Iterator[Scalar]:
    """Every scalar under `tree`."""
    if isinstance(tree, Scalar):
        yield tree
    elif tree is not None:
        for child in tree.values() if isinstance(tree, Entries) else tree:
            yield from scalars(child)


def locate(root: Entries, path: KeyPath) -> Place:
    """The place of a key, or of the nearest key above it that was written."""
    node: Tree = root
    place = root.place
    for part in path:
        if isinstance(node, Entries) and isinstance(part, str) and part in node:
            place, node = node.key_places[part], node[part]
        elif isinstance(node, Items) and isinstance(part, int) and part < len(node):
            node = node[part]
            place = place if node is None else node.place
        else:
            break
    return replace(place, key=".".join(map(str, path)))
