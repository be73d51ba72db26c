"""The objective of sizing: what makes one isolation system better than another."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from isoframe.checks.kinds import declare
from isoframe.errors import InputError, Place
from isoframe.messages import msg
from isoframe.numerics.arrays import Floats
from isoframe.sizing.systems import SizedSystem
from isoframe.sizing.trial import Trial

PERIOD_TOLERANCE = 0.02
DAMPING_TOLERANCE = 0.01
PERIODS, DAMPINGS = (0.5, 10.0), (0.02, 0.5)
"""The minimum and maximum of a target period, in s, and of a target damping."""
TARGET_PERIOD = declare("target_period", msg("Target period")).id
TARGET_DAMPING = declare("target_damping", msg("Target damping")).id
CATALOGUE = declare("catalogue", msg("Sizes of the catalogue")).id
"""The id, among those of the checks, of the condition that the catalogue has a stable size."""

# Scores are logarithms of base shear. Any failure is worse than any pass, and targets outweigh shear.
FAILURE, PER_MARGIN, PER_TOLERANCE = 10.0, 50.0, 0.15


@dataclass(frozen=True)
class Responses:
    """The base shear, effective properties and check margins of many systems, analysed or estimated."""

    shear: Floats
    period: Floats
    damping: Floats
    margins: Mapping[str, Floats]

    @classmethod
    def of(cls, trial: Trial) -> "Responses":
        shear, period, damping = np.array([[trial.shear], [trial.period], [trial.damping]])
        return cls(shear, period, damping, {name: np.array([each]) for name, each in trial.margins.items()})


@dataclass(frozen=True)
class Objective:
    """The minimum base shear that passes the checks, at an optional effective period and damping."""

    period: float | None = None
    damping: float | None = None
    reserves: Mapping[str, float] = field(default_factory=dict)
    """The margin to keep in each check, for what the response histories add."""
    history_checks: Mapping[str, str] = field(default_factory=dict)
    """The check of the response histories for which each reserve is kept."""

    def __post_init__(self) -> None:
        for option, value, (minimum, maximum), kind in (
            ("--period", self.period, PERIODS, msg("a period in seconds")),
            ("--damping", self.damping, DAMPINGS, msg("a ratio")),
        ):
            if value is not None and not minimum <= value <= maximum:
                message = msg(
                    "found {value:g}; expected {kind} from {minimum:g} to {maximum:g}",
                    value=value,
                    kind=kind,
                    minimum=minimum,
                    maximum=maximum,
                )
                raise InputError(message, Place(option))

    def margins(self, responses: Responses) -> dict[str, Floats]:
        """Return the margin of each check over its reserve, and that of each target."""
        checks = {name: each - self.reserves.get(name, 0.0) for name, each in responses.margins.items()}
        return checks | {name: 1 - deviation for name, deviation in self._deviations(responses).items()}

    def scores(self, responses: Responses) -> Floats:
        """Return the score of each system. A lower one is better."""
        violation = sum(np.maximum(-margin, 0.0) for margin in self.margins(responses).values())
        off_target = PER_TOLERANCE * sum(self._deviations(responses).values())
        return np.asarray(
            np.log(responses.shear) + off_target + FAILURE * (violation > 0) + PER_MARGIN * violation
        )

    def score(self, trial: Trial) -> float:
        return self.estimate(Responses.of(trial), trial.system)

    def estimate(self, responses: Responses, system: SizedSystem) -> float:
        return float(self.scores(responses)[0]) + (0.0 if system.is_adequate else 2 * FAILURE)

    def failures(self, trial: Trial) -> list[str]:
        return [self.name_of(name) for name, each in self.margins(Responses.of(trial)).items() if each[0] < 0]

    def name_of(self, check: str) -> str:
        return self.history_checks.get(check, check)

    def _deviations(self, responses: Responses) -> dict[str, Floats]:
        """Return the distances from the targets, in multiples of their tolerances."""
        deviations: dict[str, Floats] = {}
        if self.period:
            deviations[TARGET_PERIOD] = np.abs(responses.period / self.period - 1) / PERIOD_TOLERANCE
        if self.damping:
            deviations[TARGET_DAMPING] = np.abs(responses.damping - self.damping) / DAMPING_TOLERANCE
        return deviations
