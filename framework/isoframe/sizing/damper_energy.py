"""The energy method for viscous dampers, after FEMA 274. Damping is a ratio of critical."""

import math

import numpy as np
from numpy.typing import ArrayLike

from isoframe.elements.links.viscous import energy_factor


def damping_to_reduce(reduction: float, inherent: float) -> float:
    """The damping that divides the response by `reduction`, by Newmark and Hall's 2.31 − 0.41·ln β%."""
    return math.exp((2.31 - (2.31 - 0.41 * math.log(100 * inherent)) / reduction) / 0.41) / 100


def damper_constant(
    added: float, alpha: float, *, omega: float, mass: float, amplitude: float, strokes: ArrayLike
) -> float:
    """The C of each of some equal dampers on rigid braces, to add this damping to a mode.

    `mass` is Σm·φ², and `strokes` are each damper's φr·cos θ, for the shape φ that moves by `amplitude`.
    """
    worked = energy_factor(alpha) * np.sum(np.abs(np.asarray(strokes, dtype=float)) ** (1 + alpha))
    return float(2 * math.pi * added * amplitude ** (1 - alpha) * omega ** (2 - alpha) * mass / worked)
