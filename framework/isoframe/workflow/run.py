"""One run, from a model to its findings."""

import os
import platform
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from isoframe.errors import InputError, Place
from isoframe.files.versions import package_versions
from isoframe.model.doubts import doubts
from isoframe.model.model import Model
from isoframe.motions.preparation import prepare
from isoframe.motions.suite import Suite, read_suite
from isoframe.results.analysed import Analysed, Subject
from isoframe.results.checks.catalogue import checks_of, marks
from isoframe.results.demands import Outcome, worse
from isoframe.results.design import design_of
from isoframe.results.findings import SIMULATED_NOTE, Findings, require_finite
from isoframe.results.fixed_design import fixed_design_of
from isoframe.results.history_set import HistorySet
from isoframe.results.limitations import limitations_of
from isoframe.results.outcomes import CodeOutcome
from isoframe.results.summary import summary_of
from isoframe.results.tables import tables_of
from isoframe.workflow.histories import ENGINES, needs_opensees, opensees_notice, run_histories
from isoframe.workflow.linear import (
    combines_close_modes,
    spectrum_bearings,
    spectrum_outcome,
    static_bounds,
    static_outcome,
)
from isoframe.workflow.members import NEEDED_TABLES, members_asked, require_designable, with_members
from isoframe.workflow.record_target import target_of
from isoframe.workflow.subject import subject_of
from isoframe.workflow.time_step import time_step

PROCEDURES = ("static", "modal", "spectrum", "history")
ENERGY_TOLERANCE = 0.01

Reporter = Callable[[str, float | None], None]
"""Hears what is being done, and the share of it that is done where that is known."""


@dataclass(frozen=True)
class Request:
    only: Collection[str] | None = None
    records: Path | str | None = None
    engine: str = "fast"
    jobs: int | None = None
    suite: Suite | None = None
    """Records that are already read, in place of any file."""
    tables: Collection[str] | None = None
    """The only tables to build."""

    def __post_init__(self) -> None:
        for name in self.only or ():
            if name not in PROCEDURES:
                raise InputError(
                    f"found '{name}'; expected some of: {', '.join(PROCEDURES)}", Place("--only")
                )
        if self.engine not in ENGINES:
            raise InputError(
                f"found '{self.engine}'; expected one of: {', '.join(ENGINES)}", Place("--engine")
            )
        if self.jobs is not None and self.jobs < 1:
            raise InputError(f"found {self.jobs}; expected 1 or more", Place("--jobs"))

    def wants(self, procedure: str) -> bool:
        return not self.only or procedure in self.only


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_model(
    model: Model, request: Request, report: Reporter, same_frame_as: Subject | None = None
) -> Findings:
    tables = request.tables
    if members := members_asked(model, tables):
        require_designable(model, members, request.only)
        tables = tables and (*tables, *NEEDED_TABLES)
    suite = suite_of(model, request)
    with threadpool_limits(1):
        analysed = _analyse(model, request, suite, report, same_frame_as)
    report("Checks and tables", None)
    design = design_of(analysed) if analysed.subject.isolated else fixed_design_of(analysed)
    findings = Findings(
        summary=summary_of(analysed, design, checks_of(analysed, design)),
        tables=tables_of(analysed, design, tables),
        provenance=_provenance(analysed, request),
        model_text=model.resolved(request.records or model.records),
    )
    if members:
        report("Design of the members", None)
        findings = with_members(findings, analysed, members)
    require_finite(findings)
    return findings


def suite_of(model: Model, request: Request) -> Suite | None:
    """Read first, so that a bad record costs no analysis."""
    if not request.wants("history"):
        return None
    if request.suite:
        return request.suite
    vertical = model.file.analysis.vertical
    if request.records:
        return read_suite(request.records, Place("--records"), vertical=vertical)
    if model.records:
        return read_suite(model.records, model.place("records"), vertical=vertical)
    if request.only:
        raise InputError("a time history needs records: a suite file, or `simulated`", model.place("records"))
    return None


def _analyse(
    model: Model, request: Request, suite: Suite | None, report: Reporter, same_frame_as: Subject | None
) -> Analysed:
    jobs = request.jobs or available_cores()
    report("Building the model in OpenSees", None)
    analysed = Analysed(subject := subject_of(model, jobs, same_frame_as))
    if request.wants("static") and (bounds := static_bounds(subject)):
        report("Static procedure", None)
        analysed.outcomes["static"] = {bound: static_outcome(subject, bound) for bound in bounds}
    elif request.only and "static" in request.only:
        analysed.notes.append("The static procedure is that of isolated buildings, and was not run.")
    if request.wants("spectrum"):
        report("Response spectrum", None)
        settled = {bound: spectrum_bearings(subject, bound) for bound in subject.bounds}
        analysed.outcomes["spectrum"] = {
            bound: spectrum_outcome(subject, bound, bearings) for bound, bearings in settled.items()
        }
        analysed.spectrum_bearings = {
            bound: each for bound, each in settled.items() if bound in subject.static
        }
        analysed.close_modes = any(combines_close_modes(subject, *each) for each in settled.items())
    dynamic = request.wants("spectrum") or suite
    if model.file.analysis.vertical and dynamic and subject.isolated and subject.code.clauses:
        analysed.notes.append(
            "Bearing loads take the worse of the analysed vertical earthquake and the code's Ev."
        )
    analysed.notes += doubts(subject.structure.building) + _code_notes(subject)
    if suite:
        _add_histories(analysed, suite, request.engine, jobs, report)
    elif request.wants("history"):
        analysed.notes.append("No time history was run: the model names no records.")
    analysed.notes += [each.note for each in limitations_of(analysed)]
    return analysed


def _code_notes(subject: Subject) -> list[str]:
    code, notes = subject.code, [*subject.code.notes]
    if marked := marks(code, code.BASIS):
        notes.append(f"The results rest on these values of the code. {marked}")
    if found := set(subject.irregularities) - set(subject.file.irregularities or ()):
        notes.append(f"Irregularities found in the model: {', '.join(sorted(found))}")
    if subject.regularity and not subject.isolated and subject.file.irregularities is None:
        notes.append("R counts only the irregularities that the model shows: declare any others, or [].")
    if unused := [name for name in code.given.values if name not in code]:
        notes.append(f"These site.values do not apply to this building: {', '.join(unused)}")
    if subject.design_level:
        notes.append("Design forces and drifts are those of the design earthquake, in design_earthquake.")
    return notes


def _history_outcome(subject: Subject, histories: HistorySet) -> CodeOutcome:
    mean = histories.outcome()
    if len(histories.by_record) >= subject.code.get("pairs_for_mean", 0):
        return CodeOutcome(mean.demands, mean.headline)
    peaks = reduce(worse, (row.headline for row in histories.rows))
    envelope = Outcome(reduce(worse, histories.by_record.values()), peaks)
    return CodeOutcome(mean.demands, mean.headline, envelope=envelope)


def _add_histories(analysed: Analysed, suite: Suite, engine: str, jobs: int, report: Reporter) -> None:
    subject, target = analysed.subject, target_of(analysed.subject, suite)
    report("Preparing the records", None)
    analysed.scaling_range = target.scaling_range
    analysed.suite = prepared = prepare(suite, target, jobs)
    stage = "Time histories, simulated records" if prepared.simulated else "Time histories"
    if engine == "fast" and (names := needs_opensees(subject)):
        engine, stage = "opensees", f"{stage}, on OpenSees, which {names[0]} needs"
        analysed.notes.append(opensees_notice(names))
    analysed.engine = engine
    report(stage, 0.0)
    analysed.histories = run_histories(
        subject, prepared.pairs, engine, jobs, lambda share: report(stage, share)
    )
    outcomes = {bound: _history_outcome(subject, each) for bound, each in analysed.histories.items()}
    if lesser := subject.design_level:
        scale = float(lesser.code.acceleration(1.0) / subject.code.acceleration(1.0))
        pairs, stage = [pair.scaled(scale) for pair in prepared.pairs], "Time histories, design earthquake"
        for bound, each in run_histories(
            lesser, pairs, engine, jobs, lambda share: report(stage, share)
        ).items():
            outcomes[bound] = replace(outcomes[bound], design_level=_history_outcome(subject, each))
    analysed.outcomes["history"] = outcomes
    if any(each.envelope for each in outcomes.values()):
        analysed.notes.append(
            "With so few pairs, design values are the worst of the records, not their mean."
        )
    if prepared.simulated:
        analysed.notes.append(SIMULATED_NOTE)
    analysed.notes += [f"Records: {warning}." for warning in prepared.warnings]
    worst = max(
        (row for each in analysed.histories.values() for row in each.rows), key=lambda row: row.energy_error
    )
    if worst.energy_error > ENERGY_TOLERANCE:
        analysed.notes.append(
            f"The energy balance under '{worst.case.record}' is off by {worst.energy_error:.1%}: "
            "use a shorter analysis.time_step."
        )


def _provenance(analysed: Analysed, request: Request) -> dict[str, Any]:
    return {
        "versions": {"python": platform.python_version(), **package_versions()},
        "engine": analysed.engine or request.engine,
        "time_step_s": {bound: time_step(analysed.subject, bound) for bound in analysed.histories},
        "records": list(analysed.suite.provenance) if analysed.suite else [],
    }
