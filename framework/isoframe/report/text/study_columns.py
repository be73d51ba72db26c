"""What the columns of a study are called, and in what unit they are shown."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from isoframe.checks.catalogue import check_titles
from isoframe.checks.kinds import kind_of
from isoframe.report.text.labels import BOUND_NAMES, LABELS, PARAMETERS, SETTINGS, STUDY_LABELS
from isoframe.report.text.locale import Locale, parts_of
from isoframe.report.text.tables import Table, shown_column

_CHECK_LISTS = ("checks", "failed_checks", "governing", "failing")
_UNLABELLED = ("designed", "values", "records", "ida")
"""These sections hold keys of a model or a suite, which stay as they are there."""


class ColumnName(NamedTuple):
    """The words and the unit under which a column is shown, and the factor that converts to that unit."""

    words: tuple[str, ...]
    """The quantity, and then its qualifiers."""
    unit: str = ""
    factor: float = 1.0

    @property
    def heading(self) -> str:
        words = ", ".join(self.words)
        if "(" in self.unit:  # a currency with a remark, whose brackets are not to be nested
            return f"{words}, {self.unit}"
        return f"{words} ({self.unit})" if self.unit else words


@dataclass(frozen=True)
class StudyColumns:
    """The headings and cells of a study's tables, as a reader sees them. Parameters stay as typed."""

    cases: pd.DataFrame
    parameters: Sequence[str]
    locale: Locale

    def name(self, column: str) -> ColumnName:
        if column in self.parameters:
            return ColumnName((parameter_name(column, self.locale),))
        locale, (*sections, key) = self.locale, column.removeprefix("result.").split(".")
        if not sections and key in STUDY_LABELS:
            return ColumnName((locale(STUDY_LABELS[key]),))
        if sections[:1] == ["checks"]:
            unit = self._distinct(f"checks.{sections[1]}.unit") if key in ("demand", "limit") else ""
            return ColumnName(
                (*self._check_words(sections[1]), locale.label(key).lower()), *locale.unit(unit)
            )
        if sections[-1:] == ["periods_s"]:
            mode = f"{locale('Mode').lower()} {int(key) + 1}"
            return ColumnName((locale.label("period"), *map(self._section, sections[1:-1]), mode), "s")
        stem, axis, unit = parts_of(key)
        if stem not in LABELS or (sections and sections[0] in _UNLABELLED):
            return ColumnName((column,))
        narrowing = [] if sections in (["cost"], ["members"]) else map(self._section, sections)
        words = (locale(LABELS[stem]), *axis.split(), *narrowing)
        if sections == ["cost"] and not unit and key != "currency":
            return ColumnName(words, self._distinct("cost.currency", locale))
        return ColumnName(words, *locale.unit(unit))

    def values(self, frame: pd.DataFrame, column: str) -> "pd.Series[Any]":
        own = column.removeprefix("result.")
        if column in self.parameters or own == "case":
            return frame[column]
        if own in _CHECK_LISTS:
            return frame[column].map(self._checks, "ignore")
        if own == "notes":
            return frame[column].map(self.locale, "ignore")
        if own == "parameter":
            return frame[column].map(partial(parameter_name, locale=self.locale))
        if pd.api.types.is_numeric_dtype(frame[column]):
            factor = self.name(column).factor
            return frame[column] * factor if factor != 1 else frame[column]
        if own.split(".")[0] in _UNLABELLED:
            return frame[column]
        # Without the parameters, one of which might be taken for a result of the same name.
        key, results = own.split(".")[-1], frame[["item"] if "item" in frame and own == "kind" else []]
        return shown_column(results.assign(**{key: frame[column]}), key, self.locale)

    def table(self, title: str, frame: pd.DataFrame) -> Table:
        shown = [self.values(frame, column).rename(self.name(column).heading) for column in frame.columns]
        naming = [at for at, column in enumerate(frame.columns) if column in ("checks", "limit_state")]
        return Table(title, pd.concat(shown, axis=1), range(max(naming, default=0) + 1))

    def _checks(self, ids: str) -> str:
        return self.locale("the chosen checks") if ids == "all" else self.locale(check_titles(ids))

    def _check_words(self, check: str) -> list[str]:
        """Return the title and the procedure apart, so that a plot can put what differs in its legend."""
        kind, procedure = kind_of(check)
        title = self.locale(kind.title) if kind else check
        return [title, self.locale.term(procedure)] if kind and procedure else [title]

    def _section(self, section: str) -> str:
        if section in BOUND_NAMES:
            return self.locale(BOUND_NAMES[section]).lower()
        return self.locale.term("design" if section == "fixed_base" else section)

    def _distinct(self, column: str, shown: Callable[[str], str] = str) -> str:
        """Return the text that the cases hold in a column, or several if they differ."""
        return ", ".join(map(shown, self.cases[column].dropna().unique())) if column in self.cases else ""


def parameter_name(key: str, locale: Locale) -> str:
    """Return the label of a parameter if it has one, and else its key as it was typed."""
    if re.fullmatch(r"storeys\.\d+\.repeat", key):
        return f"{locale('Storeys')} ({key})"
    known = SETTINGS | PARAMETERS
    return locale(known[key]) if key in known else key


def case_name(keys: Sequence[str], values: Any, locale: Locale) -> str:
    """Return the parameters of a case as text, such as "Seismic zone = 4"."""
    return ", ".join(
        f"{parameter_name(key, locale)} = {value}" for key, value in zip(keys, values, strict=True)
    )


def result_column(table: pd.DataFrame, column: str) -> str:
    """Return the name of a result's column, which has a prefix if a parameter has the same name."""
    return f"result.{column}" if f"result.{column}" in table else column
