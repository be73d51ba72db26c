"""A comparison as people read it: the verdicts, and then a column for each result."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from isoframe.report.pages.tabular import TabularReport
from isoframe.report.plots.profiles import compared_profiles
from isoframe.report.text import digest
from isoframe.report.text.locale import Locale
from isoframe.report.text.tables import Table
from isoframe.results.comparison import PROCEDURES, Comparison
from isoframe.results.output import RunOutput

PROFILES = ("displacement_m", "drift", "acceleration_g", "shear_kN")


@dataclass(frozen=True)
class ComparisonReport:
    """The tables and figures of a comparison, in the reader's language and units."""

    results: Mapping[str, RunOutput]
    """The results, by the names that the comparison was given."""
    comparison: Comparison
    locale: Locale

    @property
    def procedures(self) -> list[str]:
        """The procedures that the first result and another both have, from static to history."""
        storeys = self.comparison.storeys
        others = storeys[storeys["result"] != self.comparison.results[0]]
        return [each for each in PROCEDURES if each in set(others.dropna(subset="change_pct")["procedure"])]

    def verdicts(self) -> list[str]:
        """Return a line with the verdict of each result."""
        return [f"{name}: {digest.verdict(each.summary, self.locale)}" for name, each in self.results.items()]

    def peak_response(self) -> Table:
        """Return the peak responses side by side, without those that only one result has."""
        rows, order = self.comparison.peak_response, ("modal", *PROCEDURES, "members", "cost")
        rows = rows[rows.duplicated(["procedure", "quantity"], keep=False)]
        rows = rows.sort_values("procedure", key=lambda names: names.map(order.index), kind="stable")
        table = self._side_by_side(self.locale("Comparison"), rows, ["procedure", "quantity"])
        return replace(table, aligned=False)

    def profiles(self, procedure: str, quantities: tuple[str, ...] = PROFILES) -> Iterator[tuple[str, Table]]:
        """Yield the name and the table of each quantity over the height."""
        storeys = self.comparison.storeys.sort_values(["direction", "level"], ascending=[True, False])
        for quantity in quantities:
            rows = storeys[(storeys["procedure"] == procedure) & (storeys["quantity"] == quantity)]
            if len(rows):
                title = f"{self.locale.heading(quantity)}, {self.locale.term(procedure)}"
                name = f"{procedure}_{quantity.partition('_')[0]}"
                yield name, self._side_by_side(title, rows, ["direction", "level"])

    def tabular(self) -> TabularReport:
        """Return the whole comparison as a report that can be written."""
        locale, names = self.locale, {each: self._name(each) for each in self.comparison.results}
        tables = {"headline": self.peak_response()}
        tables |= {name: table for each in self.procedures for name, table in self.profiles(each)}
        tables |= {"checks": self._checks()} if len(self.comparison.checks) else {}
        figures = {
            each: compared_profiles(self.comparison.storeys, each, names, locale) for each in self.procedures
        }
        verdict = [locale("Verdicts"), *self.verdicts()]
        return TabularReport(
            locale,
            " / ".join(names.values()),
            tables,
            figures,
            list(map(locale, self.comparison.notes)),
            verdict,
        )

    def _name(self, result: str) -> str:
        return self.locale(self.comparison.names[result])

    def _side_by_side(self, title: str, rows: pd.DataFrame, keys: list[str]) -> Table:
        locale, index = self.locale, pd.MultiIndex.from_frame(rows[keys].drop_duplicates())
        words = {"procedure": locale.term, "quantity": locale.heading}
        names = index.to_frame()
        columns = [
            (names[key].map(words[key]) if key in words else names[key]).rename(locale.heading(key))
            for key in keys
        ]
        rows = rows.assign(value=rows["value"] * rows["quantity"].map(locale.factor))
        for position, result in enumerate(self.comparison.results):
            own = rows[rows["result"] == result].set_index(keys).reindex(index)
            columns.append(own["value"].rename(self._name(result)))
            if position:
                columns.append(own["change_pct"].round(1).rename(f"{self._name(result)}, %"))
        return Table(title, pd.concat(columns, axis=1), range(len(keys)))

    def _checks(self) -> Table:
        """Return the status of each check, with its clause, since several checks share a title."""
        locale = self.locale
        statuses = self.comparison.checks.pivot_table("status", "id", "result", "first", sort=False)
        texts = {
            check["id"]: [locale(each.message(check[key])) for key in ("title", "clause")]
            for each in reversed(list(self.results.values()))
            for check in each.summary["checks"]
        }
        headings = [locale("Check"), locale("Clause")]
        named = pd.DataFrame([texts[each] for each in statuses.index], statuses.index, headings)
        return Table(locale("Checks"), pd.concat([named, statuses.map(locale.term, "ignore")], axis=1))
