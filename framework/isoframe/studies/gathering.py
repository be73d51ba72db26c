"""The outcomes of the cases, gathered into tables and notes."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from isoframe.messages import Message, as_plain, msg
from isoframe.studies.job import STATUS_NAMES, StudyCase
from isoframe.studies.limits import limit_rows
from isoframe.studies.plan import StudyPlan

MAXIMUM_NOTES = 10
"""How many of the notes that only some cases have are shown."""


def study_tables(
    plan: StudyPlan, cases: Sequence[StudyCase], messages: dict[str, Message]
) -> dict[str, pd.DataFrame]:
    """Return the tables of a study, by name. They hold plain English, whose messages go into `messages`."""
    labels = pd.DataFrame([{"case": number, **case.parameters} for number, case in enumerate(cases, start=1)])
    outcomes = [case.result for case in cases]
    rows = [{"status": each.status, "reason": each.reason, **each.values} for each in outcomes]
    tables = {"cases": _beside(labels, pd.DataFrame(as_plain(rows, messages)))}
    parts: dict[str, dict[int, pd.DataFrame]] = defaultdict(dict)
    for index, result in enumerate(outcomes):
        for name, table in result.tables.items():
            parts[name][index] = table
    for name, by_case in parts.items():
        long = pd.concat(by_case)
        tables[name] = _beside(labels.loc[long.index.get_level_values(0)], long)
    if limits := list(limit_rows(plan, cases)):
        others, found = zip(*limits, strict=True)
        tables["limits"] = _beside(pd.DataFrame(others), pd.DataFrame(as_plain(list(found), messages)))
    return tables


def _beside(parameters: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """Join two tables side by side. A result with a parameter's name gets the prefix `result.`."""
    results = results.rename(columns={name: f"result.{name}" for name in parameters.columns})
    return pd.concat([parameters.reset_index(drop=True), results.reset_index(drop=True)], axis=1)


def study_notes(cases: Sequence[StudyCase], tables: Mapping[str, pd.DataFrame]) -> Iterator[Message]:
    """Yield the notes on cases without results, those of the runs, and those on fragility."""
    for status, count in Counter(case.result.status for case in cases).items():
        if status != "ok":
            number, first = next(each for each in enumerate(cases, 1) if each[1].result.status == status)
            yield msg(
                "{status}: {count} of {total} cases. Case {number}: {reason}",
                status=STATUS_NAMES[status],
                count=count,
                total=len(cases),
                number=number,
                reason=first.result.reason,
            )
    yield from _notes_of_the_runs(cases)

    def seen(column: str) -> set[object]:
        return {case.result.values.get(column) for case in cases}

    if "ida" not in tables:
        return
    yield msg("Fragility holds the scatter between the records alone, and no uncertainty of the model.")
    if "matched" in seen("ida.scaling") or True in seen("ida.simulated"):
        yield msg(
            "Matched and simulated records scatter less than earthquakes do, so the curves are too steep."
        )
    if diverged := int(tables["ida"]["diverged"].sum()):
        yield msg(
            "{count} points of ida.csv did not converge; each record's curve ends before its first.",
            count=diverged,
        )
    if seen("fragility.uplift.records") != {None} and seen("fragility.displacement.records") == {None}:
        yield msg(
            "Displacement has no fragility: give ida.displacement, or the bearings' capacity or geometry."
        )
    if "median_scale" in tables["fragility"] and tables["fragility"]["median_scale"].isna().any():
        yield msg("A limit state that fewer than two records reach has no curve: add higher ida.scales.")


def _notes_of_the_runs(cases: Sequence[StudyCase]) -> Iterator[Message]:
    """Yield each note once, with its cases. A run lists its most serious notes first, so those are shown."""
    about, rank = defaultdict(list), dict[str, int]()
    for number, case in enumerate(cases, start=1):
        for at, note in enumerate(case.result.notes):
            about[note].append(number)
            rank.setdefault(note, at)
    analysed = sum(case.result.status == "ok" for case in cases)
    common = [note for note, numbers in about.items() if len(numbers) == analysed]
    others = sorted((note for note in about if note not in common), key=rank.__getitem__)
    yield from common
    for note in others[:MAXIMUM_NOTES]:
        first, *rest = about[note]
        yield msg(
            "Case {number} and {count} more: {note}" if rest else "Case {number}: {note}",
            number=first,
            count=len(rest),
            note=note,
        )
    if unshown := others[MAXIMUM_NOTES:]:
        yield msg("{count} more notes are in the column notes of cases.csv.", count=len(unshown))


def record_provenance(cases: Sequence[StudyCase]) -> list[dict[str, Any]]:
    """Return each set of records as it was scaled, with the cases that ran under it."""
    users = defaultdict(list)
    for number, case in enumerate(cases, start=1):
        if case.result.records:
            users[json.dumps(case.result.records)].append(number)
    return [{"cases": numbers, "records": json.loads(records)} for records, numbers in users.items()]
