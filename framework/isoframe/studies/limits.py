"""The last value of a parameter at which chosen checks hold, and the check that fails first beyond it."""

from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from typing import Any, NamedTuple

from isoframe.files.schema import suggest
from isoframe.studies.axes import Point
from isoframe.studies.job import Case, JobResult
from isoframe.studies.plan import Plan

Strand = Generator[tuple[int, Point], JobResult, None]
"""Cases that follow from one another. It yields each with its rank among them, and is sent the outcome."""


class Verdict(NamedTuple):
    failing: tuple[str, ...] = ()
    doubt: str = ""
    """Why the case can be counted neither way."""


def judge(outcome: JobResult, checks: Sequence[str]) -> Verdict:
    """A check holds if it passes, or if the code does not require it. One that was not made never does."""
    values = outcome.values
    if outcome.status == "infeasible":
        return Verdict(tuple(values["failed_checks"].split(", ")))
    if outcome.status != "ok":
        return Verdict(doubt=f"{outcome.status}: {outcome.reason}")
    made = dict.fromkeys(key.split(".")[1] for key in values if key.startswith("checks."))
    for check in checks:
        if check not in made:
            return Verdict(doubt=f"the case has no check '{check}'; {suggest(check, made)}")
    if failing := tuple(check for check in checks if values[f"checks.{check}.status"] == "fail"):
        return Verdict(failing)
    for check in checks:
        if values[f"checks.{check}.status"] == "not_checked":
            return Verdict(doubt=f"{check} was not checked: it {values[f'checks.{check}.note']}")
    return Verdict()


def strand_of(plan: Plan, point: Point) -> Strand:
    """The point alone, or the bisection that starts from it."""
    if not (plan.searched and plan.file.limit):
        yield 0, point
        return
    holding, failing = -1, len(plan.searched.points)
    while failing - holding > 1:
        middle = (holding + failing) // 2
        verdict = judge((yield middle, {**point, **plan.searched.points[middle]}), plan.file.limit.checks)
        if verdict.doubt:
            return
        holding, failing = (holding, middle) if verdict.failing else (middle, failing)


def limit_rows(plan: Plan, cases: Sequence[Case]) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """The other parameters, and the limit under them. Where all values were run, each check's own too."""
    limit = plan.file.limit
    if limit is None:
        return
    moving = next(axis.keys for axis in plan.all_axes if limit.key in axis.keys)
    groups = defaultdict(list)
    for case in cases:
        groups[tuple(item for item in case.parameters.items() if item[0] not in moving)].append(case)
    choices = {"all": limit.checks}
    if not plan.searched and len(limit.checks) > 1:
        choices |= {check: (check,) for check in limit.checks}
    for others, group in groups.items():
        for name, checks in choices.items():
            found = _limit(group, limit.key, checks, bisected=plan.searched is not None)
            yield dict(others), {"checks": name, "parameter": limit.key} | found


def _limit(cases: Sequence[Case], key: str, checks: Sequence[str], *, bisected: bool) -> dict[str, Any]:
    verdicts = [judge(case.outcome, checks) for case in cases]
    end = next((at for at, verdict in enumerate(verdicts) if verdict != Verdict()), len(cases))
    row: dict[str, Any] = dict.fromkeys(("status", "limit", "slenderness", "first_failure", "governing"))
    row |= dict.fromkeys(("failing", "interpolated", "interpolated_slenderness", "reason"))
    if end < len(cases) and (doubt := verdicts[end].doubt):
        return row | {"status": "undecided", "reason": f"at {key} = {cases[end].parameters[key]}, {doubt}"}
    if end:
        last = cases[end - 1]
        row |= {"limit": last.parameters[key], "slenderness": last.outcome.values["slenderness"]}
    if end == len(cases):
        return row | {"status": "holds_throughout"}
    beyond, failing = cases[end], verdicts[end].failing
    row |= {"first_failure": beyond.parameters[key], "governing": failing[0], "failing": ", ".join(failing)}
    if not bisected and Verdict() in verdicts[end:]:
        row["reason"] = f"holds again at {cases[verdicts.index(Verdict(), end)].parameters[key]}"
    if not end:
        return row | {"status": "fails_at_first"}
    shares = {check: share for check in failing if (share := _crossing(last, beyond, check)) is not None}
    if len(shares) == len(failing):
        row["governing"] = governing = min(shares, key=shares.__getitem__)
        for name, ends in (
            ("interpolated", (last.parameters[key], beyond.parameters[key])),
            ("interpolated_slenderness", (row["slenderness"], beyond.outcome.values["slenderness"])),
        ):
            if not isinstance(ends[0], str) and not isinstance(ends[1], str):
                row[name] = ends[0] + shares[governing] * (ends[1] - ends[0])
    return row | {"status": "found"}


def _crossing(holding: Case, failing: Case, check: str) -> float | None:
    """How far from one case to the other the demand meets its limit, along a straight line."""
    margins = []
    for case in (holding, failing):
        demand, limit = (case.outcome.values.get(f"checks.{check}.{key}") for key in ("demand", "limit"))
        if demand is None or limit is None:
            return None
        margins.append(float(demand - limit))
    first, second = margins
    return first / (first - second) if first * second <= 0 and first != second else None
