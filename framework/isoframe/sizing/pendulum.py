"""Single pendulums from a catalogue: one radius, friction and travel for the whole building."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from isoframe.elements.isolators.slider import Pendulum
from isoframe.sizing.catalogue import PendulumRange
from isoframe.sizing.systems import SPARE, BilinearTarget, IsolatorDemand, System


@dataclass(frozen=True)
class PendulumSizer:
    sizes: PendulumRange
    template: Mapping[str, Any]
    """The keys that are not sizes, such as the bounds."""
    prefix: ClassVar[str] = "FP"

    def nearest(self, aim: BilinearTarget, duties: Sequence[IsolatorDemand]) -> System:
        sizes = self.sizes
        needed = max(duty.displacement for duty in duties) * SPARE
        travel = sizes.travel.above(needed)
        tightest = travel / sizes.travel_over_radius
        radius = max(sizes.radius.nearest(1 / aim.stiffness), sizes.radius.above(tightest))
        mu = sizes.friction.nearest(aim.strength)
        holds = travel >= needed and radius >= tightest - 1e-9
        return System(self._devices(radius, mu, travel, duties), BilinearTarget.of(mu, 1 / radius), holds)

    def ideal(self, aim: BilinearTarget, duties: Sequence[IsolatorDemand]) -> System:
        return System(self._devices(1 / aim.stiffness, aim.strength, None, duties), aim, holds=False)

    def _devices(
        self, radius: float, mu: float, travel: float | None, duties: Sequence[IsolatorDemand]
    ) -> tuple[Pendulum, ...]:
        """The types differ in the load that they are built for, and so in their vertical stiffness."""
        stiffnesses = (float(f"{max(duty.mean_load, 1.0) / self.sizes.settlement:.2g}") for duty in duties)
        return tuple(
            Pendulum(kind="pendulum", radius=radius, mu=mu, capacity=travel, kv=kv, **self.template)
            for kv in stiffnesses
        )
