"""The step of a run's time histories."""

import math
from collections.abc import Iterator

import numpy as np

from isoframe.analysis.results import BoundModel, PreparedModel
from isoframe.elements.device import AXIAL
from isoframe.errors import InputError
from isoframe.numerics.arrays import Floats

MAXIMUM_STEP = 0.01
SHORTEST_STEP = MAXIMUM_STEP / 16
SHORTEST_PERIOD = 2 * SHORTEST_STEP
"""A device that rings faster than this makes the stepping unstable."""
STEPS_PER_PERIOD = 100
STEPS_PER_BOUNCE = 30
STEPS_PER_LANDING = 4


def time_step(prepared: PreparedModel, bound: str) -> float:
    if given := prepared.file.analysis.time_step:
        return given
    bound_model = prepared.bound_models[bound]
    modes = bound_model.modes
    wanted = [min(modes.fundamental_period(0), modes.fundamental_period(1)) / STEPS_PER_PERIOD]
    wanted += [law.maximum_step for law in bound_model.bearings.devices.laws]
    wanted += _link_steps(bound_model)
    if modes.mass_ratio[:, 2].any():
        wanted += [modes.fundamental_period(2) / STEPS_PER_BOUNCE, *_landing_steps(bound_model)]
    halvings = max(math.ceil(math.log2(MAXIMUM_STEP / min(wanted))), 0)
    return max(MAXIMUM_STEP / 2.0**halvings, SHORTEST_STEP)


def _landing_steps(bound_model: BoundModel) -> Iterator[float]:
    """For the mass right over each bearing, as it lifts and lands on kv."""
    structure = bound_model.structure
    shortenings = structure.by_bearing(structure.channels)[:, AXIAL] @ bound_model.modes.shapes
    for law, in_modes in zip(bound_model.bearings.devices.bearings, shortenings, strict=True):
        omega = math.sqrt(law.kv * in_modes @ in_modes)
        if 0 < omega < math.tau / SHORTEST_PERIOD:  # a stiffer bearing is rigid at any step
            yield math.tau / omega / STEPS_PER_LANDING


def _link_steps(bound_model: BoundModel) -> Iterator[float]:
    """For the masses that ring on the links of each type, as their gaps close or their pistons lock."""
    structure, laws = bound_model.structure, bound_model.bearings.devices.links
    names = [link.type.name for link in structure.mesh.links]
    for name, law in dict(zip(names, laws, strict=True)).items():
        if not law.sudden_stiffness:
            continue
        rows = structure.by_link(structure.channels)[np.array(names) == name]
        period = _ringing_period(bound_model, rows, law.sudden_stiffness)
        if period < SHORTEST_PERIOD:
            raise InputError(
                f"'{name}' is so stiff that it rings every {period:.2g} s, too quickly for a time history; "
                f"give its real stiffness, or an analysis.time_step under {period / 3:.1g} s",
                structure.building.place("analysis", "time_step"),
            )
        yield period / law.steps_per_period


def _ringing_period(bound_model: BoundModel, rows: Floats, stiffness: float) -> float:
    """The shortest, on equal springs along `rows` alone. Joints without mass give way in series with them."""
    in_modes = rows @ bound_model.modes.shapes
    whole = rows @ np.linalg.solve(bound_model.structure.stiffness(bound_model.bearings.springs), rows.T)
    in_series = np.eye(len(rows)) / stiffness + whole - in_modes / bound_model.modes.omega**2 @ in_modes.T
    squared = np.linalg.eigvalsh(in_modes.T @ np.linalg.solve(in_series, in_modes))[-1]
    return math.tau / math.sqrt(squared) if squared > 0 else math.inf
