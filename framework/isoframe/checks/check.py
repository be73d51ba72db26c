"""One code check."""

import operator
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal, Self

Status = Literal["pass", "fail", "not_applicable", "not_checked"]

RAISED = "design values are raised to the minimum"
ALLOWED = "uplift is allowed by isolation.allow_tension"
HISTORY_REQUIRED = "so the time history is required"
DYNAMIC_REQUIRED = "so a dynamic analysis is required"
SUPERSEDED = "the dynamic analyses govern"
HISTORY_GOVERNS = "the time history governs"
OTHER_DRIFT = "the other dynamic analysis meets its drift limit"
"""The notes of checks that are not met, in a design that has another way."""
SLIDER_LIFTS = "a time history, as a sliding bearing lifts"

RELATIONS = {"<=": operator.le, ">=": operator.ge, ">": operator.gt}
_OPPOSITE = {"<=": ">", ">=": "<", ">": "<="}


def shown(number: float) -> str:
    return f"{number + 0.0:.4g}" if abs(number) < 1000 else f"{number:.0f}"


def worked(template: str, *numbers: float) -> str:
    """A formula with its numbers put in."""
    return template.format(*map(shown, numbers))


@dataclass(frozen=True)
class Check:
    id: str
    clause: str
    title: str
    demand: float | None = None
    relation: str = ""
    limit: float | None = None
    unit: str = ""
    status: Status = "not_checked"
    note: str = ""
    formula: str = ""
    """In symbols, then with the numbers put in."""
    rests_on: tuple[str, ...] = ()
    """The names of its values that are unverified, second-hand or the user's."""

    def at_most(
        self, demand: float, limit: float, unit: str = "", working: str = "", basis: str = ""
    ) -> Self:
        """`working` shows how the demand comes about, and `basis` the limit."""
        return self._judged(demand, "<=", limit, unit, (working, basis))

    def at_least(
        self, demand: float, limit: float, unit: str = "", working: str = "", basis: str = ""
    ) -> Self:
        return self._judged(demand, ">=", limit, unit, (working, basis))

    def above(self, demand: float, limit: float, unit: str = "", working: str = "", basis: str = "") -> Self:
        return self._judged(demand, ">", limit, unit, (working, basis))

    def needs(self, what: str) -> Self:
        return replace(self, status="not_checked", note=f"needs {what}", rests_on=())

    def not_applicable(self, why: str) -> Self:
        return replace(self, status="not_applicable", note=why)

    def waived(self, why: str | None) -> Self:
        """Not a failure, if the design has another way: `why` says which."""
        return self.not_applicable(why) if why and self.status == "fail" else self

    def noting(self, note: str) -> Self:
        return replace(self, note=note)

    def as_plain(self) -> dict[str, Any]:
        """As summary.json holds it."""
        return asdict(self) | {"rests_on": list(self.rests_on)}

    def _judged(self, demand: float, relation: str, limit: float, unit: str, steps: tuple[str, str]) -> Self:
        holds, numbers = RELATIONS[relation](demand, limit), (shown(demand), shown(limit))
        if numbers[0] == numbers[1] and demand != limit:
            numbers = f"{demand:.8g}", f"{limit:.8g}"
        left, right = (
            " = ".join(filter(None, (step, f"{number} {unit}".strip())))
            for step, number in zip(steps, numbers, strict=True)
        )
        return replace(
            self,
            demand=float(demand),
            relation=relation,
            limit=float(limit),
            unit=unit,
            status="pass" if holds else "fail",
            formula=f"{self.formula}: {left} {relation if holds else _OPPOSITE[relation]} {right}",
        )


def governing(checks: Iterable[Check]) -> Check:
    """A failure comes before a gap in the data, and that before the pass with the least margin."""

    def severity(check: Check) -> tuple[int, float]:
        rank = {"fail": 3, "not_checked": 2, "pass": 1, "not_applicable": 0}[check.status]
        ratio = 0.0 if check.demand is None else check.demand / (check.limit or 1.0)
        return rank, round(ratio if check.relation == "<=" else -ratio, 9)

    return max(checks, key=severity)


def worst_of_many(checks: Iterable[Check]) -> Check:
    """The governing one of a check of each bearing or damper, with the count of those that fail."""
    every = list(checks)
    worst, failed = governing(every), sum(each.status == "fail" for each in every)
    return worst.noting(f"{worst.note}; {failed} of {len(every)} fail") if failed else worst


def verdict_of(statuses: Iterable[Status]) -> str:
    found = set(statuses)
    if "fail" in found:
        return "fail"
    if "pass" not in found:
        return "not_checked"
    return "incomplete" if "not_checked" in found else "pass"
