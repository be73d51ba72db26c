"""Loops of bearings, designed and measured, and the tables that go with them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from isoframe.bearing_tests.cycles import Cycle
from isoframe.checks.check import Check
from isoframe.numerics.arrays import Floats
from isoframe.report.plots.style import BLUE, BOUND_STYLES, VERMILION, literal, new_figure
from isoframe.report.text import digest
from isoframe.report.text.labels import BOUND_NAMES


def check_table(checks: Iterable[Check]) -> pd.DataFrame:
    rows = [(each.title, digest.comparison(asdict(each)), each.status, each.note) for each in checks]
    return pd.DataFrame(rows, columns=["title", "Demand and limit", "status", "note"])


def cycle_table(cycles: Sequence[Cycle]) -> pd.DataFrame:
    rows = [
        (number, each.amplitude, each.k_eff, each.beta, each.energy)
        + ((each.fit.k1, each.fit.kd, each.fit.qd) if each.fit else (np.nan,) * 3)
        for number, each in enumerate(cycles, 1)
    ]
    columns = ["cycle", "amplitude_m", "keff_kN_m", "beta_eff", "energy_kNm", "k1_kN_m", "kd_kN_m", "qd_kN"]
    return pd.DataFrame(rows, columns=columns)


def loops_figure(name: str, loops: Mapping[str, tuple[Floats, Floats]]) -> Figure:
    figure, panel = _loop_axes(name)
    for bound, (displacement, force) in loops.items():
        panel.plot(displacement, force, label=BOUND_NAMES[bound], **BOUND_STYLES[bound])
    panel.legend(frameon=False)
    return figure


def measured_figure(name: str, cycles: Sequence[Cycle]) -> Figure:
    figure, panel = _loop_axes(name)
    for number, cycle in enumerate(cycles):
        panel.plot(
            cycle.displacement, cycle.force, color=BLUE, linewidth=0.6, label=None if number else "Measured"
        )
    if fits := [(number, each.amplitude, each.fit) for number, each in enumerate(cycles, 1) if each.fit]:
        widest = max(amplitude for _, amplitude, _ in fits)
        number, amplitude, fit = [each for each in fits if each[1] > 0.97 * widest][-1]
        corners = np.array([amplitude, amplitude - 2 * fit.yield_displacement, -amplitude])
        forces, label = fit.falling(corners, amplitude), f"Bilinear fit of cycle {number}"
        panel.plot([*corners, *-corners], [*forces, *-forces], color=VERMILION, linestyle="--", label=label)
    panel.legend(frameon=False)
    return figure


def _loop_axes(name: str) -> tuple[Figure, Axes]:
    figure, (panel,) = new_figure(size=(6.3, 4.2))
    panel.set(xlabel="Displacement (m)", ylabel="Force (kN)")
    panel.set_title(literal(name), fontsize=10)
    return figure, panel
