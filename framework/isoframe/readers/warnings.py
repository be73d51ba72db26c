"""What a model file may legally say, and hardly means."""

from collections.abc import Iterator

from isoframe.codes.site_spectrum import spectrum_warning
from isoframe.errors import Place
from isoframe.model.building import Building
from isoframe.model.loads import SEISMIC_WEIGHT, floor_area, pressures
from isoframe.model.materials import Concrete
from isoframe.model.sections import Wall
from isoframe.readers.modelfile.commas import comma_warnings
from isoframe.readers.modelfile.model import Model
from isoframe.units import G


def model_warnings(model: Model, building: Building) -> list[str]:
    found = (
        *_spectrum(model),
        *comma_warnings(model),
        *_unused(model, building),
        *_system(model, building),
        *_sizes(model, building),
        *_materials(model),
        *_floors(model, building),
        *_loads(model, building),
    )
    placed = ((key if isinstance(key, Place) else model.place(*key), doubt) for key, doubt in found)
    return list(dict.fromkeys(f"Check {place}: {doubt}." for place, doubt in placed))


_Doubts = Iterator[tuple[Place | tuple[str | int, ...], str]]


def _spectrum(model: Model) -> _Doubts:
    if doubt := spectrum_warning(model.file.code):
        yield ("site", "spectrum"), doubt


def _unused(model: Model, building: Building) -> _Doubts:
    """A name mistyped in a child file defines something new, and leaves the old in force."""
    file, levels = model.file, building.all_levels
    floors = {id(slab_panel.floor) for level in levels for slab_panel in level.slab_panels.values()}
    left_out = not file.isolation and (file.base or file.basement)
    for name, floor in file.floors.items():
        if id(floor) not in floors and not left_out:
            yield ("floors", name), "no level has this floor"
    placed = {each.name for level in levels for each, _ in level.dampers.values()}
    placed |= {
        each.name for isolator in building.isolators for each in (isolator.type, isolator.restrainer) if each
    }
    placed |= {each.name for each in building.plane_dampers.values()}
    for key, devices in (
        (("dampers",), file.dampers),
        (("isolation", "devices"), file.isolation.devices if file.isolation else {}),
    ):
        yield from (((*key, name), "this device is placed nowhere") for name in devices if name not in placed)
    if file.basement and not file.isolation:
        yield (
            ("basement",),
            "without isolation the building is fixed at its base, and the basement is left out",
        )


def _system(model: Model, building: Building) -> _Doubts:
    walled = ("concrete_dual", "concrete_wall", "limited_ductility_wall")
    if model.file.system in walled and not any(level.walls for level in building.levels):
        yield ("system",), "this system has walls, and the model has none"


def _sizes(model: Model, building: Building) -> _Doubts:
    file = model.file
    for level in building.all_levels:
        if level.height and not 1.8 <= level.height <= 15:
            yield level.place("height"), f"a storey {level.height:g} m high"
    if building.drop > 5:
        yield ("base", "drop"), f"a drop of {building.drop:g} m"
    if file.isolation and file.isolation.pedestals and file.isolation.pedestals.height > 15:
        yield ("isolation", "pedestals", "height"), f"pedestals {file.isolation.pedestals.height:g} m high"
    if file.clearance and file.clearance > 15:
        yield ("clearance",), f"a clearance of {file.clearance:g} m"
    for axis, bays in (("x", file.grid.x), ("y", file.grid.y)):
        yield from ((("grid", axis), f"a bay of {bay:g} m") for bay in bays if not 0.2 <= bay <= 30)
    for name, shape in file.sections.items():
        sizes = [shape.thickness] if isinstance(shape, Wall) else [shape.geometry.depth, shape.geometry.width]
        yield from (
            (("sections", name), f"a section {size:g} m across")
            for size in sizes
            if size and not 0.02 <= size <= 4
        )


def _materials(model: Model) -> _Doubts:
    for name, material in model.file.materials.items():
        if not 1e6 <= material.modulus <= 3e8:
            yield ("materials", name), f"an elastic modulus of {material.modulus / 1e3:.4g} MPa"
        elif isinstance(material, Concrete) and not 1e4 <= material.fc <= 1.5e5:
            yield ("materials", name, "fc"), f"a concrete of {material.fc / 1e3:.4g} MPa"
        if material.unit_weight and not 2 <= material.unit_weight <= 120:
            yield ("materials", name, "unit_weight"), f"a unit weight of {material.unit_weight:.4g} kN/m3"


def _floors(model: Model, building: Building) -> _Doubts:
    names = {id(floor): name for name, floor in model.file.floors.items()}
    for level in building.all_levels:
        for slab_panel in level.slab_panels.values():
            key = "floors", names[id(slab_panel.floor)]
            if mass := slab_panel.floor.mass:
                if not 0.5 <= (weight := mass * G / floor_area(level)) <= 60:
                    yield (*key, "mass"), f"a mass of {mass:.4g} t, which weighs {weight:.4g} kN/m2"
            elif not 0.5 <= (weight := float(SEISMIC_WEIGHT @ pressures(slab_panel))) <= 100:
                yield key, f"a floor of {weight:.4g} kN/m2"


def _loads(model: Model, building: Building) -> _Doubts:
    """These add little or nothing to a floor's seismic weight, which would not betray them."""
    for name, floor in model.file.floors.items():
        for case, load, most in (("live", floor.live, 50), ("snow", floor.snow, 20)):
            if load > most:
                yield ("floors", name, case), f"a {case} load of {load:.4g} kN/m2"
    for level in building.all_levels:
        for _, line_load in level.line_loads:
            if (load := line_load.dead + line_load.live) > 150:
                yield level.place("line_loads"), f"a line load of {load:.4g} kN/m"
