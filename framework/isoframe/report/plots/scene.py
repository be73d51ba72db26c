"""The interactive three-dimensional view, as data for plotly.js."""

import gzip
import json
from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from isoframe.numerics.arrays import Floats
from isoframe.report.plots import shapes
from isoframe.report.plots.style import BOUND_STYLES, GREY, INK, VERMILION
from isoframe.report.text.labels import BOUND_NAMES
from isoframe.report.text.locale import Locale
from isoframe.results.geometry import Geometry, Member

Trace = dict[str, Any]
MODES_SHOWN = 6
DEFAULT_ISOLATOR_SIZE = 0.7, 0.3
"""The diameter and height at which an isolator without a size is drawn."""


def scene_of(geometry: Geometry, locale: Locale, tables: Mapping[str, pd.DataFrame]) -> dict[str, str]:
    """Return plotly.js and the view, packed for a page. A result's ordered `tables` add its mode shapes."""
    solids = [*_members(geometry, locale), *_devices(geometry, locale), _slabs(geometry, locale)]
    modes = list(_modes(geometry, locale, tables)) if "mode_shapes" in tables else []
    choices = [(locale("Model"), [True] * len(solids) + [False] * (len(modes) + 1))] + [
        (mode["name"], [False] * len(solids) + [True] + [other is mode for other in modes]) for mode in modes
    ]
    buttons = [
        {"label": label, "method": "restyle", "args": [{"visible": shown}]} for label, shown in choices
    ]
    undeformed = _lines(shapes.Exterior.of(geometry).edges, locale("At rest"), GREY, 1) | {"visible": False}
    axes = {
        f"{axis}axis": {"title": {"text": f"{axis} (m)"}, "showspikes": False, "nticks": 5} for axis in "xyz"
    }
    distance = 1.75 * max(geometry.slenderness, 1) ** 0.33
    eye = {"x": -0.75 * distance, "y": -1.15 * distance, "z": 0.5 * distance}
    layout = {
        "scene": axes
        | {"aspectmode": "data", "camera": {"eye": eye, "center": {"x": 0, "y": 0, "z": -0.12}}},
        "margin": dict.fromkeys("lrtb", 0),
        "legend": {"y": 0.5},
        "font": {"family": "system-ui, sans-serif", "color": INK},
        "updatemenus": [{"buttons": buttons, "x": 0.01, "y": 0.99, "xanchor": "left"}] if modes else [],
    }
    config = {
        "responsive": True,
        "displaylogo": False,
        "scrollZoom": False,
        "modeBarButtons": [["zoom3d", "pan3d", "tableRotation", "resetCameraDefault3d", "toImage"]],
    }
    view = {"data": [*solids, undeformed, *modes], "layout": layout, "config": config}
    return {"library": _library(), "view": _packed(json.dumps(view, allow_nan=False).encode())}


def _packed(content: bytes) -> str:
    return b64encode(gzip.compress(content, compresslevel=1, mtime=0)).decode()


@cache
def _library() -> str:
    return _packed(files("plotly").joinpath("package_data/plotly.min.js").read_bytes())


def _text(text: str) -> str:
    """Escape a label, since plotly.js reads tags in it."""
    return escape(text, quote=False)


def _coordinates(points: Floats) -> Trace:
    rounded = np.where(np.isnan(points), None, points.round(3))  # type: ignore[call-overload]
    return dict(zip("xyz", rounded.T.tolist(), strict=False))


def _solid(prisms: Sequence[Floats], labels: Sequence[str], name: str, colour: str) -> Trace:
    """Return one trace for prisms that have the same number of sides."""
    sides = prisms[0].shape[1]
    around = [(k, (k + 1) % sides) for k in range(sides)]
    faces = [each for a, b in around for each in ((a, b, b + sides), (a, b + sides, a + sides))]
    faces += [(end, end + k, end + k + 1) for end in (0, sides) for k in range(1, sides - 1)]
    triangles = (np.array(faces) + 2 * sides * np.arange(len(prisms))[:, None, None]).reshape(-1, 3)
    return {
        "type": "mesh3d",
        **_coordinates(np.reshape(prisms, (-1, 3))),
        **dict(zip("ijk", triangles.T.tolist(), strict=True)),
        "text": [_text(label) for label in labels for _ in range(2 * sides)],
        "hoverinfo": "text",
        "name": _text(name),
        "showlegend": True,
        "color": colour,
        "flatshading": True,
        "lighting": {"ambient": 0.65, "diffuse": 0.5, "specular": 0, "facenormalsepsilon": 0},
    }


def _lines(segments: Floats, name: str, colour: str, width: float) -> Trace:
    style = {"mode": "lines", "line": {"color": colour, "width": width}, "hoverinfo": "skip"}
    return {"type": "scatter3d", **_coordinates(shapes.polyline(segments)), "name": _text(name), **style}


def _members(geometry: Geometry, locale: Locale) -> Iterator[Trace]:
    def label(member: Member) -> str:
        level = locale("Level {number}", number=member.level)
        return f"{level}, {locale.term(member.kind)} {member.name}: {member.section.name}"

    for name, number in shapes.section_numbers(geometry).items():
        members = [member for member in geometry.members if member.section.name == name]
        colour = shapes.SECTION_COLOURS[number % len(shapes.SECTION_COLOURS)]
        yield _solid(
            [shapes.prism(geometry, each) for each in members], list(map(label, members)), name, colour
        )


def _devices(geometry: Geometry, locale: Locale) -> Iterator[Trace]:
    drop, colours = geometry.drop, (VERMILION, INK, "#E69F00", "#0072B2")
    for number, (name, size) in enumerate({each.device: each.size for each in geometry.isolators}.items()):
        bearings = [each for each in geometry.isolators if each.device == name]
        diameter, height = size or DEFAULT_ISOLATOR_SIZE
        ends = [np.column_stack([diameter * shapes.ROUND, np.full(12, z)]) for z in (-height / 2, height / 2)]
        # With no drop, the bearing would be lost inside the beams.
        prisms = [np.array(ends) + np.array([*each.position, -(drop or 2 * height)]) for each in bearings]
        labels = [f"{locale('Bearing {name}', name=each.name)}: {name}" for each in bearings]
        yield _solid(prisms, labels, locale("Bearing {name}", name=name), colours[number % len(colours)])
    if len(points := shapes.isolator_points(geometry)):
        yield _lines(np.stack([points, points * (1, 1, 0)], axis=1), "", GREY, 8) | {"showlegend": False}
    dampers = list(shapes.damper_lines(geometry))
    for name in dict.fromkeys(name for name, _, _ in dampers):
        segments = np.array([each for device_name, _, each in dampers if device_name == name])
        yield _lines(segments, locale("Damper {name}", name=name), VERMILION, 6)


def _slabs(geometry: Geometry, locale: Locale) -> Trace:
    corners = np.concatenate([shapes.slabs(level) for level in geometry.free_levels]) - (0, 0, 0.02)
    triangles = (np.array([(0, 1, 2), (0, 2, 3)]) + 4 * np.arange(len(corners))[:, None, None]).reshape(-1, 3)
    return {
        "type": "mesh3d",
        **_coordinates(corners.reshape(-1, 3)),
        **dict(zip("ijk", triangles.T.tolist(), strict=True)),
        "name": locale("Floors"),
        "showlegend": True,
        "color": "#B8C2CC",
        "opacity": 0.3,
        "hoverinfo": "skip",
    }


def _modes(geometry: Geometry, locale: Locale, tables: Mapping[str, pd.DataFrame]) -> Iterator[Trace]:
    bound = "nominal" if geometry.isolated else "fixed"
    exterior, modes, motions = shapes.Exterior.of(geometry), tables["modes"], tables["mode_shapes"]
    shown = modes[(modes["bound"] == bound) & (modes["mode"] <= MODES_SHOWN)]
    for number, period in zip(shown["mode"], shown["period_s"], strict=True):
        moved = exterior.deformed(
            motions[(motions["bound"] == bound) & (motions["mode"] == number)], tables["levels"]
        )
        name = locale("{bound}, mode {number}", bound=BOUND_NAMES[bound], number=number)
        colour = BOUND_STYLES[bound]["color"]
        yield _lines(moved.edges, f"{name}: {locale.number(period)} s", colour, 4) | {"visible": False}
