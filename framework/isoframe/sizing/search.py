"""The search for a system. Estimates only choose what to try: every answer has been analysed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from isoframe.errors import InputError
from isoframe.numerics.arrays import Floats
from isoframe.sizing.goal import Goal
from isoframe.sizing.layout import Layout
from isoframe.sizing.survey import ResponseSurface
from isoframe.sizing.systems import BilinearTarget, IsolatorDemand, System
from isoframe.sizing.trial import Trial, rigid_displacement, rough_duties, trial_of

STRENGTHS = (0.004, 0.12)
SHORTEST_PERIOD = 1.5
LONGEST_PERIODS = (6.5, 5.0, 4.0, 3.0)
"""The first that the site's spectrum reaches to is used."""
MOST_TRIALS = 14
WORTH_TRYING = 0.002
"""The least gain in base shear."""


@dataclass
class Search:
    layout: Layout
    goal: Goal
    trials: list[Trial] = field(default_factory=list)
    """Of systems from the catalogue."""
    landmarks: list[Trial] = field(default_factory=list)
    """Of ideal systems, spread over the plane."""
    surcharge: Floats | float = 0.0
    """[group, duty]: what the time histories add to the duties of the spectrum analysis."""

    def best(self) -> Trial:
        if self.goal.period and self.goal.damping:
            self._home_in(self.goal.period, self.goal.damping)
        else:
            for _ in range(MOST_TRIALS):
                if not (system := self._most_promising()):
                    break
                self.trials.append(trial_of(self.layout, system))
        return min(self.trials, key=self.goal.score)

    def sized(self, aim: BilinearTarget, duties: ArrayLike) -> System:
        return self.layout.sizer.nearest(
            aim, [IsolatorDemand(*each) for each in np.add(duties, self.surcharge).tolist()]
        )

    def size_for(self, duties: Sequence[IsolatorDemand], found_in: Trial) -> None:
        """Add the excess of these duties to all from now on. What has been tried is then too small."""
        self.surcharge = np.maximum(self.surcharge, np.subtract(duties, found_in.duties))
        self.trials = [replace(each, system=replace(each.system, holds=False)) for each in self.trials]

    def survey(self) -> ResponseSurface:
        if not self.landmarks:
            self._set_landmarks()
        return ResponseSurface([*self.landmarks, *self.trials], self.goal.reserves)

    def fill_in(self) -> None:
        """More landmarks, between the first: a map must be right far from the best system too."""
        self.survey()
        grid = self.plane(5, 5).reshape(5, 5, 2)
        between = [*grid[1::2, ::2].reshape(-1, 2), *grid[::2, 1::2].reshape(-1, 2), *grid[1::2, 3]]
        self.landmarks += [self._landmark(BilinearTarget(*aim.tolist())) for aim in between]

    def plane(self, strengths: int, periods: int) -> Floats:
        """[aim, (strength, period)], with the period running fastest."""
        longest = max(each.system.built.period for each in self.landmarks)
        return np.array(
            list(
                product(np.geomspace(*STRENGTHS, strengths), np.geomspace(SHORTEST_PERIOD, longest, periods))
            )
        )

    def _is_new(self, system: System) -> bool:
        return all(system.devices != each.system.devices for each in self.trials)

    def _set_landmarks(self) -> None:
        for longest in LONGEST_PERIODS:
            aims = product(
                np.geomspace(longest, SHORTEST_PERIOD, 3).tolist(), np.geomspace(*STRENGTHS, 3).tolist()
            )
            try:
                self.landmarks = [
                    self._landmark(BilinearTarget(strength, period)) for period, strength in aims
                ]
            except InputError:
                if longest == LONGEST_PERIODS[-1]:
                    raise
            else:
                return

    def _landmark(self, aim: BilinearTarget) -> Trial:
        return trial_of(self.layout, self.layout.sizer.ideal(aim, rough_duties(self.layout, aim)))

    def _most_promising(self) -> System | None:
        """The untried system with the best estimate, if that beats what has been found."""
        survey, goal = self.survey(), self.goal
        aims = self.plane(40, 150)
        hopes, found = goal.scores(survey.readings(aims)), None
        to_beat = min(map(goal.score, self.trials), default=math.inf) - WORTH_TRYING
        for _ in range(150):
            if hopes.min() >= to_beat:
                break
            aim = BilinearTarget(*aims[hopes.argmin()].tolist())
            system = self._settled(aim, survey)
            hopes[_answered_by(system, aim, aims)] = math.inf
            score = goal.estimate(survey.readings([system.built]), system)
            if score < to_beat and self._is_new(system):
                found, to_beat = system, score
        return found

    def _settled(self, aim: BilinearTarget, survey: ResponseSurface) -> System:
        """A system that misses its aim has other duties, and must be sized for those too."""
        duties = np.array(survey.duties(aim))
        system = self.sized(aim, duties)
        for _ in range(3):
            duties = np.maximum(duties, survey.duties(system.built))
            before, system = system, self.sized(aim, duties)
            if system.devices == before.devices:
                return system
        return replace(system, holds=False)

    def _home_in(self, period: float, damping: float) -> None:
        """Newton's way, with the slopes of a rigid building on loops without an elastic branch."""
        wanted = self._loop_for(period, damping)
        aim = BilinearTarget.of(*wanted)
        duties = rough_duties(self.layout, aim)
        for _ in range(MOST_TRIALS // 2):
            system = self.sized(aim, duties)
            if self._is_new(system):
                self.trials.append(trial_of(self.layout, system))
            trial = next(each for each in self.trials if each.system.devices == system.devices)
            built = np.array([system.built.strength, system.built.stiffness])
            step = wanted - self._loop_for(trial.period, trial.damping)
            aim, duties = BilinearTarget.of(*np.maximum(built + step, built / 4).tolist()), trial.duties

    def _loop_for(self, period: float, damping: float) -> Floats:
        """Qd and k2, over the weight on the bearings that are being designed."""
        secant = BilinearTarget(0.0, period).stiffness
        hysteretic = math.pi / 2 * damping * secant
        share = sum(group.weight for group in self.layout.groups) / self.layout.prepared.structure.weight
        strength = hysteretic * rigid_displacement(self.layout, period, damping)
        return np.array([strength / share, (secant - hysteretic) / share])


def _answered_by(system: System, aim: BilinearTarget, aims: Floats) -> NDArray[np.bool_]:
    """The aims that need no asking, since they lie between this one and what the catalogue gave for it."""
    low, high = np.minimum(aim, system.built), np.maximum(aim, system.built)
    if aim.period > 1.03 * system.built.period:  # nothing softer can be built
        high[1] = math.inf
    if system.built.strength > 1.1 * aim.strength:  # nor with less lead
        low[0] = 0.0
    if not system.holds:
        low, high = low / (1.1, 1.05), high * (1.1, 1.05)
    return np.asarray(((aims >= low) & (aims <= high)).all(axis=1))
