"""A beam, a joint, a column and two walls that were worked by hand from the text of E.060, to 0.5 %."""

import numpy as np
import pytest
import yaml

import isoframe
from buildings import model_of
from isoframe.codes.e060.beam import Beam, design_beam
from isoframe.codes.e060.column import Column, design_column
from isoframe.codes.e060.column_section import BarLayout, ColumnSection
from isoframe.codes.e060.combinations import LoadEffects
from isoframe.codes.e060.joint import BeamEnd, joint_shear, joint_strength
from isoframe.codes.e060.materials import BARS, FRAME, Reinforcement

FC, STEEL = 28e3, Reinforcement(fy=4200 * 98.0665, cover=0.04)
WALLS = yaml.safe_load("""
format: 1
name: Coupled walls
units: {force: kN, length: m}
site: {code: E.030-2018, zone: 4, soil: S2, category: C}
system: concrete_wall
irregularities: []
grid: {x: [3, 2.4, 3], y: [3, 5, 3]}
materials: {concrete: {kind: concrete, fc: 28 MPa}}
sections:
  C: {shape: rectangle, b: 0.5, h: 0.5, material: concrete}
  V: {shape: rectangle, b: 0.3, h: 0.6, material: concrete}
  K: {shape: rectangle, b: 0.4, h: 0.9, material: concrete}
  M: {shape: wall, thickness: 0.25, material: concrete}
floors: {office: {slab: {thickness: 0.2, material: concrete}, dead: 3, live: 2.5}}
storeys:
  - repeat: 8
    height: 3
    columns: {B2: C, B3: C, C2: C, C3: C}
    beams: V
    walls: {A1-B1: M, C1-D1: M, A4-B4: M, C4-D4: M, A2-A3: M, D2-D3: M}
    floor: office
members: true
""")


def by_hand(value):
    return pytest.approx(value, rel=0.005)


def designed_wall(level, name, **overrides):
    walls = isoframe.run(model_of(WALLS, **overrides), only="spectrum", jobs=1).wall_design
    return walls.set_index(["level", "member"]).loc[level, name]


def designed_beam(hogging):
    """35 × 70 and 5.4 m clear, with that factored moment at each face. Gravity gives 121.5 kN·m of it."""
    x = np.linspace(0, 5.4, 41)[:, None]
    moment, shear = x * (5.4 - x) / 2 - 5.4**2 / 12, 2.7 - x
    seismic = np.array([(hogging - 121.5) * np.abs(1 - x / 2.7), 0 * x]), np.array([51 + 0 * x, 0 * x])
    load_effects = (
        LoadEffects(32 * each, 8 * each, earthquake)
        for each, earthquake in zip((moment, shear), seismic, strict=True)
    )
    return design_beam(Beam(0.35, 0.7, FC, x[:, 0], *load_effects), STEEL, FRAME)


def test_the_beam():
    beam = designed_beam(259.4)
    assert (beam.bar.name, beam.counts[:, 0].tolist()) == ('5/8"', [6, 4])
    assert 0.9 * beam.strengths[0, 0] == by_hand(269.9)  # 10.2
    assert beam.shear_strength == by_hand(425.4)  # 11.3 and 11.5
    assert beam.hoops.spacings[0] == 0.125  # 21.5.3.2


def test_the_joint():
    outer, inner = designed_beam(295.0), designed_beam(259.4)
    assert (outer.bar.name, outer.counts[:, 2].tolist()) == ('3/4"', [5, 3])
    assert joint_shear([BeamEnd(outer, 1), BeamEnd(inner, 0)], STEEL.fy, 3.2) == by_hand(924)  # 21.7.4.3
    assert joint_strength(0.6, 0.6, FC, [0.35] * 2, [0.35] * 2) == by_hand(1619)  # 21.7.4.1


def test_the_column():
    """60 × 60 with twenty 5/8" bars. It takes half of the 569 kN·m of the beams at its top."""
    dead, live = np.array([[1090.1, 0, 0], [1065.9, 0, 0]]), np.array([[278.4, 0, 0]] * 2)
    forces = LoadEffects(dead, live, np.full((2, 2, 3), (1.1, 175.0, 0.0)))
    shear = LoadEffects(np.zeros((2, 1)), np.zeros((2, 1)), np.full((2, 2, 1), 120.0))
    column = Column(ColumnSection(0.6, 0.6, FC), 3.2, 2.5, forces, shear)
    beam_moments = np.array([[np.inf] * 2, [1.25 * 568.9 / 2] * 2])
    design = design_column(column, BarLayout(column.section, STEEL, BARS[2], (6, 6)), FRAME, beam_moments)
    assert design.shear.value == by_hand(511.8)  # 21.6.5.1
    assert design.shear_strength == by_hand(652.0)  # 11.3 and 11.5
    assert design.hoops.spacings[0] == 0.075  # 21.6.4


def test_the_wall():
    wall = designed_wall(1, "A2-A3")
    assert wall["interaction_utilisation"] == by_hand(0.973)  # 21.9.6
    assert wall["shear_amplification"] == by_hand(1.396)  # 21.9.5.3
    assert wall["neutral_axis_m"] == by_hand(0.920)  # 21.9.7.4
    assert wall["shear_strength_kN"] == by_hand(2060.5)  # 11.10.5


def test_a_coupled_wall_in_tension_needs_more_than_the_minimum_web_steel():
    storey = WALLS["storeys"][0] | {"repeat": 9, "beams": {"all": "V", "B1-C1": "K", "B4-C4": "K"}}
    changes = {"site.soil": "S3", "site.category": "B", "grid.y": [3, 8, 3], "floors.office.dead": 5}
    wall = designed_wall(3, "A1-B1", storeys=[storey], **changes)
    # By 11.10.6 the minimum, two 3/8" bars at 22.5 cm, gives 841 kN, which is less than the shear.
    assert wall["design_shear_kN"] > 841
    assert (wall["horizontal_bars"], wall["status"]) == ('2 Ø3/8" @ 0.175', "pass")
    added = 0.85 * 3 * STEEL.fy * 142e-6 * (1 / 0.175 - 1 / 0.225)
    assert wall["shear_strength_kN"] - added == by_hand(841)
