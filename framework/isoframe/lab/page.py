"""The parts of the lab's page, as HTML."""

import json
from base64 import b64encode
from pathlib import Path
from typing import Any

import numpy as np

from isoframe.lab.experiment import BuildingResponse, Experiment
from isoframe.lab.labels import Words
from isoframe.lab.plots import panels
from isoframe.numerics.arrays import Floats
from isoframe.report.plots.style import BLUE, VERMILION, page_svg
from isoframe.units import G

FILM_STEP = 0.02
MAGNIFICATIONS = (10, 5, 2, 1)
MAXIMUM_DRAWN_DISPLACEMENT = 5.0
"""The limit on the magnified displacement in the animation, in m."""


def numbers(result: Experiment) -> dict[str, dict[str, str]]:
    """Return the numbers of the table as text, by building and then by quantity."""

    def of_either(response: BuildingResponse, damping: float) -> dict[str, str]:
        return {
            "effective_period": f"{response.period:.2f}",
            "damping": f"{100 * damping:.0f}",
            "base_shear": f"{response.shear_ratio:.3f}",
            "drift": f"{1000 * response.peaks.drift:.2f}",
            "acceleration": f"{response.peaks.acceleration / G:.2f}",
        }

    peaks, settings = result.isolated.peaks, result.settings
    return {
        "fixed": of_either(result.fixed, settings.damping.history),
        "isolated": of_either(result.isolated, result.damping)
        | {
            "displacement": f"{100 * peaks.bearing_displacement:.1f}",
            "minimum_load": str(round(-peaks.tension)),
            "uplift": f"{1000 * peaks.uplift:.1f}",
        },
    }


def table(result: Experiment, words: Words) -> str:
    rows, cell = numbers(result), "padding: 0.2rem 0.35rem; line-height: 1.2; text-align: right"
    keys = list(rows["isolated"])
    head = "".join(
        f'<th style="{cell}; font-size: 0.8rem; font-weight: 400">{words[key]}</th>' for key in keys
    )
    body = "".join(
        f'<tr style="color: {colour}; font-size: 1.25rem; border-top: 1px solid #ddd">'
        f'<th style="text-align: left; white-space: nowrap">{words[name]}</th>'
        + "".join(f'<td id="{name}-{key}" style="{cell}">{rows[name].get(key, "")}</td>' for key in keys)
        + "</tr>"
        for name, colour in (("fixed", VERMILION), ("isolated", BLUE))
    )
    return f'<table style="width: 100%"><tr><th></th>{head}</tr>{body}</table>'


def picture(result: Experiment, words: Words) -> str:
    described = ", ".join(words[key] for key in ("spectrum_y", "drift", "acceleration", "bearing_load"))
    encoded = b64encode(page_svg(panels(result, words))).decode()
    return f'<img src="data:image/svg+xml;base64,{encoded}" alt="{described}" style="width: 100%">'


def film(result: Experiment, words: Words) -> str:
    """Return an HTML page that animates both buildings and the loop."""
    template = Path(__file__).with_name("film.html").read_text(encoding="utf-8")
    return template.replace("/* data */ null", json.dumps(film_data(result, words), separators=(",", ":")))


def film_data(result: Experiment, words: Words) -> dict[str, Any]:
    fixed, isolated = result.fixed, result.isolated
    widest = max(np.abs(each.floor_displacements).max() for each in (fixed, isolated))
    magnification = next((each for each in MAGNIFICATIONS if each * widest <= MAXIMUM_DRAWN_DISPLACEMENT), 1)
    return {
        "step": FILM_STEP,
        "lines": sorted({bearing.position[0] for bearing in isolated.structure.mesh.bearings}),
        "heights": [floor.z for floor in isolated.structure.floors],
        "magnification": magnification,
        "fixed": _frames(np.pad(fixed.floor_displacements, ((0, 0), (1, 0))), fixed.dt),
        "isolated": _frames(isolated.floor_displacements, isolated.dt),
        "loop": _frames(result.loop * (100, 1), isolated.dt),
        "ground": _frames(isolated.ground / G, isolated.dt),
        "colours": {"fixed": VERMILION, "isolated": BLUE},
        "words": {
            **words,
            "magnified": words["magnified"].format(factor=magnification),
            "ground": words["ground"].format(peak=np.abs(isolated.ground).max() / G),
        },
    }


def _frames(history: Floats, dt: float) -> Any:
    return history[:: round(FILM_STEP / dt)].astype(float).round(4).tolist()
