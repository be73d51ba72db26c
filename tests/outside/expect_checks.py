"""Both sides of each check of an isolated building, and of the checks on sites and records."""

import numpy as np
from scipy.optimize import brentq

from outside.audit import EXACT, Tolerance
from outside.codes import CLASS_I, E031, Asce7, NCh2745
from outside.expect_isolated import overturning_factor
from outside.expect_response import SPECTRA, rubber_area, tolerance_of
from outside.history import pseudo_accelerations
from outside.isolated_design import by_regularity, counted
from outside.isolators import factors_of, slides


def governing(audit, name, relation, sides, tolerance):
    """Compare a check with that pair of demand and limit which has the least margin."""
    pick = max if relation == "<=" else min
    demand, limit = pick(sides, key=lambda pair: pair[0] / (pair[1] or 1))
    audit.check(name, demand, relation, limit, tolerance)


def _capacities(building):
    """Rubber may shear by 250 %."""
    return [
        each["capacity"]
        if slides(each)
        else 2.5 * each["geometry"]["layers"] * each["geometry"]["layer_thickness"]
        for each in building.devices
    ]


def system(audit, reference, design):
    code, building, forces = reference.code, reference.building, reference.for_forces
    ratios = [
        each.isolators.restoring_force(forces.static_d_tm(bound) if each.is_chilean else each.d_m)
        for bound, each in forces.static.items()
    ]
    audit.check("restoring_force", min(ratios), ">=", 0.025)
    wind, isolators = reference.model["wind"], reference.static["lower"].isolators
    moved = brentq(lambda d: isolators.forces(d).sum() - wind["shear"], 0, 1)
    audit.check("wind", moved, "<=", wind["allowed_displacement"])
    if isinstance(code, NCh2745):
        omega = np.sqrt(sum(each["kv"] for each in building.devices) / building.masses[building.base :].sum())
        audit.check("vertical_frequency", omega / (2 * np.pi), ">", 10)
        return
    factors = [(each["kind"], *item) for each in building.devices for item in factors_of(each).items()]
    for side, (name, relation) in enumerate((("lambda_min", "<="), ("lambda_max", ">="))):
        sides = [
            (pair[side], code.values.get(name) or CLASS_I[kind][key][side]) for kind, key, pair in factors
        ]
        governing(audit, name, relation, sides, EXACT)
    if isinstance(code, E031):
        restricted = code.site["zone"] >= (4 if code.site["category"] == "C" else 3)
        audit.check(
            "regularity", restricted * sum("extreme" in each for each in reference.irregularities), "<=", 0
        )


def response(audit, reference, design):
    code, building, tolerance = reference.code, reference.building, tolerance_of(*design.governing)
    for procedure in reference.case.procedures:
        values, name = design.of(procedure), f"drift_{procedure}"
        audit.check(name, max(each.drift for each in values), "<=", code[name], tolerance_of(procedure))
        if building.base and procedure in design.governing:
            drift = max(each.forces.peaks["drift"][: building.base].max() for each in values)
            audit.check(f"basement_{name}", drift, "<=", code["basement_drift"], tolerance_of(procedure))
    audit.check("overturning", overturning_factor(reference, design), ">=", 1, tolerance)
    from_the_ground = design.d_tm + design.bearings["support"].max()
    audit.check("clearance", from_the_ground, "<=", reference.model["clearance"], tolerance)
    if moat := building.isolation.get("moat"):
        fraction = 0.6 if "history" in design.governing else 1
        audit.check("displacement_restraint", moat["gap"], ">=", fraction * from_the_ground, tolerance)


def minimums(audit, reference, design):
    code, base = reference.code, reference.building.base
    for procedure in design.governing:
        sides = {}
        for each in design.of(procedure):
            v_s, v_b = each.forces.peaks["shear"][[each.v_s_floor, base]].min(axis=1)
            found = {"upper_shear": (v_s / code.r_a, max(each.minimum_v_s.values()))}
            static = reference.for_forces.static[each.bound].v_b
            if procedure != "static":
                found["displacement"] = each.maximum.headline["bearing_displacement"], each.minimum_d_tm
                found["base_shear"] = v_b, 0.9 * static
            if procedure == "history" and isinstance(code, E031):
                found["superstructure_shear"] = v_b, by_regularity(reference, "history_base_shear") * static
            for name, pair in found.items():
                sides.setdefault(name, []).append(pair)
        for name, pairs in sides.items():
            governing(audit, f"minimum_{name}_{procedure}", ">=", pairs, tolerance_of(procedure))


def bearings(audit, reference, design):
    building, tolerance, d_tm = reference.building, tolerance_of(*design.governing), design.d_tm
    sliders = np.array([slides(each) for each in building.devices])
    for procedure in design.governing:
        values = design.of(procedure)
        audit.check(
            f"uplift_{procedure}", -max(each.headline("tension") for each in values), ">=", 0, tolerance
        )
        if procedure == "history" and sliders.any():
            lift = max(each.bearings()["uplift"][sliders].max() for each in values)
            audit.check("lift_off_history", lift, "<=", 0, tolerance)
    audit.check("displacement_capacity", d_tm, "<=", min(_capacities(building)), tolerance)
    raised = d_tm / max(each.maximum.headline["bearing_displacement"] for each in design.used)
    strokes = zip(reference.twin.links, design.bearings["stroke"], strict=True)
    if sides := [
        (raised * stroke, link.device["capacity"]) for link, stroke in strokes if link.kind == "damper"
    ]:
        governing(audit, "damper_stroke", "<=", sides, tolerance)
    if not design.stability:
        return
    rows = design.stability.values()
    audit.check("buckling_at_rest", min(each["factor_at_rest"] for each in rows), ">=", 3)
    audit.check("buckling_displaced", min(each["factor_displaced"] for each in rows), ">", 1, tolerance)
    audit.check("total_strain", max(each["total_strain"] for each in rows), "<=", 6, tolerance)
    stresses, reaches = [], []
    for index in design.stability:
        geometry, tension = building.devices[index]["geometry"], design.bearings["tension"][index]
        stresses.append((max(tension, 0) / rubber_area(geometry), 3 * geometry["shear_modulus"]))
        k_eff = reference.static["upper"].isolators.secants(d_tm)[index]
        reaches.append(
            geometry["diameter"] / (1 - k_eff * geometry["height"] / tension) if tension < 0 else 0
        )
    governing(audit, "tension_stress", "<=", stresses, tolerance)
    if isinstance(reference.code, NCh2745):
        audit.check("rollout", min(reaches), ">=", d_tm, tolerance)


def procedures(audit, reference, design):
    code, building, forces = reference.code, reference.building, reference.for_forces
    is_chilean, static = isinstance(code, NCh2745), reference.static.values()
    building_limits, stiffness = ("static", "linear") if is_chilean else ("linear", "static")
    admitted = True
    if isinstance(code, E031):
        admitted = code.site["zone"] <= 2 or (code.site["zone"], code.site["soil"]) in (
            (3, "S1"),
            (3, "S2"),
            (4, "S1"),
        )
    audit.check("linear_site", float(admitted), ">=", 1)
    audit.check(f"{building_limits}_storeys", len(reference.fixed.levels), "<=", 4)
    audit.check(f"{building_limits}_height", building.z[-1], "<=", code["greatest_height"])
    audit.check(f"{building_limits}_regularity", len(counted(reference)), "<=", 0)
    audit.check(f"{building_limits}_period", max(each.t_m for each in static), "<=", code["longest_period"])
    shortest = min(each.t_m for each in forces.static.values())
    audit.check("static_period_ratio", shortest / max(reference.fixed_periods), ">", 3)
    ratios = [each.k_m / each.isolators.secants(0.2 * each.d_m).sum() for each in forces.static.values()]
    audit.check(f"{stiffness}_stiffness_ratio", min(ratios), ">", 1 / 3)
    if (dampers := len(reference.twin.of_kind("damper"))) and not isinstance(code, Asce7):
        audit.check("linear_dampers", dampers, "<=", 0)
    if not is_chilean:
        audit.check("linear_damping", max(each.beta for each in static), "<=", 0.3)
        return
    audit.check("static_site", float(code.site["soil"] in "AB"), ">=", 1)
    audit.check("static_fault_distance", code.site["fault_distance"], ">", 10_000)
    travel = max(*(each.d_m for each in static), *(1.2 * forces.static_d_tm(each) for each in forces.static))
    audit.check("linear_travel", travel, "<=", min(_capacities(building)))
    if sliders := sum(map(slides, building.devices)):
        audit.check("linear_sliders", sliders, "<=", 0)


def site_and_records(audit, reference):
    code, motions = reference.code, reference.case.motions
    if points := code.site.get("spectrum"):
        periods = np.linspace(points[0][0], points[-1][0], 5001)
        ratio = (code.spectrum(periods) / code.own_spectrum(periods)).min()
        audit.check("site_spectrum", ratio, ">=", code["site_spectrum_floor"], Tolerance(2e-3))
    if motions and "minimum_pairs" in code.values:
        audit.check("record_pairs", len(motions), ">=", code["minimum_pairs"])
        periods = np.geomspace(*reference.scaling_range, 60)
        srss = [
            np.hypot(*pseudo_accelerations(each[:, :2], reference.case.DT, periods).T)
            for each in motions.values()
        ]
        ratio = (np.mean(srss, axis=0) / code.spectrum(periods)).min()
        audit.check("record_scaling", ratio, ">=", code["record_floor"], SPECTRA)


EXPECTATIONS = (system, response, minimums, bearings, procedures)
