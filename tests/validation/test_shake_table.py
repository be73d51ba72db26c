"""Problem 4 of docs/validation.md: the page gives the misses, and this test holds its figures."""

import numpy as np
import pytest

from buildings import write_model
from shared_data import needs_shared
from validation.published import THIRD_PARTY, documented, table_of
from validation.shear_buildings import base_and_roof, is_excited, shear_building

pytestmark = [needs_shared, pytest.mark.slow]
MEASURED = table_of("bncs")
FLOORS = [{"mass": weight / 9.80665} for weight in (2275.1, 674, 703, 1036.3, 1078.1, 593.3)]


def over_measured(folder, test, calibrated_on):
    """The bearing's displacement, the base shear and the roof's acceleration."""
    k_eff, damping, reach = map(
        float, MEASURED.loc[calibrated_on, ["cycle_keff_kN_m", "cycle_damping", "cycle_m"]]
    )
    bearing = {"kind": "high_damping_rubber", "k_eff": k_eff, "damping": damping, "displacement": reach}
    isolation = {"devices": {"HDR": bearing | {"kv": 2e6, "bounds": "none"}}, "layout": "HDR"}
    building = shear_building((10.4, 6), FLOORS, [66e3, 100e3, 73e3, 76e3, 34e3], 4.27, isolation)
    pair = {"name": test, "x": str(THIRD_PARTY / "4_bncs" / f"table_{test}.txt"), "units": "m/s2", "dt": 0.01}
    suite = write_model(folder, {"format": 1, "scaling": "none", "pairs": [pair]}, "suite.yaml")
    base, roof = base_and_roof(is_excited(building, suite), test)
    return [base.displacement_x_m, base.shear_x_kN, roof.acceleration_x_g] / MEASURED.loc[test].to_numpy()[:3]


@pytest.mark.parametrize("test", MEASURED.index)
def test_with_the_bearing_of_each_tests_largest_cycle(tmp_path, test):
    figures = documented("4.", test)
    assert figures[::2] == pytest.approx(MEASURED.loc[test].to_numpy()[:3], abs=0.00051)
    assert over_measured(tmp_path, test, test) == pytest.approx(figures[1::2], abs=0.01)


def test_with_one_bearing_for_all_tests(tmp_path):
    ratios = np.array([over_measured(tmp_path, test, "ICA100") for test in MEASURED.index])
    ranges = np.column_stack([ratios.min(axis=0), ratios.max(axis=0)]).ravel()
    assert ranges == pytest.approx(documented("4.", "All six, with the bearing of ICA100"), abs=0.01)
