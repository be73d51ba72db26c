"""The lines of a record file, what its header states, and what the user adds to that."""

import math
import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.motions.formats.unit_names import acceleration_unit, other_quantity
from isoframe.numerics.arrays import Floats

HEADER_LINES = 400
STEP_RANGE = (1e-5, 0.25)
NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[eEdD][-+]?\d+)?"


@dataclass(frozen=True)
class Hints:
    """What the user says of a file that does not say it itself."""

    units: str | None = None
    dt: float | None = None
    columns: tuple[str, ...] = ()


class Found(NamedTuple):
    """A piece of a header, and the index of its line."""

    line: int
    text: str


@dataclass
class Source:
    """A record file being read. Lines are indexed from 0 here, and from 1 in messages."""

    path: Path
    lines: list[str]
    hints: Hints
    sheet: str = ""
    warnings: list[str] = field(default_factory=list)

    def place(self, line: int | None) -> Place:
        return Place(self.path, None if line is None else line + 1, self.sheet and f"sheet {self.sheet}")

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.place(line))

    def warn(self, message: str, line: int | None = None) -> None:
        if (warning := f"{self.place(line)}: {message}") not in self.warnings:
            self.warnings.append(warning)

    def find_all(self, pattern: str, within: range = range(HEADER_LINES)) -> list[Found]:
        """The pattern's group, or its whole match, on each line that has it in any letter case."""
        search = re.compile(pattern, re.IGNORECASE).search
        return [
            Found(index, match[match.lastindex or 0].strip(' \t;,"'))
            for index, line in enumerate(self.lines[within.start : within.stop], within.start)
            if (match := search(line[:400]))
        ]

    def find(self, pattern: str, within: range = range(HEADER_LINES)) -> Found | None:
        return next(iter(self.find_all(pattern, within)), None)

    def require(self, pattern: str, what: str, within: range = range(HEADER_LINES)) -> Found:
        if found := self.find(pattern, within):
            return found
        raise self.error(f"the header that starts here does not give {what}; is it cut short?", within.start)

    def number(self, found: Found) -> float:
        return self.numbers(found)[0]

    def numbers(self, found: Found) -> list[float]:
        texts = re.findall(NUMBER, found.text)
        values = [float(text.lower().replace(",", ".").replace("d", "e")) for text in texts]
        if not values or not all(map(math.isfinite, values)):
            raise self.error(f"found '{found.text}'; expected a number", found.line)
        return values

    def unit(self, stated: Found | None) -> float:
        """The size in m/s² of the file's unit, which the header or the user must give."""
        given = acceleration_unit(self.hints.units) if self.hints.units else None
        if self.hints.units and given is None:
            raise self.error(f"'{self.hints.units}' is not a unit of acceleration, such as g, m/s2 or cm/s2")
        if stated and (quantity := other_quantity(stated.text)):
            raise self.not_acceleration(quantity, stated.line)
        size = acceleration_unit(stated.text) if stated else None
        if stated and size and given and not math.isclose(size, given):
            raise self.error(f"the file is in {stated.text}, not the {self.hints.units} given", stated.line)
        if known := size or given:
            return known
        problem = f"unknown unit '{stated.text}'" if stated else "the file does not state its unit"
        advice = "give it with --units (`units:` in a suite file), such as g, m/s2 or cm/s2"
        raise self.error(f"{problem}; {advice}", stated.line if stated else None)

    def step(self, stated: float | None, line: int | None = None) -> float:
        """The time step, which the file or the user must give."""
        given = self.hints.dt
        dt = given if stated is None else stated
        if dt is None:
            raise self.error(
                "the file does not state its time step; give it with --dt (`dt:` in a suite file)"
            )
        if not STEP_RANGE[0] <= dt <= STEP_RANGE[1]:
            raise self.error(
                f"found a time step of {dt:g} s; expected {STEP_RANGE[0]:g} to {STEP_RANGE[1]:g} s", line
            )
        if given is not None and not math.isclose(dt, given, rel_tol=1e-3):
            raise self.error(f"the file's time step is {dt:g} s, not the {given:g} s given", line)
        return dt

    def step_of_rate(self, rate: Found) -> float:
        per_second = self.number(rate)
        if per_second <= 0:
            raise self.error(f"found a sampling rate of {per_second:g}; it must be positive", rate.line)
        return self.step(1 / per_second, rate.line)

    def clock_time(self, found: Found | None) -> float | None:
        """An ISO 8601 time in seconds, or None where the header leaves it blank or as a placeholder."""
        try:
            return datetime.fromisoformat(found.text).replace(tzinfo=UTC).timestamp() if found else None
        except ValueError:
            return None

    def check_count(self, samples: int, declared: Found, last_line: int, slack: int = 0) -> None:
        expected = round(self.number(declared))
        if abs(samples - expected) > slack:
            fault = "the data are cut short" if samples < expected else "there are too many data"
            counts = f"{samples} samples end here, and line {declared.line + 1} declares {expected}"
            raise self.error(f"{fault}: {counts}", last_line)

    def check_peak(self, values: Floats, declared: float, line: int, resolution: float = 0) -> None:
        """Warn of samples that were scaled or converted under their old header."""
        peak = float(np.abs(values).max())
        if declared and not math.isclose(peak, abs(declared), rel_tol=0.02, abs_tol=resolution):
            self.warn(f"the samples peak at {peak / abs(declared):.3g} times what the header says", line)

    def not_acceleration(self, quantity: str, line: int) -> InputError:
        return self.error(f"this file holds {quantity}, not acceleration; use the acceleration file", line)


def entry(key: str) -> str:
    """The pattern of a header line `key: value`, whose group is the value."""
    return rf"^\W*(?:{key})[^:=]*[:=](.*)"
