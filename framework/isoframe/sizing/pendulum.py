"""Single friction pendulums from a catalogue."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from isoframe.elements.isolators.slider import Pendulum
from isoframe.sizing.catalogue import PendulumRange
from isoframe.sizing.systems import DEMAND_FACTOR, BilinearTarget, IsolatorDemand, SizedSystem


@dataclass(frozen=True)
class PendulumSizer:
    """The sizer that chooses one radius, friction and displacement capacity for the whole building."""

    sizes: PendulumRange
    template: Mapping[str, Any]
    """The keys that are not sizes, such as the bounds."""
    prefix: ClassVar[str] = "FP"

    def nearest(self, target: BilinearTarget, demands: Sequence[IsolatorDemand]) -> SizedSystem:
        sizes = self.sizes
        needed = max(demand.displacement for demand in demands) * DEMAND_FACTOR
        capacity = sizes.travel.above(needed)
        minimum_radius = capacity / sizes.travel_over_radius
        radius = max(sizes.radius.nearest(1 / target.stiffness), sizes.radius.above(minimum_radius))
        mu = sizes.friction.nearest(target.strength)
        is_adequate = capacity >= needed and radius >= minimum_radius - 1e-9
        return SizedSystem(
            self._devices(radius, mu, capacity, demands), BilinearTarget.of(mu, 1 / radius), is_adequate
        )

    def ideal(self, target: BilinearTarget, demands: Sequence[IsolatorDemand]) -> SizedSystem:
        return SizedSystem(
            self._devices(1 / target.stiffness, target.strength, None, demands), target, is_adequate=False
        )

    def _devices(
        self, radius: float, mu: float, capacity: float | None, demands: Sequence[IsolatorDemand]
    ) -> tuple[Pendulum, ...]:
        """Return a type for each group. They differ only in their load, and so in vertical stiffness."""
        stiffnesses = (
            float(f"{max(demand.mean_load, 1.0) / self.sizes.settlement:.2g}") for demand in demands
        )
        return tuple(
            Pendulum(kind="pendulum", radius=radius, mu=mu, capacity=capacity, kv=kv, **self.template)
            for kv in stiffnesses
        )
