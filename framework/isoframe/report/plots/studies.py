"""Plots of a study: any result against any parameter, incremental analyses and fragility curves."""

from collections.abc import Iterator, Sequence
from itertools import product
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, MultipleLocator

from isoframe.errors import InputError
from isoframe.files.schema import suggest
from isoframe.messages import msg
from isoframe.report.plots.sheet import SMALL, legend, sheet, title
from isoframe.report.plots.style import COLOURS, DASHES, GREY, INK, literal, series_style
from isoframe.report.text.locale import ENGLISH, Locale
from isoframe.report.text.study_columns import (
    ColumnName,
    StudyColumns,
    case_name,
    parameter_name,
    result_column,
)
from isoframe.studies.axes import Axis
from isoframe.studies.fragility import LIMIT_STATES
from isoframe.studies.schema import PlotRequest
from isoframe.units import split_quantity

MAXIMUM_SERIES = 18
LABEL_WIDTH = 40
"""The number of characters that fit along the vertical axis."""
MARKERS = "os^Dv<>"
LIMIT_MARKERS = {"found": "o", "holds_throughout": ">", "fails_at_first": "x"}


def result_plot(columns: StudyColumns, axes: Sequence[Axis], plot: PlotRequest) -> Figure:
    """Plot a series for each combination of the parameters that do not change x.

    Cases without a result leave a break in their line.
    """
    cases, locale = columns.cases, columns.locale
    for column in (plot.x, *plot.y):
        if column not in cases:
            advice = suggest(column, cases.columns)
            raise InputError(
                msg("cases.csv has no column '{column}'; {advice}", column=column, advice=advice)
            )
    figure, (panel,) = sheet(1, 1, 3.2)
    x, x_unit = _numbers(columns.values(cases, plot.x))
    moving = [axis for axis in axes if _moves(cases, axes, axis, plot.x)]
    keys = [key for axis in axes if axis not in moving for key in axis.keys]
    groups = list(cases.groupby(keys, sort=False)) if keys else [((), cases)]
    joined = len(moving) == 1 and moving[0].ordered and x.dtype != object
    if len(groups) * len(plot.y) > MAXIMUM_SERIES:
        groups, keys, joined = [((), cases)], [], False
    ordinate, distinctions = _shared_and_own([columns.name(column) for column in plot.y])
    for (number, (labels, group)), (position, column) in product(enumerate(groups), enumerate(plot.y)):
        rows = x[group.index].sort_values().index if joined else x[group.index].dropna().index
        y = _numbers(columns.values(cases, column))[0][rows]
        rows = rows[y.notna()] if y.dtype == object else rows
        # Colours tell the cases apart, and dashes their columns; one case leaves the colours to those.
        hue, dashes = (
            (number, position + number // len(COLOURS)) if keys else (position, position // len(COLOURS))
        )
        panel.plot(
            x[rows],
            y[rows],
            color=COLOURS[hue % len(COLOURS)],
            linestyle=DASHES[dashes % len(DASHES)] if joined else "",
            marker=MARKERS[hue % len(MARKERS)],
            markersize=4 if joined else 5.5,
            linewidth=1.2,
            label="; ".join(filter(None, (case_name(keys, labels, locale), distinctions[position]))),
        )
    if plot.limit is not None:
        limit = plot.limit * columns.name(plot.y[0]).factor
        label = f"{locale.heading('limit')}, {locale.number(limit)} {ordinate.unit}".strip()
        panel.axhline(limit, color=INK, linewidth=0.9, linestyle="--", label=label)
    _fit_ticks(panel, x)
    if y.dtype == object:
        panel.yaxis.set_major_locator(MultipleLocator(1))
    elif x.dtype == object:  # named cases are compared by their heights
        panel.axhline(0, color=GREY, linewidth=0.5)
    abscissa = columns.name(plot.x)
    panel.set_xlabel(literal(abscissa.heading + f" ({x_unit})" * bool(x_unit)))
    panel.set_ylabel(
        fill(literal(ColumnName(ordinate.words[:1], ordinate.unit).heading.strip()), LABEL_WIDTH)
    )
    title(panel, plot.title or _sentence_case(", ".join(ordinate.words[1:])))
    caption = locale(
        "{y} vs. {x}", y=", ".join(ordinate.words) or "; ".join(distinctions), x=", ".join(abscissa.words)
    )
    has_histories = any("history" in column for column in plot.y) and "records.simulated" in cases
    simulated = has_histories and cases["records.simulated"].eq(True).any()
    _finish(figure, panel, plot.title or caption, locale, simulated=simulated)
    return figure


def limits_plot(limits: pd.DataFrame, keys: Sequence[str], locale: Locale = ENGLISH) -> Figure:
    """Plot a row for each combination of the other parameters, `keys`, with a colour for the last one."""
    rows, by = limits[limits[result_column(limits, "checks")] == "all"], keys[-1] if len(keys) > 1 else None
    named = [key for key in keys if key != by]
    places, names = pd.Series(
        [case_name(named, row, locale) for row in rows[named].to_numpy(object)]
    ).factorize()
    series, labels = rows[by].factorize() if by else (np.zeros(len(rows), int), pd.Index([""]))
    values, unit = _numbers(rows[result_column(rows, "limit")].fillna(rows["first_failure"]).infer_objects())
    figure, (panel,) = sheet(1, 1, 1.0 + 0.3 * len(names))
    heights = places + 0.7 * ((series + 0.5) / len(labels) - 0.5)
    for index, label in enumerate(labels):
        colour = COLOURS[index % len(COLOURS)]
        panel.plot([], [], "s", color=colour, label=case_name([by], [label], locale) if by else "")
        for status, marker in LIMIT_MARKERS.items():
            chosen = (series == index) & (rows["status"] == status).to_numpy()
            panel.plot(values[chosen], heights[chosen], marker, color=colour, markersize=4.5)
    for status, marker in LIMIT_MARKERS.items():
        panel.plot([], [], marker, color=INK, markersize=4.5, label=locale.term(status))
    panel.set_yticks(range(len(names)), [literal(name) for name in names])
    panel.set_ylim(len(names) - 0.5, -0.5)
    parameter = parameter_name(rows["parameter"].iloc[0], locale)
    panel.set_xlabel(literal(parameter + f" ({unit})" * bool(unit)))
    _fit_ticks(panel, values)
    _finish(figure, panel, locale("Limits"), locale)
    return figure


def ida_plot(columns: StudyColumns, curves: pd.DataFrame) -> Figure:
    """Plot each record's scale against its demand, with a panel for each limit state."""
    locale, states = columns.locale, [state for state in LIMIT_STATES if f"{state}_ratio" in curves]
    figure, panels = sheet(1, len(states), 2.9, sharey=True)
    for panel, state in zip(panels, states, strict=True):
        for number, style in _case_styles(columns):
            for _, curve in curves[curves["case"] == number].groupby("record"):
                points = [0, *curve[f"{state}_ratio"]], [0, *curve[result_column(curve, "scale")]]
                panel.plot(*points, linewidth=0.9, **style)
                style["label"] = ""
        panel.axvline(1, color=INK, linewidth=0.9, linestyle="--")
        title(panel, locale.term(state).capitalize())
        panel.set(xlabel=locale("Demand over limit"), xlim=(0, None))
    panels[0].set(ylabel=locale.heading("scale"), ylim=(0, None))
    _finish(
        figure, panels[0], locale("Incremental dynamic analysis"), locale, simulated=_is_simulated(columns)
    )
    return figure


def fragility_plot(columns: StudyColumns, fits: pd.DataFrame, capacities: pd.DataFrame) -> Figure:
    """Plot the fitted curves, with a dot for each record at the scale at which it reaches the state."""
    from scipy.special import ndtr

    locale, states, scale = (
        columns.locale,
        list(fits["limit_state"].unique()),
        result_column(capacities, "scale"),
    )
    figure, panels = sheet(1, len(states), 2.9, sharey=True)
    scales = np.linspace(1e-6, 1.2 * capacities[scale].max(), 400)
    for panel, state in zip(panels, states, strict=True):
        for number, style in _case_styles(columns):
            records, fit = (
                each[(each["case"] == number) & (each["limit_state"] == state)] for each in (capacities, fits)
            )
            reached = np.sort(records.loc[records["reached"], scale].to_numpy(float))
            fractions = (1 + np.arange(len(reached))) / max(len(records), 1)
            panel.plot(reached, fractions, "o", color=style["color"], markersize=3)
            for median, dispersion in zip(fit["median_scale"], fit["dispersion_scale"], strict=True):
                panel.plot(scales, ndtr(np.log(scales / median) / np.maximum(dispersion, 1e-9)), **style)
        title(panel, locale.term(state).capitalize())
        panel.set(xlabel=locale.heading("scale"), xlim=(0, scales[-1]))
    panels[0].set(ylabel=locale("Probability of reaching it"), ylim=(-0.02, 1.02))
    _finish(figure, panels[0], locale("Fragility"), locale, simulated=_is_simulated(columns))
    return figure


def _is_simulated(columns: StudyColumns) -> bool:
    return bool(columns.cases["ida.simulated"].eq(True).any())


def _case_styles(columns: StudyColumns) -> Iterator[tuple[int, dict[str, Any]]]:
    cases, parameters = columns.cases, columns.parameters
    rows = cases[cases["status"] == "ok"].to_dict("records")
    for index, row in enumerate(rows):
        label = case_name(parameters, [row[key] for key in parameters], columns.locale)
        yield (
            row["case"],
            series_style(index) | {"label": label} if len(rows) <= MAXIMUM_SERIES else {"color": GREY},
        )


def _moves(cases: pd.DataFrame, axes: Sequence[Axis], axis: Axis, column: str) -> bool:
    """Return whether the column changes when this axis alone does."""
    others = [key for each in axes if each is not axis for key in each.keys]
    if column in axis.keys or column in others:
        return column in axis.keys
    return bool((cases.groupby(others)[column].nunique().max() if others else cases[column].nunique()) > 1)


def _numbers(column: "pd.Series[Any]") -> tuple["pd.Series[Any]", str]:
    """Return values such as `70 cm` as numbers with their unit, if it is the same; or else as names."""
    if pd.api.types.is_numeric_dtype(column):
        return column.astype(float), ""
    texts = column.dropna().map(str)
    try:
        parts = [split_quantity(text) for text in texts]
    except ValueError:
        parts = []
    if len({unit for _, unit in parts}) == 1:
        return pd.Series([number for number, _ in parts], texts.index).reindex(column.index), parts[0][1]
    return texts.map(literal).astype(object).reindex(column.index), ""


def _fit_ticks(panel: Axes, x: "pd.Series[Any]") -> None:
    """Put a tick at each name, and none between whole numbers."""
    if x.dtype == object:
        panel.set_xlim(-0.5, x.nunique() - 0.5)
        panel.xaxis.set_major_locator(MultipleLocator(1))
    elif (x.dropna() % 1 == 0).all():
        panel.xaxis.set_major_locator(MaxNLocator(integer=True))


def _shared_and_own(names: Sequence[ColumnName]) -> tuple[ColumnName, list[str]]:
    """Return what all the names say, for the axis, and what else each says, for the legend."""
    words = tuple(word for word in names[0].words if all(word in each.words for each in names))
    unit = names[0].unit if len({each.unit for each in names}) == 1 else ""
    own = [
        ColumnName(tuple(w for w in each.words if w not in words), "" if unit else each.unit)
        for each in names
    ]
    return ColumnName(words, unit), [_sentence_case(each.heading.strip()) for each in own]


def _sentence_case(text: str) -> str:
    """Capitalise the text, unless it starts with a direction such as x."""
    return text[0].upper() + text[1:] if text[:2].isalpha() and len(text) > 2 else text


def _finish(figure: Figure, panel: Axes, caption: str, locale: Locale, *, simulated: object = False) -> None:
    figure.set_label(caption)
    legend(figure, list(zip(*panel.get_legend_handles_labels(), strict=True)))
    if simulated:
        figure.suptitle(locale("simulated records"), x=0.99, ha="right", fontsize=SMALL, color=GREY)
