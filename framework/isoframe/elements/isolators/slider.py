"""Flat sliders and single pendulums, and the double pendulums that act as single ones."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal, Self

from isoframe.elements.device import AXIAL, SHEAR_X, SHEAR_Y, VERTICAL_AXIS, BearingLaw, Call, Elements, Mount
from isoframe.elements.isolators.friction import Coefficient, Friction, Radius, Sliding
from isoframe.files.schema import choice
from isoframe.numerics.arrays import Floats

Face = Annotated[str, choice("bottom", "top")]
UPSIDE_DOWN = ("-orient", 0.0, 0.0, -1.0, 1.0, 0.0, 0.0)
GAIN = 2
"""Where a slider's state keeps its `gain_of_friction`."""
HANGER_SCALE = 1e-6
"""A pendulum's hanger in OpenSees has this fraction of the radius, and carries this fraction of the load."""


@dataclass(frozen=True)
class SliderLaw(BearingLaw):
    friction: Friction
    curvature: float
    load: float
    k1: float
    kv: float
    top_fraction: float
    kt: float = 0.0
    slides: ClassVar[bool] = True

    @property
    def routine(self) -> str:
        return "slider"

    @property
    def stick_stiffness(self) -> float:
        """The part of k1 that friction gives before the bearing slides."""
        return self.k1 - self.load * self.curvature

    @property
    def maximum_step(self) -> float:
        """Short enough for the quiver of a stuck bearing, and for friction's rise with speed."""
        give = self.yield_force / self.stick_stiffness
        return min(
            0.16 * math.sqrt(give), 0.25 / self.friction.rate if self.is_rate_dependent else math.inf, 0.005
        )

    @property
    def is_rate_dependent(self) -> bool:
        return self.friction.slow < self.friction.fast

    @property
    def rise_shape(self) -> tuple[float, ...]:
        return (round(self.curvature, 6),) if self.curvature else ()

    def lightened(self, ratio: float) -> Self:
        friction = self.friction.times(ratio)
        return replace(self, friction=friction, curvature=ratio * self.curvature, load=self.load / ratio)

    @property
    def yield_force(self) -> float:
        return self.friction.fast * self.load

    def force(self, displacement: float) -> float:
        return min(self.k1 * displacement, self.yield_force + self.load * self.curvature * displacement)

    def energy_per_cycle(self, amplitude: float) -> float:
        slip = amplitude - self.yield_force / self.stick_stiffness
        return 4 * self.yield_force * max(slip, 0.0)

    @property
    def constants(self) -> tuple[float, ...]:
        friction = self.friction
        return self.stick_stiffness, self.curvature, friction.fast, friction.slow, friction.rate, self.kv

    def elements(self, mount: Mount) -> Elements:
        """A flat slider gives all P-delta to its first node, so a shared moment takes two of them."""
        free = mount.tag + 2
        calls: list[Call] = [self.friction.model(mount.tag), ("uniaxialMaterial", "Elastic", free, 0.0)]
        at_joint = []
        for end, share, nodes, axes in (
            (1, 1 - self.top_fraction, (mount.support, mount.joint), (*VERTICAL_AXIS, "-shearDist", 0.0)),
            (0, self.top_fraction, (mount.joint, mount.support), (*UPSIDE_DOWN, "-shearDist", 1.0)),
        ):
            if share:
                tag = mount.tag + end
                materials = ("-P", tag, "-T", free, "-My", free, "-Mz", free)
                slider = (*nodes, mount.tag, share * self.stick_stiffness, *materials, *axes)
                calls.append(("uniaxialMaterial", "Elastic", tag, share * self.kv))
                calls.append(("element", "flatSliderBearing", tag, *slider, "-iter", 100, 1e-7))
                at_joint.append((tag, end))
        if self.curvature:
            calls += self._hanger(mount, mount.tag + 3)
            at_joint.append((mount.tag + 3, 1))
        return Elements(calls, at_joint, [(tag, 1 - end) for tag, end in at_joint])

    def _hanger(self, mount: Mount, tag: int) -> list[Call]:
        """The restoring force N·u/R, as the P-delta of a tie that goes slack when the bearing lifts.

        OpenSees's `singleFPBearing` cannot serve: it has large-angle terms without the slider's rise.
        """
        length = HANGER_SCALE / self.curvature
        offsets = (0.0, 0.0, length, 0.0, 0.0, -mount.drop)
        return [
            ("uniaxialMaterial", "Elastic", tag, HANGER_SCALE * self.kv * length, 0.0, 0.0),
            ("section", "Aggregator", tag, tag, "P"),
            ("beamIntegration", "Legendre", tag, tag, 1),
            ("geomTransf", "PDelta", tag, 1.0, 0.0, 0.0, "-jntOffset", *offsets),
            ("element", "dispBeamColumn", tag, mount.support, mount.joint, tag, tag),
        ]


def slider_law(
    device: Sliding, friction: Friction, radius: float, top_fraction: float, load: float
) -> SliderLaw:
    stick = friction.fast * load / device.yield_displacement
    return SliderLaw(friction, 1 / radius, load, stick + load / radius, device.kv, top_fraction)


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
    """F = N·(u/R + μ), on a surface that `tilt` inclines. States: slip (2), the gain."""
    stick, curvature, fast, slow, kv = p[0], p[1], p[2], p[3], p[5]
    x, y, load = d[SHEAR_X], d[SHEAR_Y], kv * max(d[AXIAL], 0.0)
    f[AXIAL], slope[AXIAL] = load, 0.0 if load else kv
    if not load:
        new[0], new[1] = x, y
        f[SHEAR_X] = f[SHEAR_Y] = 0.0
        return
    mu = slow + (fast - slow) * old[GAIN]
    give_x, give_y = x - old[0], y - old[1]
    kept = min(1.0, mu * load / (stick * math.sqrt(give_x * give_x + give_y * give_y) + 1e-30))
    new[0], new[1] = x - kept * give_x, y - kept * give_y
    f[SHEAR_X] = stick * kept * give_x + load * (curvature * x - tilt[0])
    f[SHEAR_Y] = stick * kept * give_y + load * (curvature * y - tilt[1])
