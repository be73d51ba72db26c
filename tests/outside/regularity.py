"""The irregularities of docs/codes/irregularities.md, tested on the twin fixed at its base."""

from typing import NamedTuple

import numpy as np

from outside.building import SEISMIC_WEIGHT, name_of
from outside.linear import gravity
from outside.response import member_forces

# The name of each limit: the irregularity, the measure, and 1 if that is irregular above the limit.
TESTS = {
    "soft_stiffness": ("soft_storey", "stiffness over next", -1),
    "soft_stiffness_mean": ("soft_storey", "stiffness over three", -1),
    "extreme_soft_stiffness": ("extreme_soft_storey", "stiffness over next", -1),
    "extreme_soft_stiffness_mean": ("extreme_soft_storey", "stiffness over three", -1),
    "soft_drift": ("soft_storey", "drift over next", 1),
    "soft_drift_mean": ("soft_storey", "drift over three", 1),
    "extreme_soft_drift": ("extreme_soft_storey", "drift over next", 1),
    "extreme_soft_drift_mean": ("extreme_soft_storey", "drift over three", 1),
    "soft_area": ("soft_storey", "area over next", -1),
    "soft_area_mean": ("soft_storey", "area over three", -1),
    "mass_ratio": ("mass", "weight", 1),
    "geometry_ratio": ("vertical_geometry", "size", 1),
    "discontinuous_member": ("discontinuity", "stopped", 1),
    "discontinuous_total": ("extreme_discontinuity", "all stopped", 1),
    "torsion_edges": ("torsion", "edge over mean", 1),
    "extreme_torsion_edges": ("extreme_torsion", "edge over mean", 1),
    "torsion_centre": ("torsion", "edge over centre", 1),
    "extreme_torsion_centre": ("extreme_torsion", "edge over centre", 1),
    "reentrant_corner": ("reentrant_corner", "corner", 1),
    "diaphragm_opening": ("diaphragm", "opening", 1),
    "diaphragm_section": ("diaphragm", "section", -1),
}


class Regularity(NamedTuple):
    worst: dict
    """The storey and the value of each test that applies."""
    rounds: list
    """The irregularities that each round assumed."""
    transfer: float


def _over_those_above(name, values):
    """Each measure maps a storey to its values along x and y."""
    return {
        f"{name} over {word}": {
            n + 1: values[n] / values[n + 1 : n + 1 + count].mean(axis=0) for n in range(len(values) - count)
        }
        for word, count in (("next", 1), ("three", 3))
    }


def _over_adjacent(values):
    storeys = range(len(values) - 1)  # the roof is left out
    pairs = {n: [values[n] / values[m] for m in (n - 1, n + 1) if m in storeys] for n in storeys}
    return {n + 1: ratios for n, ratios in pairs.items() if ratios}


def _of_plans(building):
    """A plan here lacks at most one corner panel, and its floor may have openings."""
    measures = {"corner": {}, "opening": {}, "section": {}}
    for level, size in zip(building.levels, building.sizes, strict=True):
        strips = [{panel[axis] for panel in level.panels} for axis in (0, 1)]
        lacking = {(i, j) for i in strips[0] for j in strips[1]} - level.panels
        measures["corner"][level.number] = [
            0.0,
            *((building.panel_size(each) / size).min() for each in lacking),
        ]
        net, gross = (
            sum(building.panel_size(p).prod() for p in each) for each in (level.floors, level.panels)
        )
        measures["opening"][level.number] = 1 - net / gross
        measures["section"][level.number] = [
            sum(building.panel_size(each)[1 - axis] for each in level.floors if each[axis] == strip)
            / size[1 - axis]
            for axis in (0, 1)
            for strip in strips[axis]
        ]
    return measures


def _of_stopped_columns(building, members, shear):
    """`members` is [direction, member, force]. Return two measures, and the largest fraction transferred."""

    def is_deep(level, point):
        width, depth = building.sides(level.columns[point])
        return depth > width

    largest, total, transfer = {1: 0.0}, {1: 0.0}, 0.0
    for below, level in zip(building.levels, building.levels[1:], strict=False):
        turned = {p for p in level.columns if p in below.columns and is_deep(level, p) != is_deep(below, p)}
        if names := {name_of(each) for each in level.columns if each in turned or each not in below.uprights}:
            twin, state = gravity(building)
            rows = [
                n
                for n, each in enumerate(twin.members)
                if (each.level, each.kind) == (level.number, "column") and each.name in names
            ]
            fractions = np.abs([members[0, rows, 1], members[1, rows, 2]]) / shear[level.number - 1, :, None]
            largest[level.number], total[level.number] = (
                fractions,
                (fractions * (fractions > 0.1)).sum(axis=1),
            )
            carried = -SEISMIC_WEIGHT @ member_forces(twin, state)[:, rows, 0].sum(axis=1)
            if level.above:
                transfer = max(
                    transfer, *fractions.sum(axis=1), carried / building.weights[level.number - 1 :].sum()
                )
    return {"stopped": largest, "all stopped": total}, transfer


def of(reference):
    building, code, declared = reference.fixed, reference.code, reference.model.get("irregularities", [])
    if "drift_static" not in code.values:
        return Regularity({}, [set(declared)], 0.0)
    forces = reference.for_forces.static_forces("upper")[-len(building.levels) :]
    pushes = [
        [reference.fixed_model.push(forces[:, d], d, building.shifted((e, e))) for d in (0, 1)]
        for e in (0, 0.05, -0.05)
    ]
    edges, centre = (
        np.array([np.stack([both[d][name][..., d] for d in (0, 1)], axis=-1) for both in pushes])
        for name in ("corner_drift", "centre_drift")
    )
    at_edge, of_edges = np.abs(edges).max(axis=1), np.abs(edges.mean(axis=1))
    shear = forces[::-1].cumsum(axis=0)[::-1]
    areas = [sum(b * h for _, b, h in building.uprights(level)) for level in building.levels]
    stopped, transfer = _of_stopped_columns(
        building, np.array([each["members"] for each in pushes[0]]), shear
    )
    measures = {
        **_over_those_above("stiffness", shear / (centre[0] * building.heights[:, None])),
        **_over_those_above("drift", of_edges[0]),
        **_over_those_above("area", areas / building.heights),
        "weight": _over_adjacent(building.weights),
        "size": _over_adjacent([np.ptp(building.extent(each.uprights), axis=0) for each in building.levels]),
        **_of_plans(building),
        **stopped,
    }
    rounds, edition = [set(declared)], getattr(code, "edition", None)
    while True:
        factor = 1 / code.values.get("r_s", 1)
        if not reference.is_isolated:
            factor = code["displacement_irregular" if rounds[-1] else "displacement_regular"]
        drift = factor * (of_edges if edition == 2003 else at_edge).max(axis=0)
        counts = drift > code.values.get("torsion_drift_share", 0) * code["drift_static"]
        for name, other in (("edge over mean", of_edges), ("edge over centre", np.abs(centre))):
            ratios = (at_edge / other).max(axis=0)
            measures[name] = {n + 1: ratios[n, each] for n, each in enumerate(counts) if each.any()}
        worst, found = {}, set(rounds[-1])
        for name, (irregularity, measure, sign) in TESTS.items():
            if name in code.values and measures[measure]:
                by_storey = {
                    n: np.max(sign * np.array(each)).round(9) for n, each in measures[measure].items()
                }
                storey = max(by_storey, key=by_storey.get)
                worst[name] = storey, sign * by_storey[storey]
                found |= {irregularity} if by_storey[storey] > sign * code[name] else set()
        if found == rounds[-1]:
            return Regularity(worst, rounds, transfer)
        rounds.append(found)
