"""The checks that apply to a run, and the title of each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from isoframe.analysis.results import AnalysisResults
from isoframe.checks.bearings import bearing_checks
from isoframe.checks.check import Check
from isoframe.checks.common import omitted_analysis_checks, record_checks, regularity_checks, site_checks
from isoframe.checks.drifts import drift_checks
from isoframe.checks.fixed_base import fixed_base_checks
from isoframe.checks.forces.fixed_base import FixedBaseCodeForces
from isoframe.checks.forces.isolated import IsolatedCodeForces, isolated_code_forces
from isoframe.checks.forces.isolation_plane import amplified
from isoframe.checks.kinds import declare, kind_of
from isoframe.checks.limitations import Limitation
from isoframe.checks.procedure import procedure_checks
from isoframe.checks.response import response_checks, system_checks
from isoframe.codes.code import Code
from isoframe.messages import Message, composed, joined, msg, verbatim

RESPONSE = declare("response", msg("Drift, uplift and stability"))

_SOURCE_NAMES = {
    "unverified": msg("unverified"),
    "second_hand": msg("secondary source"),
    "user": msg("given by the user"),
}


def checks_of(
    results: AnalysisResults,
    code_forces: IsolatedCodeForces | FixedBaseCodeForces | None,
    limitations: Sequence[Limitation],
) -> list[Check]:
    """Return every check that the code requires of a run, with the run's `limitations` applied."""
    code = results.prepared.code
    if not code.clauses:
        return []
    checks = list(_checks(results, code_forces))
    for limitation in limitations:
        certain = _passed_if_amplified(results, limitation.maximum_error)
        checks = [check if check.id in certain else limitation.applied_to(check) for check in checks]
    return [check.noting(check.note, marks(code, check.rests_on)) for check in checks]


def check_title(check_id: str) -> Message:
    """Return the title of a check, with its procedure if it has one. An unknown id is returned as it is."""
    kind, procedure = kind_of(check_id)
    return kind.title_for(procedure) if kind else verbatim(check_id)


def check_titles(ids: str) -> Message:
    """Return the titles of checks whose ids are separated by commas."""
    return joined("; ", map(check_title, ids.split(", ")))


def marks(code: Code, names: Iterable[str]) -> Message:
    """Return the named values that were not read in the code, as "unverified: r_s; secondary source: pga"."""
    sources = {name: code.values[name].source for name in names if name in code}
    groups = {
        mark: ", ".join(name for name in sources if sources[name] == source)
        for source, mark in _SOURCE_NAMES.items()
    }
    return joined("; ", (composed("{}: {}", mark, group) for mark, group in groups.items() if group))


def _passed_if_amplified(results: AnalysisResults, factor: float | None) -> set[str]:
    """Return the ids of the checks that pass with the spectrum's response times `factor`, if it is known."""
    if factor is None:
        return set()
    structure, procedure_results = results.prepared.structure, results.procedure_results["spectrum"]
    raised = {
        bound: amplified(structure, procedure_results[bound], factor)
        for bound in results.isolated_results("spectrum")
    }
    results = replace(results, procedure_results=results.procedure_results | {"spectrum": raised})
    return {check.id for check in _checks(results, isolated_code_forces(results)) if check.status == "pass"}


def _checks(
    results: AnalysisResults, code_forces: IsolatedCodeForces | FixedBaseCodeForces | None
) -> Iterator[Check]:
    prepared = results.prepared
    yield from site_checks(prepared.code)
    if not prepared.isolated:
        unused = "displacement_regular" if prepared.irregularities else "displacement_irregular"
        for each in fixed_base_checks(
            results, code_forces if isinstance(code_forces, FixedBaseCodeForces) else None
        ):
            yield replace(each, rests_on=tuple(name for name in each.rests_on if name != unused))
        return
    yield from system_checks(prepared)
    yield from regularity_checks(prepared)
    if isinstance(code_forces, IsolatedCodeForces):
        yield from drift_checks(results, code_forces)
        yield from response_checks(results, code_forces)
        yield from bearing_checks(results, code_forces)
        yield from procedure_checks(results, code_forces)
        yield from omitted_analysis_checks(results)
        yield from record_checks(results) if "history" in results.dynamic else ()
    elif check := RESPONSE.required_by(prepared.code):
        yield check.needs(msg("a static, spectrum or history analysis on the bearings"))
