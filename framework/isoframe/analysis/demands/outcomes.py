"""The former place of two result types."""

from isoframe.analysis.demands.quantities import CodeProcedureResult, DirectionPeaks

__all__ = ["CodeProcedureResult", "DirectionPeaks"]
