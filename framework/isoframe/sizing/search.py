"""The search for an isolation system. Estimates only choose what to try: every answer is analysed."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import RBFInterpolator

from isoframe.errors import InputError
from isoframe.numerics.arrays import Floats
from isoframe.sizing.layout import IsolatorLayout
from isoframe.sizing.objective import Objective, Responses
from isoframe.sizing.systems import SIZED_CHECKS, BilinearTarget, IsolatorDemand, SizedSystem
from isoframe.sizing.trial import Trial, estimated_demands, rigid_displacement, trial_of

STRENGTHS = (0.004, 0.12)
MINIMUM_PERIOD = 1.5
MAXIMUM_PERIODS = (6.5, 5.0, 4.0, 3.0)
"""Ends of the range of post-yield periods, in s. The first that the site's spectrum covers is used."""
MAXIMUM_TRIALS = 14
MINIMUM_GAIN = 0.002
"""The relative gain in base shear for which one more system is analysed."""
SMOOTHING = 1e-5
"""Systems of different sizes may have the same strength and period, and not quite the same response."""


@dataclass
class Search:
    """A search for the best isolation system, with the systems that it has analysed."""

    layout: IsolatorLayout
    objective: Objective
    trials: list[Trial] = field(default_factory=list)
    """The analysed systems of the catalogue."""
    samples: list[Trial] = field(default_factory=list)
    """The analysed ideal systems, which are spread over the strengths and periods."""
    added_demands: Floats | float = 0.0
    """What the response histories add to the demands of the spectrum analysis, [group, demand]."""

    def best(self) -> Trial:
        """Analyse more systems while any promises a gain, and return the best."""
        if self.objective.period and self.objective.damping:
            self._iterate_to(self.objective.period, self.objective.damping)
        else:
            for _ in range(MAXIMUM_TRIALS):
                if not (system := self._most_promising()):
                    break
                self.trials.append(trial_of(self.layout, system))
        return min(self.trials, key=self.objective.score)

    def sized(self, target: BilinearTarget, demands: ArrayLike) -> SizedSystem:
        return self.layout.sizer.nearest(
            target, [IsolatorDemand(*each) for each in np.add(demands, self.added_demands).tolist()]
        )

    def size_for(self, demands: Sequence[IsolatorDemand], found_in: Trial) -> None:
        """Size for the excess of these demands from now on. The systems tried so far are then too small."""
        self.added_demands = np.maximum(self.added_demands, np.subtract(demands, found_in.demands))
        self.trials = [replace(each, system=replace(each.system, is_adequate=False)) for each in self.trials]

    def surface(self) -> "ResponseSurface":
        if not self.samples:
            self._take_first_samples()
        return ResponseSurface([*self.samples, *self.trials], self.objective.reserves)

    def refine(self) -> None:
        """Analyse more samples between the first, since a plot must be right far from the best system too."""
        self.surface()
        grid = self.target_grid(5, 5).reshape(5, 5, 2)
        between = [*grid[1::2, ::2].reshape(-1, 2), *grid[::2, 1::2].reshape(-1, 2), *grid[1::2, 3]]
        self.samples += [self._sample(BilinearTarget(*target.tolist())) for target in between]

    def target_grid(self, strengths: int, periods: int) -> Floats:
        """Return a grid of targets, [target, (strength, period)], in which the period changes fastest."""
        maximum_period = max(each.system.built.period for each in self.samples)
        return np.array(
            list(
                product(
                    np.geomspace(*STRENGTHS, strengths), np.geomspace(MINIMUM_PERIOD, maximum_period, periods)
                )
            )
        )

    def _is_new(self, system: SizedSystem) -> bool:
        return all(system.devices != each.system.devices for each in self.trials)

    def _take_first_samples(self) -> None:
        for maximum_period in MAXIMUM_PERIODS:
            targets = product(
                np.geomspace(maximum_period, MINIMUM_PERIOD, 3).tolist(), np.geomspace(*STRENGTHS, 3).tolist()
            )
            try:
                self.samples = [
                    self._sample(BilinearTarget(strength, period)) for period, strength in targets
                ]
            except InputError:
                if maximum_period == MAXIMUM_PERIODS[-1]:
                    raise
            else:
                return

    def _sample(self, target: BilinearTarget) -> Trial:
        return trial_of(self.layout, self.layout.sizer.ideal(target, estimated_demands(self.layout, target)))

    def _most_promising(self) -> SizedSystem | None:
        """Return the untried system with the best estimate, if that beats what has been found."""
        surface, objective = self.surface(), self.objective
        targets = self.target_grid(40, 150)
        estimates, found = objective.scores(surface.responses(targets)), None
        to_beat = min(map(objective.score, self.trials), default=math.inf) - MINIMUM_GAIN
        for _ in range(150):
            if estimates.min() >= to_beat:
                break
            target = BilinearTarget(*targets[estimates.argmin()].tolist())
            system = self._converged(target, surface)
            estimates[_covered_by(system, target, targets)] = math.inf
            score = objective.estimate(surface.responses([system.built]), system)
            if score < to_beat and self._is_new(system):
                found, to_beat = system, score
        return found

    def _converged(self, target: BilinearTarget, surface: "ResponseSurface") -> SizedSystem:
        """Return a system sized for its own demands too, which differ where it misses its target."""
        demands = np.array(surface.demands(target))
        system = self.sized(target, demands)
        for _ in range(3):
            demands = np.maximum(demands, surface.demands(system.built))
            before, system = system, self.sized(target, demands)
            if system.devices == before.devices:
                return system
        return replace(system, is_adequate=False)

    def _iterate_to(self, period: float, damping: float) -> None:
        """Use Newton's method, with the slopes of a rigid building on loops without an elastic branch."""
        wanted = self._loop_for(period, damping)
        target = BilinearTarget.of(*wanted)
        demands = estimated_demands(self.layout, target)
        for _ in range(MAXIMUM_TRIALS // 2):
            system = self.sized(target, demands)
            if self._is_new(system):
                self.trials.append(trial_of(self.layout, system))
            trial = next(each for each in self.trials if each.system.devices == system.devices)
            built = np.array([system.built.strength, system.built.stiffness])
            step = wanted - self._loop_for(trial.period, trial.damping)
            target, demands = BilinearTarget.of(*np.maximum(built + step, built / 4).tolist()), trial.demands

    def _loop_for(self, period: float, damping: float) -> Floats:
        """Return Qd and k2, over the weight on the isolators that are being sized."""
        secant = BilinearTarget(0.0, period).stiffness
        hysteretic = math.pi / 2 * damping * secant
        fraction = sum(group.weight for group in self.layout.groups) / self.layout.prepared.structure.weight
        strength = hysteretic * rigid_displacement(self.layout, period, damping)
        return np.array([strength / fraction, (secant - hysteretic) / fraction])


def _covered_by(system: SizedSystem, target: BilinearTarget, targets: Floats) -> NDArray[np.bool_]:
    """Flag the targets between this one and what the catalogue gave for it, which need no trial."""
    low, high = np.minimum(target, system.built), np.maximum(target, system.built)
    if target.period > 1.03 * system.built.period:  # nothing more flexible can be built
        high[1] = math.inf
    if system.built.strength > 1.1 * target.strength:  # nor with less lead
        low[0] = 0.0
    if not system.is_adequate:
        low, high = low / (1.1, 1.05), high * (1.1, 1.05)
    return np.asarray(((targets >= low) & (targets <= high)).all(axis=1))


class ResponseSurface:
    """Estimates over strength and post-yield period, from the systems analysed so far.

    It is a thin-plate spline in logarithms, in which the responses are nearly planes.
    """

    def __init__(self, trials: Sequence[Trial], reserved: Collection[str]) -> None:
        failing = {name for each in trials for name, margin in each.margins.items() if margin < 0}
        self.checks = sorted((failing | set(reserved)) - SIZED_CHECKS)
        rows = [
            [
                *np.log([each.shear, each.period, each.demands[0].displacement]),
                np.sqrt(each.damping),
                *(each.margins.get(name, 0.0) for name in self.checks),
                *np.array(each.demands)[:, 1:].ravel(),
            ]
            for each in trials
        ]
        points = _coordinates([each.system.built for each in trials])
        self._spline = RBFInterpolator(points, np.array(rows), degree=2, smoothing=SMOOTHING)

    def responses(self, targets: ArrayLike) -> Responses:
        shear, period, _, damping, *rest = self._spline(_coordinates(targets)).T
        return Responses(
            np.exp(shear), np.exp(period), damping**2, dict(zip(self.checks, rest, strict=False))
        )

    def demands(self, target: BilinearTarget) -> tuple[IsolatorDemand, ...]:
        (row,) = self._spline(_coordinates([target]))
        loads = row[4 + len(self.checks) :].reshape(-1, len(IsolatorDemand._fields) - 1)
        return tuple(IsolatorDemand(float(np.exp(row[2])), *each) for each in loads.tolist())


def _coordinates(targets: ArrayLike) -> Floats:
    """Return weighted logarithms: halving the strength matters about as much as a third more period."""
    return np.asarray(np.log(np.asarray(targets, dtype=float)) * (0.3, 0.7))
