"""Link properties as ETABS and SAP2000 ask for them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from isoframe.bearing_tests.measured import Units
from isoframe.bearing_tests.specimen import Specimen, effective
from isoframe.elements.device import BOUNDS
from isoframe.elements.isolators.friction import Friction
from isoframe.elements.isolators.multiple_pendulum import SeriesLaw
from isoframe.elements.isolators.rubber_law import RubberLaw
from isoframe.elements.isolators.slider import SliderLaw
from isoframe.elements.links.viscous import ViscousDamper, ViscousLaw
from isoframe.model.building import DeviceType

NOTES = (
    "Effective values hold at each bound's DM. Effective damping is a coefficient, not a ratio: give it to "
    "linear cases only, and never beside a modal damping that already has the bearings' share.",
    "A Rubber Isolator is as stiff in tension as in compression. For the softer tension of this model, give "
    "U1 the tension stiffness, and add a Gap link with the rest.",
)


class _Entry(NamedTuple):
    name: str
    value: float
    unit: str = ""
    force: float = 0
    length: float = 0
    """The unit as a template, and its powers of force and length."""


def _spring(name: str, value: float) -> _Entry:
    return _Entry(name, value, "{f}/{l}", 1, -1)


def _length(name: str, value: float) -> _Entry:
    return _Entry(name, value, "{l}", 0, 1)


def bearing_link(specimen: Specimen, units: Units) -> tuple[str, pd.DataFrame]:
    """The type of link, and its table."""
    kinds: dict[type, str] = {
        RubberLaw: "Rubber Isolator",
        SliderLaw: "Friction Isolator",
        SeriesLaw: "Triple Pendulum Isolator",
    }
    entries = {bound: list(_bearing_entries(specimen, bound)) for bound in BOUNDS}
    return kinds[type(specimen.law())], _table(entries, units)


def damper_link(damper: DeviceType[ViscousDamper], units: Units) -> tuple[str, pd.DataFrame]:
    entries = {bound: list(_damper_entries(damper.device.law(damper.factors(bound)))) for bound in BOUNDS}
    return "Damper - Exponential", _table(entries, units)


def _table(entries: dict[str, list[_Entry]], units: Units) -> pd.DataFrame:
    labels = {
        "property": [each.name for each in entries["nominal"]],
        "unit": [each.unit.format(f=units.force_name, l=units.length_name) for each in entries["nominal"]],
    }
    values = {
        bound: [each.value / (units.force**each.force * units.length**each.length) for each in column]
        for bound, column in entries.items()
    }
    return pd.DataFrame(labels | values)


def _bearing_entries(specimen: Specimen, bound: str) -> Iterator[_Entry]:
    law, reach = specimen.analysed_law(bound), specimen.displacements[bound]
    dashpot = law.energy_per_cycle(reach) * specimen.period(bound) / (2 * math.pi**2 * reach**2)
    yield _spring("U1 stiffness", law.kv)
    if isinstance(law, RubberLaw):
        yield _spring("U1 stiffness in tension", law.kt)
    yield _spring("U2, U3 effective stiffness", effective(law, reach)[0])
    yield _Entry("U2, U3 effective damping", dashpot, "{f}·s/{l}", 1, -1)
    yield _spring("U2, U3 stiffness", law.k1)
    if isinstance(law, RubberLaw):
        yield _Entry("U2, U3 yield strength", law.yield_force, "{f}", 1)
        yield _Entry("U2, U3 post-yield stiffness ratio", law.k2 / law.k1)
        if geometry := specimen.type.device.rubber:
            yield _length("U2, U3 distance from end J", geometry.overall_height / 2)
    elif isinstance(law, SliderLaw):
        yield from _friction("U2, U3", law.friction)
        yield _length("U2, U3 net pendulum radius", 1 / law.curvature if law.curvature else 0.0)
    elif isinstance(law, SeriesLaw):
        surfaces = zip(("Inner", "Outer 1", "Outer 2"), law.frictions, law.radii, law.travels, strict=True)
        for name, friction, radius, travel in surfaces:
            yield from _friction(name, friction)
            yield from (_length(f"{name} radius", radius), _length(f"{name} stop distance", travel))


def _friction(where: str, friction: Friction) -> Iterator[_Entry]:
    yield _Entry(f"{where} friction, slow", friction.slow)
    yield _Entry(f"{where} friction, fast", friction.fast)
    yield _Entry(f"{where} rate parameter", friction.rate, "s/{l}", 0, -1)


def _damper_entries(law: ViscousLaw) -> Iterator[_Entry]:
    yield _spring("U1 effective stiffness", 0.0)
    yield _spring("U1 stiffness", law.stiffness)
    yield _Entry("U1 damping", law.c, f"{{f}}·(s/{{l}})^{law.alpha:g}", 1, -law.alpha)
    yield _Entry("U1 damping exponent", law.alpha)
