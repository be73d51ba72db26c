"""The buildings of zones.yaml: the plan and loads of the Lima thesis, sized by rule. Units: kN, m, s."""

import math
from itertools import count
from pathlib import Path

import isoframe
from isoframe.codes.e030.hazard import hazard
from isoframe.codes.e031.hazard import b_m, sa_m
from isoframe.codes.e031.stability import a_r, p_cr

COMMON = Path(__file__).with_name("common.yaml")
G, BAY, STOREY, BEARINGS, CONCRETE = 9.80665, 7.2, 4.2, 25, 23.536
THIN_SLAB, THICK_SLAB, ADDED_LOAD = 0.2, 1.0, 4.045  # the load is 350 kgf/m² and a quarter of 250
DAMPING, RESTORING_FORCE, LONGEST_PERIOD = 0.13, 0.0255, 5.0
LOWER_BOUND = 0.8  # of k2 and Qd; the damping and the period are those of this bound
SHEAR_MODULUS, LAYER, COVER, LEAD_YIELD = 372.78, 0.007, 0.0191, 7930.0


def build(zone, soil, measure, storeys):
    sections, levels, weight = frame(storeys, measure)
    floor = {
        "slab": {"thickness": THICK_SLAB, "material": "concrete"},
        "dead": "350 kgf/m2",
        "live": "250 kgf/m2",
    }
    raft = {"floor": "raft", "slab": "shell", "divisions": 2} if measure == "thick_slab" else {}
    return isoframe.load(
        COMMON,
        name=f"Zone {zone}, {soil}, {storeys} storeys, {measure}",
        site={"zone": zone, "soil": soil},
        sections=sections,
        floors={"raft": floor} if raft else {},
        base={"beams": "base"} | raft,
        storeys=levels,
        isolation={
            "devices": {"LRB": bearing(hazard(zone, soil), weight)},
            "allow_tension": measure == "tolerated_tension",
        },
        analysis={"bounds": ["lower", "upper"]},
    )


def frame(storeys, measure):
    """Straight lines through the thesis's sections, by the number of floors that a storey carries."""
    sizes = {"base": (0.55 + 0.036 * storeys, 0.72 + 0.036 * storeys)}
    slab = THICK_SLAB if measure == "thick_slab" else THIN_SLAB
    levels, weight = [], floor_weight(slab, 40 * BAY * math.prod(sizes["base"]))
    for carried in range(storeys, 0, -1):
        side, width, depth = 0.6 + 0.03 * carried, min(0.3 + 0.025 * carried, 0.6), 0.65 + 0.015 * carried
        edge = depth * 2 / 3 if measure == "shallow_edge_beams" else depth
        column, beam, edge_beam = (f"{kind} {carried}" for kind in ("column", "beam", "edge beam"))
        sizes |= {column: (side, side), beam: (width, depth), edge_beam: (width, edge)}
        beams = {"all": beam, "perimeter": edge_beam}
        levels.append({"height": STOREY, "columns": column, "beams": beams, "floor": "office"})
        weight += floor_weight(
            THIN_SLAB, (BAY - side) * width * (24 * depth + 16 * edge) + 25 * side**2 * STOREY
        )
    shape = {"shape": "rectangle", "material": "concrete"}
    return {name: shape | {"b": b, "h": h} for name, (b, h) in sizes.items()}, levels, weight


def floor_weight(slab, members_volume):
    return (4 * BAY) ** 2 * (slab * CONCRETE + ADDED_LOAD) + members_volume * CONCRETE


def bearing(site, weight):
    """The longest period, up to 5 s, that keeps the restoring force and gives a bearing squat enough."""
    strength = math.pi / 2 * DAMPING / 0.97  # Qd over the force at DM; the loop yields at 3 % of DM
    for period in (LONGEST_PERIOD - 0.01 * step for step in range(450)):
        acceleration = float(sa_m(site, period) / b_m(DAMPING))
        d_m, force = acceleration * (period / (2 * math.pi)) ** 2, weight / BEARINGS * acceleration / G
        k2, qd = (1 - strength) * force / d_m / LOWER_BOUND, strength * force / LOWER_BOUND
        sizes = geometry(k2, qd, 1.3 * d_m, weight / 16)
        restores = (1 - strength) * acceleration / 2 >= RESTORING_FORCE * G
        if restores and sizes["diameter"] >= 3 * sizes["layers"] * LAYER:
            return {"k1": 10 * k2, "k2": k2, "qd": qd, "geometry": sizes}
    raise ValueError("the rule gives no bearing")


def geometry(k2, qd, displacement, load):
    """The least diameter, by 5 cm, within 12 MPa and 200 % strain and stable under twice its load."""
    lead = math.sqrt(4 * qd / (math.pi * LEAD_YIELD))
    for diameter in (0.05 * step for step in count(10)):
        area, bonded = math.pi / 4 * (diameter**2 - lead**2), diameter - 2 * COVER
        layers = max(round(SHEAR_MODULUS * area / k2 / LAYER), 1)
        shape_factor, height = (bonded**2 - lead**2) / (4 * bonded * LAYER), layers * LAYER
        buckling = p_cr(SHEAR_MODULUS, shape_factor, bonded, height, a_r(bonded, displacement))
        if load <= 12e3 * area and displacement <= 2 * height and buckling >= 2 * load:
            break
    sizes = {"diameter": diameter, "lead_diameter": lead, "layers": layers, "layer_thickness": LAYER}
    return sizes | {"shear_modulus": SHEAR_MODULUS}
