"""Buildings that are given by masses and stiffnesses, as the outside problems give them."""

import numpy as np
import yaml

import isoframe
from buildings import model_of

E = 1e8
SPECTRUM = [[0, 0.6], [0.2, 1.5], [0.6, 1.5], [1, 0.9], [2, 0.45], [3, 0.3], [10, 0.09]]
"""A model needs one, for the bearings' effective properties."""
RIGID = {"shape": "general", "area": 10, "i_major": 10, "i_minor": 10, "j": 10, "material": "m"}


def shear_building(plan, floors, stiffnesses, height, isolation, east_fraction=0.5, **analysis):
    """Rigid floors on four corner columns. `floors` start at the base level, if there is `isolation`.

    The two columns at the greater x have `east_fraction` of each storey's stiffness.
    """
    sections, storeys = {"rigid": RIGID}, []
    for number, stiffness in enumerate(stiffnesses, start=1):
        for side, fraction in (("W", 1 - east_fraction), ("E", east_fraction)):
            inertia = fraction * stiffness / 2 * height**3 / (12 * E)
            sections[f"{side}{number}"] = RIGID | {"i_major": inertia, "i_minor": inertia, "j": 1e-9}
        columns = {"A1-A2": f"W{number}", "B1-B2": f"E{number}"}
        storeys.append({"height": height, "columns": columns, "beams": "rigid", "floor": f"F{number}"})
    content = {
        "format": 1,
        "units": {"force": "kN", "length": "m"},
        "site": {"code": "none", "spectrum": SPECTRUM},
        "grid": {"x": [plan[0]], "y": [plan[1]]},
        "materials": {"m": {"kind": "elastic", "e": E, "nu": 0.3, "unit_weight": 0}},
        "sections": sections,
        "floors": {f"F{number}": floor for number, floor in enumerate(floors, start=0 if isolation else 1)},
        "storeys": storeys,
        "modelling": {"rigid_zone": 0},
        "analysis": {"eccentricity": 0, "orientations": [0]} | analysis,
    }
    if isolation:
        content |= {"base": {"beams": "rigid", "floor": "F0"}, "isolation": isolation}
        content["analysis"]["bounds"] = ["nominal"]
    return content


def dashpot(c, stiffness=1e6):
    """With `dampers: all` there are two along each axis, at the middle of the sides."""
    return {"kind": "viscous_damper", "c": c, "alpha": 1, "stiffness": stiffness, "bounds": "none"}


def is_excited(content, suite, engine="fast"):
    return isoframe.run(model_of(content), only="history", records=suite, engine=engine, jobs=1)


def base_and_roof(result, record):
    levels = result.record_storeys[result.record_storeys.record == record]
    return levels.iloc[0], levels.iloc[-1]


def motions_of(suite):
    """By name: the ground motion of a suite of plain files, as [instant, direction] in m/s², and its step."""
    motions = {}
    for pair in yaml.safe_load(suite.read_text(encoding="utf-8"))["pairs"]:
        given = {axis: np.loadtxt(suite.parent / pair[axis]).ravel() for axis in "xyz" if axis in pair}
        length = min(map(len, given.values()))
        ground = [given.get(axis, np.zeros(length))[:length] for axis in "xyz"[: 2 + ("z" in given)]]
        scale = pair.get("scale", 1) * {"cm/s2": 0.01, "g": 9.80665}[pair["units"]]
        motions[pair["name"]] = scale * np.column_stack(ground), pair["dt"]
    return motions
