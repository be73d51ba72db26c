"""Bending moment, shear and axial force on one plane frame."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from isoframe.analysis.demands.diagrams import Diagram, gravity_diagrams, peak_diagrams
from isoframe.model.loads import combination
from isoframe.model.mesh import BEAM_KINDS, Mesh
from isoframe.numerics.arrays import Floats
from isoframe.report.plots import shapes
from isoframe.report.plots.building import SLAB, silhouette
from isoframe.report.plots.sheet import NORMAL, SMALL, TALLEST, drawing_sheet, envelope, table_of, title
from isoframe.report.plots.style import BLUE, GREEN, GREY, INK, TEXT_WIDTH, VERMILION
from isoframe.report.text.labels import PROCEDURE_NAMES
from isoframe.report.text.locale import Locale
from isoframe.results.output import RunOutput

MOST_LABELLED = 16
"""In a frame of more members, only the greatest value in a beam and in a column is written."""
_QUANTITIES = {
    "moment": ("moment_kNm", BLUE, -1),
    "shear": ("shear_kN", GREEN, 1),
    "axial": ("axial_kN", VERMILION, 1),
}
"""Each with the side on which a positive value is drawn."""


def gravity_figure(output: RunOutput, mesh: Mesh, locale: Locale, line: shapes.GridLine) -> Figure:
    table, factors = output.tables["gravity_members"], combination(1.0, 1.0)
    diagrams = list(gravity_diagrams(mesh, table, line.members(mesh), line.direction, factors))
    what = locale("dead and live load, unfactored")
    if any(level.given.mass for level in mesh.free_levels):
        what += "\n" + locale("A floor given by its mass loads the joints, and not the beams")
    return _figure(mesh, locale, line, diagrams, what, mirrored=False)


def earthquake_figure(output: RunOutput, mesh: Mesh, locale: Locale, line: shapes.GridLine) -> Figure:
    table, source = output.tables.get("design_members"), "Design values"
    if table is None:
        peaks = table_of(output, "members", "an earthquake analysis")
        table, procedure = envelope(peaks, ["level", "member", "kind"], mesh.building.isolated)
        source = PROCEDURE_NAMES[procedure]
    diagrams = list(peak_diagrams(mesh, table, line.members(mesh), line.direction))
    what = locale("earthquake alone (±), {source}", source=locale(source).lower())
    return _figure(mesh, locale, line, diagrams, what, mirrored=True)


def _figure(
    mesh: Mesh,
    locale: Locale,
    line: shapes.GridLine,
    diagrams: Sequence[Diagram],
    what: str,
    *,
    mirrored: bool,
) -> Figure:
    view = [line.direction, 2]
    ends = np.array([[mesh.nodes[end].position for end in each.member.ends] for each in diagrams])[..., view]
    reach = (0.28 if mirrored else 0.38) * min(each.height for each in mesh.building.levels[1:])
    walls = [
        silhouette(shapes.prism(mesh, each.member)[..., view])
        for each in diagrams
        if each.member.kind == "wall"
    ]
    corners = np.concatenate([*ends, *walls])
    low, high = corners.min(axis=0) - 1.3 * reach, corners.max(axis=0) + 1.3 * reach
    width, height = high - low
    figure, axes = _panels(width, height)
    figure.suptitle(f"{locale('Line {name}', name=line.name)}: {what}", fontsize=NORMAL + 0.5)
    for panel in axes:
        panel.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        panel.set_axis_off()
        panel.add_collection(PolyCollection(walls, facecolor=SLAB, edgecolor=GREY, linewidth=0.3))
    for panel, (name, (key, colour, side)) in zip(axes, _QUANTITIES.items(), strict=True):
        values = [getattr(each, name) * locale.factor(key) for each in diagrams]
        scale = side * reach / max(max(np.abs(each).max() for each in values), 1e-3)
        tips, areas = [], []
        for each, start, forces in zip(diagrams, ends[:, 0], values, strict=True):
            axis = start + np.outer(each.distance, np.array(each.member.axis)[view])
            offset = np.outer(forces * scale, each.normal[view])
            tips.append(axis + offset)
            areas.append(np.concatenate([axis + offset, (axis - offset * mirrored)[::-1]]))
        panel.add_collection(PolyCollection(areas, facecolor=(colour, 0.3), edgecolor=colour, linewidth=0.5))
        panel.plot(*shapes.polyline(ends).T, color=INK, linewidth=0.6)
        _write_peaks(panel, locale, diagrams, values, tips)
        title(panel, locale.heading(key))
    return figure


def _panels(width: float, height: float) -> tuple[Figure, list[Axes]]:
    """Three in a row for a tall frame; for a wide one, the moment takes a row of its own."""
    if width < 0.95 * height:
        return drawing_sheet(1, 3, width, height, 0.15)
    figure, axes = drawing_sheet(1, 3, width, height)
    figure.set_figheight(min(1.45 * TEXT_WIDTH * height / width + 0.9, TALLEST))
    places = figure.add_gridspec(2, 2, height_ratios=(2, 1))
    for panel, place in zip(axes, (places[0, :], places[1, 0], places[1, 1]), strict=True):
        panel.set_subplotspec(place)
    return figure, axes


def _write_peaks(
    panel: Axes, locale: Locale, diagrams: Sequence[Diagram], values: Sequence[Floats], tips: Sequence[Floats]
) -> None:
    peaks = np.array([np.abs(each).max() for each in values])
    beams = np.array([each.member.kind in BEAM_KINDS for each in diagrams])
    greatest = {int((peaks * kind).argmax()) for kind in (beams, ~beams)}
    for index in range(len(peaks)) if len(peaks) <= MOST_LABELLED else greatest:
        extremes = {int(np.abs(values[index]).argmax())}
        if beams[index] and 0 < (sagging := int(values[index].argmax())) < len(values[index]) - 1:
            extremes.add(sagging)
        for at in (at for at in extremes if abs(values[index][at]) > max(0.02 * peaks.max(), 1e-3)):
            tip, box = tips[index][at], {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.4}
            inwards = np.sign(tips[index].mean(axis=0) - tip) * ((1, 0) if beams[index] else (0, 1))
            if beams[index] and 0 < at < len(values[index]) - 1:
                inwards = np.array([0, -1])
            panel.plot(*tip, marker="o", markersize=2, color=INK, zorder=4)
            panel.annotate(
                locale.number(values[index][at]),
                tuple(tip),
                (3 * inwards[0], 3 * inwards[1] or 2),
                textcoords="offset points",
                ha={1: "left", 0: "center", -1: "right"}[inwards[0]],
                va="top" if inwards[1] < 0 else "bottom",
                fontsize=SMALL - 1,
                bbox=box,
            )
