"""What the report of a study holds."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd
from matplotlib.figure import Figure

from isoframe.messages import Message
from isoframe.report.pages.tabular import TabularReport
from isoframe.report.plots.studies import fragility_plot, ida_plot, limits_plot, result_plot
from isoframe.report.text import study_digest
from isoframe.report.text.locale import Locale
from isoframe.report.text.study_columns import StudyColumns, result_column
from isoframe.report.text.tables import Table
from isoframe.studies.plan import StudyPlan
from isoframe.studies.schema import PlotRequest

MAXIMUM_LIMITS_DRAWN = 100
MAXIMUM_LINES = 12
_MAIN_RESULTS = ("bearing_displacement_m", "base_shear_x_kN", "max_drift", "p_min_kN")
_FIRST = ("verdict", "slenderness", "weight_kN")


@dataclass(frozen=True)
class StudyReport:
    """The figures, tables and page of a study, in one language and force unit."""

    plan: StudyPlan
    tables: Mapping[str, pd.DataFrame]
    locale: Locale

    @cached_property
    def columns(self) -> StudyColumns:
        parameters = [key for axis in self.plan.all_axes for key in axis.keys]
        return StudyColumns(self.tables["cases"], parameters, self.locale)

    def figure(self, plot: PlotRequest) -> Figure:
        return result_plot(self.columns, self.plan.all_axes, plot)

    def figures(self) -> Iterator[tuple[str, Figure]]:
        if limit := self.plan.file.limit:
            others = [key for axis in self.plan.axes if limit.key not in axis.keys for key in axis.keys]
            decided = (self.tables["limits"]["status"] != "undecided").any()
            if others and decided and self.plan.combinations <= MAXIMUM_LIMITS_DRAWN:
                yield "limit_chart", limits_plot(self.tables["limits"], others, self.locale)
        yield from ((name, self.figure(plot)) for name, plot in self._plots.items())
        if len(fits := self.tables.get("fragility", pd.DataFrame())):
            yield "ida_curves", ida_plot(self.columns, self.tables["ida"])
            yield "fragility_curves", fragility_plot(self.columns, fits, self.tables["capacities"])

    def sheets(self) -> Iterator[tuple[str, Table]]:
        """Return every table whole, for the workbook."""
        return (
            (name, self.columns.table(self.locale.title(name), each)) for name, each in self.tables.items()
        )

    def tabular(self, figures: Mapping[str, Figure], notes: list[str]) -> TabularReport:
        locale, cases = self.locale, self.tables["cases"]
        plotted = [column for plot in self._plots.values() for column in (plot.x, *plot.y)]
        failures = ["status", "reason"] if cases["status"].ne("ok").any() else []
        listed = dict.fromkeys(
            ("case", *self.columns.parameters, *_FIRST, *plotted, "failed_checks", *failures)
        )
        frames = {name: self.tables[name] for name in ("limits", "fragility") if name in self.tables}
        frames["cases"] = cases[[column for column in listed if column in cases]]
        if "limits" in frames:
            frames["limits"] = _brief_limits(frames["limits"])
        tables = {
            name: self.columns.table(locale.title(name), frame.loc[:, (frame.notna() & frame.ne("")).any()])
            for name, frame in frames.items()
            if len(frame)
        }
        verdict = [
            study_digest.case_count(cases, locale),
            *study_digest.finding_lines(self.tables, locale, MAXIMUM_LINES),
        ]
        name = locale(self.plan.name) if isinstance(self.plan.name, Message) else self.plan.name
        return TabularReport(locale, name, tables, figures, list(map(locale, notes)), verdict)

    @cached_property
    def _plots(self) -> dict[str, PlotRequest]:
        """The plots whose columns exist. The notes of the study name the others."""
        wanted, cases = self.plan.file.plots or dict(self._default_plots()), self.tables["cases"]
        return {name: plot for name, plot in wanted.items() if {plot.x, *plot.y} <= set(cases.columns)}

    def _default_plots(self) -> Iterator[tuple[str, PlotRequest]]:
        """Yield the main results of the most refined procedure, at two bounds, against one parameter."""
        cases, limit = self.tables["cases"], self.plan.file.limit
        x = limit.key if limit else next(iter(self.columns.parameters), "")
        for name in _MAIN_RESULTS if x else ():
            for procedure in ("history", "spectrum", "static"):
                columns = [f"{procedure}.{bound}.{name}" for bound in ("lower", "upper", "nominal", "fixed")]
                if found := [column for column in columns if column in cases and cases[column].any()]:
                    yield name, PlotRequest.model_construct(x=x, y=tuple(found[:2]))
                    break


def _brief_limits(limits: pd.DataFrame) -> pd.DataFrame:
    """Return the limits without what the verdict says already, and without a check's name twice."""
    governing = limits["governing"].where(limits[result_column(limits, "checks")] == "all")
    return limits.assign(governing=governing).drop(columns=[result_column(limits, "parameter"), "failing"])
