"""What a study found, as lines of text. The terminal and the report show the same."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from isoframe.report.check_names import check_names
from isoframe.report.study_columns import case_name, parameter_name
from isoframe.report.wording import Wording

_VERDICTS = {
    "pass": "Cases that pass the code: {count}",
    "fail": "Cases that fail a check of the code: {count}",
    "incomplete": "Cases that fail no check, but lack the data for some: {count}",
}


def case_count(cases: pd.DataFrame, say: Wording) -> str:
    """By status only if some have no result, since `ok` would be read as passing the checks."""
    counts = cases["status"].value_counts().items()
    statuses = ", ".join(f"{say.number(count)} {say.term(str(status))}" for status, count in counts)
    total = say("1 case") if len(cases) == 1 else say("{count} cases", count=say.number(len(cases)))
    return total if cases["status"].eq("ok").all() else f"{total}: {statuses}"


def finding_lines(tables: Mapping[str, pd.DataFrame], say: Wording, most: int) -> Iterator[str]:
    """The first limits and fragilities, up to `most` of each, and how many cases pass."""
    for name, first, line in (("limits", "checks", _limit), ("fragility", "limit_state", _fragility)):
        if name not in tables or tables[name].empty:
            continue
        rows, columns = tables[name].to_dict("records"), list(tables[name].columns)
        keys = [key for key in columns[: columns.index(first)] if key != "case"]
        if name == "limits" and keys:  # with several combinations, each check's own is left to the table
            rows = [row for row in rows if row["checks"] == "all"]
        for row in rows[:most]:
            case = case_name(keys, [row[key] for key in keys], say)
            yield f"{case}. {line(row, say)}" if case else line(row, say)
        if len(rows) > most:
            yield say("... and {count} more in {file}", count=len(rows) - most, file=f"{name}.csv")
    if "verdict" in tables["cases"]:
        for verdict, text in _VERDICTS.items():
            if count := int(tables["cases"]["verdict"].eq(verdict).sum()):
                yield say(text, count=say.number(count))


def _limit(row: Mapping[Any, Any], say: Wording) -> str:
    def at(column: str) -> str:
        value = row.get(f"result.{column}", row[column])
        return (
            f"{parameter_name(row['parameter'], say)} = {value if isinstance(value, str) else f'{value:g}'}"
        )

    subject = (
        say("the chosen checks").capitalize() if row["checks"] == "all" else check_names(row["checks"], say)
    )
    reason = f" ({say.sentence(row['reason'])})" if isinstance(row["reason"], str) else ""
    if row["status"] == "undecided":
        return f"{subject}: {say.term('undecided')}{reason}"
    if row["status"] == "fails_at_first":
        found = say("failure already at {value}", value=at("first_failure"))
    else:
        slenderness = f"{row.get('result.slenderness', row['slenderness']):.2f}"
        reach = say("{value}, slenderness {slenderness}", value=at("limit"), slenderness=slenderness)
        if row["status"] == "holds_throughout":
            return f"{subject}: {say('no failure up to {reach}', reach=reach)}"
        found = say("limit at {reach}", reach=reach)
    if row["checks"] != "all":
        return f"{subject}: {found}{reason}"
    ids = row["failing" if row["status"] == "fails_at_first" else "governing"]
    return f"{subject}: {found}{reason}. {say.label('governed_by')}: {check_names(ids, say)}"


def _fragility(row: Mapping[Any, Any], say: Wording) -> str:
    reached = say("reached by {count} of {total} records", count=row["reached"], total=row["records"])
    line = f"{say.term(row['limit_state']).capitalize()}: {reached}"
    if row["reached"] < 2:
        return line
    fit = {key: f"{row[f'{key}_scale']:.2f}" for key in ("median", "dispersion")}
    return f"{line}; {say('median scale {median}, dispersion {dispersion}', **fit)}"
