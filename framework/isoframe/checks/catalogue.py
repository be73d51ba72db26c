"""Which checks apply to a run."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from isoframe.analysis.results import AnalysisResults
from isoframe.checks.bearings import bearing_checks
from isoframe.checks.check import Check
from isoframe.checks.common import coverage_checks, record_checks, regularity_checks, site_checks
from isoframe.checks.drifts import drift_checks
from isoframe.checks.fixed_base import fixed_base_checks
from isoframe.checks.forces.fixed_base import FixedDesign
from isoframe.checks.forces.isolated import Design, design_of
from isoframe.checks.forces.isolation_plane import amplified
from isoframe.checks.kinds import check_of
from isoframe.checks.limitations import limitations_of
from isoframe.checks.procedure import procedure_checks
from isoframe.checks.response import response_checks, system_checks
from isoframe.codes.code import Code

MARKS = {"unverified": "unverified", "second_hand": "second-hand", "user": "given by the user"}


def checks_of(analysed: AnalysisResults, design: Design | FixedDesign | None) -> list[Check]:
    code = analysed.prepared.code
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


def _passed_if_amplified(analysed: AnalysisResults, factor: float | None) -> set[str]:
    """The checks that pass with the spectrum's response multiplied by `factor`; none if it is unknown."""
    if factor is None:
        return set()
    structure, outcomes = analysed.prepared.structure, analysed.outcomes["spectrum"]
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


def _checks(analysed: AnalysisResults, design: Design | FixedDesign | None) -> Iterator[Check]:
    prepared = analysed.prepared
    yield from site_checks(prepared.code)
    if not prepared.isolated:
        unused = "displacement_regular" if prepared.irregularities else "displacement_irregular"
        for each in fixed_base_checks(analysed, design if isinstance(design, FixedDesign) else None):
            yield replace(each, rests_on=tuple(name for name in each.rests_on if name != unused))
        return
    yield from system_checks(prepared)
    yield from regularity_checks(prepared)
    if isinstance(design, Design):
        yield from drift_checks(analysed, design)
        yield from response_checks(analysed, design)
        yield from bearing_checks(analysed, design)
        yield from procedure_checks(analysed, design)
        yield from coverage_checks(analysed)
        yield from record_checks(analysed) if "history" in analysed.dynamic else ()
    elif check := check_of(prepared.code, "response"):
        yield check.needs("a static, spectrum or history analysis on the bearings")
