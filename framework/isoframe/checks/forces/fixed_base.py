"""Design values of a fixed-base building: each direction's elastic results, reduced as its code says."""

from dataclasses import dataclass

import numpy as np

from isoframe.analysis.demands.outcomes import CodeProcedureResult, DirectionPeaks
from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.codes.code import FixedBaseCode, Reduction
from isoframe.numerics.arrays import Floats

JOINT_SHARE = 2 / 3


@dataclass(frozen=True)
class FixedValues:
    """Of one procedure at one bound. Storey fields are [floor, direction]."""

    reductions: list[Reduction]
    reduced_shear: Floats
    """At the base along x and y, before any limit."""
    shear: Floats
    moment: Floats
    displacement: Floats
    drift: Floats
    edge_displacement: float
    centre_drift: float
    extra_drift: float
    members: Floats
    piers: Floats


@dataclass(frozen=True)
class FixedDesign:
    code: FixedBaseCode
    values: dict[tuple[str, str], FixedValues]
    """By procedure and bound."""
    governing: str
    joint: float

    def of(self, procedure: str) -> dict[str, FixedValues]:
        return {bound: each for (name, bound), each in self.values.items() if name == procedure}

    @property
    def used(self) -> list[FixedValues]:
        return list(self.of(self.governing).values())

    @property
    def displacement(self) -> float:
        return max(each.edge_displacement for each in self.used)

    @property
    def setback(self) -> float:
        """From the property line."""
        return max(JOINT_SHARE * self.displacement, self.joint / 2)


def fixed_design_of(analysed: AnalysisResults) -> FixedDesign | None:
    """A history complements the other procedures, and never governs."""
    prepared = analysed.prepared
    code, linear = prepared.code, [name for name in ("spectrum", "static") if name in analysed.outcomes]
    if not (isinstance(code, FixedBaseCode) and prepared.file.system and linear):
        return None
    values = {
        (procedure, bound): _values(prepared, code, procedure, outcome)
        for procedure, outcomes in analysed.outcomes.items()
        for bound, outcome in outcomes.items()
        if procedure in linear or "history_reduction" in code
    }
    return FixedDesign(code, values, linear[0], code.joint(prepared.structure.building.height))


def _values(
    prepared: PreparedModel, code: FixedBaseCode, procedure: str, outcome: CodeProcedureResult
) -> FixedValues:
    """A history shakes both directions at once, and so stands for either."""
    peaks = outcome.by_direction or (DirectionPeaks(outcome.for_design.demands),) * 2
    demands = [each.demands for each in peaks]
    shears = np.array([each.shear[0, axis] for axis, each in enumerate(demands)])
    reductions = [
        code.reduction(procedure, period, float(shear) / prepared.structure.weight, prepared.irregularities)
        for period, shear in zip(prepared.fixed_periods, shears, strict=True)
    ]
    on_forces, on_motions = [each.force for each in reductions], [each.displacement for each in reductions]
    return FixedValues(
        reductions=reductions,
        reduced_shear=shears / [each.r for each in reductions],
        shear=_worst([each.shear for each in demands], on_forces),
        moment=_worst([each.moment for each in demands], on_forces),
        displacement=_worst([each.displacement for each in demands], on_motions),
        drift=_worst([each.drift for each in demands], on_motions),
        edge_displacement=float(_worst([each.edge_displacement for each in peaks], on_motions)),
        centre_drift=float(_worst([each.centre_drift for each in peaks], on_motions)),
        extra_drift=float(_worst([each.extra_drift for each in peaks], on_motions)),
        members=_worst([each.members for each in demands], on_forces),
        piers=_worst([each.piers for each in demands], on_forces),
    )


def _worst(values: list[Floats | float], factors: list[float]) -> Floats:
    """Of the two directions, each with its own factor."""
    return np.asarray(np.maximum(values[0] * factors[0], values[1] * factors[1]))
