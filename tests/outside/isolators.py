"""The isolation system under a rigid building: the static procedure of E.031 articles 20 to 22, by hand."""

from math import gamma

import numpy as np
from scipy.optimize import brentq

from outside.building import G, points_in
from outside.codes import CLASS_I, NCh2745

SLIP_DISPLACEMENT, TENSION_RATIO = 0.001, 0.1


def factors_of(device):
    """Return the lower and the upper factor on each property."""
    bounds = device.get("bounds", "none")
    return CLASS_I[device["kind"]] if bounds == "class_I" else {} if bounds == "none" else bounds


def at_bound(device, bound):
    side = {"lower": 0, "upper": 1}.get(bound)
    factors = {} if side is None else {key: pair[side] for key, pair in factors_of(device).items()}
    factors |= {"k1": factors["k2"]} if "k2" in factors else {}
    return device | {key: factor * device[key] for key, factor in factors.items()}


def slides(device):
    return "mu" in device


def top_fraction(device):
    """Return the fraction of the P-delta moment that goes to the top."""
    return {"top": 1.0, "bottom": 0.0}[device["p_delta_end"]] if slides(device) else 0.5


def lifted(building, tension, uplift):
    """Return the tension and the uplift when rubber stretches, and a slider never pulls."""
    sliders = np.array([slides(each) for each in building.devices])
    stiffness = np.where(sliders, 1, TENSION_RATIO) * [each["kv"] for each in building.devices]
    return np.where(sliders, np.minimum(tension, 0), tension), np.maximum(uplift, tension / stiffness)


class Isolators:
    """Each is a bilinear loop at one bound. `loads` are their fractions of the seismic weight, in kN."""

    def __init__(self, building, bound, loads):
        self.building, self.bound, loops = building, bound, []
        for each, load in zip((at_bound(each, bound) for each in building.devices), loads, strict=True):
            if slides(each):
                loops.append((each["mu"] * load, load / each.get("radius", np.inf), SLIP_DISPLACEMENT))
            else:
                loops.append((each["qd"], each["k2"], each["qd"] / (each["k1"] - each["k2"])))
        self.qd, self.k2, self.yield_displacement = np.transpose(loops)
        sliding = [slides(each) for each in building.devices]
        self.yield_forces = np.where(sliding, self.qd, self.forces(self.yield_displacement))

    def forces(self, displacement):
        return self.k2 * displacement + self.qd * np.minimum(displacement / self.yield_displacement, 1)

    def secants(self, displacement):
        return self.forces(displacement) / displacement

    def energies(self, displacement):
        return 4 * self.qd * np.maximum(displacement - self.yield_displacement, 0)

    def period(self, displacement):
        return 2 * np.pi * np.sqrt(self.building.weight / (G * self.secants(displacement).sum()))

    def damping(self, displacement, *, with_dampers=True):
        """Return βM. The dampers count in the direction in which they take less energy."""
        isolation, speed = self.building.isolation, 2 * np.pi / self.period(displacement) * displacement
        viscous = np.zeros(2)
        for label, name in isolation.get("dampers", {}).items() if with_dampers else ():
            damper, (first, last) = at_bound(isolation["devices"][name], self.bound), points_in(label)
            alpha = damper["alpha"]
            loop = 2 ** (2 + alpha) * gamma(1 + alpha / 2) ** 2 / gamma(2 + alpha)  # FEMA 274, C9-36
            viscous[int(first[0] == last[0])] += loop * damper["c"] * speed**alpha * displacement
        energy = self.energies(displacement).sum() + viscous.min()
        return energy / (2 * np.pi * self.forces(displacement).sum() * displacement)

    def restoring_force(self, displacement):
        return (self.forces(displacement) - self.forces(displacement / 2)).sum() / self.building.weight


class StaticProcedure:
    """`scale` is the earthquake's ratio to the code's maximum one."""

    def __init__(self, isolators, code, scale=1.0):
        self.isolators, self.code, self.building = isolators, code, isolators.building
        self.is_chilean = isinstance(code, NCh2745)
        self.d_m = brentq(
            lambda d: scale * code.displacement(isolators.period(d), isolators.damping(d)) - d, 0.03, 2.0
        )
        self.secants = isolators.secants(self.d_m)
        self.k_m, self.t_m, self.beta = (
            self.secants.sum(),
            isolators.period(self.d_m),
            isolators.damping(self.d_m),
        )
        self.v_b = self.k_m * self.d_m
        self.centre_of_rigidity = self.secants @ self.building.bearing_positions / self.k_m
        self.torsion_factor = self._torsion_factor()
        self.d_tm_by_formula = self.d_m * max(
            self.torsion_factor, code.values.get("least_torsion_factor", 1.15)
        )
        base_weight = self.building.weights[self.building.base]
        self.p_s = self.building.weight - base_weight * (self.is_chilean or not self._base_is_high())

    def _torsion_factor(self):
        """E.031, equations 8 and 9."""
        building, positions = self.building, self.building.bearing_positions
        size, centre = building.sizes[building.base], building.centre_above(building.base)
        p_t = np.sqrt(((positions - centre) ** 2).sum(axis=1).mean() / (size @ size / 12))
        y = np.abs(positions - self.centre_of_rigidity).max(axis=0)
        e = np.abs(centre - self.centre_of_rigidity) + 0.05 * size
        return 1 + (y * 12 * e).max() / (size @ size) / (1 if self.is_chilean else max(p_t, 1)) ** 2

    def _base_is_high(self):
        """Article 21.2(c). No case is near enough to 0.9 m for the bearings' height to count."""
        base = self.building.levels[self.building.base]
        return (
            self.building.drop - np.mean([self.building.sides(each)[1] for each in base.beams.values()]) > 0.9
        )

    def v_st(self, v_b):
        strength, sliding = self.isolators.yield_forces, [slides(each) for each in self.building.devices]
        slope = 3.5 if strength[sliding].sum() > strength.sum() / 2 else 2.5
        return v_b * (self.p_s / self.building.weight) ** (1 if self.is_chilean else 1 - slope * self.beta)

    @property
    def v_s(self):
        """In Chile it acts on the base level too."""
        return (self.v_b if self.is_chilean else self.v_st(self.v_b)) / self.code.r_a

    def forces(self, fixed_periods, v_b=None):
        """Return the unreduced forces, [level from the base up, direction]."""
        v_b = np.broadcast_to(self.v_b if v_b is None else v_b, 2)
        above = slice(self.building.base + 1, None)
        k = 14 * self.beta * np.array(fixed_periods) * (not self.is_chilean)
        shape = self.building.weights[above, None] * self.building.z[above, None] ** k
        return np.vstack([v_b - self.v_st(v_b), self.v_st(v_b) * shape / shape.sum(axis=0)])
