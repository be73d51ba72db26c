"""Buildings in which options meet, each a change to one of two plain ones."""

import copy
import functools
import json
import tempfile

import isoframe
from buildings import model_of, shaking, small, write_suite

GEOMETRY = {"diameter": 0.65, "cover": 0.0125, "layers": 25, "layer_thickness": 0.008, "shear_modulus": 400}
RUBBER = {"kind": "lead_rubber", "k1": 6000, "k2": 600, "qd": 40, "kv": 1.2e6, "bounds": "class_I"}
SLIDING = {"mu": 0.04, "kv": 5e6, "capacity": 0.45, "bounds": "class_I"}
FLAT_SLIDER = SLIDING | {"kind": "flat_slider", "p_delta_end": "top"}
PENDULUM = SLIDING | {"kind": "pendulum", "radius": 2.2, "p_delta_end": "bottom", "capacity": 0.5}
STOREY = {"height": 3.2, "columns": "C", "beams": "V", "floor": "office"}
ONE_CASE = {"bounds": ["nominal"], "eccentricity": 0, "orientations": [0], "free_vibration": 0}
CHILE = {"code": "NCh2745-2013", "zone": 2, "soil": "B", "category": "II"}
ASCE = {"code": "ASCE7-16", "sms": 1.5, "sm1": 0.675, "tl": 8, "site_class": "C"}


def rectangle(b, h):
    return {"shape": "rectangle", "b": b, "h": h, "material": "concrete"}


def isolation(layout=None, allow_tension=False, **devices):
    return {"devices": devices, "layout": layout or next(iter(devices)), "allow_tension": allow_tension}


# Three storeys on ten lead-rubber bearings, with two flat sliders inside.
OFFICE = small(
    irregularities=[],
    grid={"x": [6, 6, 6], "y": [6, 6]},
    materials={"concrete": {"kind": "concrete", "fc": "28 MPa"}},
    sections={"C": rectangle(0.6, 0.6), "V": rectangle(0.35, 0.7)},
    floors={"office": {"slab": {"thickness": 0.2, "material": "concrete"}, "dead": 2.5, "live": 2.5}},
    base={"beams": "V", "floor": "office", "drop": 0.9},
    storeys=[STOREY | {"repeat": 3}],
    isolation=isolation(
        {"perimeter": "LRB", "interior": "S"}, LRB=RUBBER | {"geometry": GEOMETRY}, S=FLAT_SLIDER
    ),
    clearance=0.45,
    wind={"shear": 100, "allowed_displacement": 0.01},
)
# Five storeys on nine pendulums, symmetric about both axes.
SQUARE = OFFICE | {
    "grid": {"x": [6, 6], "y": [6, 6]},
    "materials": small()["materials"],
    "sections": {"C": rectangle(0.7, 0.7), "V": rectangle(0.35, 0.7)},
    "base": OFFICE["base"] | {"drop": 0.8},
    "storeys": [STOREY | {"repeat": 5}],
    "isolation": isolation(FP=PENDULUM | {"radius": 2.5, "mu": 0.06, "capacity": 0.6}),
    "analysis": ONE_CASE,
}
# A flexible tower, whose dynamic shear stays under 0.9·Vb.
TOWER = OFFICE | {
    "grid": {"x": [6, 6, 6], "y": [6, 6, 6]},
    "sections": {"C": rectangle(0.6, 0.6), "V": rectangle(0.3, 0.55)},
    "storeys": [STOREY | {"repeat": 12}],
    "isolation": isolation(
        LRB=RUBBER | {"k1": 2e4, "k2": 2e3, "qd": 100, "kv": 3e6, "geometry": GEOMETRY | {"diameter": 0.85}}
    ),
    "analysis": {"bounds": ["upper"], "orientations": [0], "free_vibration": 0},
}
# One bay wide, so that its pendulums lift.
NARROW = OFFICE | {
    "grid": {"x": [6, 6, 6], "y": [4.5]},
    "sections": {"C": rectangle(0.8, 0.8), "V": rectangle(0.45, 0.9)},
    "storeys": [STOREY | {"repeat": 4}],
    "isolation": isolation(allow_tension=True, FP=PENDULUM),
    "analysis": {"bounds": ["upper"], "orientations": [0], "free_vibration": 0},
}


def result_of(building, only=None, peak=None, **changes):
    """With `peak`, in m/s², under one synthetic pair. Results are shared, so leave them unchanged."""
    return _result(json.dumps([building, changes]), only, peak)


@functools.cache
def _result(key, only, peak):
    building, changes = json.loads(key)
    model = model_of(copy.deepcopy(building), **changes)
    with tempfile.TemporaryDirectory() as folder:
        suite = peak and write_suite(folder, {"noise": shaking(duration=5.0, peak=peak)})
        return isoframe.run(model, only=only, records=suite, jobs=1)


def checks_of(result):
    return result.checks.set_index("id")


def notes_of(result):
    return " ".join(result.summary["notes"])
