"""The check of a model file's names and selectors.

It reads the tree and not the validated file, so that it can go on where other keys are wrong. It skips
whatever is not of the expected form, since the schema reports that.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, TypeVar, get_args

from pydantic import ValidationError

from isoframe.elements.catalogue import AnyDevice
from isoframe.elements.device import BearingDevice
from isoframe.elements.links.contact import Restrainer
from isoframe.elements.links.viscous import ViscousDamper
from isoframe.errors import Place
from isoframe.files.mistakes import Mistakes
from isoframe.files.schema import suggest, variants_of
from isoframe.files.tree import Entries, Items, KeyPath, Scalar, Tree, locate
from isoframe.messages import Message, composed, msg
from isoframe.model.plan import TOLERANCE
from isoframe.model.sections import FrameSection, Shape, Wall
from isoframe.readers.grid import PlanGrid
from isoframe.readers.modelfile.schema import GridBays, ModelFile

MINIMUM_BAY = 5 * TOLERANCE

_Selected = TypeVar("_Selected")
_Select = Callable[[PlanGrid, str], Sequence[object]]

_UNKNOWN = {
    "material": msg("unknown material '{name}'"),
    "section": msg("unknown section '{name}'"),
    "wall": msg("unknown wall section '{name}'"),
    "floor": msg("unknown floor '{name}'"),
    "damper": msg("unknown damper '{name}'"),
    "bearing": msg("unknown bearing '{name}'"),
    "restrainer": msg("unknown restrainer '{name}'"),
}
_POINTS, _SEGMENTS, _PANELS = PlanGrid.select_points, PlanGrid.select_segments, PlanGrid.select_panels
_ASSIGNMENTS: dict[str, tuple[_Select, str]] = {
    "columns": (_POINTS, "section"),
    "walls": (_SEGMENTS, "wall"),
    "beams": (_SEGMENTS, "section"),
    "floor": (_PANELS, "floor"),
}


def check_references(tree: Entries, mistakes: Mistakes) -> None:
    """Add a model file's unknown names and wrong selectors to the mistakes of its schema."""
    _References(tree, mistakes).check()


def checked_selection(
    select: Callable[[str], Sequence[_Selected]], selector: str, place: Place, mistakes: Mistakes
) -> Sequence[_Selected]:
    """Return what a selector picks. One that is wrong, or names an empty part of the plan, is a mistake."""
    try:
        selected = select(selector)
    except ValueError as error:
        _add_once(mistakes, error.args[0], place)
        return ()
    if not selected and any(letter.isdigit() for letter in selector):
        _add_once(
            mistakes, msg("'{selector}' selects nothing in this level's plan", selector=selector), place
        )
    return selected


def _add_once(mistakes: Mistakes, message: Message, place: Place) -> None:
    """One slip in a definition or in the grid shows wherever that is used."""
    label = msg("line {line}", line=place.line) if place.line else place.key
    mistakes.add(message, place, (str(message), place.source), label)


class _References:
    def __init__(self, tree: Entries, mistakes: Mistakes) -> None:
        self.tree, self.mistakes = tree, mistakes
        # A definition with the wrong indentation is reported as an unknown key.
        self.misplaced = {place.key.rpartition(".")[2] for place in mistakes.places}
        self.is_isolated = isinstance(tree.get("isolation"), Entries)
        self.floors_used: set[str] = set()
        self.defined = self.definitions()

    def at(self, *path: str | int) -> Tree:
        node: Any = self.tree
        for part in path:
            if isinstance(node, Entries):
                node = node.get(str(part))
            else:
                node = node[part] if isinstance(node, Items) and isinstance(part, int) else None
        return node  # type: ignore[no-any-return]

    def keys(self, *path: str | int) -> list[str]:
        return list(node) if isinstance(node := self.at(*path), Entries) else []

    def positions(self, *path: str | int) -> range:
        return range(len(node) if isinstance(node := self.at(*path), Items) else 0)

    def definitions(self) -> Mapping[str, Collection[str]]:
        """Return the names that are defined, by kind. A kind whose names cannot be read is left out."""
        devices = "isolation", "devices"
        sources: dict[str, tuple[Any, ...]] = {
            "material": (("materials",),),
            "floor": (("floors",),),
            "section": (("sections",), Shape, "shape", FrameSection),
            "wall": (("sections",), Shape, "shape", Wall),
            "bearing": (devices, AnyDevice, "kind", BearingDevice),
            "restrainer": (devices, AnyDevice, "kind", Restrainer),
        }
        defined = {
            kind: list(self.names(*source))
            for kind, source in sources.items()
            if isinstance(self.at(*source[0]), Entries)
        }
        wrong = {place.key for place in self.mistakes.places}
        may_be_misspelled = self.tree.keys() - ModelFile.model_fields.keys()
        if not (may_be_misspelled or wrong & {"dampers", "isolation"}) and (
            "bearing" in defined or not self.is_isolated
        ):
            defined["damper"] = [
                *self.keys("dampers"),
                *self.names(devices, AnyDevice, "kind", ViscousDamper),
            ]
        return defined

    def names(self, path: KeyPath, union: Any = None, key: str = "", wanted: type = object) -> Iterator[str]:
        """Yield the names under `path`, but for those whose `key` shows that they are of another class."""
        variants = variants_of(get_args(union)[0], key) if union else {}
        for name in self.keys(*path):
            if issubclass(variants.get(str(self.at(*path, name, key)).lower(), wanted), wanted):
                yield name

    def check(self) -> None:
        grid = self.without(self.grid(), ("grid",))
        for name in self.keys("sections"):
            self.name("material", ("sections", name, "material"))
        for name in self.keys("dampers"):
            if name in self.keys("isolation", "devices"):
                message = msg("'{name}' is also the name of one of isolation.devices", name=name)
                self.mistakes.add(message, locate(self.tree, ("dampers", name)))
        # Without isolation, the basement and the base level are not built.
        for index in self.positions("basement") if self.is_isolated else ():
            self.level(grid, ("basement", index))
        base = self.level(grid, ("base",)) if self.is_isolated else None
        for index in self.positions("storeys"):
            self.level(grid, ("storeys", index))
        self.assignment(base, _POINTS, "bearing", ("isolation", "layout"))
        self.assignment(base, _SEGMENTS, "damper", ("isolation", "dampers"))
        self.assignment(base, _POINTS, "restrainer", ("isolation", "restrainers"))
        self.assignment(base, _POINTS, "section", ("isolation", "pedestals", "sections"))
        for name in self.keys("isolation", "extra"):
            self.name("bearing", ("isolation", "extra", name, "device"))
        for name in filter(self.floors_used.__contains__, self.keys("floors")):
            self.name("material", ("floors", name, "slab", "material"))

    def grid(self) -> PlanGrid | None:
        try:
            bays = GridBays.model_validate({axis: self.at("grid", axis) for axis in "xy"})
        except ValidationError:
            return None
        narrow = {axis: min(each) for axis, each in (("x", bays.x), ("y", bays.y)) if min(each) < MINIMUM_BAY}
        for axis, bay in narrow.items():
            message = msg("found a bay of {bay:g} m; the minimum is {limit:g} m", bay=bay, limit=MINIMUM_BAY)
            self.mistakes.add(message, locate(self.tree, ("grid", axis)))
        return None if narrow else PlanGrid.from_bays(bays.x, bays.y)

    def without(self, whole: PlanGrid | None, path: KeyPath) -> PlanGrid | None:
        grid = whole
        for index in self.positions(*path, "without"):
            key = *path, "without", index
            if (
                grid
                and isinstance(region := self.at(*key), Scalar)
                and self.selector(whole, _PANELS, region, key)
            ):
                grid = grid.without(region)
                if not grid.plan.panels:
                    self.mistakes.add(msg("nothing is left of the plan"), locate(self.tree, key))
                    return None
        return grid

    def level(self, whole: PlanGrid | None, path: KeyPath) -> PlanGrid | None:
        grid = self.without(whole, path)
        for key in self.keys(*path):
            if key in _ASSIGNMENTS:
                self.assignment(grid, *_ASSIGNMENTS[key], (*path, key))
            for selector in self.keys(*path, key) if key in ("braces", "dampers", "line_loads") else ():
                self.selector(grid, _SEGMENTS, selector, (*path, key, selector))
                if kind := {"braces": "section", "dampers": "damper"}.get(key):
                    self.name(kind, (*path, key, selector, kind))
        return grid

    def assignment(self, grid: PlanGrid | None, select: _Select, kind: str, path: KeyPath) -> None:
        for selector in self.keys(*path):
            self.selector(grid, select, selector, (*path, selector))
        for key in (path, *((*path, selector) for selector in self.keys(*path))):
            if str(self.at(*key)).lower() != "none":
                self.name(kind, key)

    def selector(self, grid: PlanGrid | None, select: _Select, selector: str, key: KeyPath) -> bool:
        """Return whether the selector picks anything."""
        place = locate(self.tree, key)
        return bool(
            grid and checked_selection(lambda each: select(grid, each), selector, place, self.mistakes)
        )

    def name(self, kind: str, key: KeyPath) -> None:
        if not isinstance(name := self.at(*key), Scalar) or kind not in self.defined:
            return
        if kind == "floor":
            self.floors_used.add(name)
        if name not in self.defined[kind] and name not in self.misplaced:
            unknown = Message(_UNKNOWN[kind].template, {"name": name})
            message = composed("{}; {}", unknown, suggest(name, self.defined[kind]))
            _add_once(self.mistakes, message, locate(self.tree, key))
