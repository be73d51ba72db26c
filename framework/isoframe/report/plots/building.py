"""Plans and elevations, with the members to scale."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from isoframe.errors import InputError
from isoframe.model.building import Building, Level
from isoframe.model.mesh import BEAM_KINDS, VERTICAL_KINDS, Member, Mesh
from isoframe.model.plan import TOLERANCE
from isoframe.numerics.arrays import Floats
from isoframe.report.plots import shapes
from isoframe.report.plots.sheet import SMALL, Key, drawing_sheet, legend, level_name, stroke, title
from isoframe.report.plots.style import GREY, INK, VERMILION
from isoframe.report.text.locale import Locale

SLAB = "#F1F1F1"
MOST_TICKS = 9
_MARKERS = "osD^vhp"
_HATCHES = ("", "//////", "......", "xxxxxx")


class Draughtsman:
    """Draws members and devices, and gathers the legend of those that it drew."""

    def __init__(self, mesh: Mesh, locale: Locale) -> None:
        self.mesh, self.locale = mesh, locale
        self.sections = shapes.section_numbers(mesh)
        self.devices = list(dict.fromkeys(bearing.type.name for bearing in mesh.bearings))
        self.entries: dict[tuple[int, str], Any] = {}

    @property
    def key(self) -> Key:
        return [(handle, label) for (_, label), handle in sorted(self.entries.items(), key=lambda e: e[0])]

    def paint(self, member: Member) -> dict[str, Any]:
        number, colours = self.sections[member.profile.name], shapes.SECTION_COLOURS
        hatch = _HATCHES[number // len(colours) % len(_HATCHES)]
        paint: dict[str, Any] = {
            "facecolor": colours[number % len(colours)],
            "hatch": hatch,
            "edgecolor": INK,
            "linewidth": 0.2,
        }
        geometry, name = member.profile.geometry, member.profile.name
        size = f"{100 * geometry.width:.3g} × {100 * geometry.depth:.3g}"
        if member.kind == "wall" or shapes.is_round(member):
            size = f"{'t =' if member.kind == 'wall' else 'Ø'} {100 * geometry.width:.3g}"
        self.entries[0, f"{name} ({size} cm)" if geometry.depth else name] = Patch(**paint)
        return paint

    def members(self, panel: Axes, members: Iterable[Member], view: list[int], layer: float) -> None:
        by_section: dict[str, list[Member]] = {}
        for member in members:
            by_section.setdefault(member.profile.name, []).append(member)
        for group in by_section.values():
            outlines = [silhouette(shapes.prism(self.mesh, member)[..., view]) for member in group]
            panel.add_collection(PolyCollection(outlines, zorder=layer, **self.paint(group[0])))

    def bearings(self, panel: Axes, points: Floats, shown: Sequence[bool], size: float, layer: float) -> None:
        for number, name in enumerate(self.devices):
            chosen = [
                on and each.type.name == name for each, on in zip(self.mesh.bearings, shown, strict=True)
            ]
            if any(chosen):
                style: dict[str, Any] = {"marker": _MARKERS[number % len(_MARKERS)], "linestyle": ""}
                style |= {"color": VERMILION, "markerfacecolor": "white", "markeredgewidth": 1.1}
                panel.plot(*points[chosen].T, markersize=size, zorder=layer, **style)
                self.entries[1, self.locale("Bearing {name}", name=name)] = stroke(markersize=6, **style)

    def damper(self, panel: Axes, name: str, ends: Floats) -> None:
        style: dict[str, Any] = {"color": VERMILION, "linewidth": 1, "marker": "s", "markersize": 3.5}
        panel.plot(*np.array([ends[0], ends.mean(axis=0), ends[1]]).T, markevery=[1], zorder=6, **style)
        self.entries[2, self.locale("Damper {name}", name=name)] = stroke(**style)

    def centres(self, panel: Axes, row: pd.DataFrame) -> None:
        for key, marker in (("centre_of_mass", "+"), ("centre_of_rigidity", "x")):
            if f"{key}_x_m" in row and len(row):
                style: dict[str, Any] = {
                    "marker": marker,
                    "linestyle": "",
                    "color": "#A83800",
                    "markersize": 9,
                }
                panel.plot(row[f"{key}_x_m"], row[f"{key}_y_m"], zorder=7, **style)
                self.entries[3, self.locale.heading(key)] = stroke(**style)


def silhouette(prism: Floats) -> Floats:
    ends = prism.mean(axis=1)
    along = ends[1] - ends[0]
    if (length := np.hypot(*along)) < 1e-6:
        return np.asarray(prism[0])
    normal = np.array([-along[1], along[0]]) / length
    half = normal * np.abs((prism[0] - ends[0]) @ normal).max()
    return np.array([ends[0] - half, ends[1] - half, ends[1] + half, ends[0] + half])


def grid_axis(panel: Axes, building: Building, direction: int, axis: int, margin: float) -> None:
    """Coordinates along `direction` on one of the panel's axes, and the grid's names across from them."""
    lines = shapes.grid_lines(building, 1 - direction)
    limits = -margin, lines[-1].offset + margin
    lines = lines[:: -(-len(lines) // MOST_TICKS)]
    (panel.set_ylim if axis else panel.set_xlim)(limits)
    ruler = panel.yaxis if axis else panel.xaxis
    ruler.set_ticks([line.offset for line in lines], [f"{round(line.offset, 2):g}" for line in lines])
    ruler.set_label_text(f"{'xy'[direction]} (m)")
    ruler.grid(True, color=GREY, linewidth=0.4, linestyle=(0, (8, 2, 1, 2)))
    for line in lines:
        panel.annotate(
            line.name,
            (1, line.offset) if axis else (line.offset, 1),
            (6, 0) if axis else (0, 6),
            xycoords=("axes fraction", "data") if axis else ("data", "axes fraction"),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=SMALL - 1,
            bbox={"boxstyle": "circle,pad=0.25", "facecolor": "white", "edgecolor": GREY, "linewidth": 0.5},
        )


def margin_of(building: Building) -> float:
    size = building.grid_lines[-1].end
    return 0.06 * max(size[0], size[1]) + 0.4


def plan_sheet(building: Building, count: int, margin: float) -> tuple[Figure, list[Axes]]:
    size = building.grid_lines[-1].end
    width, depth = size[0] + 2 * margin, size[1] + 2 * margin
    columns = 1 if count == 1 or width > 2.4 * depth else 2
    figure, axes = drawing_sheet(-(-count // columns), columns, width, depth, 0.6)
    for panel in axes:
        for direction in (0, 1):
            grid_axis(panel, building, direction, direction, margin)
    return figure, axes


def plan_figure(mesh: Mesh, locale: Locale, numbers: Sequence[int], floors: pd.DataFrame) -> Figure:
    building, pen = mesh.building, Draughtsman(mesh, locale)
    known = [level.number for level in mesh.free_levels]
    for number in (number for number in numbers if number not in known):
        raise InputError(f"the building has no level {number}; it has {known[0]} to {known[-1]}")
    figure, axes = plan_sheet(building, len(numbers), margin_of(building))
    for panel, number in zip(axes, numbers, strict=True):
        level = building.level(number)
        _draw_plan(panel, pen, level)
        pen.centres(panel, floors[floors["level"] == number])
        title(panel, f"{level_name(number, locale)}, z = {level.z:.2f} m", pad=16)
    legend(figure, pen.key)
    return figure


def _draw_plan(panel: Axes, pen: Draughtsman, level: Level) -> None:
    mesh, view = pen.mesh, [0, 1]
    panel.add_collection(PolyCollection(list(shapes.panels(level)[..., view]), facecolor=SLAB, zorder=0))
    storey = [member for member in mesh.members if member.level == (level.number or 1)]
    beams = [each for each in mesh.members if each.level == level.number and each.kind in BEAM_KINDS]
    pen.members(panel, beams, view, 2)
    pen.members(panel, (each for each in storey if each.kind == "brace" and level.number), view, 3)
    pen.members(panel, (each for each in storey if each.kind in VERTICAL_KINDS), view, 5)
    if level.number == 0:
        size = min(11.0, 90 / max(len(shapes.grid_lines(mesh.building, each)) for each in (0, 1)))
        pen.bearings(panel, shapes.bearing_points(mesh)[:, view], [True] * len(mesh.bearings), size, 4)
    for name, number, ends in shapes.damper_bars(mesh):
        if number == level.number:
            pen.damper(panel, name, ends[:, view])


def ground_of(building: Building) -> float:
    if building.basement:
        return building.basement[0].z
    return -building.drop - 0.4 * building.isolated


def elevation_figure(mesh: Mesh, locale: Locale, lines: Sequence[shapes.GridLine]) -> Figure:
    building, pen, margin = mesh.building, Draughtsman(mesh, locale), margin_of(mesh.building)
    size, ground = building.grid_lines[-1].end, ground_of(building)
    widths = [size[line.direction] + 2 * margin for line in lines]
    height = building.height - ground + margin
    if max(widths) > 2.5 * height:
        figure, axes = drawing_sheet(len(lines), 1, max(widths), height, 0.6)
    else:
        figure, axes = drawing_sheet(
            1, len(lines), sum(widths) / len(lines), height, 0.6, width_ratios=widths
        )
    heights = [level.z for level in building.all_levels]
    heights = heights[:: -(-len(heights) // 26)]
    for panel, line in zip(axes, lines, strict=True):
        _draw_elevation(panel, pen, line)
        panel.axhspan(ground - margin, ground, facecolor="#DDDDDD", zorder=0)
        grid_axis(panel, building, line.direction, 0, margin)
        panel.set_yticks(heights, [f"{round(z, 2):g}" for z in heights])
        panel.set(ylim=(ground - margin / 3, building.height + margin / 2), ylabel="z (m)")
        title(panel, locale("Line {name}", name=line.name), pad=16)
    legend(figure, pen.key)
    return figure


def _draw_elevation(panel: Axes, pen: Draughtsman, line: shapes.GridLine) -> None:
    mesh, view = pen.mesh, [line.direction, 2]
    members = [mesh.members[index] for index in line.members(mesh)]
    members += [each for each in mesh.members if _is_wall_across(mesh, each, line)]
    for layer, kinds in enumerate((("wall", "brace"), BEAM_KINDS, ("column", "pedestal")), start=2):
        pen.members(panel, (member for member in members if member.kind in kinds), view, layer)
    panel.add_collection(PolyCollection(list(_raft(mesh, line)), color="#BBBBBB", linewidth=0.3, zorder=1.5))
    points, shown = shapes.bearing_points(mesh), [line.holds(each.position) for each in mesh.bearings]
    panel.vlines(points[shown, line.direction], -mesh.building.drop, 0, color=GREY, linewidth=2.5, zorder=1)
    pen.bearings(panel, points[:, view], shown, 5, 5)
    for name, _, ends in shapes.damper_bars(mesh):
        if line.holds(*ends):
            pen.damper(panel, name, ends[:, view])


def _is_wall_across(mesh: Mesh, member: Member, line: shapes.GridLine) -> bool:
    """It is seen edge on, and may be all that carries the line's beams there."""
    if member.kind != "wall" or member.depth_axis[line.direction]:
        return False
    distance = abs(mesh.nodes[member.ends[0]].position[1 - line.direction] - line.offset)
    return TOLERANCE < distance <= member.profile.geometry.depth / 2 + TOLERANCE


def _raft(mesh: Mesh, line: shapes.GridLine) -> Iterator[Floats]:
    for shell in mesh.shells:
        corners = [mesh.nodes[node].position for node in shell.nodes]
        if edge := [corner[line.direction] for corner in corners if line.holds(corner)]:
            start, end, depth = min(edge), max(edge), shell.thickness
            yield np.array([(start, 0), (end, 0), (end, -depth), (start, -depth)])
