"""The law of rubber bearings: a spring beside a yielding core, bilinear or smooth, coupled in plan."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Self

from isoframe.elements.device import (
    AXIAL,
    SHEAR_X,
    SHEAR_Y,
    VERTICAL_AXIS,
    BearingLaw,
    Call,
    Elements,
    EtabsLink,
    EtabsProperty,
    Mount,
    Routine,
)
from isoframe.elements.isolators.rubber_geometry import RubberGeometry
from isoframe.messages import msg
from isoframe.numerics.arrays import Floats

# Lead and steel, after Kalpakidis and Constantinou (2009), in kN, m, s, tonne and kelvin.
LEAD_DENSITY, LEAD_SPECIFIC_HEAT, STRENGTH_DECAY = 11.2, 130.0, 0.0069
STEEL_CONDUCTIVITY, STEEL_DIFFUSIVITY = 0.05, 1.41e-5
NEGLIGIBLE = 1e-5


@dataclass(frozen=True)
class RubberLaw(BearingLaw):
    """The law of an elastomeric isolator. `heated` is its geometry, if its lead core heats."""

    k1: float
    k2: float
    qd: float
    kv: float
    kt: float
    smooth: bool = False
    buckling_load: float = math.inf
    load: float = 0.0
    heated: RubberGeometry | None = None
    top_fraction: float = 0.5
    slides: ClassVar[bool] = False

    @property
    def routine(self) -> Routine:
        return rubber if self.smooth or self.buckling_load < math.inf else bilinear_rubber

    @property
    def states(self) -> int:
        return 7 if self.smooth else 2

    @property
    def etabs_link(self) -> EtabsLink:
        strength = EtabsProperty(msg("U2, U3 yield strength"), self.yield_force, "{f}", 1)
        ratio = EtabsProperty(msg("U2, U3 post-yield stiffness ratio"), self.k2 / self.k1)
        return EtabsLink("Rubber Isolator", [strength, ratio])

    @property
    def maximum_step(self) -> float:
        """A short step for a core that yields within a millimetre or two, as abruptly as friction."""
        sharp = 0.2 * math.sqrt(self.yield_displacement) if self.qd else math.inf
        return min(sharp, 0.005 if self.smooth else 0.01)

    @property
    def yield_displacement(self) -> float:
        return self.qd / (self.k1 - self.k2)

    @property
    def yield_force(self) -> float:
        return self.k1 * self.yield_displacement

    def under_reduced_load(self, ratio: float) -> Self:
        return replace(self, buckling_load=self.buckling_load / ratio, load=self.load / ratio)

    def force(self, displacement: float) -> float:
        spring = self.k2 * max(1 - (self.load / self.buckling_load) ** 2, 0.0)
        if self.smooth and self.qd:
            return spring * displacement + self.qd * self._smooth_tip(displacement)[0]
        return spring * displacement + min((self.k1 - self.k2) * displacement, self.qd)

    def energy_per_cycle(self, amplitude: float) -> float:
        if self.smooth and self.qd:
            tip, angle = self._smooth_tip(amplitude)
            log_cosh = angle + math.log((1 + math.exp(-2 * angle)) / 2)
            return self.qd * self.yield_displacement * (2 * log_cosh - tip**2)
        return 4 * self.qd * max(amplitude - self.yield_displacement, 0.0)

    def _smooth_tip(self, amplitude: float) -> tuple[float, float]:
        """A steady loop unloads straight and reloads as tanh, so z + atanh(z) = 2·amplitude/uy at its tip."""
        travel = 2 * amplitude / self.yield_displacement
        angle = travel / 2
        for _ in range(8):
            tip = math.tanh(angle)
            angle -= (angle + tip - travel) / (2 - tip**2)
        return math.tanh(angle), angle

    @property
    def constants(self) -> tuple[float, ...]:
        core = self.heated
        shims = (core.layers - 1) * core.shim_thickness if core else 0.0
        sizes = (core.lead_diameter / 2, core.rubber_height + shims, shims) if core else (0.0, 0.0, 0.0)
        smooth = float(self.smooth and self.qd > 0)
        return self.k1 - self.k2, self.k2, self.qd, self.kv, self.kt, smooth, 1 / self.buckling_load, *sizes

    def elements(self, mount: Mount) -> Elements:
        """LeadRubberX ties all its stiffnesses to a geometry, so it stands beside the plain element."""
        tag, softens = mount.tag, self.buckling_load < math.inf
        spring = NEGLIGIBLE * self.k2 if softens else self.k2
        core, qd = (NEGLIGIBLE * self.k2, 0.0) if self.heated else (self.k1 - self.k2, self.qd)
        shear = (spring + core, qd, spring / (spring + core), 0.0, 1.0)
        name, shape = ("BoucWen", (2.0, 0.5, 0.5)) if self.smooth and qd else ("Plasticity", ())
        ends, free = (mount.support, mount.joint), tag + 1
        placement = ("-P", tag, "-T", free, "-My", free, "-Mz", free, *VERTICAL_AXIS, "-shearDist", 0.0)
        calls: list[Call] = [
            ("uniaxialMaterial", "Elastic", tag, self.kt, 0.0, self.kv),
            ("uniaxialMaterial", "Elastic", free, 0.0),
            ("element", f"elastomericBearing{name}", tag, *ends, *shear, *shape, *placement),
        ]
        extras = list(self._lead_rubber_x_arguments())
        for number, (build, heat, switches) in enumerate(extras, start=tag + 1):
            axes = VERTICAL_AXIS[1:]
            calls.append(("element", "LeadRubberX", number, *ends, *build, *axes, *heat, *switches))
        tags = range(tag, tag + 1 + len(extras))
        return Elements(calls, [(each, 1) for each in tags], [(each, 0) for each in tags])

    def _lead_rubber_x_arguments(self) -> Iterator[tuple[Call, Call, Call]]:
        thermal = (LEAD_DENSITY, LEAD_SPECIFIC_HEAT, STEEL_CONDUCTIVITY, STEEL_DIFFUSIVITY)
        if core := self.heated:  # the real core, in rubber of no stiffness
            spring = NEGLIGIBLE * self.k2
            modulus = spring * core.rubber_height / core.rubber_area
            sizes = (core.lead_diameter, core.bonded_diameter, core.shim_thickness, core.layer_thickness)
            ratio = spring / (spring + self.k1 - self.k2)
            build = (self.qd, ratio, modulus, modulus, *sizes, float(core.layers))
            yield build, (10.0, 0.5, 1.0, 0.0, 0.0, 0.0, 0.0, *thermal), (0, 0, 0, 0, 1)
        if self.buckling_load < math.inf:  # the real spring, under NEGLIGIBLE of the load and of Pcr
            diameter = 4 * self.buckling_load / math.pi * math.sqrt(3 * NEGLIGIBLE / (self.kv * self.k2))
            area, layer = math.pi * diameter**2 / 4, diameter * 1e-5
            moduli = (self.k2 * layer / area, 4 / 3 * NEGLIGIBLE * self.kv * layer / area)
            build = (1e-3, 1 - 1e-6, *moduli, 0.0, diameter, 0.0, layer, 1.0)
            yield build, (1e3 / layer, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, *thermal), (1, 0, 1, 0, 0)


def bilinear_rubber(p: Floats, old: Floats, new: Floats, d: Floats, f: Floats, tangent: Floats) -> None:
    """The core is elastic within a circle of radius qd, and returns to it along the radius."""
    k_core, k2, qd, kv, kt = p[0], p[1], p[2], p[3], p[4]
    x, y = d[SHEAR_X] - old[0], d[SHEAR_Y] - old[1]
    squared = k_core * k_core * (x * x + y * y)
    kept = qd / math.sqrt(squared) if squared > qd * qd else 1.0
    new[0], new[1] = d[SHEAR_X] - kept * x, d[SHEAR_Y] - kept * y
    f[SHEAR_X], f[SHEAR_Y] = k2 * d[SHEAR_X] + kept * k_core * x, k2 * d[SHEAR_Y] + kept * k_core * y
    vertical = kv if d[AXIAL] >= 0 else kt
    f[AXIAL], tangent[AXIAL] = vertical * d[AXIAL], kv - vertical


def rubber(p: Floats, old: Floats, new: Floats, d: Floats, f: Floats, dt: float, time: float) -> None:
    """Add the options to the result of `bilinear_rubber`. States: slip (2), z (2), u (2), temperature."""
    k_core, k2, qd, smooth, over_buckling = p[0], p[1], p[2], p[5], p[6]
    radius, height, shims = p[7], p[8], p[9]
    if smooth:
        # Backward Euler on Park and Wen's equation, which leaves a quadratic in the shrinking of z.
        strength = qd * math.exp(-STRENGTH_DECAY * old[6])
        dx, dy = (d[SHEAR_X] - old[4]) * k_core / strength, (d[SHEAR_Y] - old[5]) * k_core / strength
        zx, zy = old[2] + dx, old[3] + dy
        along_x, along_y = zx * dx, zy * dy
        if radius:  # LeadRubberX, which does the heating in OpenSees, unloads each direction by itself
            work = max(along_x, -0.8 * along_x) + max(along_y, -0.8 * along_y)
        else:
            work = max(along_x + along_y, 0.0)
        shrink = 0.5 + math.sqrt(max(0.25 + work, 0.0))
        new[2], new[3], new[4], new[5] = zx / shrink, zy / shrink, d[SHEAR_X], d[SHEAR_Y]
        f[SHEAR_X], f[SHEAR_Y] = k2 * d[SHEAR_X] + strength * new[2], k2 * d[SHEAR_Y] + strength * new[3]
        if radius and time > 0:
            tau = STEEL_DIFFUSIVITY * time / radius**2
            if tau < 0.6:
                series = 2 - tau / 4 - (tau / 4) ** 2 - 3.75 * (tau / 4) ** 3
                plates = 2 * math.sqrt(tau / math.pi) - tau / math.pi * series
            else:
                series = 1 - 1 / (12 * tau) + 1 / (6 * (4 * tau) ** 2) - 1 / (12 * (4 * tau) ** 3)
                plates = 8 / (3 * math.pi) - series / (2 * math.sqrt(math.pi * tau))
            travel = math.hypot(d[SHEAR_X] - old[4], d[SHEAR_Y] - old[5])
            gained = strength * math.hypot(old[2], old[3]) * travel / (math.pi * radius**2)
            lost = (
                dt
                * STEEL_CONDUCTIVITY
                * old[6]
                / radius
                * (1 / plates + 1.274 * shims / radius * tau ** (-1 / 3))
            )
            new[6] = old[6] + max(gained - lost, 0.0) / (LEAD_DENSITY * LEAD_SPECIFIC_HEAT * height)
    loss = k2 * (max(f[AXIAL], 0.0) * over_buckling) ** 2
    f[SHEAR_X] -= loss * d[SHEAR_X]
    f[SHEAR_Y] -= loss * d[SHEAR_Y]
