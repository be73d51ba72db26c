"""What the two time-history engines take and give."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from isoframe.analysis.effective import Effective
from isoframe.analysis.modal import Modes, modes_of
from isoframe.analysis.structure import Eccentricity, Structure
from isoframe.motions.pair import Pair
from isoframe.numerics.arrays import Floats

Progress = Callable[[float], None]
"""Hears the share of one history that is done."""

ENERGY_STRIDE = 20
"""Velocities, and with them the energies, are kept at every so many steps."""


@dataclass(frozen=True)
class HistoryCase:
    """All that a history depends on, but for its ground motion."""

    structure: Structure
    bearings: Effective
    """The true laws, and the effective stiffness on whose modes the damping is defined."""
    eccentricity: Eccentricity
    gravity: Floats
    damping_ratio: float
    dt: float

    @cached_property
    def stiffness(self) -> Floats:
        return self.structure.stiffness(self.bearings.springs, self.gravity)

    @cached_property
    def modes(self) -> Modes:
        return modes_of(self.structure, self.stiffness, self.eccentricity)

    @property
    def damping(self) -> Floats:
        """None in the isolation modes, where the bearings' own loops take the energy."""
        return self.modes.damping(self.damping_ratio, isolation=0.0)


@dataclass(frozen=True)
class History:
    """Rows are instants."""

    ground: Floats
    coordinates: Floats
    """The engine's `basis` turns these into displacements from rest. The modal ones come first."""
    modal_velocity: Floats
    """At every ENERGY_STRIDE-th instant."""
    modal_acceleration: Floats
    """Absolute."""
    deformation: Floats
    force: Floats
    """Of the devices' channels, gravity included, as is `deformation`."""
    continued: Callable[[int], "History"] | None = None
    """Gives so many more steps of free vibration, if the engine can go on. Their first row is void."""


class Engine(Protocol):
    history_case: HistoryCase
    basis: Floats
    """[freedom, coordinate]"""
    to_modal_forces: Floats
    """[mode, coordinate]: with which the frame and the devices hold the masses back."""

    def run(self, ground: Floats, progress: Progress | None = None) -> History:
        """The response to `ground`, [instant, direction] in m/s², from rest under gravity."""
        ...


def ground_motion(pair: Pair, free_vibration: float) -> Floats:
    """The components side by side, followed by stillness."""
    components = [pair.x, pair.y] if pair.z is None else [pair.x, pair.y, pair.z]
    return np.pad(np.column_stack(components), ((0, round(free_vibration / pair.dt)), (0, 0)))
