"""Every number of the members' design, against E.060 worked here on an unsymmetric building.

The hand calculation starts from the model, the analysed forces (`gravity_*` and `design_*`) and the bars that
the tables name. Sections are solved by fibres, and not by the program's polygons. Units are kN and m.
"""

import functools
import math
import re
from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.optimize import brentq

import isoframe
from buildings import model_of

MODEL = yaml.safe_load("""
format: 1
name: Unsymmetric
units: {force: kN, length: m}
site: {code: E.030-2018, zone: 4, soil: S1, category: C}
system: concrete_frame
irregularities: []
grid: {x: [6, 4.5], y: [4, 6.5]}
materials:
  concrete: {kind: concrete, fc: 28 MPa, unit_weight: 24}
  steel: {kind: steel}
sections:
  C: {shape: rectangle, b: 0.5, h: 0.6, material: concrete}
  V: {shape: rectangle, b: 0.35, h: 0.6, material: concrete}
  thin: {shape: rectangle, b: 0.22, h: 0.6, material: concrete}
  M: {shape: wall, thickness: 0.25, material: concrete}
  S: {shape: i, b: 0.05, h: 0.05, tf: 0.004, tw: 0.004, material: steel}
floors:
  office: {slab: {thickness: 0.18, material: concrete, span: x}, dead: 7, live: 4}
base: {beams: V, floor: office, drop: 0.8}
storeys:
  - height: 3.6
    columns: {all: C, A1: none, A2: none}
    walls: {A1-A2: M}
    beams: {all: V, A1-A2: none}
    floor: office
    point_loads: [{at: [0, 0], dead: 2600}, {at: [0, 4], dead: 2600}]
  - height: 3.0
    columns: {all: C, A1: none, A2: none}
    walls: {A1-A2: M}
    beams: {all: V, A1-A2: none, B3-C3: thin}
    braces: {A3-B3: {section: S}}
    floor: office
isolation:
  devices: {LRB: {kind: lead_rubber, k1: 6000, k2: 600, qd: 45, kv: 1.2e6, bounds: class_I}}
  layout: LRB
modelling: {rigid_zone: 1}
analysis: {bounds: [upper]}
members:
  fy: 420 MPa
  slab_steel_ratio: 0.4%
  prices:
    format: 1
    currency: USD
    concrete: {beam: 100, column: 110, wall: 120, slab: 90}
    formwork: {beam: 20, column: 15, wall: 12, slab: 10}
    reinforcement: {beam: 2, column: 2.2, wall: 1.8, slab: 1.5}
    devices: {LRB: 5000}
    laps: 10%
    slab_reinforcement: 60
""")
FC, FY, ROOT = 28e3, 420e3, 1e3 * math.sqrt(28)
BARS = {"3/8": (9.525, 71), "1/2": (12.7, 129), "5/8": (15.875, 199), "3/4": (19.05, 284), "1": (25.4, 510)}
BARS["1 3/8"] = 35.8, 1006
"""Diameter and area in mm, from ASTM A615."""
LINES = {"A": 0, "B": 6, "C": 10.5, "1": 0, "2": 4, "3": 10.5}
HEIGHTS, COLUMN = {1: 3.6, 2: 3.0}, {"x": 0.6, "y": 0.5}
POINTS = ("A3", "B1", "B2", "B3", "C1", "C2", "C3")
"""Those with a column."""
ZONES = {"i": (0, 11), "middle": (10, 31), "j": (30, 41)}
"""Among 41 stations from face to face."""
GRAVITY, WITH_EARTHQUAKE = (1.4, 1.7), ((1.25, 1.25), (0.9, 0.0))


@functools.cache
def result():
    return isoframe.run(model_of(MODEL), only="spectrum", jobs=1)


@functools.cache
def indexed(table, *keys):
    rows = result().tables[table]
    return (rows.query("kind != 'brace'") if "kind" in rows else rows).set_index(list(keys)).to_dict("index")


def row(table, level, name):
    return indexed(table, "level", "pier" if "piers" in table else "member")[level, name]


def gravity(level, name, force, table="members"):
    """Dead and live."""
    rows = indexed(f"gravity_{table}", "case", "level", table[:-1])
    own, dead, live = (rows[case, level, name][force] for case in ("self_weight", "dead", "live"))
    return np.array([own + dead, live])


def extremes(loads, earthquake):
    """The minimum and the maximum of the combinations of 9.2, from [dead or live, ...] and a peak."""
    with_earthquake = [
        np.dot(each, loads) + sign * earthquake for each in WITH_EARTHQUAKE for sign in (-1, 1)
    ]
    every = np.array([np.dot(GRAVITY, loads), *with_earthquake])
    return every.min(axis=0), every.max(axis=0)


def bars_of(text):
    count, size, spacing = re.fullmatch(r'(\d*) ?Ø(.*)"(?: @ (.*))?', text).groups()
    diameter, area = BARS[size]
    return SimpleNamespace(n=int(count or 1), d=diameter / 1e3, area=area / 1e6, spacing=float(spacing or 0))


def floored(spacing):
    return 0.025 * math.floor(spacing / 0.025 + 1e-9)


def spaces(length, spacing):
    return math.ceil(length / spacing - 1e-9)


def hoop_mass(hoop, legs, core):
    """One hoop and its ties, to their centre lines, with hooks of ten diameters."""
    length = sum(n * (side - hoop.d) for n, side in zip(legs, core, strict=True))
    return 7850 * hoop.area * (length + 2 * (sum(legs) - 3) * 10 * hoop.d)


class Section:
    """A rectangle of fibres, with bars as rows of (x, y, area): 10.2 with εcu = 0.003 and β1 = 0.85."""

    def __init__(self, along_x, along_y, bars):
        self.bars, self.sides, self.area = np.array(bars), np.array([along_x, along_y]), along_x * along_y
        steps = (np.arange(40) + 0.5) / 40 - 0.5
        self.fibres = np.array(list(product(steps, repeat=2))) * self.sides
        self.steel = self.bars[:, 2].sum()
        self.squash = 0.85 * FC * (self.area - self.steel) + FY * self.steel

    def forces(self, angle, c):
        towards = np.array([math.cos(angle), math.sin(angle)])
        top = np.abs(towards) @ self.sides / 2
        depths, bar_depths = top - self.fibres @ towards, top - self.bars[:, :2] @ towards
        concrete = np.clip((0.85 * c - depths) / (top / 20) + 0.5, 0, 1) * 0.85 * FC * self.area / 1600
        displaced = 0.85 * FC * np.clip((0.85 * c - bar_depths) / 0.02 + 0.5, 0, 1)
        steel = (np.clip(600e3 * (1 - bar_depths / c), -FY, FY) - displaced) * self.bars[:, 2]
        return concrete.sum() + steel.sum(), concrete @ self.fibres + steel @ self.bars[:, :2]

    def neutral_axis(self, axial, angle):
        return brentq(lambda c: self.forces(angle, c)[0] - axial, 1e-4, 50, rtol=1e-5)

    def moments(self, axial, angle):
        return self.forces(angle, self.neutral_axis(axial, angle))[1]

    def strength(self, axial, towards):
        """Mn along (Mx, My). The section is symmetric about both axes."""
        x, y = np.abs(towards)
        if min(x, y) < 1e-6 * max(x, y):
            return self.moments(axial, (y > x) * math.pi / 2).max()
        angle = brentq(lambda each: self.moments(axial, each) @ (y, -x), 0, math.pi / 2, xtol=1e-4)
        return np.hypot(*self.moments(axial, angle))

    def design_strength(self, factored, towards):
        """9.3.2.2. The balanced load of these sections is over 0.1·f'c·Ag."""
        phi = 0.9 - 0.2 * np.clip(factored / (0.1 * FC * self.area), 0, 1)
        return phi * self.strength(factored / phi, towards)

    def utilisation(self, axial, *moments):
        return max(axial / (0.56 * self.squash), np.hypot(*moments) / self.design_strength(axial, moments))


def shear_steel(shear, concrete, b, d):
    """Av/s of 11.5, with its minimum."""
    return max((shear / 0.85 - concrete) / (FY * d), 350 * b / FY * (shear > 0.5 * 0.85 * concrete))


def widest_spacing(shear, concrete, b, d):
    return d / 4 if shear / 0.85 - concrete > 0.33 * ROOT * b * d else d / 2


@functools.cache
def beam(level, name):
    """Its geometry, and the effective depth and Mn of the bars that it was given."""
    found, (first, last) = row("beam_design", level, name), name.split("-")
    axis = "x" if first[1] == last[1] else "y"
    length = LINES[last[axis == "y"]] - LINES[first[axis == "y"]]
    faces = [COLUMN[axis] / 2 if point in POINTS else 0.0 for point in (first, last)]
    b, faces_of = MODEL["sections"][found["section"]]["b"], product(("top", "bottom"), ZONES)
    bars = {(face, zone): bars_of(found[f"{face}_bars_{zone}"]) for face, zone in faces_of}
    bar = bars["top", "i"]
    inset = 0.04 + 0.0127 + bar.d / 2
    in_a_layer = math.floor((b - 2 * inset) / (bar.d + max(bar.d, 0.025))) + 1
    d = {
        key: 0.6 - inset - (bar.d + 0.025) * np.mean(np.arange(each.n) // in_a_layer)
        for key, each in bars.items()
    }
    force = {key: each.n * each.area * FY for key, each in bars.items()}
    m_n = {key: force[key] * (d[key] - force[key] / (1.7 * FC * b)) for key in bars}
    return SimpleNamespace(**locals(), span=length - sum(faces))


def beam_by_hand(level, name):
    it, x = beam(level, name), np.linspace(0, beam(level, name).span, 41)
    # The slab spans along x, onto the beams along y.
    strip = {"A": 3, "B": 5.25, "C": 2.25}[name[0]] * (it.axis == "y")
    load = np.array([24 * it.b * 0.6 + (24 * 0.18 + 7) * strip, 4 * strip])
    first, last = (gravity(level, name, f"moment_major_{end}_kNm") for end in "ij")
    isostatic = np.outer(load, it.span / 2 - x)
    moments = (
        np.outer(first, 1 - x / it.span) + np.outer(last, x / it.span) + np.outer(load, x * (it.span - x) / 2)
    )
    seismic = row("design_members", level, name)
    sense = np.abs(
        np.interp(x, (0, it.span), (seismic["moment_major_i_kNm"], -seismic["moment_major_j_kNm"]))
    )
    lowest, highest = extremes(moments, sense)
    envelope = {
        (face, zone): max(values[slice(*stations)].max(), 0.0)
        for face, values in (("top", -lowest), ("bottom", highest))
        for zone, stations in ZONES.items()
    }

    # 21.5.4.1, at the last stations before d and before 2·h.
    d, m_n, hoop = min(it.d.values()), it.m_n, bars_of(it.found["hoops"])
    hinging = max(m_n["top", "i"] + m_n["bottom", "j"], m_n["bottom", "i"] + m_n["top", "j"])
    shears = [1.25 * (hinging / it.span + isostatic.sum(axis=0)[x <= at][-1]) for at in (d, 1.2)]
    concrete = 0.17 * ROOT * it.b * d
    needs = [shear_steel(each, concrete, it.b, d) for each in shears]
    limits = [min(d / 4, 8 * it.bar.d, 24 * hoop.d), widest_spacing(shears[1], concrete, it.b, d)]
    legs = max(2, math.ceil(0.1 * needs[0] / hoop.area))
    spacings = [
        floored(min(limit, legs * hoop.area / max(need, 1e-9)))
        for limit, need in zip(limits, needs, strict=True)
    ]
    strengths = [0.85 * (concrete + legs * hoop.area * FY * d / each) for each in spacings]
    flexure = max(envelope[key] / (0.9 * m_n[key]) for key in m_n)
    in_shear = max(np.divide(shears, strengths))

    # 12.10.3: added bars pass their zone by d or 12 diameters.
    beyond, length = max(d, 12 * it.bar.d), 0.0
    added = it.faces[0] + it.span / 4 + beyond, it.span / 2 + 2 * beyond, it.faces[1] + it.span / 4 + beyond
    for face in ("top", "bottom"):
        counts = np.array([it.bars[face, zone].n for zone in ZONES])
        length += counts.min() * it.length + (counts - counts.min()) @ added
    hoops = 2 * spaces(1.2, spacings[0]) + spaces(it.span - 2.4, spacings[1]) + 1
    return {
        "level": level,
        **{
            f"{'hogging' if face == 'top' else 'sagging'}_{zone}_kNm": m
            for (face, zone), m in envelope.items()
        },
        "layers": math.ceil(max(each.n for each in it.bars.values()) / it.in_a_layer),
        "legs_along_depth": legs,
        "legs_along_width": 2,
        "confined_length_m": 2 * 0.6,
        "end_spacing_m": spacings[0],
        "middle_spacing_m": spacings[1],
        "design_shear_kN": shears[0],
        "shear_strength_kN": strengths[0],
        "flexure_utilisation": flexure,
        "shear_utilisation": in_shear,
        "utilisation": max(flexure, in_shear),
        "reinforcement_kg": 7850 * it.bar.area * length
        + hoops * hoop_mass(hoop, (legs, 2), (0.52, it.b - 0.08)),
    }


@functools.cache
def column(level, name):
    """Its section, its envelope, and its Mn over the axial forces of the earthquake."""
    found, seismic = row("column_design", level, name), row("design_members", level, name)
    bar, counts = bars_of(found["bars"]), (found["bars_along_depth"], found["bars_along_width"])
    inset = 0.04 + 0.0127 + bar.d / 2
    x, y = (
        np.linspace(inset - side / 2, side / 2 - inset, n) for side, n in zip((0.6, 0.5), counts, strict=True)
    )
    section = Section(
        0.6, 0.5, [(a, b, bar.area) for a in x for b in y if a in x[[0, -1]] or b in y[[0, -1]]]
    )
    axial = -np.array([gravity(level, name, force) for force in ("axial_kN", "axial_j_kN")]).T
    with_earthquake = [
        each @ axial + sign * seismic["axial_kN"] for each in np.array(WITH_EARTHQUAKE) for sign in (-1, 1)
    ]
    forces = np.linspace(np.min(with_earthquake), np.max(with_earthquake), 3)
    m_n = {
        axis: [section.strength(each, direction) for each in forces]
        for axis, direction in zip("xy", np.eye(2), strict=True)
    }
    lowest, highest = extremes(axial, seismic["axial_kN"])
    envelope = {"greatest_compression_kN": highest.max(), "least_compression_kN": lowest.min()}
    for axis, plane in ("x", "major"), ("y", "minor"):
        keys = [f"moment_{plane}_{end}_kNm" for end in "ij"]
        envelope[f"moment_{axis}_kNm"] = np.abs(
            [extremes(gravity(level, name, k), seismic[k]) for k in keys]
        ).max()
    return SimpleNamespace(**locals())


def beams_at(level, point, axis):
    """Each with the end that meets the point."""
    names = [name for at, name in indexed("beam_design", "level", "member") if at == level and point in name]
    ends = [(beam(level, name), "i" if name.startswith(point) else "j") for name in names]
    return [(each, end) for each, end in ends if each.axis == axis]


def senses(level, point, axis):
    """For each sense of the lateral load, the beams and the face of each that is in tension."""
    for hogged in "ij":
        yield [
            (each, ("top" if end == hogged else "bottom", end)) for each, end in beams_at(level, point, axis)
        ]


def with_slab(it, key):
    """21.6.2.2, with the flanges of 8.10: here a quarter of the span in all, or a twelfth at an edge."""
    is_inner = it.name[0] == "B" if it.axis == "y" else it.name[1] == "2"
    overhangs = it.span / 4 - it.b if is_inner else it.span / 12
    slab = 0.004 * 0.18 * overhangs * FY * (key[0] == "top")
    half_block = (it.force[key] + slab) / (1.7 * FC * it.b)
    return it.force[key] * (it.d[key] - half_block) + slab * (0.6 - 0.09 - half_block)


def joint_by_hand(level, name, axis):
    storeys, both = range(level, 3), list(senses(level, name, axis))
    relief = 1 / 3.3 if level == 1 else 0.0  # between the columns' mid-heights
    beams = max(sum(with_slab(*each) for each in sense) for sense in both)
    columns = sum(min(column(each, name).m_n[axis]) for each in storeys)
    along = np.mean([each.b for each, _ in both[0]])
    return {
        "level": level,
        "design_shear_kN": max(
            1.25 * sum(it.force[k] - relief * it.m_n[k] for it, k in sense) for sense in both
        ),
        # No beam covers three quarters of a face, so the factor of 21.7.4.1 is 1.
        "shear_strength_kN": 0.85 * ROOT * COLUMN[axis] * min(0.3 / COLUMN[axis], along + COLUMN[axis]),
        "column_moments_kNm": columns,
        "beam_moments_kNm": beams,
        "strong_column_ratio": columns / beams,
    }


def diagram_loads(level, name):
    table = result().interaction.query("level == @level and member == @name and curve == 'loads'")
    return table[["compression_kN", "moment_x_kNm", "moment_y_kNm"]].to_numpy()


@functools.cache
def interaction_by_hand(section, level, name):
    """Over the loads of the diagram, which pair each peak with the smaller moment that goes with it."""
    loads = pd.DataFrame(np.abs(diagram_loads(level, name)), columns=list("pxy"))
    loads["p"] = diagram_loads(level, name)[:, 0]
    outermost = loads.groupby(loads["p"].round(6)).max()
    return max(section.utilisation(*each) for each in outermost.to_numpy())


def column_by_hand(level, name):
    it, clear = column(level, name), HEIGHTS[level] - 0.6
    hoop, shears, concretes, needs, legs, limits = bars_of(it.found["hoops"]), [], [], [], [], []
    for axis, h, b, across in ("x", 0.6, 0.5, it.y), ("y", 0.5, 0.6, it.x):
        hinges = []
        for floor in (level - 1, level):  # 21.6.5.1; the base beams are not meant to hinge
            beams = max(sum(each.m_n[key] for each, key in sense) for sense in senses(floor, name, axis))
            hinges.append(1.25 * min(max(it.m_n[axis]), (math.inf, beams / 2, beams)[floor]))
        stress, d = it.forces[0] / 0.3 / 1e3, h - it.inset
        shears.append(sum(hinges) / clear)
        concretes.append(0.17 * (1 + (stress / 14 if stress > 0 else 0.29 * stress)) * ROOT * b * d)
        confining = 0.3 * (0.3 / (0.52 * 0.42) - 1) * FC / FY * (b - 0.08 - 0.009525)  # 21.6.4.1
        needs.append((max(confining, need := shear_steel(shears[-1], concretes[-1], b, d)), need))
        limits.append(widest_spacing(shears[-1], concretes[-1], b, d))
        pitch = across[1] - across[0]  # 7.10.5.3 and 21.6.4.3
        held = len(across) // 2 + 1 if pitch - it.bar.d <= 0.15 and 2 * pitch <= 0.35 else len(across)
        legs.append(max(held, math.ceil(needs[-1][0] * floored(min(6 * it.bar.d, 0.1)) / hoop.area)))
    at_ends, between = (
        floored(
            min(*caps, *limits, *(n * hoop.area / need[zone] for n, need in zip(legs, needs, strict=True)))
        )
        for zone, caps in enumerate([(6 * it.bar.d, 0.1), (10 * it.bar.d, 0.25)])
    )
    depths = 0.6 - it.inset, 0.5 - it.inset
    strengths = 0.85 * (np.array(concretes) + np.multiply(legs, depths) * hoop.area * FY / between)
    direction = np.argmax(shears / strengths)
    joints = [joint_by_hand(level, name, axis) for axis in "xy"]
    ratios = [each["design_shear_kN"] / each["shear_strength_kN"] for each in joints]
    hoops = 2 * spaces(0.6, at_ends) + spaces(clear - 1.2, between) + 1 + math.floor(0.6 / at_ends + 1e-9)
    bending, per_side = interaction_by_hand(it.section, level, name), (it.bar.n + 4) / 2
    return {
        "level": level,
        **it.envelope,
        # Each is what the other leaves of the bars that are named.
        "bars_along_depth": per_side - it.counts[1],
        "bars_along_width": per_side - it.counts[0],
        "steel_ratio": it.bar.n * it.bar.area / 0.3,
        "legs_along_depth": legs[0],
        "legs_along_width": legs[1],
        "confined_length_m": max(clear / 6, 0.6, 0.5),
        "end_spacing_m": at_ends,
        "middle_spacing_m": between,
        "design_shear_kN": shears[direction],
        "shear_strength_kN": strengths[direction],
        "shear_utilisation": shears[direction] / strengths[direction],
        "interaction_utilisation": bending,
        "utilisation": max(bending, shears[direction] / strengths[direction], *ratios),
        "reinforcement_kg": 7850 * it.section.steel * HEIGHTS[level]
        + hoops * hoop_mass(hoop, legs, (0.52, 0.42)),
    }


@functools.cache
def wall(level):
    """It is 4 m long, along y. Its end bars lie in pairs at 15 cm, and its web bars evenly between them."""
    found = row("wall_design", level, "A1-A2")
    ends, vertical, horizontal = (bars_of(found[f"{key}_bars"]) for key in ("end", "vertical", "horizontal"))
    taken, offset = 0.15 * ends.n / 2, 0.125 - 0.025 - 0.0127 - ends.d / 2
    count = spaces(4 - 2 * taken, vertical.spacing)
    places = [(side * (1.925 - 0.15 * pair), ends.area) for pair in range(ends.n // 2) for side in (-1, 1)]
    places += [((4 - 2 * taken) * ((at + 0.5) / count - 0.5), vertical.area) for at in range(count)]
    section = Section(0.25, 4, [(side * offset, y, area) for y, area in places for side in (-1, 1)])
    return SimpleNamespace(**locals())


def wall_by_hand(level, name):
    it, seismic = wall(level), row("design_piers", level, name)
    axial, shear, moment = (
        gravity(level, name, key, "piers") for key in ("axial_kN", "shear_y_kN", "moment_y_kNm")
    )
    lowest, highest = extremes(-axial, seismic["axial_kN"])
    # Out of its plane the top may govern, and the pier's moment there is the wall's own.
    across = [f"moment_minor_{end}_kNm" for end in "ij"]
    bent = [extremes(gravity(level, name, key), row("design_members", level, name)[key]) for key in across]
    analysed = np.abs(extremes(shear, seismic["shear_y_kN"])).max()
    maximum = -1.25 * axial.sum() + seismic["axial_kN"]
    in_plane = np.abs(extremes(moment, seismic["moment_y_kNm"])).max()
    amplification = min(it.section.strength(maximum, (0, 1)) / in_plane, 2.0)  # 21.9.5.3, up to Ra
    concrete = (0.25 - 0.16 * (6.6 / 4 - 1.5)) * ROOT  # 11.10.5, on 1 m²
    strength = 0.85 * (concrete + 2 * it.horizontal.area / (0.25 * it.horizontal.spacing) * FY)
    sliding = 0.85 * min(-0.9 * axial[0] + 2 * it.vertical.area * 4 / it.vertical.spacing * FY, 5500)
    c, bending = it.section.neutral_axis(maximum, math.pi / 2), interaction_by_hand(it.section, level, name)
    return {
        "level": level,
        "greatest_compression_kN": highest,
        "least_compression_kN": lowest,
        "moment_x_kNm": np.abs(bent).max(),
        "moment_y_kNm": in_plane,
        "shear_amplification": amplification,
        "design_shear_kN": amplification * analysed,
        "shear_strength_kN": strength,
        "sliding_strength_kN": sliding,
        "shear_utilisation": amplification * analysed / strength,
        "interaction_utilisation": bending,
        "utilisation": max(bending, amplification * analysed / min(strength, sliding)),
        "end_length_m": it.taken,
        "neutral_axis_m": c,
        "confined_length_m": max(c - 0.4, c / 2) * (c >= 4 / (600 * 0.005)),  # 21.9.7.4 and 21.9.7.6
        "end_spacing_m": floored(min(10 * it.ends.d, 0.25)),
    }


def wall_mass(level):
    it, height = wall(level), HEIGHTS[level]
    length = max(it.found["confined_length_m"], it.taken)
    one = hoop_mass(bars_of(it.found["hoops"]), (2, spaces(length, 0.35) + 1), (length, 0.2))
    web = 2 * it.horizontal.area * 4 / it.horizontal.spacing
    return (
        7850 * (it.section.steel + web) * height + 2 * (spaces(height, it.found["end_spacing_m"]) + 1) * one
    )


@functools.cache
def quantities_by_hand():
    """[concrete, formwork, reinforcement] by level and kind. Members' bars have their own checks."""
    amounts = {}
    for level in range(3):
        beams = [beam(level, name) for at, name in indexed("beam_design", "level", "member") if at == level]
        slabs = [1 + (each.name[0] == "B" if each.axis == "y" else each.name[1] == "2") for each in beams]
        amounts[level, "beam"] = sum(
            np.array(
                [0.6 * it.b * it.span, (it.b + 1.2 - 0.18 * n) * it.span, 1.1 * it.found["reinforcement_kg"]]
            )
            for it, n in zip(beams, slabs, strict=True)
        )
        storey, height = max(level, 1), HEIGHTS.get(level, 0.6)  # columns go down between the base beams
        steel = (
            sum(row("column_design", storey, name)["reinforcement_kg"] for name in POINTS) / HEIGHTS[storey]
        )
        amounts[level, "column"] = height * np.array([7 * 0.3, 7 * 2.2, 1.1 * steel])
        area = (
            9.8**2 + (level > 0) * 0.05 * 3.65 + (level == 2) * 0.065 * 4.15
        )  # by the wall and the thin beam
        amounts[level, "slab"] = area * np.array([0.18, 1, 60 * 0.18])
        if level:
            amounts[level, "wall"] = np.array([height, 8.5 * height, 1.1 * wall_mass(level)])
    return amounts


def cost_by_hand(item, kind):
    prices = MODEL["members"]["prices"]
    if item == "devices":
        amount, price = 9, 5000
    else:
        index = ("concrete", "formwork", "reinforcement").index(item)
        amount = sum(each[index] for (_, of), each in quantities_by_hand().items() if of == kind)
        price = prices[item][kind]
    return {"amount": amount, "price": price, "cost": amount * price}


def every_member():
    return pd.concat([result().tables[f"{kind}_design"] for kind in ("beam", "column", "wall")])


def failing():
    """The thin beam is under 25 cm."""
    return every_member().query("utilisation > 1 or section == 'thin'")


def worst_of(section):
    return every_member().query("section == @section").nlargest(1, "utilisation").iloc[0]


def failing_by_hand(level, name):
    return {
        "level": level,
        "utilisation": failing().set_index(["level", "member"])["utilisation"][level, name],
    }


def section_by_hand(section):
    """Each member's utilisation is checked in its own table."""
    counts = {"V": 12 + 11 + 10, "thin": 1, "C": 14, "M": 2}
    worst = worst_of(section)[["level", "utilisation"]].to_dict()
    return worst | {"designed": counts[section], "failing": (failing()["section"] == section).sum()}


def summary_by_hand():
    amounts = sum(quantities_by_hand().values())
    items = {
        item: sum(cost_by_hand(item, kind)["cost"] for kind in ("beam", "column", "wall", "slab"))
        for item in ("concrete", "formwork", "reinforcement")
    }
    total, area = sum(items.values()) + 9 * 5000, 2 * 10.5**2
    members = {"designed": 34 + 14 + 2, "failing": len(failing()), "skipped": 1}
    members |= dict(zip(AMOUNTS, amounts, strict=True))
    return {
        "members": members
        | {"utilisation": max(worst_of(each)["utilisation"] for each in ("V", "thin", "C", "M"))},
        "cost": items
        | {"devices": 9 * 5000, "total": total, "floor_area_m2": area, "per_floor_area": total / area},
    }


AMOUNTS = ("concrete_m3", "formwork_m2", "reinforcement_kg")
MEMBER = ("level", "member")
TABLES = {
    "beam_design": (MEMBER, "level > 0", beam_by_hand),
    "column_design": (MEMBER, "has_diagram", column_by_hand),
    "joint_design": ((*MEMBER, "direction"), "", joint_by_hand),
    "wall_design": (MEMBER, "has_diagram", wall_by_hand),
    "section_design": (("section",), "", section_by_hand),
    "failing_members": (MEMBER, "", failing_by_hand),
    "skipped_members": (("member",), "", lambda name: {"level": {"A3-B3": 2}[name]}),
    "quantities": (
        ("level", "kind"),
        "",
        lambda level, kind: {
            "level": level,
            **dict(zip(AMOUNTS, quantities_by_hand()[level, kind], strict=True)),
        },
    ),
    "cost": (("item", "kind"), "", cost_by_hand),
}
"""The columns that name a row, the rows that are worked by hand, and their calculation."""


def agree(found, expected, rel):
    """Each column by itself, and none may be zero throughout, which would hide a wrong factor."""
    assert sorted(found) == sorted(expected), "each numeric column needs a value that is worked by hand"
    assert [name for name in expected if not expected[name].any()] == []
    for name in expected:
        assert list(found[name]) == pytest.approx(list(expected[name]), rel=rel, abs=1e-9), name


@pytest.mark.parametrize("name", TABLES)
def test_each_numeric_column(name):
    keys, rows, by_hand = TABLES[name]
    table = result().tables[name]
    if rows == "has_diagram":
        table = table.merge(result().interaction[list(MEMBER)].drop_duplicates())
    elif rows:
        table = table.query(rows)
    expected = pd.DataFrame([by_hand(*key) for key in table[list(keys)].itertuples(index=False)])
    agree(table.select_dtypes("number"), expected, rel=1e-6 if name in ("quantities", "cost") else 0.01)


@pytest.mark.parametrize("section", ["members", "cost"])
def test_each_numeric_key_of_the_summary(section):
    found = pd.DataFrame([result().summary[section]]).select_dtypes("number")
    agree(found, pd.DataFrame([summary_by_hand()[section]]), rel=1e-6)


def test_no_table_or_section_of_the_summary_is_left_out():
    plain = isoframe.run(model_of(MODEL, members="none"), only="spectrum", jobs=1)
    assert result().tables.keys() - plain.tables.keys() == {*TABLES, "interaction"}
    assert result().summary.keys() - plain.summary.keys() == {"members", "cost"}


@pytest.mark.parametrize("kind", ["column", "wall"])
def test_the_interaction_diagram(kind):
    table = result().interaction.query("kind == @kind")
    forces = ["compression_kN", "moment_x_kNm", "moment_y_kNm"]
    assert list(table.select_dtypes("number")) == ["level", "utilisation", *forces]
    ((level, name),) = set(zip(table["level"], table["member"], strict=True))
    designs = result().tables[f"{kind}_design"]
    worst = designs.loc[designs["interaction_utilisation"].idxmax()]
    assert (level, name) == (worst["level"], worst["member"])
    section = column(level, name).section if kind == "column" else wall(level).section
    curves = {curve: points[forces].to_numpy() for curve, points in table.groupby("curve")}

    loads, (governing,) = curves.pop("loads"), curves.pop("governing")
    envelope = [loads[:, 0].max(), loads[:, 0].min(), *np.abs(loads[:, 1:]).max(axis=0)]
    assert envelope == pytest.approx(
        list(worst[["greatest_compression_kN", "least_compression_kN", *forces[1:]]])
    )
    assert table["utilisation"].to_numpy() == pytest.approx(section.utilisation(*governing), rel=0.01)
    assert curves["contour"][:, 0] == pytest.approx(governing[0])
    for curve, points in curves.items():
        strength = section.strength if curve.startswith("nominal") else section.design_strength
        for axial, *moments in points[[12, 30, 45, 80, 105]]:
            assert np.hypot(*moments) == pytest.approx(strength(axial, moments), rel=0.01), curve
    for axis, other in ("x", 2), ("y", 1):
        for curve, ends in ("nominal", (1, 1)), ("design", (0.9, 0.8 * 0.7)):
            points = curves[f"{curve}_{axis}"]
            assert not points[:, other].any()
            limits = np.multiply(ends, (-FY * section.steel, section.squash))
            assert (points[:, 0].min(), points[:, 0].max()) == pytest.approx(limits, rel=1e-3)
