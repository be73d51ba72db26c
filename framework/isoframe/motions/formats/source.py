"""The lines of a record file, what its header states, and what the user adds to that."""

import math
import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.messages import Message, composed, joined, msg
from isoframe.motions.formats.unit_names import acceleration_unit, other_quantity
from isoframe.numerics.arrays import Floats

HEADER_LINES = 400
STEP_RANGE = (1e-5, 0.25)
NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[eEdD][-+]?\d+)?"

NO_SAMPLES = msg("the file is cut short: no samples follow the header")
TOO_FEW_SAMPLES = msg("a record needs at least two samples")
UNNAMED, UP, DOWN = msg("acceleration"), msg("up"), msg("down")
"""The names of channels that a file leaves without one."""


@dataclass(frozen=True)
class Hints:
    """The unit, the time step and the column names that the user gives for a file that lacks them."""

    units: str | None = None
    dt: float | None = None
    columns: tuple[str, ...] = ()


class HeaderField(NamedTuple):
    """A piece of a header, and the index of its line."""

    line: int
    text: str


@dataclass
class SampleFile:
    """The lines of a file of samples that is being read. They count from 0 here, and from 1 in messages."""

    path: Path
    lines: list[str]
    hints: Hints
    sheet: str = ""
    warnings: list[Message] = field(default_factory=list)

    def place(self, line: int | None) -> Place:
        return Place(
            self.path, None if line is None else line + 1, self.sheet and msg("sheet {name}", name=self.sheet)
        )

    def error(self, message: Message, line: int | None = None) -> InputError:
        return InputError(message, self.place(line))

    def warn(self, message: Message, line: int | None = None) -> None:
        if (warning := composed("{}: {}", self.place(line), message)) not in self.warnings:
            self.warnings.append(warning)

    def find_all(self, pattern: str, within: range = range(HEADER_LINES)) -> list[HeaderField]:
        """Return the pattern's group, or its whole match, on each line that has it in any letter case."""
        search = re.compile(pattern, re.IGNORECASE).search
        return [
            HeaderField(index, match[match.lastindex or 0].strip(' \t;,"'))
            for index, line in enumerate(self.lines[within.start : within.stop], within.start)
            if (match := search(line[:400]))
        ]

    def find(self, pattern: str, within: range = range(HEADER_LINES)) -> HeaderField | None:
        return next(iter(self.find_all(pattern, within)), None)

    def require(self, pattern: str, what: Message, within: range = range(HEADER_LINES)) -> HeaderField:
        if found := self.find(pattern, within):
            return found
        problem = msg("the header that starts here does not give {what}; is it cut short?", what=what)
        raise self.error(problem, within.start)

    def number(self, found: HeaderField) -> float:
        return self.numbers(found)[0]

    def numbers(self, found: HeaderField) -> list[float]:
        texts = re.findall(NUMBER, found.text)
        values = [float(text.lower().replace(",", ".").replace("d", "e")) for text in texts]
        if not values or not all(map(math.isfinite, values)):
            raise self.error(msg("found '{text}'; expected a number", text=found.text), found.line)
        return values

    def unit(self, stated: HeaderField | None) -> float:
        """Return the size in m/s² of the file's unit, which the header or the user must give."""
        given = acceleration_unit(self.hints.units) if self.hints.units else None
        if self.hints.units and given is None:
            problem = msg(
                "'{given}' is not a unit of acceleration, such as g, m/s2 or cm/s2", given=self.hints.units
            )
            raise self.error(problem)
        if stated and (quantity := other_quantity(stated.text)):
            raise self.not_acceleration(quantity, stated.line)
        size = acceleration_unit(stated.text) if stated else None
        if stated and size and given and not math.isclose(size, given):
            raise self.error(
                msg("the file is in {text}, not the {given} given", text=stated.text, given=self.hints.units),
                stated.line,
            )
        if known := size or given:
            return known
        problem = (
            msg("unknown unit '{text}'", text=stated.text)
            if stated
            else msg("the file does not state its unit")
        )
        advice = msg("give it with --units (`units:` in a suite file), such as g, m/s2 or cm/s2")
        raise self.error(joined("; ", (problem, advice)), stated.line if stated else None)

    def step(self, stated: float | None, line: int | None = None) -> float:
        """Return the time step, which the file or the user must give."""
        given = self.hints.dt
        dt = given if stated is None else stated
        if dt is None:
            problem = msg("the file does not state its time step; give it with --dt (`dt:` in a suite file)")
            raise self.error(problem)
        if not STEP_RANGE[0] <= dt <= STEP_RANGE[1]:
            problem = msg(
                "found a time step of {dt:g} s; expected {minimum:g} to {maximum:g} s",
                dt=dt,
                minimum=STEP_RANGE[0],
                maximum=STEP_RANGE[1],
            )
            raise self.error(problem, line)
        if given is not None and not math.isclose(dt, given, rel_tol=1e-3):
            problem = msg("the file's time step is {dt:g} s, not the {given:g} s given", dt=dt, given=given)
            raise self.error(problem, line)
        return dt

    def step_of_rate(self, rate: HeaderField) -> float:
        per_second = self.number(rate)
        if per_second <= 0:
            problem = msg("found a sampling rate of {rate:g}; it must be positive", rate=per_second)
            raise self.error(problem, rate.line)
        return self.step(1 / per_second, rate.line)

    def clock_time(self, found: HeaderField | None) -> float | None:
        """Return an ISO 8601 time in seconds, or None where the header has a blank or a placeholder."""
        try:
            return datetime.fromisoformat(found.text).replace(tzinfo=UTC).timestamp() if found else None
        except ValueError:
            return None

    def check_count(self, samples: int, declared: HeaderField, last_line: int, slack: int = 0) -> None:
        expected = round(self.number(declared))
        if abs(samples - expected) > slack:
            fault = msg("the data are cut short" if samples < expected else "there are too many data")
            counts = msg(
                "{samples} samples end here, and line {line} declares {expected}",
                samples=samples,
                line=declared.line + 1,
                expected=expected,
            )
            raise self.error(joined(": ", (fault, counts)), last_line)

    def check_peak(self, values: Floats, declared: float, line: int, resolution: float = 0) -> None:
        """Warn of samples that were scaled or converted under their old header."""
        peak = float(np.abs(values).max())
        if declared and not math.isclose(peak, abs(declared), rel_tol=0.02, abs_tol=resolution):
            self.warn(
                msg("the samples peak at {ratio:.3g} times what the header says", ratio=peak / abs(declared)),
                line,
            )

    def not_acceleration(self, quantity: str, line: int) -> InputError:
        return self.error(
            msg("this file holds {quantity}, not acceleration; use the acceleration file", quantity=quantity),
            line,
        )


def entry(key: str) -> str:
    """Return the pattern of a header line `key: value`, whose group is the value."""
    return rf"^\W*(?:{key})[^:=]*[:=](.*)"
