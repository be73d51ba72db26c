"""Lead-rubber bearings from a catalogue, stable by the formulas of Annex II of E.031."""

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
from isoframe.sizing.systems import SPARE, BilinearTarget, Group, IsolatorDemand, System

# What a miss costs, against the logarithm of the rubber's volume: 1 % of stiffness is worth 30 % of rubber.
STIFFNESS_MISS, STRENGTH_MISS, SHORTFALL = 30.0, 6.0, 1000.0
PASSED_ON = 0.1
"""The share of that cost which counts where the next group can make up for the miss."""


class _Bearing(NamedTuple):
    layer: RubberGeometry
    layers: int
    k2: float
    qd: float
    shortfall: float = 0.0
    """0 if it takes its duty, and larger the further it is from that."""

    @property
    def volume(self) -> float:
        return self.layer.diameter**2 * self.layer.layer_thickness * self.layers


@dataclass(frozen=True)
class LeadRubberSizer:
    sizes: LeadRubberRange
    groups: Sequence[Group]
    """Lightest first."""
    template: Mapping[str, Any]
    """The keys that are not sizes, such as the bounds."""
    limits: Mapping[str, float]
    """The code's, by name. `cavitation` is there only if the bearings may take tension."""
    rollout_factors: Mapping[str, float] | None
    """Those of the upper bound, if the bearings must not roll out."""
    prefix: ClassVar[str] = "LRB"

    @property
    def weight(self) -> float:
        return sum(group.weight for group in self.groups)

    def nearest(self, aim: BilinearTarget, duties: Sequence[IsolatorDemand]) -> System:
        def cost(bearings: list[_Bearing]) -> float:
            built = self._built(bearings)
            volume = sum(len(g.bearings) * b.volume for g, b in zip(self.groups, bearings, strict=True))
            return (
                math.log(volume)
                + STIFFNESS_MISS * abs(math.log(built.stiffness / aim.stiffness))
                + STRENGTH_MISS * abs(math.log(built.strength / aim.strength))
                + SHORTFALL * sum(each.shortfall for each in bearings)
            )

        best = min((self._of_compound(g, aim, duties) for g in self.sizes.shear_moduli), key=cost)
        holds = not any(each.shortfall for each in best)
        return System(tuple(map(self._device, best)), self._built(best), holds)

    def ideal(self, aim: BilinearTarget, duties: Sequence[IsolatorDemand]) -> System:
        real = self.nearest(aim, duties)
        on_k2, on_qd = aim.stiffness / real.built.stiffness, aim.strength / real.built.strength
        devices = []
        for device in real.devices:
            assert isinstance(device, LeadRubber)
            _, k2, qd = device.loop()
            devices.append(device.model_copy(update={"k2": on_k2 * k2, "qd": on_qd * qd}))
        return System(tuple(devices), aim, holds=False)

    def _of_compound(self, g: float, aim: BilinearTarget, duties: Sequence[IsolatorDemand]) -> list[_Bearing]:
        """Each group takes its weight's share of what is left.

        Light bearings cannot be as soft as their share, so they go first and the heavy ones make up for it.
        """
        k2, qd, weight, chosen = aim.stiffness * self.weight, aim.strength * self.weight, self.weight, []
        for group, duty in zip(self.groups, duties, strict=True):
            count, care = len(group.bearings), 1.0 if group is self.groups[-1] else PASSED_ON
            wanted_k2, wanted_qd = (max(left, 1e-3) * group.weight / weight / count for left in (k2, qd))
            options = [self._fitted(each, g, wanted_k2, wanted_qd, duty) for each in self.sizes.sizes]
            load = group.weight / count
            costs = [
                math.log(each.volume)
                + care * STIFFNESS_MISS * abs(each.k2 - wanted_k2) / (aim.stiffness * load)
                + care * STRENGTH_MISS * abs(each.qd - wanted_qd) / max(aim.strength * load, each.qd)
                + SHORTFALL * each.shortfall
                for each in options
            ]
            chosen.append(best := options[costs.index(min(costs))])
            k2, qd, weight = k2 - count * best.k2, qd - count * best.qd, weight - group.weight
        return chosen

    def _fitted(self, size: RubberSize, g: float, k2: float, qd: float, duty: IsolatorDemand) -> _Bearing:
        sizes = self.sizes
        lead = sizes.lead_step * round(math.sqrt(4 * qd / (math.pi * sizes.lead_yield)) / sizes.lead_step)
        lead = round(min(max(lead, size.lead[0]), size.lead[1]), 6)
        layer = _one_layer(size.diameter, sizes.cover, lead, size.layer_thickness, g)
        fewest, most = _stable_layers(layer, duty, self.limits)
        fewest, most = max(math.ceil(fewest), size.layers[0]), min(math.floor(most), size.layers[1])
        layers = max(min(max(round(layer.shear_stiffness / k2), fewest), most), size.layers[0])
        bearing = _Bearing(layer, layers, layer.shear_stiffness / layers, sizes.lead_yield * layer.lead_area)
        used = fewest / max(most, 0.5), *self._utilisations(bearing, duty)
        excess = sum(math.log(each) for each in used if each > 1)
        return bearing._replace(shortfall=1 + excess) if excess else bearing

    def _utilisations(self, bearing: _Bearing, duty: IsolatorDemand) -> Iterator[float]:
        layer = bearing.layer
        yield duty.displacement / layer.bonded_diameter
        yield duty.compression / (self.sizes.pressure * (layer.rubber_area + layer.lead_area))
        if "cavitation" in self.limits:
            yield SPARE * duty.tension / (self.limits["cavitation"] * layer.shear_modulus * layer.rubber_area)
        if (factors := self.rollout_factors) is not None:
            k_eff = (
                factors.get("k2", 1.0) * bearing.k2 + factors.get("qd", 1.0) * bearing.qd / duty.displacement
            )
            load = max(-duty.tension, 0.02 * duty.mean_load, 1.0)  # in tension, all sizes would be as bad
            yield SPARE * duty.displacement / rollout(layer.diameter, self._height(bearing), k_eff, load)

    def _built(self, bearings: Sequence[_Bearing]) -> BilinearTarget:
        shares = [len(group.bearings) / self.weight for group in self.groups]
        return BilinearTarget.of(
            sum(share * each.qd for share, each in zip(shares, bearings, strict=True)),
            sum(share * each.k2 for share, each in zip(shares, bearings, strict=True)),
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
    layer: RubberGeometry, duty: IsolatorDemand, limits: Mapping[str, float]
) -> tuple[float, float]:
    """The fewest layers that the strains allow, and the most that buckling does.

    Both go as one over the number of layers, but for the strain of compression, which does not change.
    """
    g, s, d_e, t_r = layer.shear_modulus, layer.shape_factor, layer.bonded_diameter, layer.layer_thickness
    overlap = max(stability.a_r(d_e, duty.displacement), 1e-9)
    compression, shear = max(duty.compression, 1.0), duty.displacement / t_r
    spare_strain = limits["total_strain"] / SPARE
    spare_strain -= stability.gamma_c(compression, s, stability.e_c(g, s, limits["rubber_constant"]), overlap)
    fewest = max(
        shear * SPARE / limits["shear_strain"],
        (shear + 0.5 * stability.gamma_theta(d_e, t_r, t_r, duty.rotation)) / max(spare_strain, 1e-3),
    )
    at_rest = limits["buckling_at_rest"] * max(duty.mean_load, 1.0) * SPARE
    displaced = limits["buckling_displaced"] * compression * SPARE
    return fewest, min(layer.buckling_load / at_rest, stability.p_cr(g, s, d_e, t_r, overlap) / displaced)
