"""The classroom building, on devices that are sized from a period and a strength."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from isoframe.analysis.preparation import prepare_model
from isoframe.analysis.results import PreparedModel
from isoframe.files.shipped import shipped_folder
from isoframe.numerics.arrays import Floats
from isoframe.readers.modelfile.loading import load
from isoframe.readers.modelfile.model import Model
from isoframe.units import G

MAXIMUM_STOREYS = 12
VERTICAL_STIFFNESS = 1.5e6
DAMPER_SPANS = ("A1-B1", "B4-C4", "A3-A4", "C1-C2")
"""Two along each direction, on opposite sides, so that they cause no torsion."""
DAMPER_BRACE_STIFFNESS = 2e5

_Keys = dict[str, Any]
"""The contents of the model file's `isolation`."""


def _bearing(kind: str, **properties: float | str) -> dict[str, Any]:
    return {"kind": kind, **properties, "kv": VERTICAL_STIFFNESS, "bounds": "none"}


def _stiffness(weight: float, period: float) -> float:
    return weight / G * (2 * math.pi / period) ** 2


def _lead_rubber(period: float, strength: float, weight: float, count: int) -> _Keys:
    k2, qd = _stiffness(weight, period) / count, strength * weight / count
    return {"devices": {"bearing": _bearing("lead_rubber", k1=10 * k2, k2=k2, qd=qd)}}


def _pendulum(period: float, strength: float, weight: float, count: int) -> _Keys:
    radius = G * (period / (2 * math.pi)) ** 2
    return {"devices": {"bearing": _bearing("pendulum", radius=radius, mu=strength, p_delta_end="bottom")}}


def _viscous(period: float, strength: float, weight: float, count: int) -> _Keys:
    """The strength is the force of the dampers of one direction at 1 m/s."""
    rubber = _bearing("low_damping_rubber", k_eff=_stiffness(weight, period) / count, damping=0)
    damper = {
        "kind": "viscous_damper",
        "c": strength * weight / 2,
        "alpha": 1,
        "stiffness": DAMPER_BRACE_STIFFNESS,
        "bounds": "none",
    }
    return {
        "devices": {"bearing": rubber, "damper": damper},
        "dampers": dict.fromkeys(DAMPER_SPANS, "damper"),
    }


DEVICES: dict[str, Callable[[float, float, float, int], _Keys]] = {
    "lead_rubber": _lead_rubber,
    "pendulum": _pendulum,
    "viscous": _viscous,
}


def _classroom(storeys: int, isolation: _Keys) -> Model:
    path = shipped_folder("models") / "lessons" / "classroom.yaml"
    return load(path, isolation=isolation, **{"storeys.0.repeat": storeys})


def code_spectrum(periods: Floats) -> Floats:
    """Return the spectrum of the maximum considered earthquake at the building's site, in m/s²."""
    return _classroom(1, {}).file.site.acceleration(periods, isolated=True)


@cache
def frame(storeys: int) -> PreparedModel:
    """Return the prepared frame. This is the only step that needs OpenSees."""
    return prepare_model(_classroom(storeys, {}), jobs=2)


def isolated_model(storeys: int, device: str, period: float, strength: float) -> Model:
    """Return the model for a post-yield period, in s, and a strength, as a fraction of the weight."""
    structure = frame(storeys).structure
    isolation = DEVICES[device](period, strength, structure.weight, len(structure.mesh.bearings))
    return _classroom(storeys, isolation)
