"""Why the bearings of Taipe Hanco (2025) have less tension than ours: see docs/examples/lima-tension.md."""

import runpy

import pytest

import isoframe
from buildings import LIMA
from validation.published import table_of

pytestmark = pytest.mark.slow
CORNERS, MID_EDGES = ["K1", "K17", "K21", "K25"], ["K3", "K9", "K19", "K23"]
EDGES, BAY = ["K2", "K4", "K5", "K13", "K18", "K20", "K22", "K24"], 7.2


def published(name, building):
    return table_of(f"lima_{name}", keys=2).loc[building]


def analysed(model):
    """By bearing: the minimum gravity load, the maximum, and the earthquake's tension."""
    result = isoframe.run(model, only="spectrum", jobs=1)
    gravity = result.gravity_bearings.set_index("bearing")
    minimum = result.bearings.query("bound == 'upper'").set_index("bearing")["p_min_kN"]
    return gravity.assign(tension=gravity["minimum_kN"] - minimum, p_min_kN=minimum)


def published_pull(building, bearings, like):
    """The earthquake cancels in Pmax + Pmin, which is split between them as our own bearing's gravity is."""
    loads = published("bearing_results", building).loc[bearings]
    fraction = like["minimum_kN"] / (like["minimum_kN"] + like["maximum_kN"])
    return fraction * (loads.spectrum_p_max_kN + loads.spectrum_p_min_kN) - loads.spectrum_p_min_kN


def test_the_published_bearing_loads_of_ed3_cannot_hold_its_overturning_moment():
    ours = analysed(isoframe.load(LIMA / "ed3.yaml"))
    corner, edge, middle, inner = (
        published_pull("ED3", bearings, ours.loc[like]).max()
        for bearings, like in ((CORNERS, "A1"), (EDGES, "A2"), (MID_EDGES, "A3"), (["K6", "K7"], "B2"))
    )
    at_most = (2 * corner + 2 * edge + middle) * 4 * BAY + (2 * edge + 3 * inner) * 2 * BAY
    overturning = 1e3 * published("storey_results", "ED3").spectrum_moment_MNm["0"]
    assert at_most < 0.95 * overturning
    assert corner / middle == pytest.approx(ours.tension["A1"] / ours.tension["A3"], rel=0.03)


@pytest.mark.parametrize("storeys", [9, 12])
def test_the_published_loads_differ_at_the_corners_as_under_shallower_beams(storeys):
    plain = analysed(isoframe.load(LIMA / f"ed{storeys}.yaml"))
    relieved = analysed(runpy.run_path(str(LIMA / "corner_beams_rule.py"))["build"](storeys))
    loads = published("bearing_results", f"ED{storeys}")
    corner, middle = (
        published_pull(f"ED{storeys}", bearings, plain.loc[like]).max()
        for bearings, like in ((CORNERS, "A1"), (MID_EDGES, "A3"))
    )
    assert plain.p_min_kN["C3"] == pytest.approx(loads.spectrum_p_min_kN["K11"], rel=0.02)
    assert relieved.tension["A1"] / relieved.tension["A3"] < corner / middle < 0.75
    assert plain.tension["A1"] > plain.tension["A3"]
    assert (relieved.p_min_kN.min() > 0) == (loads.spectrum_p_min_kN.min() > 0)
