"""Compares a result with outside values, and records which of its numbers have been compared."""

import operator
from collections import defaultdict
from typing import NamedTuple

import numpy as np


class Tolerance(NamedTuple):
    relative: float
    of_largest: float = 0.0
    """A fraction of the largest value of the same column, for its values near zero."""
    absolute: float = 1e-9


EXACT = Tolerance(1e-6)
LINEAR = Tolerance(2e-3, 5e-4)
"""The two models differ in how rigid a wall's arms are, and in the small stiffness of a damper."""
HISTORY = Tolerance(0.015, 0.005)
"""Newmark's method against steps that are exact."""

ALLOWANCES = {"residual_m": 0.002, "residual_displacement_m": 0.002}
"""By name, in place of the absolute tolerance. The twin comes to rest in long steps, which cost it 2 mm."""

RELATIONS = {"<=": operator.le, ">=": operator.ge, ">": operator.gt}


def numbers_of(entry, path=()):
    """Yield each number in a summary with its dotted key. A check goes by its id."""
    entry = entry.tolist() if isinstance(entry, np.ndarray | np.number) else entry
    if isinstance(entry, dict):
        for key, value in entry.items():
            yield from numbers_of(value, (*path, key))
    elif isinstance(entry, list | tuple):
        for index, value in enumerate(entry):
            yield from numbers_of(value, (*path, value["id"] if isinstance(value, dict) else index))
    elif isinstance(entry, int | float) and not isinstance(entry, bool):
        yield ".".join(map(str, path)), float(entry)


class Audit:
    def __init__(self, summary, tables):
        self.summary, self.tables = summary, tables
        self.numbers = dict(numbers_of(summary))
        self.disagreements = []
        self._keys = set()
        self._cells = defaultdict(set)

    def keys(self, prefix, expected, tolerance=LINEAR):
        """Compare the keys of the summary that lie under `prefix`."""
        for key, value in numbers_of(expected, (prefix,) if prefix else ()):
            if key in self.numbers:
                self._keys.add(key)
                self._compare(key, [self.numbers[key]], [value], tolerance)
            else:
                self.disagreements.append(f"{key} is missing")

    def check(self, name, demand, relation, limit, tolerance=LINEAR):
        """Compare a check's two sides, and see that it passes only if they stand in this relation."""
        self.keys(f"checks.{name}", {"demand": demand, "limit": limit}, tolerance)
        holds = RELATIONS[relation](demand, limit)
        for check in (each for each in self.summary["checks"] if each["id"] == name):
            if check["relation"] != relation or check["status"] == ("fail" if holds else "pass"):
                self.disagreements.append(
                    f"checks.{name} has {check['relation']} and {check['status']}, "
                    f"against {demand:.6g} {relation} {limit:.6g}"
                )

    def rows(self, name, labels, expected, tolerance=LINEAR):
        """Compare the rows that `labels` pick. A label or a value is for all the rows, or for each."""
        columns = np.broadcast_arrays(*(np.atleast_1d(each) for each in labels.values()))
        wanted = list(zip(*(each.tolist() for each in columns), strict=True))
        if not wanted:
            return
        where = f"{name}[{', '.join(str(each) for each in labels.values() if np.isscalar(each))}]"
        table = self.tables.get(name, {})
        if lacking := [column for column in (*labels, *expected) if column not in table]:
            self.disagreements.append(f"{where} lacks {', '.join(lacking)}")
            return
        found = {
            key: row for row, key in enumerate(zip(*(table[each].tolist() for each in labels), strict=True))
        }
        if lacking := [key for key in wanted if key not in found]:
            self.disagreements.append(f"{where} lacks the row {lacking[0]}")
            return
        rows = [found[key] for key in wanted]
        for column in (*labels, *expected):
            self._cells[name, column].update(rows)
        for column, values in expected.items():
            self._compare(f"{where}.{column}", table[column].to_numpy()[rows], values, tolerance, wanted)

    def unchecked(self):
        """Return the keys, and the columns with any cell, that have been compared with nothing."""
        columns = [
            f"{name}.{column}"
            for name, table in self.tables.items()
            for column in table.select_dtypes(exclude=["object", "string", "bool"])
            if set(np.flatnonzero(table[column].notna())) - self._cells[name, column]
        ]
        return sorted(set(self.numbers) - self._keys) + columns

    def _compare(self, what, got, expected, tolerance, rows=None):
        got, expected = np.broadcast_arrays(np.asarray(got, float), np.asarray(expected, float))
        size = np.abs(expected)
        allowed = tolerance.relative * size + tolerance.of_largest * size.max() * (size.size > 1)
        allowed += ALLOWANCES.get(what.rpartition(".")[2], tolerance.absolute)
        misses = np.nan_to_num(np.abs(got - expected) / allowed, nan=np.inf)
        if misses.max() > 1:
            worst = misses.argmax()
            place = f" at {rows[worst]}" if rows else ""
            self.disagreements.append(f"{what} is {got[worst]:.6g}, against {expected[worst]:.6g}{place}")
