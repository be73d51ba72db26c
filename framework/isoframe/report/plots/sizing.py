"""The feasible region of an isolation system."""

from textwrap import fill

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import withTickedStroke

from isoframe.checks.catalogue import check_title
from isoframe.report.plots.style import GREY, INK, literal, log_ticks, new_figure, series_style
from isoframe.report.text.locale import Locale
from isoframe.sizing.objective import CATALOGUE
from isoframe.sizing.region import Region
from isoframe.sizing.systems import BilinearTarget

FEASIBLE, UNBUILDABLE = "#BFE6D9", "#EDEDED"


def region_figure(region: Region, chosen: BilinearTarget, title: str, locale: Locale) -> Figure:
    """Return the plot of where each check passes, with the analysed systems and the chosen one."""
    figure, (panel,) = new_figure(size=(9, 5.5))
    # The scale comes first: the gaps for the contours' labels are cut to suit it.
    panel.set(
        yscale="log",
        xlabel=locale("Post-yield period (s)"),
        ylabel=locale("Characteristic strength Qd/W (%)"),
    )
    grid = region.periods, 100 * region.strengths
    minimum = np.min(list(region.margins.values()), axis=0)
    panel.contourf(*grid, region.margins[CATALOGUE], [-1e9, 0], colors=[UNBUILDABLE])
    panel.contourf(*grid, minimum, [0, 1e9], colors=[FEASIBLE])
    shears = panel.contour(
        *grid, region.shear, [0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5], colors=GREY, linewidths=0.6
    )
    panel.clabel(shears, fmt="%g", fontsize=8, inline_spacing=1)
    keys: list[Artist] = [
        Patch(color=FEASIBLE, label=locale("Feasible" if minimum.max() >= 0 else "Feasible: nowhere")),
        Patch(color=UNBUILDABLE, label=locale("Not in the catalogue")),
        Line2D([], [], color=GREY, linewidth=0.6, label=locale("Base shear over weight")),
    ]
    checks = {name: each for name, each in region.margins.items() if name != CATALOGUE and each.min() < 0}
    for index, (name, margin) in enumerate(checks.items()):
        style, crosses = series_style(index), margin.max() > 0
        if crosses:
            edge = panel.contour(*grid, -margin, [0], colors=style["color"], linestyles=style["linestyle"])
            edge.set_path_effects([withTickedStroke(spacing=8, angle=120, length=0.8)])
        words = locale(check_title(name))
        words = words if crosses else locale("{check}: fails everywhere", check=words)
        keys.append(Line2D([], [], label=fill(words, 30), **style))
    for targets, marker, size, label in (
        (region.passed, "o", 4, locale("Analysed, passes")),
        (region.failed, "x", 5, locale("Analysed, fails")),
        ([chosen], "*", 13, locale("Chosen system")),
    ):
        if targets:
            strengths, periods = np.transpose(targets)
            keys += panel.plot(
                periods, 100 * strengths, marker, color=INK, markersize=size, mfc="white", label=label
            )
    panel.set_yticks(**log_ticks(*panel.get_ylim()))
    panel.grid(visible=False)
    remark = locale("Interpolated between analyses; the ticks are on a check's failing side")
    panel.set_title(f"{literal(title)}\n{remark}", fontsize=10)
    figure.legend(handles=keys, loc="outside right center", frameon=False, fontsize=9)
    return figure
