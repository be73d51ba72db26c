"""Flat sliders and single pendulums, and the double pendulums that act as single ones."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from isoframe.arrays import Floats
from isoframe.devices.device import AXIAL, SHEAR_X, SHEAR_Y, UPRIGHT, BearingLaw, Call, Elements, Mount
from isoframe.devices.friction import Coefficient, Friction, Radius, Sliding
from isoframe.files.schema import choice

Face = Annotated[str, choice("bottom", "top")]
UPSIDE_DOWN = ("-orient", 0.0, 0.0, -1.0, 1.0, 0.0, 0.0)
GAIN = 2
"""Where a slider's state keeps its `gain_of_friction`."""


@dataclass(frozen=True)
class SliderLaw(BearingLaw):
    friction: Friction
    curvature: float
    load: float
    k1: float
    kv: float
    top_share: float
    kt: float = 0.0
    slides: ClassVar[bool] = True

    @property
    def routine(self) -> str:
        return "slider"

    @property
    def longest_step(self) -> float:
        """Short enough for the quiver of a stuck bearing, and for friction's rise with speed."""
        give = self.yield_force / (self.k1 - self.load * self.curvature)
        return min(0.16 * math.sqrt(give), 0.25 / self.friction.rate if self.feels_speed else math.inf, 0.005)

    @property
    def feels_speed(self) -> bool:
        return self.friction.slow < self.friction.fast

    @property
    def yield_force(self) -> float:
        return self.friction.fast * self.load

    def force(self, displacement: float) -> float:
        return min(self.k1 * displacement, self.yield_force + self.load * self.curvature * displacement)

    def energy_per_cycle(self, amplitude: float) -> float:
        slip = amplitude - self.yield_force / (self.k1 - self.load * self.curvature)
        return 4 * self.yield_force * max(slip, 0.0)

    @property
    def constants(self) -> tuple[float, ...]:
        return self.k1, self.curvature, self.friction.fast, self.friction.slow, self.friction.rate, self.kv

    def elements(self, mount: Mount) -> Elements:
        """These elements give all P-delta to their first node, so a shared moment takes two of them."""
        free = mount.tag + 2
        calls: list[Call] = [self.friction.model(mount.tag), ("uniaxialMaterial", "Elastic", free, 0.0)]
        name, radius = (
            ("singleFPBearing", (1 / self.curvature,)) if self.curvature else ("flatSliderBearing", ())
        )
        at_joint = []
        for end, share, nodes, axes in (
            (1, 1 - self.top_share, (mount.support, mount.joint), (*UPRIGHT, "-shearDist", 0.0)),
            (0, self.top_share, (mount.joint, mount.support), (*UPSIDE_DOWN, "-shearDist", 1.0)),
        ):
            if share:
                tag = mount.tag + end
                materials = ("-P", tag, "-T", free, "-My", free, "-Mz", free)
                shear = (mount.tag, *radius, share * self.k1)
                calls.append(("uniaxialMaterial", "Elastic", tag, share * self.kv))
                calls.append(("element", name, tag, *nodes, *shear, *materials, *axes, "-iter", 100, 1e-7))
                at_joint.append((tag, end))
        return Elements(calls, at_joint, [(tag, 1 - end) for tag, end in at_joint])


def slider_law(
    device: Sliding, friction: Friction, radius: float, top_share: float, load: float
) -> SliderLaw:
    stick = friction.fast * load / device.yield_displacement
    return SliderLaw(friction, 1 / radius, load, stick + load / radius, device.kv, top_share)


class FlatSlider(Sliding):
    kind: Literal["flat_slider"]
    mu: Coefficient
    """Friction at high speed."""
    p_delta_end: Face
    """The end that takes the P-delta moment: the one with the sliding plate."""

    def law(self, factors: Mapping[str, float], load: float) -> SliderLaw:
        return slider_law(self, self.friction(self.mu, factors), math.inf, self.p_delta_end == "top", load)


class Pendulum(Sliding):
    kind: Literal["pendulum"]
    radius: Radius
    """Effective radius."""
    mu: Coefficient
    """Friction at high speed."""
    p_delta_end: Face
    """The end that takes the P-delta moment: the one with the dish."""

    def law(self, factors: Mapping[str, float], load: float) -> SliderLaw:
        return slider_law(self, self.friction(self.mu, factors), self.radius, self.p_delta_end == "top", load)


def gain_of_friction(p: Floats, speed: float) -> float:
    """How far friction has risen from its slow value to its fast one."""
    rate = p[4]
    return 1 - math.exp(-rate * speed)


def slider(
    p: Floats, old: Floats, new: Floats, d: Floats, f: Floats, slope: Floats, tilt: tuple[float, float]
) -> None:
    """Friction on the force normal to the surface, which `tilt` inclines. States: slip (2), the gain."""
    k1, curvature, fast, slow, kv = p[0], p[1], p[2], p[3], p[5]
    x, y, load = d[SHEAR_X], d[SHEAR_Y], kv * max(d[AXIAL], 0.0)
    f[AXIAL], slope[AXIAL] = load, 0.0 if load else kv
    if not load:
        new[0], new[1] = x, y
        f[SHEAR_X] = f[SHEAR_Y] = 0.0
        return
    mu, stick = slow + (fast - slow) * old[GAIN], k1 - load * curvature
    rise_x = curvature * x / math.sqrt(1 - (curvature * y) ** 2) - tilt[0]
    rise_y = curvature * y / math.sqrt(1 - (curvature * x) ** 2) - tilt[1]
    give_x, give_y = x - old[0], y - old[1]
    give = math.sqrt(give_x * give_x + give_y * give_y) + 1e-30
    # The shear adds to the normal force, N = P + F·rise, and F = friction + N·rise.
    steepness, along = 1 - rise_x * rise_x - rise_y * rise_y, give_x * rise_x + give_y * rise_y
    secant = min(stick, mu * load / (steepness * give - mu * along))
    normal, kept = (load + secant * along) / steepness, secant / stick
    new[0], new[1] = x - kept * give_x, y - kept * give_y
    f[SHEAR_X], f[SHEAR_Y] = secant * give_x + normal * rise_x, secant * give_y + normal * rise_y
