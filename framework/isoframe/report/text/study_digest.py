"""What a study found, as lines of text. The terminal and the report show the same."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from isoframe.checks.catalogue import check_titles
from isoframe.report.text.locale import Locale
from isoframe.report.text.study_columns import case_name


def case_count(cases: pd.DataFrame, locale: Locale) -> str:
    """Return the number of cases; by status only if some have no result, since `ok` reads as passing."""
    counts = cases["status"].value_counts().items()
    statuses = ", ".join(f"{locale.number(count)} {locale.term(str(status))}" for status, count in counts)
    total = locale("1 case") if len(cases) == 1 else locale("{count} cases", count=locale.number(len(cases)))
    return total if cases["status"].eq("ok").all() else f"{total}: {statuses}"


def finding_lines(tables: Mapping[str, pd.DataFrame], locale: Locale, maximum: int) -> Iterator[str]:
    """Yield up to `maximum` limits and fragilities, and how many cases pass."""
    for name, first, line in (("limits", "checks", _limit), ("fragility", "limit_state", _fragility)):
        if name not in tables or tables[name].empty:
            continue
        rows, columns = tables[name].to_dict("records"), list(tables[name].columns)
        keys = [key for key in columns[: columns.index(first)] if key != "case"]
        if name == "limits" and keys:  # with several combinations, each check's own is left to the table
            rows = [row for row in rows if row["checks"] == "all"]
        for row in rows[:maximum]:
            case = case_name(keys, [row[key] for key in keys], locale)
            yield f"{case}. {line(row, locale)}" if case else line(row, locale)
        if len(rows) > maximum:
            yield locale("... and {count} more in {file}", count=len(rows) - maximum, file=f"{name}.csv")
    if "verdict" in tables["cases"]:
        counts = tables["cases"]["verdict"].value_counts()
        if count := counts.get("pass"):
            yield locale("Cases that pass the code: {count}", count=locale.number(count))
        if count := counts.get("fail"):
            yield locale("Cases that fail a check of the code: {count}", count=locale.number(count))
        if count := counts.get("incomplete"):
            yield locale(
                "Cases that fail no check, but lack the data for some: {count}", count=locale.number(count)
            )


def _limit(row: Mapping[Any, Any], locale: Locale) -> str:
    def at(column: str) -> str:
        value = row.get(f"result.{column}", row[column])
        return case_name([row["parameter"]], [value if isinstance(value, str) else f"{value:g}"], locale)

    checks = (
        locale("the chosen checks").capitalize()
        if row["checks"] == "all"
        else locale(check_titles(row["checks"]))
    )
    reason = f" ({locale(row['reason'])})" if isinstance(row["reason"], str) else ""
    if row["status"] == "undecided":
        return f"{checks}: {locale.term('undecided')}{reason}"
    if row["status"] == "fails_at_first":
        found = locale("failure already at {value}", value=at("first_failure"))
    else:
        slenderness = f"{row.get('result.slenderness', row['slenderness']):.2f}"
        last = locale("{value}, slenderness {slenderness}", value=at("limit"), slenderness=slenderness)
        if row["status"] == "holds_throughout":
            return f"{checks}: {locale('no failure up to {value}', value=last)}"
        found = locale("limit at {value}", value=last)
    if row["checks"] != "all":
        return f"{checks}: {found}{reason}"
    ids = row["failing" if row["status"] == "fails_at_first" else "governing"]
    return f"{checks}: {found}{reason}. {locale.label('governed_by')}: {locale(check_titles(ids))}"


def _fragility(row: Mapping[Any, Any], locale: Locale) -> str:
    reached = locale("reached by {count} of {total} records", count=row["reached"], total=row["records"])
    line = f"{locale.term(row['limit_state']).capitalize()}: {reached}"
    if row["reached"] < 2:
        return line
    fit = {key: f"{row[f'{key}_scale']:.2f}" for key in ("median", "dispersion")}
    return f"{line}; {locale('median scale {median}, dispersion {dispersion}', **fit)}"
