"""What makes one system better than another."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.numerics.arrays import Floats
from isoframe.sizing.systems import System
from isoframe.sizing.trial import Trial

PERIOD_TOLERANCE = 0.02
DAMPING_TOLERANCE = 0.01
PERIODS, DAMPINGS = (0.5, 10.0), (0.02, 0.5)
"""The least and the greatest that may be asked for."""
TARGETS = ("target_period", "target_damping")

# Scores are logarithms of base shear. Any failure is worse than any pass, and no shear is worth a target.
FAILURE, PER_MARGIN, PER_TOLERANCE = 10.0, 50.0, 0.15


@dataclass(frozen=True)
class Readings:
    """Of many systems, analysed or estimated."""

    shear: Floats
    period: Floats
    damping: Floats
    margins: Mapping[str, Floats]

    @classmethod
    def of(cls, trial: Trial) -> "Readings":
        shear, period, damping = np.array([[trial.shear], [trial.period], [trial.damping]])
        return cls(shear, period, damping, {name: np.array([each]) for name, each in trial.margins.items()})


@dataclass(frozen=True)
class Goal:
    period: float | None = None
    damping: float | None = None
    reserves: Mapping[str, float] = field(default_factory=dict)
    """By check: the margin to keep in hand, for what the time histories add."""
    stands_for: Mapping[str, str] = field(default_factory=dict)
    """The check of the histories for which each reserve is kept."""

    def __post_init__(self) -> None:
        for option, value, (least, most), kind in (
            ("--period", self.period, PERIODS, "seconds"),
            ("--damping", self.damping, DAMPINGS, "a ratio"),
        ):
            if value is not None and not least <= value <= most:
                message = f"found {value:g}; expected {kind} from {least:g} to {most:g}"
                raise InputError(message, Place(option))

    def margins(self, readings: Readings) -> dict[str, Floats]:
        """Over what must be kept in hand, and with the targets among the checks."""
        checks = {name: each - self.reserves.get(name, 0.0) for name, each in readings.margins.items()}
        return checks | {name: 1 - miss for name, miss in self._misses(readings).items()}

    def scores(self, readings: Readings) -> Floats:
        """Lower is better."""
        violation = sum(np.maximum(-margin, 0.0) for margin in self.margins(readings).values())
        aside = PER_TOLERANCE * sum(self._misses(readings).values())
        return np.asarray(np.log(readings.shear) + aside + FAILURE * (violation > 0) + PER_MARGIN * violation)

    def score(self, trial: Trial) -> float:
        return self.estimate(Readings.of(trial), trial.system)

    def estimate(self, readings: Readings, system: System) -> float:
        return float(self.scores(readings)[0]) + (0.0 if system.holds else 2 * FAILURE)

    def failures(self, trial: Trial) -> list[str]:
        return [self.name_of(name) for name, each in self.margins(Readings.of(trial)).items() if each[0] < 0]

    def name_of(self, check: str) -> str:
        return self.stands_for.get(check, check)

    def _misses(self, readings: Readings) -> dict[str, Floats]:
        """In tolerances."""
        misses: dict[str, Floats] = {}
        if self.period:
            misses["target_period"] = np.abs(readings.period / self.period - 1) / PERIOD_TOLERANCE
        if self.damping:
            misses["target_damping"] = np.abs(readings.damping - self.damping) / DAMPING_TOLERANCE
        return misses
