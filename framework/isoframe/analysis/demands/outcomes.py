"""What a code needs of an analysis, beyond its peak demands."""

from dataclasses import dataclass

from isoframe.analysis.demands.quantities import Demands, ProcedureResult


@dataclass(frozen=True)
class DirectionPeaks:
    """Of a fixed-base building under the earthquake along one direction."""

    demands: Demands
    edge_displacement: float = 0.0
    centre_drift: float = 0.0
    extra_drift: float = 0.0
    """Of a corner, over that of its storey's centre of mass."""


@dataclass(frozen=True)
class CodeProcedureResult(ProcedureResult):
    by_direction: tuple[DirectionPeaks, ...] = ()
    """Of the static and spectrum procedures on a fixed base."""
    design_level: "CodeProcedureResult | None" = None
    """Under the design earthquake, where the code has one beside the maximum."""
    envelope: ProcedureResult | None = None
    """The worst of the records, where they are too few for their mean to count."""

    @property
    def for_design(self) -> ProcedureResult:
        return self.envelope or self

    @property
    def for_forces(self) -> ProcedureResult:
        """Under the earthquake that gives the design's forces and drifts."""
        return (self.design_level or self).for_design
