"""Every number that the `bearing` commands write, against closed forms and the text of E.031.

The building's loads and displacements come from a run, whose tables have their own checks.
"""

import functools
import math

import numpy as np
import pandas as pd
import pytest

import isoframe
from buildings import model_of, small, write_model
from isoframe.cli.main import main

RUBBER = {"diameter": 0.7, "cover": 0.01, "layers": 30, "layer_thickness": 0.008, "shear_modulus": 400}
DEVICES = {
    "LRB": {
        "kind": "lead_rubber",
        "k1": 6000,
        "k2": 600,
        "qd": 45,
        "kv": 1.2e6,
        "tension_ratio": 0.02,
        "geometry": RUBBER,
    },
    "pendulum": {"kind": "pendulum", "radius": 2.5, "mu": 0.06, "kv": 3e6, "p_delta_end": "top"},
}
MODEL = small(
    isolation={
        "devices": {name: device | {"bounds": "class_I"} for name, device in DEVICES.items()},
        "layout": {"all": "LRB", "B1": "pendulum", "C2": "pendulum"},
    },
    wind={"shear": 90},
)
FACTORS = {"lower": (0.8, 0.8, 0.8), "nominal": (1, 1, 1), "upper": (1.3, 1.5, 1.6)}
"""On kd, on Qd and on μ, from table 2."""
G = 9.80665


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bearings")
    path = write_model(folder, MODEL)
    for command, *options in ["show"], ["programme"], ["etabs", "--units", "tonf,cm"]:
        with pytest.raises(SystemExit, match=r"^(0|None)?$"):
            main(["bearing", command, str(path), *options, "--out", str(folder / command)])
    return folder


def read(folder, path, numeric):
    table = pd.read_csv(folder / path)
    assert list(table.select_dtypes("number")) == list(numeric), "each numeric column needs a check"
    return table


@functools.cache
def result():
    return isoframe.run(model_of(MODEL), only="static,spectrum", jobs=1)


def loads(device):
    """By bearing of that type, with the static procedure's Pmax beside the design's."""
    tables = (result().tables[name] for name in ("gravity_bearings", "design_bearings", "bearings"))
    gravity, design, analysed = (each[each["device"] == device].set_index("bearing") for each in tables)
    static = analysed.query("procedure == 'static'").groupby("bearing")["p_max_kN"].max()
    dead, live = gravity["self_weight_kN"] + gravity["dead_kN"], gravity["live_kN"]
    return design.assign(dead=dead, live=live, mean=dead + live / 2, weight=dead + live / 4, static=static)


def bilinear(device, bound, load):
    """k2 and Qd."""
    on_kd, on_qd, on_mu = FACTORS[bound]
    return (600 * on_kd, 45 * on_qd) if device == "LRB" else (load / 2.5, 0.06 * on_mu * load)


def initial_stiffness(device, bound, load):
    """That of rubber follows k2, and a pendulum slips after 1 mm."""
    k2, qd = bilinear(device, bound, load)
    return 10 * k2 if device == "LRB" else k2 + qd / 0.001


def test_no_table_is_left_out(folder):
    written = {path.stem for name in ("show", "programme", "etabs") for path in (folder / name).glob("*.csv")}
    assert written == {"properties", "stability", "checks", "programme", "links"}
    read(folder, "show/checks.csv", numeric=[])


@pytest.mark.parametrize("bound", FACTORS)
@pytest.mark.parametrize("device", DEVICES)
def test_properties(folder, device, bound):
    found = read(folder, "show/properties.csv", FACTORS).query("name == @device").set_index("property")[bound]
    d_m, load = result().summary["static"][bound]["d_m_m"], loads(device)["mean"].mean()
    (k2, qd), k1 = bilinear(device, bound, load), initial_stiffness(device, bound, load)
    energy = 4 * qd * (d_m - qd / (k1 - k2))
    expected = {
        "Initial stiffness k1": k1,
        "Post-yield stiffness k2": k2,
        "Characteristic strength Qd": qd,
        "Yield force": k1 * qd / (k1 - k2) if device == "LRB" else qd,
        "Vertical stiffness": DEVICES[device]["kv"],
        "Displacement DM": d_m,
        "Force at DM": qd + k2 * d_m,
        "Effective stiffness": k2 + qd / d_m,
        "Energy per cycle": energy,
        "Effective damping": energy / (2 * math.pi * (qd + k2 * d_m) * d_m),
    }
    assert found.to_dict() == pytest.approx(expected, rel=1e-4)


def test_stability_by_annex_ii(folder):
    found = read(folder, "show/stability.csv", ["value"]).set_index("property")["value"]
    own, d_tm, diameter, height = loads("LRB"), result().summary["design"]["d_tm_m"], 0.68, 0.24
    area, shape, angle = math.pi * diameter**2 / 4, diameter / (4 * 0.008), 2 * math.acos(d_tm / diameter)
    overlap = (angle - math.sin(angle)) / math.pi
    at_rest = math.pi / math.sqrt(8) * 400 * shape * diameter / height * area
    e_c = 4 * 400 * (1 + 2 * 0.85 * shape**2)
    expected = {
        "Rubber height Hr (m)": height,
        "Shape factor S": shape,
        "Total displacement DTM (m)": d_tm,
        "Overlap AR/A": overlap,
        "Pcr at rest (kN)": at_rest,
        "Pcr at DTM (kN)": at_rest * overlap,
        "Shear strain γD": d_tm / height,
        "Rotation strain γθ": 0.375 * diameter**2 * max(own["rotation_rad"].max(), 0.003) / (0.008 * height),
        "Compression strain γC": 6 * own["p_max_kN"].max() * shape / (e_c * area * overlap),
    }
    assert found.to_dict() == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("device", DEVICES)
def test_the_programme_of_annex_iii_and_table_6(folder, device):
    numeric = ["bearings", "cycles", "load_kN", "amplitude_m", "force_kN"]
    found = read(folder, "programme/programme.csv", numeric).query("name == @device")[numeric]
    own, every = loads(device), pd.concat(loads(each) for each in DEVICES)
    d_m, d_tm = result().summary["static"]["lower"]["d_m_m"], result().summary["design"]["d_tm_m"]
    mean, steps = own["mean"].mean(), (0.25, 0.5, 0.67, 1)
    # 12.2b, with CSV = 0.5·1.5·Z·S·CM.
    horizontal = (
        own[["p_max_kN", "static"]].max(axis=1) - 1.25 * (own.dead + own.live) - 0.75 * 0.45 * own.dead
    )
    expected = [
        (2, 20, mean, 0, 90 * mean / every["mean"].sum()),
        *((2, 3, mean, step * d_m, 0) for step in (*steps, 1)),
        (2, 10, mean, 0.75 * d_m, 0),
        *((2, 3, own[key].mean(), step * d_m, 0) for key in ("p_max_kN", "p_min_kN") for step in steps),
        (2, 1, own["p_max_kN"].max(), d_tm, 0),
        (2, 1, max(own["p_min_kN"].min(), 0 if "mu" in DEVICES[device] else -np.inf), d_tm, 0),
        (len(own), 0, (1.2 * own.dead + own.live + horizontal).mean(), 0, 0),
        (len(own), 4, mean, 0.67 * d_m, 0),
    ]
    assert found.fillna(0).to_numpy() == pytest.approx(np.array(expected), rel=1e-4)


@pytest.mark.parametrize("bound", FACTORS)
@pytest.mark.parametrize("device", DEVICES)
def test_links_in_tonf_and_cm(folder, device, bound):
    table = read(folder, "etabs/links.csv", FACTORS)
    found = table[table["name"].str.startswith(device)].set_index("property")[bound]
    static, weight = result().summary["static"][bound], loads(device)["weight"].mean()
    (k2, qd), k1, d_m = (
        bilinear(device, bound, weight),
        initial_stiffness(device, bound, weight),
        static["d_m_m"],
    )
    energy, frequency = 4 * qd * (d_m - qd / (k1 - k2)), 2 * math.pi / static["t_m_s"]
    springs = {
        "U1 stiffness": DEVICES[device]["kv"],
        "U2, U3 effective stiffness": k2 + qd / d_m,
        "U2, U3 effective damping": energy / (math.pi * frequency * d_m**2),
        "U2, U3 stiffness": k1,
    }
    if device == "LRB":
        springs["U1 stiffness in tension"] = 0.02 * 1.2e6
        others = {
            "U2, U3 yield strength": k1 * qd / (k1 - k2) / G,
            "U2, U3 post-yield stiffness ratio": k2 / k1,
            "U2, U3 distance from end J": 24 / 2,
        }
    else:
        others = dict.fromkeys(("U2, U3 friction, slow", "U2, U3 friction, fast"), qd / weight)
        others |= {"U2, U3 rate parameter": 50 / 100, "U2, U3 net pendulum radius": 250}
    expected = {name: value / (100 * G) for name, value in springs.items()} | others
    assert found.to_dict() == pytest.approx(expected, rel=1e-4)


def test_the_links_of_a_triple_pendulum(cli, tmp_path):
    """As three rigid pendulums in series, all sliding (Fenz and Constantinou, 2008)."""
    surfaces = {"radii": [0.4, 2.0, 2.2], "mu": [0.02, 0.06, 0.09], "travels": [0.08, 0.4, 0.45]}
    bearing = {"kind": "triple_pendulum", "kv": 4e6, "bounds": "none", **surfaces}
    path = write_model(tmp_path, {"format": 1, "bearing": bearing, "displacement": 0.3, "load": 1000})
    assert cli("bearing", "etabs", path, "--units", "kN,mm", "--out", "out")[0] == 0
    found = read(tmp_path, "out/links.csv", FACTORS).set_index("property")["nominal"]
    radii, mu = np.array([2 * 0.4, 2.0 - 0.4, 2.2 - 0.4]), np.array(surfaces["mu"])
    ratio = (0.3 + radii @ mu) / radii.sum()
    energy, frequency = 4000 * mu @ ((ratio - mu) * radii), math.sqrt(G * ratio / 0.3)
    expected = {
        "U1 stiffness": 4e6 / 1e3,
        "U2, U3 effective stiffness": 1000 * ratio / 300,
        "U2, U3 effective damping": energy / (math.pi * frequency * 0.3**2) / 1e3,
        "U2, U3 stiffness": 0.02 * 1000,
    }
    for name, radius, friction, travel in zip(
        ("Inner", "Outer 1", "Outer 2"), *surfaces.values(), strict=True
    ):
        expected |= {f"{name} friction, {speed}": friction for speed in ("slow", "fast")}
        expected |= {f"{name} radius": 1e3 * radius, f"{name} stop distance": 1e3 * travel}
        expected[f"{name} rate parameter"] = 50 / 1e3
    assert found.to_dict() == pytest.approx(expected, rel=0.025)


def test_the_links_of_a_damper(cli, tmp_path):
    damper = {"kind": "viscous_damper", "c": 300, "alpha": 0.5, "stiffness": 2e5, "bounds": {"c": [0.8, 1.2]}}
    storeys = [MODEL["storeys"][0] | {"dampers": {"A1-B1": {"damper": "D"}}}]
    path = write_model(tmp_path, small(isolation=None, base=None, dampers={"D": damper}, storeys=storeys))
    assert cli("bearing", "etabs", path, "--units", "tonf,cm", "--out", "out")[0] == 0
    found = read(tmp_path, "out/links.csv", FACTORS).set_index("property")
    for bound, factor in zip(FACTORS, (0.8, 1, 1.2), strict=True):
        expected = {"U1 effective stiffness": 0, "U1 stiffness": 2e3 / G, "U1 damping exponent": 0.5}
        assert found[bound].to_dict() == pytest.approx(expected | {"U1 damping": factor * 30 / G}, rel=1e-4)


def test_cycles(cli, tmp_path):
    """A parallelogram with k1 = 6000, kd = 600 and Qd = 45, and then one with 1.5 times its force."""
    corners = np.array(
        [(0, 45), (0.3, 225), (0.3 - 1 / 60, 125), (-0.3, -225), (1 / 60 - 0.3, -125), (0, 45)]
    )
    one = np.column_stack([np.interp(np.arange(101) / 20, range(6), each) for each in corners.T])
    rows = np.vstack([one[:-1], one * (1, 1.5)]) * (1000, 1 / G)
    np.savetxt(tmp_path / "a.csv", rows, delimiter=",", header="Displacement (mm),Force (tonf)", comments="")
    assert cli("bearing", "test", "a.csv", "--out", "out")[0] == 0
    assert {path.stem for path in (tmp_path / "out").glob("*.csv")} == {"cycles"}
    energy, scale = 4 * 45 * (0.3 - 1 / 120), np.array([1, 1.5])
    expected = {
        "cycle": [1, 2],
        "amplitude_m": [0.3, 0.3],
        "keff_kN_m": 750 * scale,
        "beta_eff": [energy / (2 * math.pi * 225 * 0.3)] * 2,
        "energy_kNm": energy * scale,
        "k1_kN_m": 6000 * scale,
        "kd_kN_m": 600 * scale,
        "qd_kN": 45 * scale,
    }
    found = read(tmp_path, "out/cycles.csv", expected)
    for name, values in expected.items():
        assert list(found[name]) == pytest.approx(list(values), rel=0.01), name
