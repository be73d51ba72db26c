import pytest

from buildings import BEARING, model_of, shaking, write_suite
from isoframe.motions.suite import read_suite
from isoframe.readers.resolving import building_of
from isoframe.readers.warnings import model_warnings


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"storeys.0.height": 70}, "storeys.0.height: a storey 70 m high"),
        ({"materials.concrete.e": 25000}, "an elastic modulus of 25 MPa"),
        ({"materials.concrete.fc": 280}, "a concrete of 0.28 MPa"),
        ({"floors.office": {"slab": None, "dead": "10 kg/m2", "live": 0}}, "a floor of 0.09807 kN/m2"),
        ({"floors.office.dead": 350}, "a floor of 355.3 kN/m2"),
        ({"floors.office.live": 250}, "floors.office.live: a live load of 250 kN/m2"),
        ({"floors.office": {"slab": None, "dead": 0, "live": 0, "mass": "770 kg"}}, "weighs 0.09807 kN/m2"),
        ({"base.line_loads": {"x": {"dead": 400}}}, "a line load of 400 kN/m"),
        ({"system": "concrete_dual"}, "the model has none"),
        ({"base.drop": 80}, "an isolator offset of 80 m"),
        ({"floors": {"ofice": {"dead": 20}}}, "floors.ofice: no level has this floor"),
        ({"isolation.devices": {"spare": BEARING}}, "placed nowhere"),
    ],
)
def test_values_that_are_legal_and_surely_wrong(changes, expected):
    usual, model = model_of(), model_of(**changes)
    assert model_warnings(usual, building_of(usual)) == []
    (warning,) = model_warnings(model, building_of(model))
    assert expected in warning


def test_a_record_of_50_g(tmp_path):
    (record,) = read_suite(write_suite(tmp_path, {"Ica": shaking(peak=50 * 9.80665)})).records
    assert any("peaks at 50 g; check its units" in warning for warning in record.warnings)
