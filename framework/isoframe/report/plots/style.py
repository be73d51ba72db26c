"""One look for every plot. Nothing here touches pyplot, so plots need no display and leave no state."""

import io
import re
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's palette, which stays distinct under the common forms of colour blindness.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
INK, GREY, FAINT = "#222222", "#999999", "#E6E6E6"
DASHES = ("-", "--", ":", "-.")
DOTS_PER_INCH = 150
TEXT_WIDTH = 6.3
"""The 16 cm between the margins of a thesis, in inches."""

LIMIT_STYLE: dict[str, Any] = {"color": INK, "linewidth": 1.4, "linestyle": ":"}
"""The line of the minimum that a code allows for the records' spectra."""
BOUND_STYLES: dict[str, dict[str, Any]] = {
    "fixed": {"color": INK, "linestyle": (0, (4, 1.5))},
    "lower": {"color": BLUE, "linestyle": "-"},
    "nominal": {"color": GREEN, "linestyle": (0, (1.2, 1))},
    "upper": {"color": VERMILION, "linestyle": (0, (6, 1, 1.2, 1))},
}


class Plot(Figure):
    """A figure that shows itself in a notebook without pyplot."""

    def _repr_png_(self) -> bytes:
        return png(self)


def new_figure(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (8, 5), **sharing: Any
) -> tuple[Figure, list[Axes]]:
    """Return a figure of `size` inches, and its axes row by row. `sharing` is `sharex` and `sharey`."""
    figure = Plot(figsize=size, dpi=DOTS_PER_INCH, layout="constrained")
    axes: list[Axes] = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for panel in axes:
        panel.set_prop_cycle(color=COLOURS)
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(color=FAINT, linewidth=0.6)
        panel.set_axisbelow(True)
        panel.tick_params(labelsize=9)
    return figure, axes


def series_style(index: int) -> dict[str, Any]:
    """Return the colour and the dashes of one of many lines."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index // len(COLOURS) % len(DASHES)]}


def literal(text: str) -> str:
    """Return a name that the user typed, escaped so that matplotlib does not read it as mathematics."""
    return text.replace("$", r"\$")


def log_ticks(low: float, high: float, steps: Sequence[int] = (1, 2, 5)) -> dict[str, Any]:
    """Return ticks with plain decimal labels for a logarithmic axis, to pass to `set_xticks`."""
    ticks = [tick for power in range(-4, 5) for step in steps if low <= (tick := step * 10.0**power) <= high]
    return {"ticks": ticks, "labels": [f"{tick:g}" for tick in ticks]}


def png(figure: Figure) -> bytes:
    """Return the figure as a PNG file."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png")
    return buffer.getvalue()


def page_svg(figure: Figure) -> bytes:
    """Return the figure as SVG for a web page, with its text left to the browser and no date or random id."""
    buffer, engine = io.BytesIO(), figure.get_layout_engine()
    if engine:  # laid out here, since `savefig` would draw everything twice to do it
        engine.execute(figure)
        figure.set_layout_engine(None)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "isoframe"}):
        figure.savefig(buffer, format="svg", metadata={"Date": None})
    figure.set_layout_engine(engine)
    # A hundredth of a point is fine enough, and takes a third off the size.
    return re.sub(rb"\nL (-?\d+\.\d\d)\d* (-?\d+\.\d\d)\d* (?=\n)", rb"\nL\1 \2", buffer.getvalue())
