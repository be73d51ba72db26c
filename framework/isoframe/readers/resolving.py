"""From the file's names and selectors to a building."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import TypeVar

from isoframe.elements.device import BearingDevice, Device
from isoframe.elements.links.contact import Restrainer
from isoframe.elements.links.viscous import ViscousDamper
from isoframe.errors import InputError
from isoframe.files.tree import KeyPath
from isoframe.model.building import (
    Building,
    DeviceType,
    Isolator,
    Level,
    Locator,
    SlabPanel,
    WallType,
    ground,
)
from isoframe.model.limits import require_within_limits
from isoframe.model.materials import Material
from isoframe.model.plan import TOLERANCE, Panel, Plan, Point
from isoframe.model.sections import Profile, Wall
from isoframe.model.supports import require_supports
from isoframe.readers.grid import PlanGrid, is_one_point
from isoframe.readers.modelfile.model import Model
from isoframe.readers.modelfile.schema import Isolation
from isoframe.readers.modelfile.storey_schema import Assignment, Base, Storey

_Where = TypeVar("_Where")
_What = TypeVar("_What")
_Entry = TypeVar("_Entry")
_Kind = TypeVar("_Kind", bound=Device)


def building_of(model: Model) -> Building:
    """Resolve the model, and refuse what could not stand."""
    building = _Resolver(model).building()
    require_supports(building)
    return building


def _trimmed(level: Level, carried: Iterable[Point] = ()) -> Level:
    """With its plan cut to the rectangle that it uses: selectors alone can make a setback too."""
    used = {
        *carried,
        *level.supported_points,
        *(end for span in level.beams for end in span),
        *(each for panel in level.slab_panels for each in panel.corners),
    }
    if not used:
        return level
    (x0, x1), (y0, y1) = (
        (min(each), max(each)) for each in zip(*(point.position for point in used), strict=True)
    )
    inside = tuple(
        panel
        for panel in level.plan.panels
        if all(x0 <= x <= x1 and y0 <= y <= y1 for x, y, _ in panel.corners)
    )
    if inside == level.plan.panels:
        return level
    plan = Plan(inside)
    holds_all = used <= set(plan.points) and set(level.beams) <= set(plan.segments)
    return replace(level, plan=plan) if holds_all else level


def _for_all(assignment: Assignment) -> str:
    """The name that holds off the grid, where no other selector reaches."""
    if isinstance(assignment, str):
        return assignment
    return {selector.lower(): name for selector, name in assignment.items()}.get("all", "none")


class _Resolver:
    def __init__(self, model: Model) -> None:
        self.model, self.file = model, model.file
        for axis, bays in (("x", self.file.grid.x), ("y", self.file.grid.y)):
            if min(bays) < 5 * TOLERANCE:
                raise self.error(
                    f"found a bay of {min(bays):g} m; the least is {5 * TOLERANCE:g} m", ("grid", axis)
                )
        whole = PlanGrid.from_bays(self.file.grid.x, self.file.grid.y)
        self.grid = self.plan(whole, self.file.grid.without, ("grid",))
        self.profiles: dict[str, Profile] = {}
        self.walls: dict[str, WallType] = {}
        for name in self.file.sections:
            self.add_section(name)
        self.dampers = self.devices(ViscousDamper)
        self.members = self.dofs = 0

    def building(self) -> Building:
        base, isolation = self.file.base, self.file.isolation
        storeys = self.stack(self.file.storeys, "storeys", first=1, z=0.0)
        modelling = self.file.modelling.model_copy(update={"vertical_mass": self.file.has_vertical_mass})
        on_ground = ground(0, 0.0, self.grid.plan, self.locator("base"))
        fixed = Building(self.model.name, self.model.place, modelling, self.grid.lines, (on_ground, *storeys))
        if not (base and isolation):
            return fixed
        plan = self.plan(self.grid, base.without, ("base",)).plan
        level = self.with_floor(Level(0, 0.0, plan, self.locator("base")), base, ("base",), set(plan.panels))
        isolators = tuple(self.isolators(isolation, level, storeys[0]))
        self.count(level, dofs=3 + 3 * len(isolators))
        level = _trimmed(
            level,
            [*storeys[0].supported_points, *(isolator.point for isolator in isolators if isolator.point)],
        )
        key = ("isolation", "dampers")
        return replace(
            fixed,
            levels=(level, *storeys),
            basement=self.basement(base, isolation),
            isolators=isolators,
            plane_dampers=self.assign(
                isolation.dampers, self.on(level).select_segments, "damper", self.dampers, key
            ),
            moat=DeviceType("moat", isolation.moat) if isolation.moat else None,
            drop=base.drop,
            shell_divisions=base.divisions if base.slab == "shell" else 0,
        )

    def locator(self, *key: str | int) -> Locator:
        return partial(self.model.place, *key)

    def on(self, level: Level) -> PlanGrid:
        """Return the grid with the plan of one level, to which its selectors apply."""
        return replace(self.grid, plan=level.plan)

    def error(self, message: str, key: KeyPath) -> InputError:
        return InputError(message, self.model.place(*key))

    def count(self, level: Level, dofs: int = 0) -> None:
        self.members += len(level.columns) + len(level.beams) + len(level.braces)
        self.dofs += dofs
        require_within_limits(self.members, self.dofs, self.model.place("storeys"))

    def material(self, name: str, key: KeyPath) -> Material:
        return self.model.look_up("material", name, self.file.materials, (*key, "material"))

    def add_section(self, name: str) -> None:
        shape, key = self.file.sections[name], ("sections", name)
        material = self.material(shape.material, key)
        if isinstance(shape, Wall):
            self.walls[name] = WallType(name, shape, material)
            return
        if self.file.modelling.shear_deformation and shape.geometry.shear_area_major is None:
            raise self.error("shear deformation needs this section's shear_area", key)
        self.profiles[name] = Profile(
            name, shape, shape.geometry, shape.modifiers, material, shape.rotation, shape.release
        )

    def devices(self, kind: type[_Kind]) -> dict[str, DeviceType[_Kind]]:
        isolating = self.file.isolation.devices if self.file.isolation else {}
        for name in isolating.keys() & self.file.dampers.keys():
            raise self.error(f"'{name}' is also the name of one of isolation.devices", ("dampers", name))
        every = {**self.file.dampers, **isolating}
        return {name: DeviceType(name, device) for name, device in every.items() if isinstance(device, kind)}

    def plan(self, whole: PlanGrid, without: Sequence[str], key: KeyPath) -> PlanGrid:
        plan = whole
        for index, region in enumerate(without):
            where = (*key, "without", index)
            self.selected(whole.select_panels, region, where)
            plan = plan.without(region)
            if not plan.plan.panels:
                raise self.error("nothing is left of the plan", where)
        return plan

    def basement(self, base: Base, isolation: Isolation) -> tuple[Level, ...]:
        if not (self.file.basement or isolation.pedestals):
            return ()
        count = sum(storey.repeat for storey in self.file.basement)
        depth = base.drop + (isolation.pedestals.height if isolation.pedestals else 0.0)
        z = -depth - sum(storey.repeat * storey.height for storey in self.file.basement)
        return ground(-count - 1, z, self.grid.plan, self.locator("base")), *self.stack(
            self.file.basement, "basement", -count, z
        )

    def stack(self, storeys: Sequence[Storey], name: str, first: int, z: float) -> list[Level]:
        entries = [
            (storey, (name, index)) for index, storey in enumerate(storeys) for _ in range(storey.repeat)
        ]
        self.dofs += 3 * len(entries)
        tops = list(accumulate((storey.height for storey, _ in entries), initial=z))[1:]
        levels: list[Level] = []
        covered: set[Panel] = set()
        for index, (storey, key) in reversed(list(enumerate(entries))):
            plan = self.plan(self.grid, storey.without, key).plan
            level = self.storey(
                Level(first + index, round(tops[index], 9), plan, self.locator(*key), storey.height),
                storey,
                key,
            )
            level = _trimmed(self.with_floor(level, storey, key, covered if first > 0 else set(plan.panels)))
            self.count(level)
            covered |= set(level.plan.panels)
            levels.insert(0, level)
        return levels

    def storey(self, level: Level, storey: Storey, key: KeyPath) -> Level:
        plan, look_up = self.on(level), self.model.look_up
        return replace(
            level,
            columns=self.assign(
                storey.columns, plan.select_points, "section", self.profiles, (*key, "columns")
            ),
            walls=self.assign(
                storey.walls, plan.select_segments, "wall section", self.walls, (*key, "walls")
            ),
            braces=self.place(
                storey.braces,
                plan.select_segments,
                lambda each, at: (
                    look_up("section", each.section, self.profiles, (*at, "section")),
                    each.pattern,
                ),
                (*key, "braces"),
            ),
            dampers=self.place(
                storey.dampers,
                plan.select_segments,
                lambda each, at: (
                    look_up("damper", each.damper, self.dampers, (*at, "damper")),
                    each.pattern,
                ),
                (*key, "dampers"),
            ),
        )

    def with_floor(self, level: Level, entry: Storey | Base, key: KeyPath, covered: set[Panel]) -> Level:
        plan = self.on(level)
        beams = self.assign(entry.beams, plan.select_segments, "section", self.profiles, (*key, "beams"))
        for beam in (beam for beam in beams.values() if beam.rotation):
            raise self.error(
                f"section '{beam.name}' has a rotation, which only columns take", (*key, "beams")
            )
        names = self.assign(
            entry.floor, plan.select_panels, "floor", {n: n for n in self.file.floors}, (*key, "floor")
        )
        slab_panels = {
            panel: self.slab_panel(name, "floor" if panel in covered else "roof")
            for panel, name in names.items()
        }
        if len(set(names.values())) > 1 and any(
            slab_panel.floor.overrides_level_mass for slab_panel in slab_panels.values()
        ):
            raise self.error(
                "a floor that gives a mass, centre or inertia must be the level's only one", (*key, "floor")
            )
        return replace(
            level,
            beams={span: beam for span, beam in beams.items() if span not in level.walls},
            slab_panels=slab_panels,
            line_loads=tuple(
                (span, load)
                for selector, load in entry.line_loads.items()
                for span in self.selected(plan.select_segments, selector, (*key, "line_loads", selector))
            ),
            point_loads=entry.point_loads,
            live_share=self.file.site.live_share("floor" if covered else "roof"),
        )

    def slab_panel(self, name: str, use: str) -> SlabPanel:
        floor = self.file.floors[name]
        material = self.material(floor.slab.material, ("floors", name, "slab")) if floor.slab else None
        by_code = self.file.site.live_share(floor.use or use)
        return SlabPanel(floor, material, by_code if floor.live_share is None else floor.live_share)

    def isolators(self, isolation: Isolation, base: Level, first_storey: Level) -> Iterator[Isolator]:
        def under_uprights(selector: str) -> list[Point]:
            points = self.on(base).select_points(selector)
            return (
                points
                if is_one_point(selector)
                else [each for each in points if each in first_storey.supported_points]
            )

        types = self.devices(BearingDevice)  # type: ignore[type-abstract]
        key, select = ("isolation", "layout"), self.on(base).select_points
        layout = self.assign(isolation.layout, under_uprights, "bearing", types, key)
        if not (layout or isolation.extra):
            raise self.error("no bearing is placed", key)
        restrainers = self.assign(
            isolation.restrainers,
            select,
            "restrainer",
            self.devices(Restrainer),
            ("isolation", "restrainers"),
        )
        if restrainers and restrainers.keys().isdisjoint(layout):
            raise self.error(
                "a restrainer stands beside a bearing, and these points have none",
                ("isolation", "restrainers"),
            )
        sections, where = (
            isolation.pedestals.sections if isolation.pedestals else "none",
            ("isolation", "pedestals", "sections"),
        )
        pedestals = self.assign(sections, select, "section", self.profiles, where)
        isolators = [
            Isolator(
                point.name,
                point.position,
                point,
                each,
                pedestals.get(point),
                restrainers.get(point),
                self.locator(*key),
            )
            for point, each in layout.items()
        ]
        for name, extra in isolation.extra.items():
            at = ("isolation", "extra", name)
            for isolator in isolators:
                if isolator.name == name or math.dist(isolator.position, extra.at) < 10 * TOLERANCE:
                    raise self.error(f"bearing {isolator.name} has this name or this place already", at)
            device = self.model.look_up("bearing", extra.device, types, (*at, "device"))
            pedestal = self.profiles.get(_for_all(sections))
            isolators.append(Isolator(name, extra.at, None, device, pedestal, None, self.locator(*at)))
        for isolator in isolators:
            if isolation.pedestals and not isolator.pedestal:
                raise self.error(f"bearing {isolator.name} has no pedestal", where)
            yield isolator

    def selected(
        self, select: Callable[[str], Sequence[_Where]], selector: str, key: KeyPath
    ) -> Sequence[_Where]:
        try:
            selected = select(selector)
        except ValueError as error:
            raise self.error(str(error), key) from None
        if not selected and any(letter.isdigit() for letter in selector):
            raise self.error(f"'{selector}' selects nothing in this level's plan", key)
        return selected

    def assign(
        self,
        assignment: Assignment,
        select: Callable[[str], Sequence[_Where]],
        what: str,
        defined: Mapping[str, _What],
        key: KeyPath,
    ) -> dict[_Where, _What]:
        single = isinstance(assignment, str)
        named = {"all": assignment} if isinstance(assignment, str) else assignment
        entries = {selector: None if name.lower() == "none" else name for selector, name in named.items()}
        return self.place(
            entries,
            select,
            lambda name, at: self.model.look_up(what, name, defined, key if single else at),
            key,
        )

    def place(
        self,
        entries: Mapping[str, _Entry | None],
        select: Callable[[str], Sequence[_Where]],
        resolve: Callable[[_Entry, KeyPath], _What],
        key: KeyPath,
    ) -> dict[_Where, _What]:
        """Apply the selectors in order, so that later entries win. None removes."""
        placed: dict[_Where, _What] = {}
        for selector, entry in entries.items():
            selected = self.selected(select, selector, (*key, selector))
            if entry is None:
                for where in selected:
                    placed.pop(where, None)
            else:
                placed |= dict.fromkeys(selected, resolve(entry, (*key, selector)))
        return dict(sorted(placed.items(), key=lambda item: item[0]))  # type: ignore[arg-type, return-value]
