"""Double and triple pendulums, as three single ones in series (Fenz and Constantinou, 2008)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from isoframe.elements.device import BearingLaw, Call, Elements, EtabsLink, EtabsProperty, Mount
from isoframe.elements.isolators.friction import Coefficient, Friction, Radius, Sliding
from isoframe.elements.isolators.slider import slider_law
from isoframe.files.schema import KeyProblem, Length, Positive
from isoframe.messages import msg

Travel = Annotated[Length, Positive]
UNLIMITED = 10.0


@dataclass(frozen=True)
class SeriesLaw(BearingLaw):
    """The law of pendulums in series. Each tuple holds the inner pair of surfaces, then the outer two."""

    frictions: tuple[Friction, ...]
    radii: tuple[float, ...]
    travels: tuple[float, ...]
    load: float
    k1: float
    kv: float
    kt: float = 0.0
    top_fraction: float = 0.5
    slides: ClassVar[bool] = True

    @property
    def routine(self) -> None:
        return None

    @property
    def states(self) -> int:
        return 0

    @property
    def etabs_link(self) -> EtabsLink:
        names, properties = (msg("Inner"), msg("Outer 1"), msg("Outer 2")), []
        for name, friction, radius, travel in zip(
            names, self.frictions, self.radii, self.travels, strict=True
        ):
            properties += [
                *friction.etabs_properties(name),
                EtabsProperty.length(msg("{surface} radius", surface=name), radius),
                EtabsProperty.length(msg("{surface} stop distance", surface=name), travel),
            ]
        return EtabsLink("Triple Pendulum Isolator", properties)

    @property
    def constants(self) -> tuple[float, ...]:
        return ()

    @property
    def maximum_step(self) -> float:
        return 0.0025

    @property
    def is_rate_dependent(self) -> bool:
        return any(each.slow < each.fast for each in self.frictions)

    @property
    def rise_shape(self) -> tuple[float, ...]:
        """Friction decides which surface slides, and so with what radius."""
        return *self.radii, *self.travels, *(each.fast for each in self.frictions)

    def under_reduced_load(self, ratio: float) -> Self:
        frictions = tuple(each.times(ratio) for each in self.frictions)
        radii = tuple(radius / ratio for radius in self.radii)
        return replace(self, frictions=frictions, radii=radii, load=self.load / ratio)

    @property
    def yield_force(self) -> float:
        return self.frictions[0].fast * self.load

    def force(self, displacement: float) -> float:
        return self.load * self._force_ratio_and_slips(displacement)[0]

    def energy_per_cycle(self, amplitude: float) -> float:
        slips = self._force_ratio_and_slips(amplitude)[1]
        return 4 * self.load * sum(each.fast * slip for each, slip in zip(self.frictions, slips, strict=True))

    def _force_ratio_and_slips(self, displacement: float) -> tuple[float, list[float]]:
        """Return the shear over the axial load at a displacement, and the slip of each of the three."""
        inner, *outer = self.radii
        radii = np.array([2 * inner, *(radius - inner for radius in outer)])
        stops = np.array([100.0, *np.multiply(self.travels[1:], radii[1:]) / outer])
        elastic = self.load / self.k1
        radii -= elastic / 3  # each of the three has a third of the elastic part within its own radius
        mu = np.array([each.fast for each in self.frictions])
        corners = np.unique([0.0, *mu, *(mu + stops / radii)])
        slid = np.clip((corners[:, None] - mu) * radii, 0, stops)
        ratio = float(np.interp(displacement, slid.sum(axis=1) + elastic * corners, corners))
        return ratio, np.clip((ratio - mu) * radii, 0, stops).tolist()

    def elements(self, mount: Mount) -> Elements:
        """The element has no height, so a stiff arm stands for the drop."""
        tag, top = mount.tag, mount.tag + 1 if mount.drop else mount.joint
        calls: list[Call] = [each.model(tag + index) for index, each in enumerate(self.frictions)]
        calls += [
            ("uniaxialMaterial", "Elastic", tag, self.kv),
            ("uniaxialMaterial", "Elastic", tag + 1, 0.0),
        ]
        arm: list[Call] = []
        if mount.drop:
            stiff = 1e4 * self.kv * mount.drop
            section = (1.0, stiff, stiff, *[mount.drop**2 / 12] * 3)
            arm += [("node", top, *mount.plane), ("geomTransf", "PDelta", tag, 1.0, 0.0, 0.0)]
            arm.append(("element", "elasticBeamColumn", tag + 1, top, mount.joint, *section, tag))
        parts = (tag, tag + 1, tag + 2, tag, tag + 1, tag + 1, tag + 1, *self.radii, *self.travels)
        numerics = (self.load, self.yield_force / self.k1, 1e-6 * self.kv, 1e-6 * self.load, 1e-5)
        calls.append(("element", "TripleFrictionPendulum", tag, mount.support, top, *parts, *numerics))
        return Elements(calls, [(tag + 1 if mount.drop else tag, 1)], [(tag, 0)], arm)


def _series(
    device: Sliding,
    frictions: list[Friction],
    radii: tuple[float, ...],
    travels: tuple[float, ...],
    load: float,
) -> SeriesLaw:
    k1 = frictions[0].fast * load / device.yield_displacement
    return SeriesLaw(tuple(frictions), radii, travels, load, k1, device.kv)


class _Multiple(Sliding):
    yield_displacement: Annotated[Length, Field(ge=5e-4, le=0.002)] = 0.001
    """Elastic displacement before sliding, in the unit of length. With less, OpenSees may never finish."""


class DoublePendulum(_Multiple):
    kind: Literal["double_pendulum"]
    """A double friction pendulum isolator."""
    radii: tuple[Radius, Radius]
    """Effective radii of the lower and the upper concave surface, in the unit of length."""
    mu: tuple[Coefficient, Coefficient]
    """Friction coefficient of each surface at high velocity. If they differ, histories run on OpenSees."""

    def law(self, factors: Mapping[str, float], load: float) -> BearingLaw:
        total = sum(self.radii)
        if self.mu[0] == self.mu[1]:
            both = self.friction(self.mu[0], factors)
            at_half_the_speed = Friction(both.fast, both.slow, both.rate / 2)
            return slider_law(self, at_half_the_speed, total, self.radii[1] / total, load)
        (first, radius), (second, _) = sorted(zip(self.mu, self.radii, strict=True))
        frictions = [self.friction(mu, factors) for mu in (first, second, second)]
        return _series(self, frictions, (radius / 2, total / 2, total / 2), (UNLIMITED,) * 3, load)


class TriplePendulum(_Multiple):
    kind: Literal["triple_pendulum"]
    """A triple friction pendulum isolator. Its response histories run on OpenSees."""
    radii: tuple[Radius, Radius, Radius]
    """Effective radii of the inner surfaces and of the two outer ones, in the unit of length."""
    mu: tuple[Coefficient, Coefficient, Coefficient]
    """Friction coefficients of the same surfaces at high velocity, in rising order."""
    travels: tuple[Travel, Travel, Travel]
    """Displacement capacities of the same surfaces, up to their rims, in the unit of length."""

    @property
    def displacement_capacity(self) -> float:
        return min(self.capacity or UNLIMITED, self.travels[0] + sum(self.travels))

    @model_validator(mode="after")
    def _surfaces_in_order(self) -> Self:
        if self.radii[0] >= min(self.radii[1:]):
            raise KeyProblem("radii", msg("the inner radius, which comes first, must be the smallest"))
        if list(self.mu) != sorted(self.mu):
            raise KeyProblem("mu", msg("the coefficients must rise, or be equal, from first to last"))
        return self

    def law(self, factors: Mapping[str, float], load: float) -> SeriesLaw:
        return _series(self, [self.friction(mu, factors) for mu in self.mu], self.radii, self.travels, load)
