"""Many histories at one bound, folded into design values as they arrive."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from isoframe.analysis.demands.quantities import (
    Demands,
    PeakResponse,
    ProcedureResult,
    fieldwise,
    peak_response,
    worse,
)
from isoframe.analysis.structure import Eccentricity
from isoframe.numerics.arrays import Floats


@dataclass(frozen=True)
class RecordCase:
    record: str
    orientation: float
    eccentricity: Eccentricity


@dataclass(frozen=True)
class Loop:
    """A bearing's path: rows of time, ux, uy, Fx, Fy and axial force."""

    bearing: int
    points: Floats


@dataclass(frozen=True)
class Trace:
    """What is kept of a history's course in time."""

    case: RecordCase
    dt: float
    loops: Sequence[Loop]
    """The most displaced bearing's comes first."""
    energy: Floats
    floor_accelerations: Mapping[int, Floats] = field(default_factory=dict)
    residual_note: str = ""


@dataclass(frozen=True)
class HistoryRow:
    case: RecordCase
    peak_response: PeakResponse
    energy_error: float
    residual_note: str


@dataclass
class HistorySet:
    base: int
    rows: list[HistoryRow] = field(default_factory=list)
    by_record: dict[str, Demands] = field(default_factory=dict)
    """The worst over orientations and eccentricities."""
    traces: dict[str, Trace] = field(default_factory=dict)
    """Of each record's case with the largest bearing displacement."""
    _sums: dict[tuple[float, Eccentricity], ProcedureResult] = field(default_factory=dict)

    def add(self, demands: Demands, trace: Trace, energy_error: float) -> None:
        case, peaks = trace.case, peak_response(demands, self.base)
        self.rows.append(HistoryRow(case, peaks, energy_error, trace.residual_note))
        earlier = self.by_record.get(case.record)
        if (
            earlier is None
            or peaks.bearing_displacement > peak_response(earlier, self.base).bearing_displacement
        ):
            self.traces[case.record] = trace
        self.by_record[case.record] = demands if earlier is None else worse(earlier, demands)
        key = case.orientation, case.eccentricity
        if total := self._sums.get(key):
            demands, peaks = (
                fieldwise(np.add, total.demands, demands),
                fieldwise(np.add, total.peak_response, peaks),
            )
        self._sums[key] = ProcedureResult(demands, peaks)

    def outcome(self) -> ProcedureResult:
        """The mean over the pairs, worst over orientations and eccentricities."""

        def mean(total: Floats) -> Floats:
            return total / len(self.by_record)

        demands = reduce(worse, (total.demands for total in self._sums.values()))
        peaks = reduce(worse, (total.peak_response for total in self._sums.values()))
        return ProcedureResult(fieldwise(mean, demands), fieldwise(mean, peaks))
