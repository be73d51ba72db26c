"""Hysteresis loops of isolators, nominal and measured."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from isoframe.bearing_tests.cycles import Cycle
from isoframe.numerics.arrays import Floats
from isoframe.report.plots.style import BLUE, BOUND_STYLES, VERMILION, literal, new_figure
from isoframe.report.text.labels import BOUND_NAMES
from isoframe.report.text.locale import Locale


def loops_figure(name: str, loops: Mapping[str, tuple[Floats, Floats]], locale: Locale) -> Figure:
    """Return the plot of a loop for each bound. A loop is its displacements, in m, and its forces, in kN."""
    figure, panel = _loop_axes(name, locale)
    for bound, (displacement, force) in loops.items():
        panel.plot(displacement, force, label=locale(BOUND_NAMES[bound]), **BOUND_STYLES[bound])
    panel.legend(frameon=False)
    return figure


def measured_figure(name: str, cycles: Sequence[Cycle], locale: Locale) -> Figure:
    """Return the plot of the measured cycles, with the bilinear fit of the last of the widest."""
    figure, panel = _loop_axes(name, locale)
    for number, cycle in enumerate(cycles):
        panel.plot(
            cycle.displacement,
            cycle.force,
            color=BLUE,
            linewidth=0.6,
            label=None if number else locale("Measured"),
        )
    if fits := [(number, each.amplitude, each.fit) for number, each in enumerate(cycles, 1) if each.fit]:
        widest = max(amplitude for _, amplitude, _ in fits)
        number, amplitude, fit = [each for each in fits if each[1] > 0.97 * widest][-1]
        corners = np.array([amplitude, amplitude - 2 * fit.yield_displacement, -amplitude])
        forces, label = (
            fit.falling(corners, amplitude),
            locale("Bilinear fit of cycle {number}", number=number),
        )
        panel.plot([*corners, *-corners], [*forces, *-forces], color=VERMILION, linestyle="--", label=label)
    panel.legend(frameon=False)
    return figure


def _loop_axes(name: str, locale: Locale) -> tuple[Figure, Axes]:
    figure, (panel,) = new_figure(size=(6.3, 4.2))
    panel.set(xlabel=locale("Displacement (m)"), ylabel=locale("Force (kN)"))
    panel.set_title(literal(name), fontsize=10)
    return figure, panel
