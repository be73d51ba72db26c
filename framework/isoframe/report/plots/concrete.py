"""The interaction diagrams of columns and wall piers, and the cost of the building.

`results.ordering` has put the rows of their tables in order, whatever that of the files.
"""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from isoframe.errors import InputError
from isoframe.files.schema import suggest
from isoframe.messages import Message, msg
from isoframe.report.plots.declaration import Declaration
from isoframe.report.plots.style import BLUE, COLOURS, GREY, INK, TEXT_WIDTH, VERMILION, literal, new_figure
from isoframe.report.text.locale import Locale
from isoframe.report.text.tables import shown_column
from isoframe.results.output import RunOutput

MAXIMUM_DIAGRAMS = 4
_FORCE, _MOMENTS = "compression_kN", ("moment_x_kNm", "moment_y_kNm")
_STYLES: dict[str, tuple[Message, dict[str, Any]]] = {
    "nominal": (msg("Nominal strength"), {"color": GREY, "linestyle": "--", "linewidth": 1}),
    "design": (msg("Design strength"), {"color": BLUE, "linewidth": 1.4}),
    "loads": (msg("Combinations"), {"color": INK, "linestyle": "", "marker": ".", "markersize": 2.5}),
    "governing": (
        msg("Governing combination"),
        {"color": VERMILION, "linestyle": "", "marker": "o", "markersize": 4},
    ),
}


@Declaration(
    "interaction",
    "members",
    msg("Interaction diagrams"),
    msg(
        "The columns and piers nearest their strength, each with its utilisation. The first two panels show"
        " every combination beside the strength under one moment alone. The third is the design strength at"
        " the governing axial force. Compression is positive."
    ),
    needs={
        "interaction": msg("this result has no designed columns or walls; run the model with `members: true`")
    },
)
def interaction_figure(output: RunOutput, locale: Locale, name: str | None = None) -> Figure:
    """Return the diagrams of the column section or the pier `name`; by default, of the most utilised."""
    table = output.tables["interaction"]
    is_wall = table["kind"] == "wall"
    diagrams = dict(list(table.groupby(table["section"].mask(is_wall, table["member"]), sort=False)))
    if name is not None and name not in diagrams:
        raise InputError(
            msg(
                "no column section or pier is called '{name}'; {advice}",
                name=name,
                advice=suggest(name, map(str, diagrams)),
            )
        )
    ranked = sorted(diagrams.values(), key=lambda rows: -rows["utilisation"].iloc[0])
    # The first of each kind comes before any second.
    kinds = [rows["kind"].iloc[0] for rows in ranked]
    order = sorted(range(len(ranked)), key=lambda at: kinds[:at].count(kinds[at]))
    chosen = [diagrams[name]] if name is not None else [ranked[at] for at in order[:MAXIMUM_DIAGRAMS]]
    figure, axes = new_figure(len(chosen), 3, (TEXT_WIDTH, 0.4 + 2.05 * len(chosen)))
    for index, rows in enumerate(chosen):
        _draw(axes[3 * index : 3 * index + 3], rows, locale)
    figure.legend(handles=axes[0].get_lines(), loc="outside lower center", ncols=4, frameon=False, fontsize=7)
    return figure


def _draw(panels: list[Axes], rows: pd.DataFrame, locale: Locale) -> None:
    views = [
        (moment, _FORCE, {"nominal": f"nominal_{axis}", "design": f"design_{axis}", "loads": "loads"})
        for axis, moment in zip("xy", _MOMENTS, strict=True)
    ] + [(*_MOMENTS, {"design": "contour"})]
    symbols = dict(zip((_FORCE, *_MOMENTS), ("P", "Mx", "My"), strict=True))
    for panel, (horizontal, vertical, curves) in zip(panels, views, strict=True):
        for style, curve in (curves | {"governing": "governing"}).items():
            points, (label, appearance) = rows[rows["curve"] == curve], _STYLES[style]
            panel.plot(
                points[horizontal] * locale.factor(horizontal),
                points[vertical] * locale.factor(vertical),
                label=locale(label),
                **appearance,
            )
        for key, axis in (horizontal, panel.xaxis), (vertical, panel.yaxis):
            axis.set_label_text(
                f"{symbols[key]} ({locale.unit('kN' if key == _FORCE else 'kN·m')[0]})", fontsize=8
            )
        panel.xaxis.set_major_locator(MaxNLocator(3))
        panel.tick_params(labelsize=7)
    first = rows.iloc[0]
    values = {key: first[key] for key in ("member", "section", "level", "utilisation")}
    title = locale(
        "{kind} {member}, {section}, level {level}: {utilisation:.2f}",
        kind=locale.term(first["kind"]).capitalize(),
        **values,
    )
    panels[1].set_title(literal(title), fontsize=9)


@Declaration(
    "cost",
    "members",
    msg("Cost"),
    msg("Of the structure and its devices, without foundations or moat."),
    needs={"cost": msg("this result has no cost; run the model with `members: true`")},
)
def cost_figure(output: RunOutput, locale: Locale) -> Figure:
    """Return a stacked bar for the cost of each kind of member and each device."""
    table = output.tables["cost"]
    table = table.assign(kind=shown_column(table, "kind", locale))
    costs = table.pivot_table("cost", "kind", "item", "sum", fill_value=0.0, sort=False) / 1000
    figure, (panel,) = new_figure(size=(TEXT_WIDTH, 1.2 + 0.3 * len(costs)))
    names = list(map(literal, costs.index))
    starts = costs.cumsum(axis=1) - costs
    for item, colour in zip(costs.columns, COLOURS, strict=False):
        panel.barh(names, costs[item], left=starts[item], color=colour, label=locale.term(item))
    panel.invert_yaxis()
    currency = literal(locale(output.summary["cost"]["currency"]))
    panel.set_xlabel(locale("Cost, in thousands of {currency}", currency=currency), fontsize=9)
    figure.legend(loc="outside upper center", ncols=4, frameon=False, fontsize=8)
    return figure
