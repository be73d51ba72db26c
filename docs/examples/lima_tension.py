"""Compare the seismic tension in the isolators with that of the Lima thesis, for lima-tension.md."""

import runpy
from pathlib import Path

import pandas as pd

import isoframe

ROOT = Path(__file__).parents[2]
LIMA, TABLES = ROOT / "models" / "lima", ROOT / "tests" / "validation" / "tables"
LOADS, STOREYS = (
    pd.read_csv(TABLES / f"lima_{name}_results.csv", comment="#", index_col=[0, 1], encoding="utf-8")
    for name in ("bearing", "storey")
)
# The thesis's isolators, by the name of one of ours in the same kind of place.
PLACES = {
    "A1": ["K1", "K17", "K21", "K25"],
    "A2": ["K2", "K4", "K5", "K13", "K18", "K20", "K22", "K24"],
    "A3": ["K3", "K9", "K19", "K23"],
    "B2": ["K6", "K7"],
}
BAY, BUILDINGS = 7.2, (3, 6, 9, 12)
UPPER = {"analysis.bounds": ["upper"]}
SHALLOWER = runpy.run_path(str(LIMA / "corner_beams_rule.py"))["build"]


def isolator_loads(result, procedure="spectrum"):
    gravity = result.gravity_bearings.set_index("bearing")
    own = result.bearings[(result.bearings.procedure == procedure) & (result.bearings.bound == "upper")]
    p_min = own.set_index("bearing")["p_min_kN"]
    return gravity.assign(tension=gravity["minimum_kN"] - p_min, p_min_kN=p_min)


def spectrum_loads(model):
    return isolator_loads(isoframe.run(model, only="spectrum"))


def published_tension(thesis, ours, place):
    """The earthquake cancels in Pmax + Pmin, which is divided as the gravity of our own isolator is."""
    loads, like = thesis.loc[PLACES[place]], ours.loc[place]
    fraction = like["minimum_kN"] / (like["minimum_kN"] + like["maximum_kN"])
    return (fraction * (loads.spectrum_p_max_kN + loads.spectrum_p_min_kN) - loads.spectrum_p_min_kN).max()


def figures(storeys):
    """Return the figures of one building, in kN unless their name gives another unit."""
    path, thesis = LIMA / f"ed{storeys}.yaml", LOADS.loc[f"ED{storeys}"]
    ours = spectrum_loads(isoframe.load(path, **UPPER))
    centred = isoframe.load(path, **UPPER, analysis={"eccentricity": 0, "directions": "separate"})
    result = isoframe.run(SHALLOWER(storeys, **UPPER), records="simulated")
    shallower, history = isolator_loads(result), isolator_loads(result, "history")
    worst = history.loc[history.p_min_kN.idxmin()]
    published = {place: published_tension(thesis, ours, place) for place in PLACES}
    outer_row = 2 * published["A1"] + 2 * published["A2"] + published["A3"]
    inner_row = 2 * published["A2"] + 3 * published["B2"]
    moments = STOREYS.loc[f"ED{storeys}"].spectrum_moment_MNm
    return {
        "Pmin at the centre, thesis": thesis.spectrum_p_min_kN["K11"],
        "Pmin at the centre, ours": ours.p_min_kN["C3"],
        "Tension at an edge, thesis": published["A3"],
        "Tension at an edge, ours": ours.tension["A3"],
        "Tension at an edge, shallower": shallower.tension["A3"],
        "Tension at a corner, thesis": published["A1"],
        "Tension at a corner, ours": ours.tension["A1"],
        "Tension at a corner, shallower": shallower.tension["A1"],
        "Pmin by the spectrum, thesis": thesis.spectrum_p_min_kN.min(),
        "Pmin by the spectrum, ours": ours.p_min_kN.min(),
        "Pmin by the spectrum, shallower": shallower.p_min_kN.min(),
        "Pmin by the histories, thesis": thesis.history_p_min_kN.min(),
        "Pmin by the histories, shallower": worst.p_min_kN,
        "  in the isolator": worst.name,
        "  over its minimum gravity load (%)": 100 * worst.p_min_kN / worst.minimum_kN,
        "  as the check takes it": result.checks.set_index("id").demand["uplift_history"],
        "Corner Pmin, no 30 % and no eccentricity": spectrum_loads(centred).p_min_kN["A1"],
        "Corner over edge, thesis (%)": 100 * published["A1"] / published["A3"],
        "Pmin, shallower perimeter": spectrum_loads(SHALLOWER(storeys, "perimeter", **UPPER)).p_min_kN.min(),
        "Moment of the thesis's tensions (MN·m)": (4 * outer_row + 2 * inner_row) * BAY / 1e3,
        "Its overturning moment (MN·m)": moments["0"],
        "  at the isolators (MN·m)": moments["isolators"],
    }


if __name__ == "__main__":
    columns = {f"ED{storeys}": figures(storeys) for storeys in BUILDINGS}
    print(pd.DataFrame(columns).to_string(float_format="{:,.1f}".format))
