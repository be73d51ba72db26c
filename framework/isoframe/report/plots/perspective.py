"""The model and its modes in axonometric projection."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from isoframe.model.mesh import BEAM_KINDS, Member, Mesh
from isoframe.numerics.arrays import Floats
from isoframe.report.plots import shapes
from isoframe.report.plots.building import Draughtsman
from isoframe.report.plots.sheet import SMALL, drawing_sheet, legend, rows_with, sheet, title
from isoframe.report.plots.style import BOUND_STYLES, GREY, INK
from isoframe.report.text.labels import BOUND_NAMES
from isoframe.report.text.locale import Locale
from isoframe.results.output import RunOutput

_TURN, _TILT = np.radians(32), np.radians(18)
_PROJECTION = np.array(
    [
        (np.cos(_TURN), -np.sin(_TURN) * np.sin(_TILT)),
        (np.sin(_TURN), np.cos(_TURN) * np.sin(_TILT)),
        (0.0, np.cos(_TILT)),
    ]
)


def _flat(points: Floats) -> Floats:
    return np.asarray(points[..., :3] @ _PROJECTION)


def _triad(panel: Axes, origin: Floats, length: float) -> None:
    for name, way in zip("xyz", _PROJECTION * length, strict=True):
        panel.plot(*np.array([origin, origin + way]).T, color=INK, linewidth=0.7)
        x, y = origin + 1.35 * way
        panel.text(x, y, name, fontsize=SMALL, ha="center", va="center")


def model_figure(mesh: Mesh, locale: Locale) -> Figure:
    pen, extent = Draughtsman(mesh, locale), _flat(shapes.Skin.of(mesh.building).faces).reshape(-1, 2)
    width, height = np.ptp(extent, axis=0)
    figure, (panel,) = sheet(1, 1, float(np.clip(4.5 * height / width, 2.5, 6.0)) + 0.5)
    panel.set_aspect("equal")
    panel.set_axis_off()
    groups: dict[tuple[int, str, str], list[Member]] = {}
    for member in mesh.members:
        groups.setdefault((member.level, member.kind, member.profile.name), []).append(member)
    # Seen from above, each floor veils what is under it.
    for level in mesh.free_levels:
        slab = PolyCollection(list(_flat(shapes.panels(level))), facecolor="#E4E8EC", alpha=0.6, linewidth=0)
        slab.set_zorder(level.number + 0.4)
        panel.add_collection(slab)
    for (number, kind, _), members in groups.items():
        colour, layer = pen.paint(members[0])["facecolor"], number + (0.6 if kind in BEAM_KINDS else 0.0)
        if kind == "wall":
            faces = [_flat(shapes.prism(mesh, each)[[0, 0, 1, 1], [0, 1, 1, 0]]) for each in members]
            panel.add_collection(PolyCollection(faces, facecolor=colour, edgecolor=INK, lw=0.3, zorder=layer))
        else:
            ends = np.array([[mesh.nodes[end].position for end in each.ends] for each in members])
            panel.plot(*shapes.polyline(_flat(ends)).T, color=colour, linewidth=1.2, zorder=layer)
    points = shapes.bearing_points(mesh)
    stubs = np.stack([points, points * (1, 1, 0)], axis=1)
    panel.plot(*shapes.polyline(_flat(stubs)).T, color=GREY, linewidth=1.2, zorder=0.1)
    pen.bearings(panel, _flat(points), [True] * len(points), 5, 0.5)
    for name, _, ends in shapes.damper_bars(mesh):
        pen.damper(panel, name, _flat(ends))
    length = 0.07 * max(width, height)
    _triad(panel, extent.min(axis=0) - (length, 0), length)
    legend(figure, pen.key)
    return figure


def modes_figure(
    output: RunOutput, mesh: Mesh, locale: Locale, bounds: Sequence[str], numbers: Sequence[int]
) -> Figure:
    tables = output.tables
    extent = _flat(shapes.Skin.of(mesh.building).faces).reshape(-1, 2)
    room = shapes.MODE_AMPLITUDE * np.ptp(extent, axis=0).max() * np.array([1.1, 0.5])
    low, high = extent.min(axis=0) - room, extent.max(axis=0) + room
    columns = 3 if len(numbers) % 3 == 0 else len(numbers)
    width, height = high - low
    figure, axes = drawing_sheet(len(bounds) * len(numbers) // columns, columns, width, height, 0.2)
    cases = [(bound, number) for bound in bounds for number in numbers]
    for panel, (bound, number) in zip(axes, cases, strict=True):
        mode, shape = (
            rows_with(rows_with(tables[name], "bound", bound), "mode", number)
            for name in ("modes", "mode_shapes")
        )
        skin = shapes.Skin.of(mesh.building.fixed_at_base() if bound == "fixed" else mesh.building)
        panel.plot(*shapes.polyline(_flat(skin.edges)).T, color="#BBBBBB", linewidth=0.4, zorder=0)
        _draw_skin(panel, skin.moved(shape, tables["levels"]), BOUND_STYLES[bound]["color"])
        shares = {way: float(mode[f"mass_{way}"].iloc[0]) for way in ("x", "y", "z", "rz")}
        masses = ", ".join(f"{way} {100 * share:.0f} %" for way, share in shares.items() if share >= 0.01)
        name = locale("{bound}, mode {number}", bound=locale(BOUND_NAMES[bound]), number=number)
        title(
            panel,
            f"{name}\nT = {locale.number(mode.period_s.iloc[0])} s\n{locale('Mass')}: {masses or '< 1 %'}",
        )
        panel.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        panel.set_axis_off()
    _triad(axes[-columns], low + 0.03 * width, 0.1 * width)
    return figure


def _draw_skin(panel: Axes, skin: shapes.Skin, colour: str) -> None:
    """From the ground up and from the back forwards, so that near faces hide far ones."""
    centres = skin.faces.mean(axis=1)
    nearness = centres[:, 0] * np.sin(_TURN) - centres[:, 1] * np.cos(_TURN)
    order = np.lexsort((nearness, centres[:, 3]))
    tints = 1 - np.outer(np.where(skin.is_floor[order], 0.3, 0.1), 1 - np.array(to_rgb(colour)))
    panel.add_collection(PolyCollection(list(_flat(skin.faces[order])), fc=tints, ec=colour, linewidth=0.4))
