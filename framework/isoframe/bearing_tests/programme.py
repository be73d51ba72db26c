"""The prototype and production tests that E.031 requires for a type of isolator."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from isoframe.bearing_tests.specimen import Specimen
from isoframe.codes.e031 import testing
from isoframe.elements.device import BOUNDS
from isoframe.messages import Message, composed, msg


class ProgrammeStep(NamedTuple):
    """One step of a test programme, in kN and m. A load or a force that is not known is None."""

    test: str
    cycles: int
    load: float | None
    amplitude: float | None = None
    force: float | None = None
    """The lateral force of a force-controlled step."""


def programme(specimen: Specimen) -> pd.DataFrame:
    """Return a row for each step of the tests. Its texts are messages."""
    installed = testing.production_count(
        specimen.count, flat_slider=specimen.type.device.kind == "flat_slider"
    )
    rows = [(msg("prototype"), testing.PROTOTYPES, *step) for step in _prototype(specimen)]
    rows += [(msg("production"), installed, *step) for step in _production(specimen)]
    table = pd.DataFrame(
        rows,
        columns=["stage", "bearings", "test", "cycles", "load_kN", "amplitude_m", "force_kN"],
        dtype=object,
    )
    table = table.astype(
        {"bearings": int, "cycles": int, "load_kN": float, "amplitude_m": float, "force_kN": float}
    )
    return table.assign(load_kN=table["load_kN"].clip(lower=0.0)) if specimen.law().slides else table


def programme_notes(specimen: Specimen) -> list[Message]:
    """Return what the laboratory must know beside the table, and the data that the programme lacks."""
    return [composed("{}: {}.", specimen.name, note) for note in _notes(specimen)]


def _notes(specimen: Specimen) -> Iterator[Message]:
    period = min(map(specimen.period, BOUNDS))
    yield msg(
        "dynamic tests run at a period of {period:.2f} s, stepping down from DM and up again", period=period
    )
    if specimen.wind_force is None:
        yield msg("the force of the wind cycles needs a model with wind.shear")
    if specimen.max_load is None or specimen.min_load is None:
        yield msg("the tests at the extreme loads need max_load and min_load")
    elif specimen.min_load <= 0 and specimen.law().slides:
        yield msg("it lifts under the minimum load, so test it through lift-off and landing")
    elif specimen.min_load < 0:
        yield msg("the minimum load is a tension")
    if specimen.production_load is None:
        yield msg("the five-minute test needs production_load, which is 1.2·D + L + E")


def _prototype(specimen: Specimen) -> Iterator[ProgrammeStep]:
    d_m, mean = specimen.d_m, specimen.mean_load

    def series(load: float | None, name: str = "") -> Iterator[ProgrammeStep]:
        for fraction in testing.STEPS:
            test = f"{fraction:g} DM, {name}" if name else msg("{fraction:g} DM, mean", fraction=fraction)
            yield ProgrammeStep(test, testing.STEP_CYCLES, load, fraction * d_m)

    yield ProgrammeStep(msg("wind"), testing.WIND_CYCLES, mean, force=specimen.wind_force)
    yield from series(mean)
    yield ProgrammeStep(msg("1 DM again"), testing.STEP_CYCLES, mean, d_m)
    endurance = testing.ENDURANCE_STEP
    yield ProgrammeStep(f"{endurance:g} DM", testing.ENDURANCE_CYCLES, mean, endurance * d_m)
    # The stepped series take the mean over the type (31.5), and the cycles at DTM its extremes (34.1).
    yield from series(specimen.mean_max_load, "Pmax")
    yield from series(specimen.mean_min_load, "Pmin")
    for name, load in (("Pmax", specimen.max_load), ("Pmin", specimen.min_load)):
        # A dynamic DTM can be under the static DM.
        yield ProgrammeStep(f"DTM, {name}", 1, load, max(specimen.d_tm, d_m))


def _production(specimen: Specimen) -> Iterator[ProgrammeStep]:
    yield ProgrammeStep(msg("5 min loaded"), 0, specimen.production_load)
    fraction = testing.PRODUCTION_STEP
    amplitude = fraction * specimen.displacements["lower"]
    yield ProgrammeStep(f"{fraction:g} DM", testing.PRODUCTION_CYCLES, specimen.mean_load, amplitude)
