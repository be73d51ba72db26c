"""The design values of an isolated building, from the twin's response and E.031 articles 21.3 and 26."""

import numpy as np

from outside.codes import E031, Asce7, NCh2745
from outside.isolators import lifted, top_fraction
from outside.response import piers, worst

COUNTED_IN_ASCE = {
    "soft_storey",
    "weak_storey",
    "extreme_soft_storey",
    "extreme_weak_storey",
    "extreme_torsion",
}


def counted(reference):
    """Return the irregularities that make an isolated building irregular (E.031 article 8.1)."""
    kinds = {Asce7: COUNTED_IN_ASCE, E031: COUNTED_IN_ASCE | {"extreme_discontinuity"}}
    return reference.irregularities & kinds.get(type(reference.code), reference.irregularities)


def by_regularity(reference, stem):
    return reference.code.values.get(f"{stem}_{'irregular' if counted(reference) else 'regular'}")


def from_the_top(values):
    return values[::-1].cumsum(axis=0)[::-1]


class DesignValues:
    """Of one procedure at one bound. Storey arrays are [floor, direction], basement floors included."""

    def __init__(self, reference, procedure, bound):
        self.reference, self.procedure, self.bound = reference, procedure, bound
        self.maximum, self.forces = (
            each.for_design(procedure, bound) for each in (reference, reference.for_forces)
        )
        code, building, static = reference.code, reference.building, reference.for_forces.static[bound]
        base, analysed, is_static = building.base, self.forces.peaks["shear"], procedure == "static"
        self.v_s_floor = base + (not isinstance(code, NCh2745))
        """The index of the floor under which Vs acts."""
        held = analysed.copy()
        if procedure == "spectrum" and not isinstance(code, NCh2745):
            distribution = from_the_top(static.forces(reference.fixed_periods, analysed[base]))
            held[base:] = np.maximum(analysed[base:], distribution)
        if procedure == "history" and (fraction := by_regularity(reference, "history_base_shear")):
            held *= np.maximum(fraction * static.v_b / analysed[base], 1)
        self.minimum_v_s = self._limits_on_v_s(static)
        raised = np.maximum(max(self.minimum_v_s.values()) * code.r_a / held[self.v_s_floor], 1)
        self.shear = held * raised / code.r_a
        self.v_s = self.shear[self.v_s_floor].max()
        at_plane = np.maximum((1 if is_static else 0.9) * static.v_b / analysed[base], 1)
        self.shear[: base + 1] = analysed[: base + 1] * at_plane
        self.member_factor, self.at_plane = (self.shear / analysed).max(axis=1), at_plane.max()
        self.moment = from_the_top(self.shear * building.heights[:, None])
        self.moment[: base + 1] = self.forces.peaks["moment"][: base + 1] * self.at_plane
        self.moment_factor = np.maximum(
            self.member_factor, (self.moment / self.forces.peaks["moment"]).max(axis=1)
        )
        if is_static:
            self.drift = (self.forces.peaks["drift"][base:] * raised).max() / code.values.get("r_s", 1)
            self.d_tm, self.d_td = (each.static_d_tm(bound) for each in (reference, reference.for_forces))
        else:
            self.drift = self.forces.headline["drift"]
            self.minimum_d_tm = 0.8 * self._shortened(reference)
            self.d_tm = max(self.maximum.headline["bearing_displacement"], self.minimum_d_tm)
            self.d_td = max(
                self.forces.headline["bearing_displacement"], 0.9 * self._shortened(reference.for_forces)
            )

    def _shortened(self, reference):
        ratio = min(reference.fixed_periods) / reference.static[self.bound].t_m
        return reference.static_d_tm(self.bound) / np.sqrt(1 + ratio**2)

    def _limits_on_v_s(self, static):
        reference, code = self.reference.for_forces, self.reference.code
        upper, nominal = (
            reference.static[each].isolators.yield_forces.sum() for each in ("upper", "nominal")
        )
        coefficient = code.fixed_base_coefficient(
            reference.static["upper"].t_m, self.reference.irregularities
        )
        limits = {
            "fixed_base": coefficient * static.p_s,
            "activation": static.v_st(max(upper, 1.5 * nominal)),
        }
        if isinstance(code, NCh2745):
            limits = {"fixed_base": coefficient * reference.building.weight, "activation": 1.5 * nominal}
        if fraction := by_regularity(self.reference, f"shear_floor_{self.procedure}"):
            limits["static"] = fraction * static.v_s
        return limits | {"wind": reference.model["wind"]["shear"]}

    def bearings(self):
        """Return the bearings' peaks, with the horizontal earthquake raised as the base shear is."""
        peaks, f, devices = self.maximum.peaks, self.at_plane, self.reference.building.devices
        compression = peaks["compression"] + (f - 1) * peaks["gain"]
        tension = peaks["tension"] + (f - 1) * peaks["loss"]
        uplift = np.maximum(tension, 0) / [each["kv"] for each in devices]
        if self.procedure == "history":
            tension, uplift = lifted(self.reference.building, tension, f * peaks["uplift"])
        top, bottom = (
            peaks[f"p_delta_{end}"] * compression / peaks["compression"] for end in ("top", "bottom")
        )
        return peaks | {
            "bearing_shear": f * peaks["bearing_shear"],
            "rotation": f * peaks["rotation"],
            "compression": compression,
            "tension": tension,
            "uplift": uplift,
            "p_delta_top": top,
            "p_delta_bottom": bottom,
            "joint_moment": f * (peaks["joint_moment"] - peaks["p_delta_top"]) + top,
        }

    def headline(self, name):
        """Return the analysed headline value, with the rise of the worst bearing's."""
        return self.maximum.headline[name] + self.bearings()[name].max() - self.maximum.peaks[name].max()

    def members(self):
        """Axial forces and the walls' moments rise as the storey's moment does, and all else as its shear."""
        twin, numbers = self.reference.twin, self.reference.building.numbers
        factors = []
        for member in twin.members:
            floor = numbers.index(member.level)
            factors.append(np.full(8, self.member_factor[floor]))
            if member.kind != "beam":
                factors[-1][0] = self.moment_factor[floor]
            if member.kind == "wall":
                factors[-1][[4, 6]] = self.moment_factor[floor], self.moment_factor[floor : floor + 2].max()
        return self.forces.peaks["members"] * factors

    def piers(self):
        floors = [self.reference.building.numbers.index(level) for level, *_ in piers(self.reference.twin)]
        by_moment = np.array([True, False, False, True, True, False])
        factors = np.where(by_moment, self.moment_factor[floors, None], self.member_factor[floors, None])
        return self.forces.peaks["piers"] * factors


class IsolatedDesign:
    """The dynamic procedures govern where any was run."""

    def __init__(self, reference):
        self.values = {key: DesignValues(reference, *key) for key in reference.outcomes if key[1] != "fixed"}
        self.governing = [each for each in reference.case.procedures if each != "static"] or ["static"]
        self.used = [each for each in self.values.values() if each.procedure in self.governing]
        self.d_tm = max(each.d_tm for each in self.used)
        self.bearings = worst({name: each.bearings()[name] for name in BEARING_PEAKS} for each in self.used)
        if "history" in self.governing:
            self.bearings["tension"] = lifted(reference.building, self.bearings["tension"], 0)[0]
        self.heavier_end = np.array(
            [max(top, 1 - top) for top in map(top_fraction, reference.building.devices)]
        )
        self.stability = {
            index: annex_ii(
                device["geometry"],
                self.d_tm,
                mean,
                self.bearings["compression"][index],
                self.bearings["rotation"][index],
            )
            for index, (device, mean) in enumerate(
                zip(
                    reference.building.devices,
                    reference.combinations()[0] @ reference.bearing_loads,
                    strict=True,
                )
            )
            if "geometry" in device
        }

    def of(self, procedure):
        return [each for each in self.values.values() if each.procedure == procedure]

    def headline(self, name):
        if name == "tension" and "history" in self.governing:
            return max(self.bearings[name].max(), *(each.headline(name) for each in self.of("history")))
        return max(each.headline(name) for each in self.used)


BEARING_PEAKS = (
    *("bearing_displacement", "bearing_shear", "rotation", "compression", "tension", "uplift"),
    *("p_delta_top", "p_delta_bottom", "joint_moment", "residual", "stroke", "support"),
)


def annex_ii(geometry, d_tm, p_mean, p_max, rotation):
    """Return the columns of the table `stability` for one bearing."""
    d_e, t_r, g = (
        geometry["diameter"] - 2 * geometry["cover"],
        geometry["layer_thickness"],
        geometry["shear_modulus"],
    )
    h_r, area = geometry["layers"] * t_r, np.pi * d_e**2 / 4
    s = (d_e**2 - geometry["lead_diameter"] ** 2) / (4 * d_e * t_r)
    angle = 2 * np.arccos(d_tm / d_e)
    overlap = (angle - np.sin(angle)) / np.pi  # of two circles, over the area of one
    p_cr = np.pi / np.sqrt(8) * g * s * d_e / h_r * area
    gamma_c = 6 * p_max * s / (4 * g * (1 + 2 * 0.85 * s**2) * overlap * area)
    gamma_theta = 0.375 * d_e**2 * max(rotation, 0.003) / (t_r * h_r)
    return {
        "shape_factor": s,
        "p_mean_kN": p_mean,
        "p_cr_at_rest_kN": p_cr,
        "factor_at_rest": p_cr / p_mean,
        "d_tm_m": d_tm,
        "overlap_ratio": overlap,
        "p_max_kN": p_max,
        "p_cr_displaced_kN": overlap * p_cr,
        "factor_displaced": overlap * p_cr / p_max,
        "gamma_d": d_tm / h_r,
        "gamma_c": gamma_c,
        "gamma_theta": gamma_theta,
        "total_strain": d_tm / h_r + gamma_c + 0.5 * gamma_theta,
    }
