"""The envelope of the member forces, which the OpenSees process keeps as it integrates."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from isoframe.numerics.arrays import Floats, Ints


@dataclass
class ForceEnvelope:
    """The peaks of linear combinations of element end forces and displacements, from their first values."""

    elements: Sequence[int]
    dofs: Sequence[tuple[int, int]]
    terms: tuple[Ints, Ints, Floats]
    """The rows, columns and values of the sparse matrix. SciPy would slow the start of the process."""
    peaks: Floats
    at_rest: Floats | None = field(default=None, init=False)

    def record(self, ops: Any) -> None:
        """Raise the peaks to the present state of the model in `ops`, the OpenSeesPy module."""
        values = [force for element in self.elements for force in ops.eleResponse(element, "localForce")]
        values += [ops.nodeDisp(*dof) for dof in self.dofs]
        rows, columns, weights = self.terms
        forces: Any = np.bincount(rows, weights * np.fromiter(values, float)[columns], len(self.peaks))
        if self.at_rest is None:
            self.at_rest = forces
        np.maximum(self.peaks, np.abs(forces - self.at_rest), out=self.peaks)
