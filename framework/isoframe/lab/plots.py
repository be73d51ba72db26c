"""The lab's still panels: spectrum, profiles and bearing loads."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from isoframe.codes.e031.limits import DRIFT
from isoframe.lab import earthquakes
from isoframe.lab.building import code_spectrum
from isoframe.lab.experiment import BuildingResponse, Experiment
from isoframe.lab.labels import Words
from isoframe.report.plots.style import BLUE, GREY, INK, ORANGE, VERMILION, new_figure
from isoframe.units import G

_LOOKS = {"fixed": (VERMILION, "s"), "isolated": (BLUE, "o")}


def panels(result: Experiment, words: Words) -> Figure:
    figure, (spectrum, drift, acceleration, loads) = new_figure(1, 4, (12, 3.1))
    # Fixed margins: the automatic layout would take longer than the analysis.
    figure.set_layout_engine(None)
    for index, axes in enumerate(figure.axes):
        axes.set_position((0.052 + 0.251 * index, 0.16, 0.19, 0.81))
    _spectrum(spectrum, result, words)
    for name, response in _buildings(result).items():
        _profiles(drift, acceleration, response, *_LOOKS[name])
    drift.axvline(1000 * DRIFT["history"], color=INK, linestyle="--", linewidth=1, label=words["limit"])
    drift.set(xlabel=words["drift"], ylabel=words["storey"], ylim=(0.5, 1.15 * result.choice.storeys + 0.1))
    acceleration.set(xlabel=words["acceleration"], ylabel=words["level"])
    for axes in (drift, acceleration):
        axes.set_xlim(left=0)
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    _bearing_loads(loads, result.isolated, words)
    for axes in (spectrum, drift):
        axes.legend(fontsize=9, edgecolor="none", loc="upper right", borderaxespad=0)
    return figure


def _buildings(result: Experiment) -> dict[str, BuildingResponse]:
    return {"fixed": result.fixed, "isolated": result.isolated}


def _spectrum(axes: Axes, result: Experiment, words: Words) -> None:
    choice, periods = result.choice, earthquakes.PERIODS
    shaking = choice.intensity * earthquakes.spectrum(choice.earthquake)
    axes.plot(periods, shaking / G, color=GREY, label=words["motion_spectrum"])
    axes.plot(periods, code_spectrum(periods) / G, "--", color=INK, linewidth=1, label=words["code_spectrum"])
    for name, response in _buildings(result).items():
        colour, marker = _LOOKS[name]
        axes.plot(
            response.period, response.shear_ratio, marker, color=colour, markersize=9, label=words[name]
        )
    axes.set(xlabel=words["effective_period"], ylabel=words["spectrum_y"], xlim=(0, 5.2), ylim=(0, None))


def _profiles(drift: Axes, acceleration: Axes, response: BuildingResponse, colour: str, marker: str) -> None:
    levels, demands = np.array([floor.level for floor in response.structure.floors]), response.demands
    upper = levels > 0  # the base level's row is the isolation plane, which is no storey
    drift.plot(1000 * demands.drift[upper, 0], levels[upper], color=colour, marker=marker)
    peaks = demands.acceleration[:, 0]
    if upper.all():  # a fixed base moves with the ground
        levels, peaks = np.append(0, levels), np.append(np.abs(response.ground).max(), peaks)
    acceleration.plot(peaks / G, levels, color=colour, marker=marker)


def _bearing_loads(axes: Axes, response: BuildingResponse, words: Words) -> None:
    demands = response.demands
    names = np.array([bearing.name for bearing in response.structure.mesh.bearings])
    places = names.argsort().argsort()
    lifted = (demands.tension > 0) | (demands.uplift > 0)
    for chosen, colour, label in ((~lifted, BLUE, "compressed"), (lifted, ORANGE, "lifts")):
        if chosen.any():
            minimum, maximum = -demands.tension[chosen], demands.compression[chosen]
            axes.vlines(places[chosen], minimum, maximum, color=colour, linewidth=8, label=words[label])
    axes.axhline(0, color=INK, linewidth=1)
    axes.set_xticks(places, names.tolist(), fontsize=8)
    axes.set(xlabel=words["bearing"], ylabel=words["bearing_load"])
    axes.set_ylim(top=1.2 * demands.compression.max())
    axes.legend(fontsize=9, frameon=False, loc="upper center", ncols=2, handlelength=1, borderaxespad=0)
