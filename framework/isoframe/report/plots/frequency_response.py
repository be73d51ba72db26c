"""Frequency response curves."""

import pandas as pd
from matplotlib.figure import Figure

from isoframe.messages import msg
from isoframe.report.plots.style import BLUE, INK, VERMILION, literal, log_ticks, new_figure

_PANELS = {
    "roof_displacement_m": msg("Roof displacement, relative (m)"),
    "roof_total_displacement_m": msg("Roof displacement, total (m)"),
    "roof_acceleration_g": msg("Roof acceleration (g)"),
}


def sweep_figure(curves: pd.DataFrame, title: str) -> Figure:
    """Draw the roof's steady-state response against the period, in the current language."""
    figure, axes = new_figure(1, len(_PANELS), size=(12, 4))
    for panel, (column, label) in zip(axes, _PANELS.items(), strict=True):
        for (bound, direction), curve in curves.groupby(["bound", "direction"]):
            name, colour = (
                (msg("Fixed, along {direction}", direction=direction), VERMILION)
                if bound == "fixed"
                else (msg("Isolated, along {direction}", direction=direction), BLUE)
            )
            dashes = "-" if direction == "x" else "--"
            panel.loglog(curve.period_s, curve[column], dashes, color=colour, label=name.render())
        if not (unsteady := curves[~curves["steady"]]).empty:
            panel.plot(
                unsteady.period_s,
                unsteady[column],
                "o",
                color=INK,
                mfc="none",
                label=msg("Not yet steady").render(),
            )
        panel.set(xlabel=msg("Period of the ground motion (s)").render(), ylabel=label.render())
        panel.set_xticks(**log_ticks(*panel.get_xlim()))
        panel.set_yticks(**log_ticks(*panel.get_ylim(), steps=(1, 3)))
        panel.minorticks_off()
    figure.legend(handles=list(axes[0].lines), loc="outside lower center", ncols=5, frameon=False)
    figure.suptitle(literal(title))
    return figure
