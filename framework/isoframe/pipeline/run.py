"""One run, from a model to its findings."""

import os
import platform
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from isoframe.analysis.demands.quantities import CodeProcedureResult, ProcedureResult, worse
from isoframe.analysis.history.cases import ENGINES, needs_opensees, opensees_notice, run_histories
from isoframe.analysis.history.history_set import HistorySet
from isoframe.analysis.history.record_target import target_of
from isoframe.analysis.history.time_step import time_step
from isoframe.analysis.linear.cases import (
    combines_close_modes,
    spectrum_bearings,
    spectrum_outcome,
    static_bounds,
    static_outcome,
)
from isoframe.analysis.preparation import prepare_model
from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.checks.catalogue import checks_of, marks
from isoframe.checks.forces.fixed_base import fixed_design_of
from isoframe.checks.forces.isolated import design_of
from isoframe.checks.limitations import limitations_of
from isoframe.errors import InputError, Place
from isoframe.files.versions import package_versions
from isoframe.motions.preparation import prepare
from isoframe.motions.suite import Suite, read_suite
from isoframe.pipeline.concrete import NEEDED_TABLES, members_asked, require_designable, with_members
from isoframe.pipeline.summary import summary_of
from isoframe.pipeline.tables import tables_of
from isoframe.readers.modelfile.model import Model
from isoframe.readers.warnings import model_warnings
from isoframe.results.output import SIMULATED_NOTE, RunOutput, require_finite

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
    model: Model, request: Request, report: Reporter, same_frame_as: PreparedModel | None = None
) -> RunOutput:
    tables = request.tables
    if members := members_asked(model, tables):
        require_designable(model, members, request.only)
        tables = tables and (*tables, *NEEDED_TABLES)
    suite = suite_of(model, request)
    with threadpool_limits(1):
        analysed = _analyse(model, request, suite, report, same_frame_as)
    report("Checks and tables", None)
    design = design_of(analysed) if analysed.prepared.isolated else fixed_design_of(analysed)
    output = RunOutput(
        summary=summary_of(analysed, design, checks_of(analysed, design)),
        tables=tables_of(analysed, design, tables),
        provenance=_provenance(analysed, request),
        model_text=model.resolved(request.records or model.records),
    )
    if members:
        report("Design of the members", None)
        output = with_members(output, analysed, members)
    require_finite(output)
    return output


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
    model: Model, request: Request, suite: Suite | None, report: Reporter, same_frame_as: PreparedModel | None
) -> AnalysisResults:
    jobs = request.jobs or available_cores()
    report("Building the model in OpenSees", None)
    analysed = AnalysisResults(prepared := prepare_model(model, jobs, same_frame_as))
    if request.wants("static") and (bounds := static_bounds(prepared)):
        report("Static procedure", None)
        analysed.outcomes["static"] = {bound: static_outcome(prepared, bound) for bound in bounds}
    elif request.only and "static" in request.only:
        analysed.notes.append("The static procedure is that of isolated buildings, and was not run.")
    if request.wants("spectrum"):
        report("Response spectrum", None)
        settled = {bound: spectrum_bearings(prepared, bound) for bound in prepared.bounds}
        analysed.outcomes["spectrum"] = {
            bound: spectrum_outcome(prepared, bound, bearings) for bound, bearings in settled.items()
        }
        analysed.spectrum_bearings = {
            bound: each for bound, each in settled.items() if bound in prepared.static
        }
        analysed.close_modes = any(combines_close_modes(prepared, *each) for each in settled.items())
    dynamic = request.wants("spectrum") or suite
    if model.file.analysis.vertical and dynamic and prepared.isolated and prepared.code.clauses:
        analysed.notes.append(
            "Bearing loads take the worse of the analysed vertical earthquake and the code's Ev."
        )
    analysed.notes += model_warnings(model, prepared.structure.building) + _code_notes(prepared)
    if suite:
        _add_histories(analysed, suite, request.engine, jobs, report)
    elif request.wants("history"):
        analysed.notes.append("No time history was run: the model names no records.")
    analysed.notes += [each.note for each in limitations_of(analysed)]
    return analysed


def _code_notes(prepared: PreparedModel) -> list[str]:
    code, notes = prepared.code, [*prepared.code.notes]
    if marked := marks(code, code.BASIS):
        notes.append(f"The results rest on these values of the code. {marked}")
    if found := set(prepared.irregularities) - set(prepared.file.irregularities or ()):
        notes.append(f"Irregularities found in the model: {', '.join(sorted(found))}")
    if prepared.regularity and not prepared.isolated and prepared.file.irregularities is None:
        notes.append("R counts only the irregularities that the model shows: declare any others, or [].")
    if unused := [name for name in code.given.values if name not in code]:
        notes.append(f"These site.values do not apply to this building: {', '.join(unused)}")
    if prepared.design_level:
        notes.append("Design forces and drifts are those of the design earthquake, in design_earthquake.")
    return notes


def _history_outcome(prepared: PreparedModel, histories: HistorySet) -> CodeProcedureResult:
    mean = histories.outcome()
    if len(histories.by_record) >= prepared.code.get("pairs_for_mean", 0):
        return CodeProcedureResult(mean.demands, mean.peak_response)
    peaks = reduce(worse, (row.peak_response for row in histories.rows))
    envelope = ProcedureResult(reduce(worse, histories.by_record.values()), peaks)
    return CodeProcedureResult(mean.demands, mean.peak_response, envelope=envelope)


def _add_histories(analysed: AnalysisResults, suite: Suite, engine: str, jobs: int, report: Reporter) -> None:
    prepared, target = analysed.prepared, target_of(analysed.prepared, suite)
    report("Preparing the records", None)
    analysed.scaling_range = target.scaling_range
    analysed.suite = records = prepare(suite, target, jobs)
    stage = "Time histories, simulated records" if records.simulated else "Time histories"
    if engine == "fast" and (names := needs_opensees(prepared)):
        engine, stage = "opensees", f"{stage}, on OpenSees, which {names[0]} needs"
        analysed.notes.append(opensees_notice(names))
    analysed.engine = engine
    report(stage, 0.0)
    analysed.histories = run_histories(
        prepared, records.pairs, engine, jobs, lambda share: report(stage, share)
    )
    outcomes = {bound: _history_outcome(prepared, each) for bound, each in analysed.histories.items()}
    if lesser := prepared.design_level:
        scale = float(lesser.code.acceleration(1.0) / prepared.code.acceleration(1.0))
        pairs, stage = [pair.scaled(scale) for pair in records.pairs], "Time histories, design earthquake"
        for bound, each in run_histories(
            lesser, pairs, engine, jobs, lambda share: report(stage, share)
        ).items():
            outcomes[bound] = replace(outcomes[bound], design_level=_history_outcome(prepared, each))
    analysed.outcomes["history"] = outcomes
    if any(each.envelope for each in outcomes.values()):
        analysed.notes.append(
            "With so few pairs, design values are the worst of the records, not their mean."
        )
    if records.simulated:
        analysed.notes.append(SIMULATED_NOTE)
    analysed.notes += [f"Records: {warning}." for warning in records.warnings]
    worst = max(
        (row for each in analysed.histories.values() for row in each.rows), key=lambda row: row.energy_error
    )
    if worst.energy_error > ENERGY_TOLERANCE:
        analysed.notes.append(
            f"The energy balance under '{worst.case.record}' is off by {worst.energy_error:.1%}: "
            "use a shorter analysis.time_step."
        )


def _provenance(analysed: AnalysisResults, request: Request) -> dict[str, Any]:
    return {
        "versions": {"python": platform.python_version(), **package_versions()},
        "engine": analysed.engine or request.engine,
        "time_step_s": {bound: time_step(analysed.prepared, bound) for bound in analysed.histories},
        "records": list(analysed.suite.provenance) if analysed.suite else [],
    }
