"""A resonance sweep: the building under harmonic shaking, one period after another."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field
from threadpoolctl import threadpool_limits

from isoframe.analysis.history import ground_motion
from isoframe.analysis.structure import CENTRED
from isoframe.arrays import Floats
from isoframe.errors import InputError, Place
from isoframe.files.schema import Acceleration, Positive, Schema, Time
from isoframe.model.model import Model
from isoframe.motions.idealised import harmonic
from isoframe.results.analysed import Subject
from isoframe.results.extremes import product_peaks
from isoframe.units import G
from isoframe.workflow.histories import ENGINES, needs_opensees, setting_of
from isoframe.workflow.subject import subject_of

RAMP_CYCLES, CYCLES, STEADY_CYCLES = 20, 60, 5
STEADY_WITHIN = 0.05
"""Of the amplitude ten cycles earlier. At resonance strong shaking outdoes hysteresis, and never settles."""
LONGEST_TIME_STEP_SHARE = 0.1


class SweepOptions(Schema):
    amplitude: Annotated[Acceleration, Positive]
    periods: tuple[Annotated[Time, Field(gt=0, le=30)], ...]


def resonance_sweep(model: Model, amplitude: float, periods: Sequence[float] = ()) -> pd.DataFrame:
    """Steady-state peaks under a ground acceleration of `amplitude` m/s², fixed and at nominal properties."""
    subject = subject_of(model)
    if names := needs_opensees(subject):
        raise InputError(
            f"a sweep needs the fast engine, which lacks the law of {names[0]}", model.place("isolation")
        )
    bounds = ["fixed", "nominal"] if subject.isolated else ["fixed"]
    swept = np.array(periods) if len(periods) else _around_the_modes(subject, bounds)
    with threadpool_limits(1):
        return pd.DataFrame([row for bound in bounds for row in _curves(subject, bound, amplitude, swept)])


def _around_the_modes(subject: Subject, bounds: Sequence[str]) -> Floats:
    """Even in the logarithm, and closer together at the fixed building's sharp resonances."""
    longest = max(subject.variants[bound].modes.periods[0] for bound in bounds)
    even = np.geomspace(max(min(subject.fixed_periods) / 2, 0.1), 2 * longest, 36)
    close = np.outer(subject.fixed_periods, [0.9, 0.96, 1.0, 1.04, 1.1])
    return np.unique(np.append(even, close[close >= even[0]]).round(4))


def _curves(subject: Subject, bound: str, amplitude: float, periods: Floats) -> Iterator[dict[str, object]]:
    setting = setting_of(subject, bound, CENTRED)
    if periods.min() * LONGEST_TIME_STEP_SHARE < setting.dt * (1 - 1e-9):
        longest = periods.min() * LONGEST_TIME_STEP_SHARE
        problem = f"a period of {periods.min():g} s needs an analysis.time_step of {longest:g} s or less"
        raise InputError(problem, Place("--periods"))
    engine, structure = ENGINES["fast"](setting), setting.structure
    centres = setting.modes.centres[[structure.base, -1]]
    for direction, axis in enumerate("xy"):
        for period in periods.tolist():
            pair = (
                harmonic(period, amplitude, CYCLES, RAMP_CYCLES).resampled(setting.dt).rotated(90 * direction)
            )
            history = engine.run(ground_motion(pair, 0.0))
            window = round(STEADY_CYCLES * period / setting.dt)
            steady, earlier = slice(-window, None), slice(-3 * window, -2 * window)
            to_centres = (centres[:, direction] @ engine.basis).T
            relative = history.coordinates[steady] @ to_centres
            roof_earlier = np.ptp(history.coordinates[earlier] @ to_centres[:, 1]) / 2
            ground = -history.ground[steady, direction] * (period / (2 * np.pi)) ** 2
            base, roof, total = np.ptp(np.column_stack([relative, relative[:, 1] + ground]), axis=0) / 2
            at_roof = product_peaks(
                centres[1:, direction] @ setting.modes.shapes, history.modal_acceleration[steady]
            )
            yield {
                "bound": bound,
                "direction": axis,
                "period_s": period,
                "base_displacement_m": base if structure.building.isolated else 0.0,
                "roof_displacement_m": roof,
                "roof_total_displacement_m": total,
                "roof_acceleration_g": float(at_roof[0]) / G,
                "steady": bool(abs(roof - roof_earlier) <= STEADY_WITHIN * roof),
            }
