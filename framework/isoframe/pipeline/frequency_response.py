"""A resonance sweep: the building under harmonic shaking, one period after another."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field
from threadpoolctl import threadpool_limits

from isoframe.analysis.history.cases import ENGINES, history_case_of, needs_opensees
from isoframe.analysis.history.engine import ground_motion
from isoframe.analysis.preparation import prepare_model
from isoframe.analysis.results import PreparedModel
from isoframe.analysis.structure import CENTRED
from isoframe.errors import InputError, Place
from isoframe.files.schema import Acceleration, Positive, Schema, Time
from isoframe.motions.idealised import harmonic
from isoframe.numerics.arrays import Floats
from isoframe.numerics.peaks import product_peaks
from isoframe.readers.modelfile.model import Model
from isoframe.units import G

RAMP_CYCLES, CYCLES, STEADY_CYCLES = 20, 60, 5
STEADY_WITHIN = 0.05
"""Of the amplitude ten cycles earlier. At resonance strong shaking outdoes hysteresis, and never settles."""
LONGEST_TIME_STEP_SHARE = 0.1


class SweepOptions(Schema):
    amplitude: Annotated[Acceleration, Positive]
    periods: tuple[Annotated[Time, Field(gt=0, le=30)], ...]


def resonance_sweep(model: Model, amplitude: float, periods: Sequence[float] = ()) -> pd.DataFrame:
    """Steady-state peaks under a ground acceleration of `amplitude` m/s², fixed and at nominal properties."""
    prepared = prepare_model(model)
    if names := needs_opensees(prepared):
        raise InputError(
            f"a sweep needs the fast engine, which lacks the law of {names[0]}", model.place("isolation")
        )
    bounds = ["fixed", "nominal"] if prepared.isolated else ["fixed"]
    swept = np.array(periods) if len(periods) else _around_the_modes(prepared, bounds)
    with threadpool_limits(1):
        return pd.DataFrame([row for bound in bounds for row in _curves(prepared, bound, amplitude, swept)])


def _around_the_modes(prepared: PreparedModel, bounds: Sequence[str]) -> Floats:
    """Even in the logarithm, and closer together at the fixed building's sharp resonances."""
    longest = max(prepared.bound_models[bound].modes.periods[0] for bound in bounds)
    even = np.geomspace(max(min(prepared.fixed_periods) / 2, 0.1), 2 * longest, 36)
    close = np.outer(prepared.fixed_periods, [0.9, 0.96, 1.0, 1.04, 1.1])
    return np.unique(np.append(even, close[close >= even[0]]).round(4))


def _curves(
    prepared: PreparedModel, bound: str, amplitude: float, periods: Floats
) -> Iterator[dict[str, object]]:
    history_case = history_case_of(prepared, bound, CENTRED)
    if periods.min() * LONGEST_TIME_STEP_SHARE < history_case.dt * (1 - 1e-9):
        longest = periods.min() * LONGEST_TIME_STEP_SHARE
        problem = f"a period of {periods.min():g} s needs an analysis.time_step of {longest:g} s or less"
        raise InputError(problem, Place("--periods"))
    engine, structure = ENGINES["fast"](history_case), history_case.structure
    centres = history_case.modes.centres[[structure.base, -1]]
    for direction, axis in enumerate("xy"):
        for period in periods.tolist():
            pair = (
                harmonic(period, amplitude, CYCLES, RAMP_CYCLES)
                .resampled(history_case.dt)
                .rotated(90 * direction)
            )
            history = engine.run(ground_motion(pair, 0.0))
            window = round(STEADY_CYCLES * period / history_case.dt)
            steady, earlier = slice(-window, None), slice(-3 * window, -2 * window)
            to_centres = (centres[:, direction] @ engine.basis).T
            relative = history.coordinates[steady] @ to_centres
            roof_earlier = np.ptp(history.coordinates[earlier] @ to_centres[:, 1]) / 2
            ground = -history.ground[steady, direction] * (period / (2 * np.pi)) ** 2
            base, roof, total = np.ptp(np.column_stack([relative, relative[:, 1] + ground]), axis=0) / 2
            at_roof = product_peaks(
                centres[1:, direction] @ history_case.modes.shapes, history.modal_acceleration[steady]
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
