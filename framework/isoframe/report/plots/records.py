"""Plots of ground motions, of their spectra, and of a suite against its target."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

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
from isoframe.units import G

MOST_NAMED_PAIRS = 12
AXIS_COLOURS = {"x": BLUE, "y": VERMILION}


def history_figure(pair: Pair, before: Pair | None = None) -> Figure:
    """Acceleration, velocity and displacement of each component, over those `before` processing."""
    figure, axes = new_figure(3, len(pair.components), (11, 7), sharex=True, sharey="row")
    figure.suptitle(literal(pair.name))
    quantities = ("Acceleration (g)", "Velocity (m/s)", "Displacement (m)")
    for column, (axis, component) in enumerate(pair.components.items()):
        panels = axes[column :: len(pair.components)]
        for panel, history in zip(panels, _histories(component, pair.dt), strict=True):
            panel.plot(pair.times, history, color=AXIS_COLOURS[axis], linewidth=0.6, label="processed")
        panels[0].set_title(f"Along {axis}", fontsize=10)
        panels[-1].set_xlabel("Time (s)")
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
            panel.plot(before.times, history, color=GREY, linewidth=0.6, zorder=1, label="as read")
    axes[0].legend(frameon=False, fontsize=9)


def _histories(acceleration: Floats, dt: float) -> tuple[Floats, ...]:
    return acceleration / G, *integrate(acceleration, dt)


def spectra_figure(
    title: str,
    periods: Floats,
    spectra: Mapping[str, Floats],
    fourier: tuple[Floats, Mapping[str, Floats]] | None = None,
) -> Figure:
    """Spectra of pseudo-acceleration, pseudo-velocity and displacement, and Fourier amplitudes if given."""
    figure, axes = new_figure(2, 2, (10, 7.5)) if fourier else new_figure(1, 3, (13, 4.2))
    figure.suptitle(literal(title))
    flexible = periods > 0
    for index, (name, spectrum) in enumerate(spectra.items()):
        axes[0].plot(
            periods[flexible], spectrum[flexible] / G, linewidth=1.2, label=name, **series_style(index)
        )
        for panel, values in zip(axes[1:3], (pseudo_velocity, spectral_displacement), strict=True):
            panel.plot(periods, values(periods, spectrum), linewidth=1.2, **series_style(index))
    _period_axis(axes[0])
    axes[0].set(ylabel="Pseudo-acceleration (g)", ylim=(0, None))
    for panel, quantity in zip(axes[1:3], ("Pseudo-velocity (m/s)", "Displacement (m)"), strict=True):
        panel.set(xlabel="Period (s)", ylabel=quantity, xlim=(0, None), ylim=(0, None))
    if len(spectra) > 1:
        axes[0].legend(frameon=False, fontsize=9)
    if fourier:
        frequencies, amplitudes = fourier
        for axis, amplitude in amplitudes.items():
            axes[3].loglog(frequencies[1:], amplitude[1:], color=AXIS_COLOURS[axis], linewidth=0.5, alpha=0.7)
        top = max(amplitude.max() for amplitude in amplitudes.values())
        axes[3].set(xlabel="Frequency (Hz)", ylabel="Fourier amplitude (m/s)", ylim=(top / 1e4, 2 * top))
        axes[3].set_xticks(**log_ticks(frequencies[1], frequencies[-1], steps=(1,)))
    return figure


def compliance_figure(suite: PreparedSuite, target: Target) -> Figure:
    """The suite's spectra over the target, and their ratio to it where the code's rules apply."""
    matched = suite.component_compliance is not None
    figure, axes = new_figure(1, 3 if matched else 2, (14 if matched else 10.5, 4.8))
    kind = {"none": "as given", "amplitude": "scaled in amplitude", "matched": "spectrally matched"}[
        suite.scaling
    ]
    figure.suptitle(f"Ground motions {kind}{' (simulated)' * suite.simulated}, 5 % damping")
    _draw_spectra(axes[0], suite, target)

    scaled = suite.spectra.within(target.scaling_range)
    axes[1].plot(scaled.periods, scaled.mean_srss / scaled.target, color=INK, linewidth=2)
    _limit(axes[1], "Mean SRSS over target", target.required_mean, suite.compliance)
    if suite.component_compliance is not None:
        inside = suite.spectra.within(target.matching_range)
        for index, components in enumerate(inside.components):
            for spectrum in components[components.any(axis=1)]:
                axes[2].plot(
                    inside.periods, spectrum / inside.target, linewidth=0.7, **_pair_style(index, suite)
                )
        _limit(axes[2], "Each component over target", target.required_component, suite.component_compliance)
    if target.requires_scaling_minimum:
        axes[1].plot([], [], label="Least allowed", **LIMIT_STYLE)
    figure.legend(loc="outside right center", frameon=False, fontsize=9)
    return figure


def _draw_spectra(panel: Axes, suite: PreparedSuite, target: Target) -> None:
    spectra = suite.spectra
    panel.axvspan(*target.scaling_range, color=FAINT, zorder=0, label="Scaling range")
    for index, (pair, srss) in enumerate(zip(suite.pairs, spectra.srss, strict=True)):
        label = literal(pair.name) if len(suite.pairs) <= MOST_NAMED_PAIRS else None if index else "Each pair"
        panel.plot(spectra.periods, srss / G, linewidth=0.7, label=label, **_pair_style(index, suite))
    panel.plot(spectra.periods, spectra.mean_srss / G, color=INK, linewidth=2, label="Mean SRSS")
    panel.plot(spectra.periods, spectra.target / G, color=INK, linewidth=1.6, linestyle="--", label="Target")
    _period_axis(panel)
    panel.set(yscale="log", ylabel="Pseudo-acceleration (g)")
    panel.set_yticks(**log_ticks(*panel.get_ylim()))
    panel.tick_params(which="minor", labelleft=False)
    panel.set_title("SRSS of each pair", fontsize=10)


def _pair_style(index: int, suite: PreparedSuite) -> dict[str, Any]:
    return series_style(index) if len(suite.pairs) <= MOST_NAMED_PAIRS else {"color": GREY}


def _limit(panel: Axes, ratio: str, limit: float | None, least: float) -> None:
    rule = ""
    if limit is not None:
        panel.axhline(limit, **LIMIT_STYLE)
        rule = f" {'≥' if least >= limit else '<'} {limit:g} required"
    panel.set_title(f"Least {least:.3f}{rule}", fontsize=10)
    panel.set(xlabel="Period (s)", ylabel=ratio)
    panel.margins(x=0, y=0.25)


def _period_axis(panel: Axes) -> None:
    panel.set(xscale="log", xlabel="Period (s)")
    panel.margins(x=0)
    panel.set_xticks(**log_ticks(*panel.get_xlim()))
    panel.tick_params(which="minor", labelbottom=False)


def motions_figure(pairs: Sequence[Pair]) -> Figure:
    """A row for each pair: its acceleration, and the ground displacement that would show any drift."""
    figure, axes = new_figure(len(pairs), 2, (12, 0.9 + 1.15 * len(pairs)), sharex=True)
    # Displacements keep their own scales, or one record that drifts would flatten all the others.
    for panel in axes[2::2]:
        panel.sharey(axes[0])
    for pair, left, right in zip(pairs, axes[::2], axes[1::2], strict=True):
        for axis, component in pair.components.items():
            acceleration, _, displacement = _histories(component, pair.dt)
            left.plot(pair.times, acceleration, color=AXIS_COLOURS[axis], linewidth=0.4, alpha=0.8)
            right.plot(pair.times, displacement, color=AXIS_COLOURS[axis], linewidth=0.8, label=axis)
        left.set_title(literal(pair.name), loc="left", fontsize=9, pad=2)
    axes[0].set_title("Acceleration (g)", fontsize=10)
    axes[1].set_title("Displacement (m)", fontsize=10)
    axes[1].legend(frameon=False, fontsize=9, ncols=2, loc="upper right")
    for panel in axes[-2:]:
        panel.set_xlabel("Time (s)")
    return figure
