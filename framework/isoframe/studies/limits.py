"""The last value of a parameter at which chosen checks hold, and the check that fails first beyond it."""

from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from typing import Any, NamedTuple

from isoframe.files.schema import suggest
from isoframe.messages import Message, msg
from isoframe.studies.axes import CaseParameters
from isoframe.studies.job import STATUS_NAMES, JobResult, StudyCase
from isoframe.studies.plan import StudyPlan

CaseSequence = Generator[tuple[int, CaseParameters], JobResult, None]
"""Cases that follow from one another. It yields each with its rank among them, and is sent the outcome."""


class LimitFinding(NamedTuple):
    """What one case shows about the chosen checks. It is empty if they all hold."""

    failing: tuple[str, ...] = ()
    undecided: Message | None = None
    """The reason why the case counts neither as holding nor as failing."""


def judge(result: JobResult, checks: Sequence[str]) -> LimitFinding:
    """Return which of the checks fail in a case.

    A check holds if it passes, or if the code does not require it. One that was not made never holds.
    """
    values = result.values
    if result.status == "infeasible":
        return LimitFinding(tuple(values["failed_checks"].split(", ")))
    if result.status != "ok":
        return LimitFinding(
            undecided=msg("{status}: {reason}", status=STATUS_NAMES[result.status], reason=result.reason)
        )
    made = dict.fromkeys(key.split(".")[1] for key in values if key.startswith("checks."))
    for check in checks:
        if check not in made:
            return LimitFinding(
                undecided=msg(
                    "the case has no check '{name}'; {advice}", name=check, advice=suggest(check, made)
                )
            )
    if failing := tuple(check for check in checks if values[f"checks.{check}.status"] == "fail"):
        return LimitFinding(failing)
    for check in checks:
        if values[f"checks.{check}.status"] == "not_checked":
            note = values[f"checks.{check}.note"]
            note = note if isinstance(note, Message) else msg(note)
            return LimitFinding(undecided=msg("{name} was not checked: it {note}", name=check, note=note))
    return LimitFinding()


def case_sequence(plan: StudyPlan, point: CaseParameters) -> CaseSequence:
    """Yield the case with these parameters, or the cases of the bisection that starts from them."""
    if not (plan.searched and plan.file.limit):
        yield 0, point
        return
    holding, failing = -1, len(plan.searched.points)
    while failing - holding > 1:
        middle = (holding + failing) // 2
        finding = judge((yield middle, {**point, **plan.searched.points[middle]}), plan.file.limit.checks)
        if finding.undecided:
            return
        holding, failing = (holding, middle) if finding.failing else (middle, failing)


def limit_rows(
    plan: StudyPlan, cases: Sequence[StudyCase]
) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """Yield each combination of the other parameters, with the limit under it.

    Where all values were run, the limit of each check alone is given too.
    """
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


def _limit(cases: Sequence[StudyCase], key: str, checks: Sequence[str], *, bisected: bool) -> dict[str, Any]:
    findings = [judge(case.result, checks) for case in cases]
    end = next((at for at, finding in enumerate(findings) if finding != LimitFinding()), len(cases))
    row: dict[str, Any] = dict.fromkeys(("status", "limit", "slenderness", "first_failure", "governing"))
    row |= dict.fromkeys(("failing", "interpolated", "interpolated_slenderness", "reason"))
    if end < len(cases) and (undecided := findings[end].undecided):
        reason = msg(
            "at {key} = {value}, {reason}", key=key, value=cases[end].parameters[key], reason=undecided
        )
        return row | {"status": "undecided", "reason": reason}
    if end:
        last = cases[end - 1]
        row |= {"limit": last.parameters[key], "slenderness": last.result.values["slenderness"]}
    if end == len(cases):
        return row | {"status": "holds_throughout"}
    beyond, failing = cases[end], findings[end].failing
    row |= {"first_failure": beyond.parameters[key], "governing": failing[0], "failing": ", ".join(failing)}
    if not bisected and LimitFinding() in findings[end:]:
        again = cases[findings.index(LimitFinding(), end)]
        row["reason"] = msg("holds again at {value}", value=again.parameters[key])
    if not end:
        return row | {"status": "fails_at_first"}
    fractions = {
        check: fraction for check in failing if (fraction := _crossing(last, beyond, check)) is not None
    }
    if len(fractions) == len(failing):
        row["governing"] = governing = min(fractions, key=fractions.__getitem__)
        for name, ends in (
            ("interpolated", (last.parameters[key], beyond.parameters[key])),
            ("interpolated_slenderness", (row["slenderness"], beyond.result.values["slenderness"])),
        ):
            if not isinstance(ends[0], str) and not isinstance(ends[1], str):
                row[name] = ends[0] + fractions[governing] * (ends[1] - ends[0])
    return row | {"status": "found"}


def _crossing(holding: StudyCase, failing: StudyCase, check: str) -> float | None:
    """Return the fraction of the interval between two cases at which the demand meets its limit."""
    margins = []
    for case in (holding, failing):
        demand, limit = (case.result.values.get(f"checks.{check}.{key}") for key in ("demand", "limit"))
        if demand is None or limit is None:
            return None
        margins.append(float(demand - limit))
    first, second = margins
    return first / (first - second) if first * second <= 0 and first != second else None
