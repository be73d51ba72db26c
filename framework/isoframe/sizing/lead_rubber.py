"""Lead-rubber isolators from a catalogue, stable by the formulas of Annex II of E.031."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple

from isoframe.codes.e031 import stability
from isoframe.codes.nch2745.formulas import rollout
from isoframe.elements.isolators.rubber import LeadRubber
from isoframe.elements.isolators.rubber_geometry import RubberGeometry
from isoframe.sizing.catalogue import LeadRubberRange, RubberSize
from isoframe.sizing.systems import (
    DEMAND_FACTOR,
    BilinearTarget,
    IsolatorDemand,
    IsolatorGroup,
    SizedSystem,
)

# Penalties, against the logarithm of the rubber's volume: 1 % of stiffness is worth 30 % of rubber.
STIFFNESS_PENALTY, STRENGTH_PENALTY, SHORTFALL_PENALTY = 30.0, 6.0, 1000.0
CARRY_OVER_FACTOR = 0.1
"""The fraction of a penalty that counts where the next group can make up for the deviation."""


class _Bearing(NamedTuple):
    layer: RubberGeometry
    layers: int
    k2: float
    qd: float
    shortfall: float = 0.0
    """0 if the isolator resists its demands, and larger the further it is from that."""

    @property
    def volume(self) -> float:
        return self.layer.diameter**2 * self.layer.layer_thickness * self.layers


@dataclass(frozen=True)
class LeadRubberSizer:
    """The sizer that chooses a rubber compound, and a diameter, layers and core for each group."""

    sizes: LeadRubberRange
    groups: Sequence[IsolatorGroup]
    """The groups, lightest first."""
    template: Mapping[str, Any]
    """The keys that are not sizes, such as the bounds."""
    limits: Mapping[str, float]
    """The code's limits, by name. `cavitation` is there only if the isolators may take tension."""
    rollout_factors: Mapping[str, float] | None
    """The property modification factors of the upper bound, if rollout must be prevented."""
    prefix: ClassVar[str] = "LRB"

    @property
    def weight(self) -> float:
        return sum(group.weight for group in self.groups)

    def nearest(self, target: BilinearTarget, demands: Sequence[IsolatorDemand]) -> SizedSystem:
        def cost(bearings: list[_Bearing]) -> float:
            built = self._built(bearings)
            volume = sum(len(g.bearings) * b.volume for g, b in zip(self.groups, bearings, strict=True))
            return (
                math.log(volume)
                + STIFFNESS_PENALTY * abs(math.log(built.stiffness / target.stiffness))
                + STRENGTH_PENALTY * abs(math.log(built.strength / target.strength))
                + SHORTFALL_PENALTY * sum(each.shortfall for each in bearings)
            )

        best = min((self._of_compound(g, target, demands) for g in self.sizes.shear_moduli), key=cost)
        is_adequate = not any(each.shortfall for each in best)
        return SizedSystem(tuple(map(self._device, best)), self._built(best), is_adequate)

    def ideal(self, target: BilinearTarget, demands: Sequence[IsolatorDemand]) -> SizedSystem:
        real = self.nearest(target, demands)
        on_k2, on_qd = target.stiffness / real.built.stiffness, target.strength / real.built.strength
        devices = []
        for device in real.devices:
            assert isinstance(device, LeadRubber)
            _, k2, qd = device.loop()
            devices.append(device.model_copy(update={"k2": on_k2 * k2, "qd": on_qd * qd}))
        return SizedSystem(tuple(devices), target, is_adequate=False)

    def _of_compound(
        self, g: float, target: BilinearTarget, demands: Sequence[IsolatorDemand]
    ) -> list[_Bearing]:
        """Return an isolator for each group, which takes what is left in proportion to its weight.

        Light isolators cannot be flexible enough, so they go first and the heavy ones make up for it.
        """
        k2, qd, weight, chosen = (
            target.stiffness * self.weight,
            target.strength * self.weight,
            self.weight,
            [],
        )
        for group, demand in zip(self.groups, demands, strict=True):
            count, factor = len(group.bearings), 1.0 if group is self.groups[-1] else CARRY_OVER_FACTOR
            wanted_k2, wanted_qd = (max(left, 1e-3) * group.weight / weight / count for left in (k2, qd))
            options = [self._fitted(each, g, wanted_k2, wanted_qd, demand) for each in self.sizes.sizes]
            load = group.weight / count
            costs = [
                math.log(each.volume)
                + factor * STIFFNESS_PENALTY * abs(each.k2 - wanted_k2) / (target.stiffness * load)
                + factor * STRENGTH_PENALTY * abs(each.qd - wanted_qd) / max(target.strength * load, each.qd)
                + SHORTFALL_PENALTY * each.shortfall
                for each in options
            ]
            chosen.append(best := options[costs.index(min(costs))])
            k2, qd, weight = k2 - count * best.k2, qd - count * best.qd, weight - group.weight
        return chosen

    def _fitted(self, size: RubberSize, g: float, k2: float, qd: float, demand: IsolatorDemand) -> _Bearing:
        sizes = self.sizes
        lead = sizes.lead_step * round(math.sqrt(4 * qd / (math.pi * sizes.lead_yield)) / sizes.lead_step)
        lead = round(min(max(lead, size.lead[0]), size.lead[1]), 6)
        layer = _one_layer(size.diameter, sizes.cover, lead, size.layer_thickness, g)
        minimum, maximum = _stable_layers(layer, demand, self.limits)
        minimum, maximum = max(math.ceil(minimum), size.layers[0]), min(math.floor(maximum), size.layers[1])
        layers = max(min(max(round(layer.shear_stiffness / k2), minimum), maximum), size.layers[0])
        bearing = _Bearing(layer, layers, layer.shear_stiffness / layers, sizes.lead_yield * layer.lead_area)
        used = minimum / max(maximum, 0.5), *self._utilisations(bearing, demand)
        excess = sum(math.log(each) for each in used if each > 1)
        return bearing._replace(shortfall=1 + excess) if excess else bearing

    def _utilisations(self, bearing: _Bearing, demand: IsolatorDemand) -> Iterator[float]:
        layer = bearing.layer
        yield demand.displacement / layer.bonded_diameter
        yield demand.compression / (self.sizes.pressure * (layer.rubber_area + layer.lead_area))
        if "cavitation" in self.limits:
            yield (
                DEMAND_FACTOR
                * demand.tension
                / (self.limits["cavitation"] * layer.shear_modulus * layer.rubber_area)
            )
        if (factors := self.rollout_factors) is not None:
            k_eff = (
                factors.get("k2", 1.0) * bearing.k2
                + factors.get("qd", 1.0) * bearing.qd / demand.displacement
            )
            load = max(-demand.tension, 0.02 * demand.mean_load, 1.0)  # in tension, all sizes would be as bad
            yield (
                DEMAND_FACTOR
                * demand.displacement
                / rollout(layer.diameter, self._height(bearing), k_eff, load)
            )

    def _built(self, bearings: Sequence[_Bearing]) -> BilinearTarget:
        fractions = [len(group.bearings) / self.weight for group in self.groups]
        return BilinearTarget.of(
            sum(fraction * each.qd for fraction, each in zip(fractions, bearings, strict=True)),
            sum(fraction * each.k2 for fraction, each in zip(fractions, bearings, strict=True)),
        )

    def _height(self, bearing: _Bearing) -> float:
        steel = (bearing.layers - 1) * self.sizes.shim_thickness + 2 * self.sizes.end_plate
        return round(bearing.layers * bearing.layer.layer_thickness + steel, 6)

    def _device(self, bearing: _Bearing) -> LeadRubber:
        sizes, height = self.sizes, self._height(bearing)
        stack = {"layers": bearing.layers, "shim_thickness": sizes.shim_thickness, "height": height}
        geometry = bearing.layer.model_copy(update=stack)
        return LeadRubber(kind="lead_rubber", geometry=geometry, lead_yield=sizes.lead_yield, **self.template)


@lru_cache(maxsize=8192)
def _one_layer(diameter: float, cover: float, lead: float, thickness: float, g: float) -> RubberGeometry:
    return RubberGeometry(
        diameter=round(diameter, 6),
        cover=round(cover, 6),
        lead_diameter=lead,
        layers=1,
        layer_thickness=round(thickness, 6),
        shear_modulus=round(g, 6),
    )


def _stable_layers(
    layer: RubberGeometry, demand: IsolatorDemand, limits: Mapping[str, float]
) -> tuple[float, float]:
    """Return the minimum number of layers that the strains allow, and the maximum that buckling does.

    Both vary inversely with the number of layers, except for the strain of compression, which is constant.
    """
    g, s, d_e, t_r = layer.shear_modulus, layer.shape_factor, layer.bonded_diameter, layer.layer_thickness
    overlap = max(stability.a_r(d_e, demand.displacement), 1e-9)
    compression, shear = max(demand.compression, 1.0), demand.displacement / t_r
    remaining_strain = limits["total_strain"] / DEMAND_FACTOR
    remaining_strain -= stability.gamma_c(
        compression, s, stability.e_c(g, s, limits["rubber_constant"]), overlap
    )
    minimum = max(
        shear * DEMAND_FACTOR / limits["shear_strain"],
        (shear + 0.5 * stability.gamma_theta(d_e, t_r, t_r, demand.rotation)) / max(remaining_strain, 1e-3),
    )
    at_rest = limits["buckling_at_rest"] * max(demand.mean_load, 1.0) * DEMAND_FACTOR
    displaced = limits["buckling_displaced"] * compression * DEMAND_FACTOR
    return minimum, min(layer.buckling_load / at_rest, stability.p_cr(g, s, d_e, t_r, overlap) / displaced)
