"""Static procedures that were worked apart from isoframe, and whose figures are carried here."""

import numpy as np
import pytest
import yaml

import isoframe
from buildings import model_of
from outside.building import G

MIXED_BEARINGS = yaml.safe_load("""
format: 1
units: {force: kN, length: m}
site: {code: E.030-2018, zone: 4, soil: S1, category: C}
system: concrete_frame
irregularities: []
grid: {x: [6, 6, 6], y: [6, 6]}
materials:
  concrete: {kind: concrete, fc: 28 MPa}
sections:
  C: {shape: rectangle, b: 0.6, h: 0.6, material: concrete}
  V: {shape: rectangle, b: 0.35, h: 0.7, material: concrete}
floors:
  office: {slab: {thickness: 0.2, material: concrete}, dead: 2.5, live: 2.5}
base: {beams: V, floor: office, drop: 0.9}
storeys:
  - {repeat: 3, height: 3.2, columns: C, beams: V, floor: office}
isolation:
  devices:
    LRB: {kind: lead_rubber, k1: 6000, k2: 600, qd: 40, kv: 1.2e6, bounds: class_I}
    slider: {kind: flat_slider, mu: 0.04, p_delta_end: top, kv: 5e6, bounds: class_I}
  layout: {perimeter: LRB, interior: slider}
""")
BY_HAND = {
    "t_m_s": (2.5515, 2.2463, 1.8420),
    "k_eff_kN_m": (6097.23, 7867.06, 11699.79),
    "beta": (0.1331, 0.1480, 0.2055),
    "b_m": (1.2992, 1.3441, 1.5110),
    "d_m_m": (0.3226, 0.2802, 0.2044),
    "torsion_factor": (1.1174, 1.1174, 1.1174),
    "d_tm_m": (0.3710, 0.3223, 0.2351),
    "v_b_kN": (1967.25, 2204.49, 2391.37),
    "v_st_kN": (1635.52, 1851.82, 2090.31),
    "v_s_kN": (817.76, 925.91, 1045.16),
    "minimum_v_s_activation_kN": (718.11, 725.58, 755.02),
    "minimum_v_s_fixed_base_kN": (370.10, 370.10, 370.10),
}
"""Lower, nominal and upper bound, from the text of E.031 alone. These figures are not published ones."""

WALLS_IN_CHILE = yaml.safe_load("""
format: 1
units: {force: tonf, length: m}
site: {code: NCh433-DS61, zone: 3, soil: D, category: II}
system: masonry
grid: {x: [10], y: [11.75, 11.75]}
materials:
  concrete: {kind: concrete, fc: 25 MPa}
sections:
  M: {shape: wall, thickness: 0.2, material: concrete}
floors:
  typical: {mass: 194.3775 t}
  roof: {mass: 137.0905 t}
storeys:
  - {repeat: 4, height: 2.5, columns: none, beams: none, walls: {perimeter: M}, floor: typical}
  - {height: 2.5, columns: none, beams: none, walls: {perimeter: M}, floor: roof}
""")
"""Weights, heights and site are those of E. Meriño Sepúlveda's thesis (Universidad del Bío-Bío, annex A,
tables 1 to 4), as a public implementation quotes them. The walls are assumed: any short period gives Cmax."""


def test_the_static_procedure_of_e031_on_rubber_and_sliders():
    """The calculation takes the sliders as rigid until they slip, which is worth 0.2 %."""
    static = isoframe.run(model_of(MIXED_BEARINGS), only="static", jobs=1).summary["static"]
    for key, expected in BY_HAND.items():
        found = [static[bound][key] for bound in ("lower", "nominal", "upper")]
        assert found == pytest.approx(expected, rel=2e-3), key


def test_the_static_forces_and_torques_of_nch433():
    result = isoframe.run(model_of(WALLS_IN_CHILE), only="static", jobs=1)
    for axis in "xy":
        shears = result.design_storeys[f"design_shear_{axis}_kN"].to_numpy() / G
        assert shears[0] == pytest.approx(241.45, abs=0.005)
        assert -np.diff(shears, append=0) == pytest.approx([29.361, 33.326, 39.531, 51.518, 87.719], abs=5e-4)
    # The closed box of walls is one pier, so it takes each storey's whole torque.
    torques = -np.diff(result.design_piers.torsion_kNm, append=0) / G
    assert torques[[0, -1]] == pytest.approx([13.800, 206.140], abs=1e-3)


def test_the_base_shear_of_nch433_with_r_of_seven():
    result = isoframe.run(model_of(WALLS_IN_CHILE, system="concrete_wall"), only="static", jobs=1)
    assert result.summary["fixed_base"]["base_shear_x_kN"] / G == pytest.approx(153.65, abs=0.005)
