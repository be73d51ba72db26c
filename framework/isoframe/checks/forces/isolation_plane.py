"""The forces at the isolation plane, raised in proportion to its minimum shear (E.031 26.1b and 26.3)."""

from dataclasses import replace

import numpy as np

from isoframe.analysis.demands.outcomes import CodeProcedureResult
from isoframe.analysis.demands.quantities import ProcedureResult, fieldwise, lifted, peak_response
from isoframe.analysis.structure import Structure

_LOADS = ("compression", "tension", "uplift", "p_delta_load", "p_delta")


def raised_bearings(
    structure: Structure, procedure: str, outcome: ProcedureResult, factor: float
) -> ProcedureResult:
    """Multiply the seismic part of the bearings' forces, and the overturning moment, by `factor`."""
    if factor <= 1:
        return outcome
    analysed, peaks, laws = outcome.demands, outcome.peak_response, structure.evenly_loaded.bearings
    compression = analysed.compression + (factor - 1) * analysed.load_gain
    tension, uplift = analysed.tension + (factor - 1) * analysed.load_loss, factor * analysed.uplift
    if procedure == "history":
        tension, uplift = lifted(laws, tension, uplift)
    else:
        uplift = np.maximum(tension, 0.0) / [law.kv for law in laws]
    heavier = np.divide(
        compression, analysed.compression, out=np.ones(len(laws)), where=analysed.compression > 0
    )
    demands = replace(
        analysed,
        bearing_shear=factor * analysed.bearing_shear,
        bearing_rotation=factor * analysed.bearing_rotation,
        compression=compression,
        tension=tension,
        uplift=uplift,
        p_delta_load=heavier * analysed.p_delta_load,
        p_delta_top=heavier * analysed.p_delta_top,
        p_delta_bottom=heavier * analysed.p_delta_bottom,
        joint_moment=factor * (analysed.joint_moment - analysed.p_delta_top) + heavier * analysed.p_delta_top,
    )
    # A history's headline averages each record's worst bearing, so it takes the rise of the worst mean.
    before, after = (peak_response(each, structure.base) for each in (analysed, demands))
    loads = {name: getattr(peaks, name) + getattr(after, name) - getattr(before, name) for name in _LOADS}
    return ProcedureResult(demands, replace(peaks, overturning=factor * peaks.overturning, **loads))


def amplified(structure: Structure, outcome: CodeProcedureResult, factor: float) -> CodeProcedureResult:
    """A spectrum analysis with the seismic response that checks read multiplied by `factor`."""
    loads = raised_bearings(structure, "spectrum", outcome, factor).demands
    demands = fieldwise(lambda values: factor * values, outcome.demands)
    demands = replace(demands, compression=loads.compression, tension=loads.tension, uplift=loads.uplift)
    lesser = outcome.design_level and amplified(structure, outcome.design_level, factor)
    return CodeProcedureResult(demands, peak_response(demands, structure.base), design_level=lesser)
