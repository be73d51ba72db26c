"""Against sums written out here."""

import pytest

from buildings import model_of, small
from isoframe.model.loads import SEISMIC_WEIGHT, gravity_loads
from isoframe.model.masses import floor_masses
from isoframe.model.meshing import mesh_of
from isoframe.readers.resolving import building_of

G, CONCRETE = 9.80665, 2.4 * 9.80665


def masses(content=None, **overrides):
    return floor_masses(mesh_of(building_of(model_of(content, **overrides))))


def test_a_floor_weighs_its_slab_loads_beams_between_faces_and_half_of_each_column():
    slab = 11 * 7 * (0.2 * CONCRETE + 8 + 0.25 * 2.5)
    beams = 0.4 * 0.7 * CONCRETE * (2 * (11 - 2 * 0.7) + 3 * (7 - 0.6))
    columns = 6 * 0.6 * 0.7 * 3.5 * CONCRETE
    expected = [slab + beams + columns / 2, slab + beams + columns, slab + beams + columns / 2]
    assert [floor.weight for floor in masses()] == pytest.approx(expected)


def test_essential_buildings_count_half_the_live_load_but_not_on_the_roof():
    gains = [a.weight - c.weight for a, c in zip(masses(site={"category": "A2"}), masses(), strict=True)]
    assert gains == pytest.approx([77 * 0.25 * 2.5, 77 * 0.25 * 2.5, 0])


def test_a_uniform_plate():
    weightless = {"concrete": {"kind": "concrete", "fc": 28000, "unit_weight": 0}}
    floor = masses(small(materials=weightless))[1]
    assert floor.centre == pytest.approx((5.5, 3.5))
    assert floor.inertia == pytest.approx(77 * 8.625 / G * (11**2 + 7**2) / 12)


def test_a_given_mass_is_the_whole_mass():
    floor = masses(small(floors={"office": {"mass": "90 t", "centre": [4, 3], "inertia": 700}}))[1]
    assert (floor.mass, floor.centre, floor.inertia) == (pytest.approx(90), (4, 3), 700)


def test_a_point_load_a_hair_outside_the_plan_is_carried():
    def carried(**overrides):
        loads = gravity_loads(mesh_of(building_of(model_of(**overrides))))
        nodal, along = sum(loads.nodal.values())[:, 2], sum(loads.along.values())
        return SEISMIC_WEIGHT @ (along - nodal)

    tank = {"base.point_loads": [{"at": [-0.015, 0], "dead": 500}]}
    assert carried(**tank) - carried() == pytest.approx(500)


def test_a_base_narrowed_by_selectors_has_the_size_of_what_is_left():
    part = {"beams": {"A1:B2": "V"}, "floor": {"A1:B2": "office"}}
    storey = small()["storeys"][0] | part | {"columns": {"A1:B2": "C"}}
    assert masses(small(base=part, storeys=[storey]))[0].size == (6, 7)
