"""Peak demands. In every field larger is worse, so that cases combine field by field."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

import numpy as np

from isoframe.elements.device import BearingLaw
from isoframe.numerics.arrays import Floats


@dataclass(frozen=True)
class Demands:
    """Storey fields are [floor, direction]. The base level's row is that of the isolation plane."""

    displacement: Floats
    """Of the centre of mass, relative to the ground."""
    drift: Floats
    """At the worst corner."""
    acceleration: Floats
    shear: Floats
    moment: Floats
    """Of the inertia forces, at the foot of the storey."""
    wall_shear: Floats

    support_displacement: Floats
    """[bearing on a basement or a pedestal]: the vector sum of its support's peaks along x and y."""
    pedestal_drift: Floats
    """[pedestal, direction]"""

    bearing_displacement: Floats
    bearing_shear: Floats
    bearing_rotation: Floats
    compression: Floats
    """Pmax"""
    tension: Floats
    """−Pmin"""
    load_gain: Floats
    load_loss: Floats
    """The parts of Pmax and Pmin that rise with a minimum on the shear."""
    uplift: Floats
    p_delta_load: Floats
    """The part of Pmax whose P-delta moment one end takes: half in rubber, and all in a slider."""
    p_delta_top: Floats
    p_delta_bottom: Floats
    joint_moment: Floats
    """Shear times the drop, with P-delta: what a bearing hands to the base beams."""
    residual: Floats

    link_force: Floats
    link_deformation: Floats

    piers: Floats
    members: Floats
    """[member, force]: from the earthquake alone, as are the piers' forces."""


@dataclass(frozen=True)
class PeakResponse:
    """The worst value of a bearing, or of a storey of the superstructure, in one case."""

    base_shear: Floats
    overturning: Floats
    base_displacement: Floats
    roof_displacement: Floats
    drift: float
    acceleration: float
    bearing_displacement: float
    compression: float
    tension: float
    uplift: float
    p_delta_load: float
    p_delta: float
    residual: float


def peak_response(demands: Demands, base: int) -> PeakResponse:
    def worst(values: Floats) -> float:
        return float(values.max()) if values.size else 0.0

    return PeakResponse(
        base_shear=demands.shear[base],
        overturning=demands.moment[base],
        base_displacement=demands.displacement[base],
        roof_displacement=demands.displacement[-1],
        drift=worst(demands.drift[base:]),
        acceleration=worst(demands.acceleration[base:]),
        bearing_displacement=worst(demands.bearing_displacement),
        compression=worst(demands.compression),
        tension=worst(demands.tension),
        uplift=worst(demands.uplift),
        p_delta_load=worst(demands.p_delta_load),
        p_delta=worst(np.maximum(demands.p_delta_top, demands.p_delta_bottom)),
        residual=worst(demands.residual),
    )


_Peaks = TypeVar("_Peaks", Demands, PeakResponse)


def fieldwise(operation: Callable[..., Any], *cases: _Peaks) -> _Peaks:
    names = [field.name for field in fields(cases[0])]
    return replace(cases[0], **{name: operation(*(getattr(case, name) for case in cases)) for name in names})


def worse(first: _Peaks, second: _Peaks) -> _Peaks:
    return fieldwise(np.maximum, first, second)


def lifted(laws: Sequence[BearingLaw], tension: Floats, uplift: Floats) -> tuple[Floats, Floats]:
    """Return the tension and the opening that the true laws allow: a slider lifts in place of pulling."""
    stretch = tension / [law.kt or law.kv for law in laws]
    return np.minimum(tension, [0.0 if law.slides else np.inf for law in laws]), np.maximum(uplift, stretch)


def with_static_ev(shaken_vertically: Demands, horizontal: Demands) -> Demands:
    """Take the worse bearing loads of an analysed vertical earthquake and of the code's Ev (E.031 12.2).

    `horizontal` is the same case with no vertical component, and with Ev in its combinations.
    """
    both = worse(shaken_vertically, horizontal)
    names = "compression tension uplift p_delta_load p_delta_top p_delta_bottom joint_moment link_force"
    loads = {name: getattr(both, name) for name in names.split()}
    return replace(shaken_vertically, load_gain=horizontal.load_gain, load_loss=horizontal.load_loss, **loads)


@dataclass(frozen=True)
class ProcedureResult:
    """The design values of one procedure at one bound."""

    demands: Demands
    peak_response: PeakResponse


@dataclass(frozen=True)
class BearingLoads:
    """The gravity on each bearing, in the combinations to which the earthquake is added."""

    seismic_weight: Floats
    mean: Floats
    maximum: Floats
    minimum: Floats
