"""Which checks apply to a run."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from isoframe.codes.code import Code
from isoframe.results.analysed import Analysed
from isoframe.results.checks.bearings import bearing_checks
from isoframe.results.checks.check import Check
from isoframe.results.checks.common import coverage_checks, record_checks, regularity_checks, site_checks
from isoframe.results.checks.drifts import drift_checks
from isoframe.results.checks.fixed_base import fixed_base_checks
from isoframe.results.checks.kinds import check_of
from isoframe.results.checks.procedure import procedure_checks
from isoframe.results.checks.response import response_checks, system_checks
from isoframe.results.design import Design, design_of
from isoframe.results.fixed_design import FixedDesign
from isoframe.results.limitations import limitations_of
from isoframe.results.raised_bearings import amplified

MARKS = {"unverified": "unverified", "second_hand": "second-hand", "user": "given by the user"}


def checks_of(analysed: Analysed, design: Design | FixedDesign | None) -> list[Check]:
    code = analysed.subject.code
    if not code.clauses:
        return []
    checks = list(_checks(analysed, design))
    for limitation in limitations_of(analysed):
        sure = _passed_if_amplified(analysed, limitation.greatest_error)
        checks = [check if check.id in sure else limitation.applied_to(check) for check in checks]
    return [
        replace(check, note="; ".join(filter(None, (check.note, marks(code, check.rests_on)))))
        for check in checks
    ]


def _passed_if_amplified(analysed: Analysed, factor: float | None) -> set[str]:
    """The checks that pass with the spectrum's response multiplied by `factor`; none if it is unknown."""
    if factor is None:
        return set()
    structure, outcomes = analysed.subject.structure, analysed.outcomes["spectrum"]
    raised = {
        bound: amplified(structure, outcomes[bound], factor)
        for bound in analysed.isolated_outcomes("spectrum")
    }
    analysed = replace(analysed, outcomes=analysed.outcomes | {"spectrum": raised})
    return {check.id for check in _checks(analysed, design_of(analysed)) if check.status == "pass"}


def marks(code: Code, names: Iterable[str]) -> str:
    """Such as `unverified: drift_history; second-hand: pga`."""
    sources = {name: code.values[name].source for name in names if name in code}
    groups = {mark: [name for name in sources if sources[name] == source] for source, mark in MARKS.items()}
    return "; ".join(f"{mark}: {', '.join(group)}" for mark, group in groups.items() if group)


def _checks(analysed: Analysed, design: Design | FixedDesign | None) -> Iterator[Check]:
    subject = analysed.subject
    yield from site_checks(subject.code)
    if not subject.isolated:
        unused = "displacement_regular" if subject.irregularities else "displacement_irregular"
        for each in fixed_base_checks(analysed, design if isinstance(design, FixedDesign) else None):
            yield replace(each, rests_on=tuple(name for name in each.rests_on if name != unused))
        return
    yield from system_checks(subject)
    yield from regularity_checks(subject)
    if isinstance(design, Design):
        yield from drift_checks(analysed, design)
        yield from response_checks(analysed, design)
        yield from bearing_checks(analysed, design)
        yield from procedure_checks(analysed, design)
        yield from coverage_checks(analysed)
        yield from record_checks(analysed) if "history" in analysed.dynamic else ()
    elif check := check_of(subject.code, "response"):
        yield check.needs("a static, spectrum or history analysis on the bearings")
