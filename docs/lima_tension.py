"""The section of validation-lima.md on why the thesis's bearings have less tension, from runs of its own."""

# ruff: noqa: E501 (prose)

import runpy
from pathlib import Path

import pandas as pd

import isoframe

ROOT = Path(__file__).parent.parent
LIMA, TABLES = ROOT / "models" / "lima", ROOT / "tests" / "validation" / "tables"
LOADS, STOREYS = (
    pd.read_csv(TABLES / f"lima_{name}_results.csv", comment="#", index_col=[0, 1], encoding="utf-8")
    for name in ("bearing", "storey")
)
# The thesis's bearings, by the name of one of ours in the same kind of place.
PLACES = {
    "A1": ["K1", "K17", "K21", "K25"],
    "A2": ["K2", "K4", "K5", "K13", "K18", "K20", "K22", "K24"],
    "A3": ["K3", "K9", "K19", "K23"],
    "B2": ["K6", "K7"],
}
BAY, BUILDINGS = 7.2, (3, 6, 9, 12)
UPPER = {"analysis.bounds": ["upper"]}
SHALLOWER = runpy.run_path(str(LIMA / "corner_beams_rule.py"))["build"]


def table(headings, rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [headings, ["---"] * len(headings), *rows])


def listed(values):
    *first, last = (f"{value:,.0f}" for value in values)
    return f"{', '.join(first)} and {last}"


def bearing_loads(result, procedure="spectrum"):
    gravity = result.gravity_bearings.set_index("bearing")
    own = result.bearings[(result.bearings.procedure == procedure) & (result.bearings.bound == "upper")]
    least = own.set_index("bearing")["p_min_kN"]
    return gravity.assign(pull=gravity["minimum_kN"] - least, p_min_kN=least)


def spectrum(model):
    return bearing_loads(isoframe.run(model, only="spectrum"))


def published_pull(storeys, ours, place):
    """The earthquake cancels in Pmax + Pmin, which is split between them as our own bearing's gravity is."""
    loads, like = LOADS.loc[f"ED{storeys}"].loc[PLACES[place]], ours.loc[place]
    share = like["minimum_kN"] / (like["minimum_kN"] + like["maximum_kN"])
    return (share * (loads.spectrum_p_max_kN + loads.spectrum_p_min_kN) - loads.spectrum_p_min_kN).max()


def figures(storeys):
    path, thesis = LIMA / f"ed{storeys}.yaml", LOADS.loc[f"ED{storeys}"]
    ours = spectrum(isoframe.load(path, **UPPER))
    lone = spectrum(isoframe.load(path, **UPPER, analysis={"eccentricity": 0, "directions": "separate"}))
    relieved = isoframe.run(SHALLOWER(storeys, **UPPER), records="simulated")
    shallower, is_excited = bearing_loads(relieved), bearing_loads(relieved, "history")
    pulls = {place: published_pull(storeys, ours, place) for place in PLACES}
    rows = {
        ("Pmin of the central bearing", "thesis"): thesis.spectrum_p_min_kN["K11"],
        ("Pmin of the central bearing", "ours"): ours.p_min_kN["C3"],
    }
    for title, place in (("Pull on the middle of an edge", "A3"), ("Pull on a corner", "A1")):
        rows |= {(title, "thesis"): pulls[place], (title, "ours"): ours.pull[place]}
        rows[title, "shallower"] = shallower.pull[place]
    least = thesis.spectrum_p_min_kN.min(), ours.p_min_kN.min(), shallower.p_min_kN.min()
    rows |= {
        ("Least Pmin, spectrum", whose): each
        for whose, each in zip(("thesis", "ours", "shallower"), least, strict=True)
    }
    rows["Least of the bearings' mean Pmin, time history", "thesis"] = thesis.history_p_min_kN.min()
    rows["Least of the bearings' mean Pmin, time history", "shallower"] = is_excited.p_min_kN.min()
    worst = is_excited.p_min_kN.idxmin()
    return {
        "rows": rows,
        "pulls": pulls,
        "lone": lone.p_min_kN["A1"],
        "shaken": is_excited.loc[worst],
        "checked": relieved.checks.set_index("id").demand["uplift_history"],
    }


def section():
    found = [figures(storeys) for storeys in BUILDINGS]
    rows, last = [], None
    for key in found[0]["rows"]:
        rows.append([key[0] * (key[0] != last), key[1], *(f"{each['rows'][key]:,.0f}" for each in found)])
        last = key[0]
    corner_shares = (100 * each["pulls"]["A1"] / each["pulls"]["A3"] for each in found[1:])
    perimeter = spectrum(SHALLOWER(12, "perimeter", **UPPER)).p_min_kN.min()
    is_excited, pulls = found[-1]["shaken"], found[0]["pulls"]
    held = (2 * pulls["A1"] + 2 * pulls["A2"] + pulls["A3"]) * 4 * BAY + (
        2 * pulls["A2"] + 3 * pulls["B2"]
    ) * 2 * BAY
    moments = STOREYS.loc["ED3"].spectrum_moment_MNm
    return f"""## Why the tension differs

The earthquake cancels in a bearing's Pmax + Pmin, so the thesis's tables of the spectrum analysis give each bearing's gravity and
the earthquake's pull on it apart. These figures are of the upper bound, in kN, before any minimum. "Shallower" is our model with the
storeys' beams that meet a corner at two thirds of their depth, a guess that was not fitted: `isoframe study corner_beams`.

{table(["", "", *(f"ED{storeys}" for storeys in BUILDINGS)], rows)}

- **It is not the load combination, the earthquake or R.** The central bearing carries gravity alone, and has the same
  (0.9 − 0.3375)·D in both. The thesis's overturning moments are larger than ours, not smaller.
- **It is not the 100/30 rule or the eccentricity.** With neither, our corners still have {listed(each["lone"] for each in found)} kN.
- **In ED6 to ED12, corner beams account for it.** With the listed sections, a corner is pulled as hard as the middle of an edge. In the thesis it takes
  {listed(corner_shares)} % of that, and less gravity too. The thesis says that it made some edge beams shallower to relieve the corners, but not
  which. With shallower ones we get its limit by the spectrum, ED9, and ED12's tension is at an edge, as its own is. Making the
  whole perimeter shallower overloads the edges instead, to {perimeter:,.0f} kN in ED12.
- **The limit of 1.78 is still not reproduced.** By the time histories, the shallower ED12 keeps {-is_excited.p_min_kN:,.0f} kN of tension in bearing {is_excited.name},
  {-100 * is_excited.p_min_kN / is_excited.minimum_kN:.0f} % of its least gravity load. Other records or other beams may account for it; that is not shown. Our check is also the
  stricter. It takes the worst bearing of each record before the mean, and raises the pull to the minimum shear of E.031 26.1:
  {listed(each["checked"] for each in found)} kN.
- **ED3's published loads are not in equilibrium.** Its corners are not relieved. The pulls on all its bearings, each at its greatest, hold at most
  {held / 1e3:.0f} MN·m of its overturning moment of {moments["0"]:.1f}, and the thesis lists {moments["isolators"]:.1f} at the bearings themselves. Links that resist rotation
  would do that; whether its model has them is not known.
"""
