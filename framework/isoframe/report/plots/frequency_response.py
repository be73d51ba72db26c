"""Resonance curves."""

import pandas as pd
from matplotlib.figure import Figure

from isoframe.report.plots.style import BLUE, INK, VERMILION, literal, log_ticks, new_figure

_PANELS = {
    "roof_displacement_m": "Roof displacement, relative (m)",
    "roof_total_displacement_m": "Roof displacement, total (m)",
    "roof_acceleration_g": "Roof acceleration (g)",
}


def sweep_figure(curves: pd.DataFrame, title: str) -> Figure:
    figure, axes = new_figure(1, len(_PANELS), size=(12, 4))
    for panel, (column, label) in zip(axes, _PANELS.items(), strict=True):
        for (bound, direction), curve in curves.groupby(["bound", "direction"]):
            name, colour = ("Fixed", VERMILION) if bound == "fixed" else ("Isolated", BLUE)
            dashes = "-" if direction == "x" else "--"
            panel.loglog(
                curve.period_s, curve[column], dashes, color=colour, label=f"{name}, along {direction}"
            )
        if not (unsteady := curves[~curves["steady"]]).empty:
            panel.plot(
                unsteady.period_s, unsteady[column], "o", color=INK, mfc="none", label="Not yet steady"
            )
        panel.set(xlabel="Period of the shaking (s)", ylabel=label)
        panel.set_xticks(**log_ticks(*panel.get_xlim()))
        panel.set_yticks(**log_ticks(*panel.get_ylim(), steps=(1, 3)))
        panel.minorticks_off()
    figure.legend(handles=list(axes[0].lines), loc="outside lower center", ncols=5, frameon=False)
    figure.suptitle(literal(title))
    return figure
