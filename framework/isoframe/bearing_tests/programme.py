"""The prototype and production tests that E.031 asks for a type of bearing."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from isoframe.bearing_tests.specimen import Specimen
from isoframe.codes.e031 import testing
from isoframe.elements.device import BOUNDS


class Step(NamedTuple):
    test: str
    cycles: int
    load: float | None
    amplitude: float | None = None
    force: float | None = None
    """Of a step that is run to a force. One that is not known is left empty, as is such a load."""


def programme(specimen: Specimen) -> pd.DataFrame:
    installed = testing.production_count(
        specimen.count, flat_slider=specimen.type.device.kind == "flat_slider"
    )
    rows = [("prototype", testing.PROTOTYPES, *step) for step in _prototype(specimen)]
    rows += [("production", installed, *step) for step in _production(specimen)]
    table = pd.DataFrame(
        rows, columns=["stage", "bearings", "test", "cycles", "load_kN", "amplitude_m", "force_kN"]
    )
    table = table.astype({"load_kN": float, "amplitude_m": float, "force_kN": float})
    return table.assign(load_kN=table["load_kN"].clip(lower=0.0)) if specimen.law().slides else table


def programme_notes(specimen: Specimen) -> Iterator[str]:
    name, period = specimen.name, min(map(specimen.period, BOUNDS))
    yield f"{name}: dynamic tests run at a period of {period:.2f} s, stepping down from DM and up again."
    if specimen.wind_force is None:
        yield f"{name}: the force of the wind cycles needs a model with wind.shear."
    if specimen.max_load is None or specimen.min_load is None:
        yield f"{name}: the tests at the extreme loads need max_load and min_load."
    elif specimen.min_load <= 0 and specimen.law().slides:
        yield f"{name}: it lifts under the least load, so test it through lift-off and landing."
    elif specimen.min_load < 0:
        yield f"{name}: the least load is a tension."
    if specimen.production_load is None:
        yield f"{name}: the five-minute test needs production_load, which is 1.2·D + L + E."


def _prototype(specimen: Specimen) -> Iterator[Step]:
    d_m, mean = specimen.d_m, specimen.mean_load
    extremes = {"Pmax": specimen.max_load, "Pmin": specimen.min_load}

    def stepped(name: str, load: float | None) -> list[Step]:
        return [
            Step(f"{share:g} DM, {name}", testing.STEP_CYCLES, load, share * d_m) for share in testing.STEPS
        ]

    yield Step("wind", testing.WIND_CYCLES, mean, force=specimen.wind_force)
    yield from stepped("mean", mean)
    yield Step("1 DM again", testing.STEP_CYCLES, mean, d_m)
    yield Step(
        f"{testing.ENDURANCE_STEP:g} DM",
        testing.ENDURANCE_CYCLES,
        mean,
        testing.ENDURANCE_STEP * d_m,
    )
    # The stepped series take the mean over the type (31.5), and the cycles at DTM its extremes (34.1).
    yield from stepped("Pmax", specimen.mean_max_load)
    yield from stepped("Pmin", specimen.mean_min_load)
    for name, load in extremes.items():  # a dynamic DTM can be under the static DM
        yield Step(f"DTM, {name}", 1, load, max(specimen.d_tm, d_m))


def _production(specimen: Specimen) -> Iterator[Step]:
    yield Step("5 min loaded", 0, specimen.production_load)
    amplitude = testing.PRODUCTION_STEP * specimen.displacements["lower"]
    yield Step(f"{testing.PRODUCTION_STEP:g} DM", testing.PRODUCTION_CYCLES, specimen.mean_load, amplitude)
