"""The feasible region of an isolation system."""

from textwrap import fill

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import withTickedStroke

from isoframe.report.plots.style import GREY, INK, literal, log_ticks, new_figure, series_style
from isoframe.report.text.check_names import check_names
from isoframe.report.text.locale import ENGLISH
from isoframe.sizing.region import CATALOGUE, Region
from isoframe.sizing.systems import BilinearTarget

FEASIBLE, UNBUILDABLE = "#BFE6D9", "#EDEDED"


def region_figure(region: Region, chosen: BilinearTarget, title: str) -> Figure:
    figure, (panel,) = new_figure(size=(9, 5.5))
    # The scale comes first: the gaps for the contours' labels are cut to suit it.
    panel.set(yscale="log", xlabel="Post-yield period (s)", ylabel="Characteristic strength Qd/W (%)")
    plane = region.periods, 100 * region.strengths
    least = np.min(list(region.margins.values()), axis=0)
    panel.contourf(*plane, region.margins[CATALOGUE], [-1e9, 0], colors=[UNBUILDABLE])
    panel.contourf(*plane, least, [0, 1e9], colors=[FEASIBLE])
    shears = panel.contour(
        *plane, region.shear, [0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5], colors=GREY, linewidths=0.6
    )
    panel.clabel(shears, fmt="%g", fontsize=8, inline_spacing=1)
    keys: list[Artist] = [
        Patch(color=FEASIBLE, label="Feasible" if least.max() >= 0 else "Feasible: nowhere"),
        Patch(color=UNBUILDABLE, label="Not in the catalogue"),
        Line2D([], [], color=GREY, linewidth=0.6, label="Base shear over weight"),
    ]
    checks = {name: each for name, each in region.margins.items() if name != CATALOGUE and each.min() < 0}
    for index, (name, margin) in enumerate(checks.items()):
        style, crosses = series_style(index), margin.max() > 0
        if crosses:
            edge = panel.contour(*plane, -margin, [0], colors=style["color"], linestyles=style["linestyle"])
            edge.set_path_effects([withTickedStroke(spacing=8, angle=120, length=0.8)])
        words = check_names(name, ENGLISH) + ("" if crosses else ": fails everywhere")
        keys.append(Line2D([], [], label=fill(words, 30), **style))
    for aims, marker, size, label in (
        (region.passed, "o", 4, "Analysed, passes"),
        (region.failed, "x", 5, "Analysed, fails"),
        ([chosen], "*", 13, "Written"),
    ):
        if aims:
            strengths, periods = np.transpose(aims)
            keys += panel.plot(
                periods, 100 * strengths, marker, color=INK, markersize=size, mfc="white", label=label
            )
    panel.set_yticks(**log_ticks(*panel.get_ylim()))
    panel.grid(visible=False)
    panel.set_title(
        f"{literal(title)}\nInterpolated between analyses; the ticks are on a check's failing side",
        fontsize=10,
    )
    figure.legend(handles=keys, loc="outside right center", frameon=False, fontsize=9)
    return figure
