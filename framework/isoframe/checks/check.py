"""One code check: its demand, its limit, its status and its formula."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from isoframe.messages import Message, Quantity, composed, four_digits, joined, msg

Status = Literal["pass", "fail", "not_applicable", "not_checked"]

# Why a limit that is not met is no failure. Stored results are classified by this English: keep it.
RAISED = msg("design values are raised to the minimum")
ALLOWED = msg("uplift is allowed by isolation.allow_tension")
HISTORY_REQUIRED = msg("so the time history is required")
DYNAMIC_REQUIRED = msg("so a dynamic analysis is required")
SUPERSEDED = msg("the dynamic analyses govern")
HISTORY_GOVERNS = msg("the time history governs")
OTHER_DRIFT = msg("the other dynamic analysis meets its drift limit")

SLIDER_LIFTS = msg("a time history, as a sliding bearing lifts")
"""What the check of uplift needs when a linear analysis puts a sliding isolator in tension."""

RELATIONS = {"<=": operator.le, ">=": operator.ge, ">": operator.gt}
"""The comparison of a demand with its limit, by its sign."""
_OPPOSITE = {"<=": ">", ">=": "<", ">": "<="}


def worked(template: str, *values: float | Quantity) -> Message:
    """Return a formula with its numbers, to four digits. Give a force as a `Quantity`, to follow --units."""
    return composed(
        template, *(each if isinstance(each, Quantity) else Quantity(each, "") for each in values)
    )


@dataclass(frozen=True)
class Check:
    """A comparison of a demand with a code's limit. Its status is "not_checked" until it is evaluated.

    In the methods that evaluate it, `demand` and `limit` are in `unit`. `working` is the calculation of
    the demand, and `basis` that of the limit, both from `worked`.
    """

    id: str
    clause: str
    title: Message
    demand: float | None = None
    relation: str = ""
    limit: float | None = None
    unit: str = ""
    status: Status = "not_checked"
    note: str = ""
    formula: str = ""
    """The formula in symbols, followed by its numbers once the check is evaluated."""
    rests_on: tuple[str, ...] = ()
    """The names of the values it depends on that are unverified, from a secondary source, or the user's."""

    def at_most(
        self, demand: float, limit: float, unit: str = "", working: str = "", basis: str = ""
    ) -> Self:
        """Return the check evaluated as demand <= limit."""
        return self._evaluated(demand, "<=", limit, unit, (working, basis))

    def at_least(
        self, demand: float, limit: float, unit: str = "", working: str = "", basis: str = ""
    ) -> Self:
        """Return the check evaluated as demand >= limit."""
        return self._evaluated(demand, ">=", limit, unit, (working, basis))

    def above(self, demand: float, limit: float, unit: str = "", working: str = "", basis: str = "") -> Self:
        """Return the check evaluated as demand > limit."""
        return self._evaluated(demand, ">", limit, unit, (working, basis))

    def needs(self, what: str) -> Self:
        """Return the check as not checked, for lack of `what`: a message, or a key of the model file."""
        return replace(self, status="not_checked", note=msg("needs {what}", what=what), rests_on=())

    def not_applicable(self, reason: Message) -> Self:
        """Return the check as not applicable."""
        return replace(self, status="not_applicable", note=reason)

    def waived(self, reason: Message | None) -> Self:
        """Return a failed check as not applicable, if there is a `reason` why the code accepts it."""
        return self.not_applicable(reason) if reason and self.status == "fail" else self

    def noting(self, *notes: str) -> Self:
        """Return the check with these notes in place of its own. Each is a message, or a user's name."""
        return replace(self, note=joined("; ", notes) or "")

    def as_plain(self) -> dict[str, Any]:
        """Return the entry of summary.json. Its texts are still messages, which `RunOutput` indexes."""
        return vars(self) | {"rests_on": list(self.rests_on)}

    def _evaluated(
        self, demand: float, relation: str, limit: float, unit: str, steps: tuple[str, str]
    ) -> Self:
        holds = RELATIONS[relation](demand, limit)
        needs_more_digits = four_digits(demand) == four_digits(limit) and demand != limit
        field = "{:.8g}" if needs_more_digits else "{}"
        left, right = ("{} = " + field if step else field for step in steps)
        sign = relation if holds else _OPPOSITE[relation]
        parts = steps[0], Quantity(demand, unit), steps[1], Quantity(limit, unit)
        return replace(
            self,
            demand=float(demand),
            relation=relation,
            limit=float(limit),
            unit=unit,
            status="pass" if holds else "fail",
            formula=composed(f"{{}}: {left} {sign} {right}", self.formula, *filter(None, parts)),
        )


def governing(checks: Iterable[Check]) -> Check:
    """Return the worst check: a failure, else one that is not checked, else the pass nearest its limit."""

    def severity(check: Check) -> tuple[int, float]:
        rank = {"fail": 3, "not_checked": 2, "pass": 1, "not_applicable": 0}[check.status]
        ratio = 0.0 if check.demand is None else check.demand / (check.limit or 1.0)
        return rank, round(ratio if check.relation == "<=" else -ratio, 9)

    return max(checks, key=severity)


def failure_count(failed: int, total: int) -> str:
    """Return the note that counts the isolators or dampers that fail. It is empty if none does."""
    return msg("{count} of {total} fail", count=failed, total=total) if failed else ""


def worst_of_many(checks: Iterable[Check]) -> Check:
    """Return the governing one of the checks of several devices, with the number that fail in its note."""
    every = list(checks)
    worst = governing(every)
    return worst.noting(worst.note, failure_count(sum(each.status == "fail" for each in every), len(every)))


def verdict_of(statuses: Iterable[Status]) -> str:
    """Return "fail", "incomplete" or "pass" for a set of checks, or "not_checked" if none was evaluated."""
    found = set(statuses)
    if "fail" in found:
        return "fail"
    if "pass" not in found:
        return "not_checked"
    return "incomplete" if "not_checked" in found else "pass"
