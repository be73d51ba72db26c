"""One case, in the worker that runs it."""

import pickle
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from isoframe.analysis.preparation import prepare_model
from isoframe.errors import AnalysisError, InputError
from isoframe.files.cache import PROGRAM
from isoframe.memory import reporting_memory
from isoframe.messages import Message, composed, joined, msg
from isoframe.pipeline.run import Request, run_model
from isoframe.sizing.isolators import IsolatorChoice, size_isolators
from isoframe.studies.ida import incremental_analysis
from isoframe.studies.job import Job, JobResult, SizingTargets

TABLES = ("storeys", "bearings", "histories", "quantities", "cost")
LISTED = 3
"""How many numbers of a list, such as the periods, become columns."""


def answer(payload: bytes, heartbeat: Callable[[], None]) -> bytes:
    """Return the encoded result of a pickled job. Any error becomes that case's outcome."""
    try:
        with reporting_memory():
            return evaluate(pickle.loads(payload), heartbeat).encoded()
    except InputError as error:
        return JobResult("invalid", error.message).encoded()
    except AnalysisError as error:
        return JobResult("failed", error.message).encoded()
    except Exception as error:
        return JobResult("failed", composed("{}: {}", type(error).__name__, error)).encoded()


def evaluate(job: Job, heartbeat: Callable[[], None]) -> JobResult:
    """Size the isolators if the job asks for that, run its analyses, and return their results."""
    if job.program != PROGRAM:
        raise AnalysisError(
            msg("the worker has another version of isoframe, OpenSeesPy, NumPy, SciPy or Numba")
        )
    model, prepared, incremental = job.model, None, JobResult("ok")
    bearings: dict[str, Any] = {}
    if job.design:
        choice = _sized_isolators(job, job.design)
        if not choice.feasible:
            conflicts = ", ".join(choice.conflicts)
            return JobResult(
                "infeasible", msg("no design passes: {names}", names=conflicts), {"failed_checks": conflicts}
            )
        model, prepared = choice.model, choice.prepared
        devices = model.file.model_dump(mode="json", exclude_none=True)["isolation"]["devices"]
        bearings = dict(flattened(devices, "designed."))
    if job.ida and job.suite:
        prepared = prepared or prepare_model(model, job.threads)
        incremental = incremental_analysis(prepared, job.suite, job.ida, job.engine, job.threads, heartbeat)
    request = Request(job.only, engine=job.engine, jobs=job.threads, suite=job.suite, tables=TABLES)
    output = run_model(model, request, lambda *_: heartbeat(), same_frame_as=prepared)
    tables = {name: output.tables[name] for name in TABLES if name in output.tables}
    notes = list(dict.fromkeys([*map(output.message, output.summary["notes"]), *incremental.notes]))
    summary = _with_messages(output.summary, output.messages) | {"notes": notes}
    return JobResult(
        "ok",
        values={**columns_of(summary), **bearings, **incremental.values},
        tables={**tables, **incremental.tables},
        records=output.provenance["records"] or incremental.records,
        notes=notes,
    )


def _sized_isolators(job: Job, targets: SizingTargets) -> IsolatorChoice:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "catalogue.yaml"
        path.write_bytes(targets.catalogue or b"")
        return size_isolators(
            job.model,
            period=targets.period,
            damping=targets.damping,
            catalogue=path if targets.catalogue else None,
            jobs=job.threads,
        )


def _with_messages(data: Any, index: Mapping[str, Message]) -> Any:
    if isinstance(data, dict):
        return {key: _with_messages(value, index) for key, value in data.items()}
    if isinstance(data, list):
        return [_with_messages(value, index) for value in data]
    return index.get(data, data) if isinstance(data, str) else data


def columns_of(summary: Mapping[str, Any]) -> dict[str, Any]:
    """Return summary.json under dotted names, with each check under its id."""
    checks, fixed_period = summary["checks"], summary["modal"]["fixed"]["periods_s"][0]
    columns = {key: summary[key] for key in ("name", "verdict")}
    columns["failed_checks"] = ", ".join(check["id"] for check in checks if check["status"] == "fail")
    columns |= flattened({key: each for key, each in summary.items() if key not in ("format", "checks")})
    for bound, static in summary.get("static", {}).items():
        if "t_m_s" in static:
            columns[f"static.{bound}.period_ratio"] = static["t_m_s"] / fixed_period
    for check in checks:
        keys = ("note",) if check["status"] == "not_checked" else ("demand", "limit", "unit")
        columns |= {f"checks.{check['id']}.{key}": check[key] for key in ("status", *keys)}
    return columns


def flattened(content: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in content.items():
        if not isinstance(value, dict | list | tuple):
            yield prefix + key, value
        elif isinstance(value, dict):
            yield from flattened(value, f"{prefix}{key}.")
        elif all(isinstance(each, str) for each in value):
            # Notes, or ids such as those of irregularities, which the catalogue translates.
            yield (
                prefix + key,
                joined("; ", (each if isinstance(each, Message) else msg(each) for each in value)),
            )
        else:
            yield from flattened({f"{key}.{at}": each for at, each in enumerate(value[:LISTED])}, prefix)
