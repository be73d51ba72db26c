"""Plots of ground motions, of their spectra, and of a suite against its target."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from isoframe.messages import Message, msg
from isoframe.motions.kinematics import integrate
from isoframe.motions.pair import Pair
from isoframe.motions.preparation import PreparedSuite
from isoframe.motions.spectra import pseudo_velocity, spectral_displacement
from isoframe.motions.target import Target
from isoframe.numerics.arrays import Floats
from isoframe.report.plots.style import (
    BLUE,
    FAINT,
    GREY,
    INK,
    LIMIT_STYLE,
    VERMILION,
    literal,
    log_ticks,
    new_figure,
    series_style,
)
from isoframe.report.text.locale import Locale
from isoframe.units import G

MAXIMUM_NAMED_PAIRS = 12
AXIS_COLOURS = {"x": BLUE, "y": VERMILION}
_SUITE_TITLES = {
    "none": msg("Ground motions as given"),
    "amplitude": msg("Ground motions scaled in amplitude"),
    "matched": msg("Ground motions spectrally matched"),
}


def _locale(text: str, **values: object) -> str:
    return Locale()(text, **values)


def history_figure(pair: Pair, before: Pair | None = None) -> Figure:
    """Draw each component's acceleration, velocity and displacement, over those `before` processing."""
    figure, axes = new_figure(3, len(pair.components), (11, 7), sharex=True, sharey="row")
    figure.suptitle(literal(pair.label.render()))
    quantities = (_locale("Acceleration (g)"), _locale("Velocity (m/s)"), _locale("Displacement (m)"))
    for column, (axis, component) in enumerate(pair.components.items()):
        panels = axes[column :: len(pair.components)]
        for panel, history in zip(panels, _histories(component, pair.dt), strict=True):
            panel.plot(
                pair.times, history, color=AXIS_COLOURS[axis], linewidth=0.6, label=_locale("processed")
            )
        panels[0].set_title(_locale("Along {axis}", axis=axis), fontsize=10)
        panels[-1].set_xlabel(_locale("Time (s)"))
    for panel, quantity in zip(axes[:: len(pair.components)], quantities, strict=True):
        panel.set_ylabel(quantity)
    if before:
        _draw_behind(axes, before, list(pair.components))
    return figure


def _draw_behind(axes: list[Axes], before: Pair, directions: list[str]) -> None:
    # Fixed first: drift may run off the plot, and must not flatten what remains after processing.
    for panel in axes:
        panel.set_ylim(panel.get_ylim())
    for column, axis in enumerate(directions):
        histories = _histories(getattr(before, axis), before.dt)
        for panel, history in zip(axes[column :: len(directions)], histories, strict=True):
            panel.plot(before.times, history, color=GREY, linewidth=0.6, zorder=1, label=_locale("as read"))
    axes[0].legend(frameon=False, fontsize=9)


def _histories(acceleration: Floats, dt: float) -> tuple[Floats, ...]:
    return acceleration / G, *integrate(acceleration, dt)


def spectra_figure(
    title: Message,
    periods: Floats,
    spectra: Mapping[str, Floats],
    fourier: tuple[Floats, Mapping[str, Floats]] | None = None,
) -> Figure:
    """Draw the spectra of Sa, Sv and Sd, and the Fourier amplitudes if they are given."""
    figure, axes = new_figure(2, 2, (10, 7.5)) if fourier else new_figure(1, 3, (13, 4.2))
    figure.suptitle(literal(title.render()))
    flexible = periods > 0
    for index, (name, spectrum) in enumerate(spectra.items()):
        axes[0].plot(
            periods[flexible],
            spectrum[flexible] / G,
            linewidth=1.2,
            label=_locale(name),
            **series_style(index),
        )
        for panel, values in zip(axes[1:3], (pseudo_velocity, spectral_displacement), strict=True):
            panel.plot(periods, values(periods, spectrum), linewidth=1.2, **series_style(index))
    _period_axis(axes[0])
    axes[0].set(ylabel=_locale("Pseudo-acceleration (g)"), ylim=(0, None))
    for panel, quantity in zip(
        axes[1:3], (_locale("Pseudo-velocity (m/s)"), _locale("Displacement (m)")), strict=True
    ):
        panel.set(xlabel=_locale("Period (s)"), ylabel=quantity, xlim=(0, None), ylim=(0, None))
    if len(spectra) > 1:
        axes[0].legend(frameon=False, fontsize=9)
    if fourier:
        frequencies, amplitudes = fourier
        for axis, amplitude in amplitudes.items():
            axes[3].loglog(frequencies[1:], amplitude[1:], color=AXIS_COLOURS[axis], linewidth=0.5, alpha=0.7)
        top = max(amplitude.max() for amplitude in amplitudes.values())
        axes[3].set(
            xlabel=_locale("Frequency (Hz)"),
            ylabel=_locale("Fourier amplitude (m/s)"),
            ylim=(top / 1e4, 2 * top),
        )
        axes[3].set_xticks(**log_ticks(frequencies[1], frequencies[-1], steps=(1,)))
    return figure


def compliance_figure(suite: PreparedSuite, target: Target) -> Figure:
    """Draw the suite's spectra with the target, and their ratio to it where the code's rules apply."""
    matched = suite.component_compliance is not None
    figure, axes = new_figure(1, 3 if matched else 2, (14 if matched else 10.5, 4.8))
    title = _SUITE_TITLES[suite.scaling]
    title = msg("{motions} (simulated)", motions=title) if suite.simulated else title
    figure.suptitle(_locale("{name}, {damping:g} % damping", name=title, damping=5))
    _draw_spectra(axes[0], suite, target)

    scaled = suite.spectra.within(target.scaling_range)
    axes[1].plot(scaled.periods, scaled.mean_srss / scaled.target, color=INK, linewidth=2)
    _limit(axes[1], _locale("Mean SRSS over target"), target.required_mean, suite.compliance)
    if suite.component_compliance is not None:
        inside = suite.spectra.within(target.matching_range)
        for index, components in enumerate(inside.components):
            for spectrum in components[components.any(axis=1)]:
                axes[2].plot(
                    inside.periods, spectrum / inside.target, linewidth=0.7, **_pair_style(index, suite)
                )
        _limit(
            axes[2],
            _locale("Each component over target"),
            target.required_component,
            suite.component_compliance,
        )
    if target.requires_scaling_minimum:
        axes[1].plot([], [], label=_locale("Required minimum"), **LIMIT_STYLE)
    figure.legend(loc="outside right center", frameon=False, fontsize=9)
    return figure


def _draw_spectra(panel: Axes, suite: PreparedSuite, target: Target) -> None:
    spectra = suite.spectra
    panel.axvspan(*target.scaling_range, color=FAINT, zorder=0, label=_locale("Scaling range"))
    for index, (pair, srss) in enumerate(zip(suite.pairs, spectra.srss, strict=True)):
        label = (
            literal(pair.label.render())
            if len(suite.pairs) <= MAXIMUM_NAMED_PAIRS
            else None
            if index
            else _locale("Each pair")
        )
        panel.plot(spectra.periods, srss / G, linewidth=0.7, label=label, **_pair_style(index, suite))
    panel.plot(spectra.periods, spectra.mean_srss / G, color=INK, linewidth=2, label=_locale("Mean SRSS"))
    panel.plot(
        spectra.periods, spectra.target / G, color=INK, linewidth=1.6, linestyle="--", label=_locale("Target")
    )
    _period_axis(panel)
    panel.set(yscale="log", ylabel=_locale("Pseudo-acceleration (g)"))
    panel.set_yticks(**log_ticks(*panel.get_ylim()))
    panel.tick_params(which="minor", labelleft=False)
    panel.set_title(_locale("SRSS of each pair"), fontsize=10)


def _pair_style(index: int, suite: PreparedSuite) -> dict[str, Any]:
    return series_style(index) if len(suite.pairs) <= MAXIMUM_NAMED_PAIRS else {"color": GREY}


def _limit(panel: Axes, ratio: str, limit: float | None, minimum: float) -> None:
    title = _locale("Minimum {ratio:.3f}", ratio=minimum)
    if limit is not None:
        panel.axhline(limit, **LIMIT_STYLE)
        title += _locale(
            " {relation} {limit:g} required", relation="≥" if minimum >= limit else "<", limit=limit
        )
    panel.set_title(title, fontsize=10)
    panel.set(xlabel=_locale("Period (s)"), ylabel=ratio)
    panel.margins(x=0, y=0.25)


def _period_axis(panel: Axes) -> None:
    panel.set(xscale="log", xlabel=_locale("Period (s)"))
    panel.margins(x=0)
    panel.set_xticks(**log_ticks(*panel.get_xlim()))
    panel.tick_params(which="minor", labelbottom=False)


def motions_figure(pairs: Sequence[Pair]) -> Figure:
    """Draw a row for each pair: its acceleration, and the ground displacement that would show any drift."""
    figure, axes = new_figure(len(pairs), 2, (12, 0.9 + 1.15 * len(pairs)), sharex=True)
    # Displacements keep their own scales, or one record that drifts would flatten all the others.
    for panel in axes[2::2]:
        panel.sharey(axes[0])
    for pair, left, right in zip(pairs, axes[::2], axes[1::2], strict=True):
        for axis, component in pair.components.items():
            acceleration, _, displacement = _histories(component, pair.dt)
            left.plot(pair.times, acceleration, color=AXIS_COLOURS[axis], linewidth=0.4, alpha=0.8)
            right.plot(pair.times, displacement, color=AXIS_COLOURS[axis], linewidth=0.8, label=axis)
        left.set_title(literal(pair.label.render()), loc="left", fontsize=9, pad=2)
    axes[0].set_title(_locale("Acceleration (g)"), fontsize=10)
    axes[1].set_title(_locale("Displacement (m)"), fontsize=10)
    axes[1].legend(frameon=False, fontsize=9, ncols=2, loc="upper right")
    for panel in axes[-2:]:
        panel.set_xlabel(_locale("Time (s)"))
    return figure
