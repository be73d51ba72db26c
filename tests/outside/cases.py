"""Small buildings without symmetry, whose options between them bring out every key and column of a run."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
import yaml

from buildings import write_model

DURATION, FREE_VIBRATION = 2.0, 0.5


def motion(peak, periods, phase):
    """Return [instant, (x, y, z)] in m/s²: two swelling sines in each direction, sampled at `Case.DT`."""
    times = np.arange(0, DURATION + 1e-9, Case.DT)[:, None]
    slow, quick = (2 * np.pi * times / (each * np.array([1, 0.8, 0.4])) for each in periods)
    return (
        peak
        * np.sin(np.pi * times / DURATION) ** 2
        * (np.sin(slow + phase) + 0.4 * np.cos(quick))
        * (1, 0.6, 0.3)
    )


@dataclass(frozen=True)
class Case:
    DT: ClassVar[float] = 0.02

    model: dict
    only: tuple = ("static", "spectrum")
    motions: dict = field(default_factory=dict)

    @property
    def procedures(self):
        return (*self.only, *["history"] * bool(self.motions))

    def ground(self, record, orientation):
        """Return the motion turned anticlockwise, at the step of the analysis, with stillness after it."""
        settings = self.model["analysis"]
        x, y, z = self.motions[record].T
        turned = (x + 1j * y) * np.exp(1j * np.radians(orientation))
        times = np.arange(0, DURATION + settings["free_vibration"] + 1e-9, settings["time_step"])
        components = [turned.real, turned.imag, z][: 3 if settings.get("vertical") else 2]
        return np.transpose([np.interp(times, self.DT * np.arange(len(x)), each) for each in components])

    def write(self, folder, scaling="none"):
        """Return the paths of the model file, and of the suite if there are motions."""
        pairs = []
        for name, components in self.motions.items():
            for axis, values in zip("xyz", components.T, strict=True):
                np.savetxt(folder / f"{name}_{axis}.txt", values)
            pairs.append(
                {"name": name, "units": "m/s2", "dt": self.DT} | {a: f"{name}_{a}.txt" for a in "xyz"}
            )
        suite = {"format": 1, "scaling": scaling, "pairs": pairs}
        return write_model(folder, self.model), write_model(folder, suite, "suite.yaml") if pairs else None


FRAME = yaml.safe_load("""
format: 1
units: {force: kN, length: m}
system: concrete_frame
irregularities: []
clearance: 0.4
grid: {x: [6.5, 4.5], y: [7.5]}
materials:
  concrete: {kind: elastic, e: 25000000, nu: 0.2, unit_weight: 24}
sections:
  C: {shape: rectangle, b: 0.45, h: 0.55, material: concrete}
  D: {shape: rectangle, b: 0.65, h: 0.4, material: concrete}
  E: {shape: rectangle, b: 0.4, h: 0.7, material: concrete}
  V: {shape: rectangle, b: 0.3, h: 0.6, material: concrete}
  M: {shape: wall, thickness: 0.15, material: concrete}
floors:
  office: {slab: {thickness: 0.2, material: concrete}, dead: 6, live: 3}
  roof: {slab: {thickness: 0.15, material: concrete}, dead: 4, live: 1, snow: 0.6}
modelling: {rigid_zone: 0}
storeys:
  - {height: 3.6, columns: {all: C, C2: D}, beams: V, floor: office, line_loads: {A1-B1: {dead: 14}}}
  - {height: 3.0, columns: {all: C, A1: E}, beams: V, floor: roof, without: ["B1:C2"]}
""")
BASE = {"beams": "V", "floor": "office", "drop": 0.8, "line_loads": {"B2-C2": {"dead": 9}}}
BASEMENT = [{"height": 3.2, "columns": {"all": "D", "B1": "C"}, "beams": "V", "floor": "office"}]

# A wall in the shape of an L, with a column at one tip, takes the place of two columns and two beams.
_WALLS = {"walls": {"B1-C1": "M", "C1-C2": "M"}, "columns": {"all": "C", "C1": "none", "C2": "none"}}
WALLS = {
    "system": "concrete_dual",
    "grid": {"x": [6.5, 2.5], "y": [3.5]},
    "storeys": [FRAME["storeys"][0] | _WALLS, {"height": 3.0, "beams": "V", "floor": "roof"} | _WALLS],
}
BASE_UNDER_WALLS = BASE | {"beams": {"all": "V", "B1-C1": "none", "C1-C2": "none"}}

# Five storeys on an L: a tall first storey, a column that stands on beams, an opening and a setback.
_TYPICAL = {"height": 3.0, "columns": {"all": "C", "A3": "D"}, "beams": "V", "floor": "office"}
IRREGULAR = {
    "grid": {"x": [6, 4.5], "y": [5, 3.5], "without": ["B2:C3"]},
    "modelling": {"rigid_zone": 0, "transfer_beams": True},
    "storeys": [
        _TYPICAL | {"height": 4.6, "columns": {"all": "C", "B1": "none"}},
        _TYPICAL | {"line_loads": {"A1-A2": {"dead": 70}}},
        _TYPICAL | {"floor": {"all": "office", "A1:B2": "none"}},
        _TYPICAL | {"height": 3.3, "without": ["B1:C2"]},
        _TYPICAL | {"floor": "roof", "without": ["B1:C2"]},
    ],
}

DEVICES = yaml.safe_load("""
big:
  {kind: lead_rubber, k1: 5200, k2: 480, qd: 34, kv: 900000, bounds: class_I,
   geometry: {diameter: 0.62, cover: 0.01, lead_diameter: 0.08, layers: 26, layer_thickness: 0.008,
              shear_modulus: 400, height: 0.33}}
small:
  {kind: lead_rubber, k1: 3600, k2: 330, qd: 19, kv: 700000, bounds: {k2: [0.85, 1.25], qd: [0.7, 1.6]},
   geometry: {diameter: 0.55, cover: 0.012, lead_diameter: 0.06, layers: 30, layer_thickness: 0.006,
              shear_modulus: 380, height: 0.3}}
slider: {kind: flat_slider, mu: 0.06, kv: 2000000, p_delta_end: top, capacity: 0.42, bounds: class_I}
pendulum:
  {kind: pendulum, radius: 2.2, mu: 0.05, kv: 2000000, p_delta_end: bottom, capacity: 0.5, bounds: class_I}
damper: {kind: viscous_damper, c: 30, alpha: 1, stiffness: 100000, capacity: 0.35, bounds: {c: [0.85, 1.2]}}
nonlinear_damper:
  {kind: viscous_damper, c: 45, alpha: 0.6, stiffness: 200000, capacity: 0.3, bounds: {c: [0.9, 1.15]}}
tie: {kind: tension_restrainer, stiffness: 150000, slack: 0.0002}
""")
RUBBER = {"all": "small", "B1": "big", "A1": "big"}
LIMA = {"code": "E.030-2018", "zone": 4, "soil": "S1", "category": "B"}
SPECTRUM = [[0, 0.4], [0.2, 1.0], [0.6, 1.0], [2, 0.3], [12, 0.01]]
FIRST, SECOND = motion(3.2, (1.7, 0.55), 0.0), motion(2.6, (1.3, 0.45), 1.0)


def isolated(site, layout, *, frame=None, isolation=None, **changes):
    isolation = {"layout": layout} | (isolation or {})
    used = {name for each in isolation.values() if isinstance(each, dict) for name in each.values()}
    devices = {name: each for name, each in DEVICES.items() if name in used}
    model = FRAME | {"site": site, "base": BASE_UNDER_WALLS if frame is WALLS else BASE} | (frame or {})
    wind = {"shear": 260, "allowed_displacement": 0.05}
    return model | {"isolation": isolation | {"devices": devices}, "wind": wind} | changes


def shaken(**settings):
    return {
        "eccentricity": 0,
        "orientations": [0],
        "time_step": 0.005,
        "free_vibration": FREE_VIBRATION,
    } | settings


CASES = {
    "e031_walls": Case(
        isolated(LIMA, RUBBER, frame=WALLS, analysis={"bounds": ["fixed", "lower", "nominal", "upper"]})
    ),
    "e031_static_with_dampers_and_moat": Case(
        isolated(
            {"code": "E.030-2026", "zone": 2, "soil": "S2", "category": "C", "vs30": 400},
            {"all": "pendulum", "B2": "slider"},
            isolation={
                "dampers": dict.fromkeys(("A1-B1", "B2-C2", "C1-C2"), "nonlinear_damper"),
                "moat": {"gap": 0.25, "stiffness": 20000},
            },
            base=BASE | {"drop": 1.9},
        ),
        only=("static",),
    ),
    "e031_flexible_in_torsion": Case(
        isolated(LIMA, {"all": "slider", "B1": "big", "B2": "big"}, analysis={"bounds": ["lower"]}),
        only=("static",),
    ),
    "e031_heavily_damped": Case(
        isolated(LIMA | {"zone": 2, "soil": "S0"}, {"all": "pendulum"}, analysis={"bounds": ["upper"]}),
        only=("spectrum",),
    ),
    "e031_histories": Case(
        isolated(
            LIMA | {"zone": 3, "soil": "S2"},
            RUBBER | {"B2": "slider"},
            analysis=shaken(bounds=["lower"], orientations=[0, 70], all_loops=True),
        ),
        only=("spectrum",),
        motions={"first": 0.6 * FIRST, "second": SECOND},
    ),
    "e031_basement_shaken_vertically": Case(
        isolated(
            LIMA,
            RUBBER,
            basement=BASEMENT,
            irregularities=["weak_storey"],
            analysis=shaken(bounds=["upper"], vertical=True),
        ),
        motions={"first": FIRST},
    ),
    "nch2745": Case(
        isolated(
            {"code": "NCh2745-2013", "zone": 3, "soil": "C", "category": "II", "fault_distance": 14000},
            RUBBER | {"A2": "slider"},
            frame=WALLS,
            isolation={"dampers": {"A1-B1": "damper", "A1-A2": "damper"}},
            analysis={"bounds": ["lower", "nominal"]},
        )
    ),
    "nch2745_histories": Case(
        isolated(
            {"code": "NCh2745-2013", "zone": 1, "soil": "C", "category": "II", "fault_distance": 8000},
            RUBBER,
            analysis=shaken(bounds=["nominal"]),
        ),
        only=(),
        motions={"first": 0.6 * FIRST, "second": SECOND},
    ),
    "nch2745_basement": Case(
        isolated(
            {"code": "NCh2745-2013", "zone": 1, "soil": "B", "category": "II", "fault_distance": 30000},
            RUBBER,
            basement=BASEMENT,
            irregularities=["non_parallel", "weak_storey"],
            analysis={"bounds": ["upper"], "combination": "srss"},
        )
    ),
    "asce7": Case(
        isolated(
            {"code": "ASCE7-16", "sms": 1.3, "sm1": 0.55, "tl": 8, "site_class": "C"},
            RUBBER | {"C2": "slider"},
            system="concrete_wall",
            analysis=shaken(bounds=["upper"], combination="abs_srss"),
        ),
        motions={"second": 1.3 * SECOND},
    ),
    "no_code_with_impact_and_uplift": Case(
        isolated(
            {"code": "none", "spectrum": SPECTRUM},
            RUBBER,
            frame=WALLS,
            isolation={
                "dampers": {"A1-B1": "nonlinear_damper"},
                "restrainers": {"A2": "tie", "C2": "tie"},
                "moat": {"gap": 0.14, "stiffness": 9000},
            },
            analysis=shaken(bounds=["fixed", "nominal"], orientations=[50], time_step=0.0025),
        ),
        only=(),
        motions={"first": 1.5 * FIRST},
    ),
    "e030_2018_with_dampers": Case(
        FRAME
        | {
            "site": LIMA | {"zone": 2, "soil": "S0", "category": "A2"},
            "dampers": {"damper": DEVICES["damper"] | {"c": 600, "stiffness": 2e6, "bounds": "none"}},
            "storeys": [
                FRAME["storeys"][0] | {"dampers": {"A1-B1": {"damper": "damper"}}},
                FRAME["storeys"][1],
            ],
            "analysis": shaken(eccentricity=0.05),
        },
        motions={"second": SECOND},
    ),
    "e030_2018_with_bounded_dampers": Case(
        FRAME
        | {
            "site": LIMA,
            "dampers": {"damper": DEVICES["damper"] | {"c": 400, "stiffness": 2e6}},
            "storeys": [
                FRAME["storeys"][0] | {"dampers": {"C1-C2": {"damper": "damper"}}},
                FRAME["storeys"][1],
            ],
        }
    ),
    "e030_2003": Case(
        FRAME | IRREGULAR | {"site": {"code": "E.030-2003", "zone": 3, "soil": "S2", "category": "B"}}
    ),
    "e030_2016": Case(
        FRAME | IRREGULAR | {"site": {"code": "E.030-2016", "zone": 3, "soil": "S3", "category": "C"}}
    ),
    "e030_2018": Case(FRAME | IRREGULAR | {"site": LIMA}, only=("static",)),
    "e030_2018_walls": Case(
        FRAME | WALLS | {"site": LIMA, "analysis": {"vertical": True, "directions": "100_30"}}
    ),
    "e030_2026_walls": Case(
        FRAME
        | WALLS
        | {
            "site": {"code": "E.030-2026", "zone": 2, "soil": "S2", "category": "C", "vs30": 400},
            "system": "limited_ductility_wall",
        }
    ),
    "nch433": Case(
        FRAME | IRREGULAR | {"site": {"code": "NCh433-DS61", "zone": 3, "soil": "B", "category": "III"}}
    ),
    "nch433_under_a_site_spectrum": Case(
        FRAME
        | WALLS
        | {"site": {"code": "NCh433-DS61", "zone": 2, "soil": "C", "category": "II", "spectrum": SPECTRUM}}
    ),
}
