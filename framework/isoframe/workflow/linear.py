"""The cases of the static and spectrum procedures."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import product

import numpy as np

from isoframe.analysis.effective import Effective
from isoframe.analysis.linear import LinearResponse
from isoframe.analysis.modal import modes_of
from isoframe.analysis.spectrum import SpectrumAnalysis
from isoframe.analysis.static import fixed_base_responses, static_responses
from isoframe.analysis.structure import Structure
from isoframe.codes.code import FixedBaseCode
from isoframe.results.analysed import Subject, Variant
from isoframe.results.demands import BearingLoads, headline, with_static_ev, worse
from isoframe.results.linear_demands import linear_demands
from isoframe.results.outcomes import CodeOutcome, DirectionPeaks
from isoframe.results.regularity import centre_drift_rows
from isoframe.results.storeys import drift_rows
from isoframe.workflow.subject import eccentricities, require_spectrum_over

CODE_SPECTRUM_DAMPING = 0.05


def static_bounds(subject: Subject) -> list[str]:
    """Those for which the code has a static procedure."""
    if isinstance(subject.code, FixedBaseCode):
        return ["fixed"]
    return [bound for bound in subject.bounds if bound in subject.static]


def static_outcome(subject: Subject, bound: str) -> CodeOutcome:
    variant, shifts = subject.variants[bound], eccentricities(subject.file.analysis.eccentricity)
    structure, code, periods = variant.structure, subject.code, subject.fixed_periods
    if isinstance(code, FixedBaseCode):
        require_spectrum_over(structure.building.model, np.array([code.static_period(t) for t in periods]))
        both = subject.direction_rule != "separate"
        return _by_direction(
            variant,
            {
                way: fixed_base_responses(structure, variant.bearings, code, periods, way, shifts, both=both)
                for way in (0, 1)
            },
        )
    outcome = _worst(
        structure, variant.loads, static_responses(structure, subject.static[bound], periods, shifts)
    )
    lesser = subject.design_level
    return replace(outcome, design_level=static_outcome(lesser, bound)) if lesser else outcome


def spectrum_bearings(subject: Subject, bound: str) -> list[Effective]:
    """Iterated for the earthquake along x, and for that along y."""
    analysis = spectrum_analysis(subject, bound)
    return [analysis.settle(subject.variants[bound].bearings, direction) for direction in (0, 1)]


def spectrum_outcome(subject: Subject, bound: str, bearings: Sequence[Effective]) -> CodeOutcome:
    variant, analysis = subject.variants[bound], spectrum_analysis(subject, bound)
    structure, shifts = variant.structure, eccentricities(subject.file.analysis.eccentricity)
    for each in bearings:
        periods = modes_of(structure, structure.stiffness(each.springs)).periods
        require_spectrum_over(structure.building.model, periods)

    def responses(way: int, analysis: SpectrumAnalysis = analysis) -> Iterable[LinearResponse]:
        return (analysis.response(bearings[way % 2], way, shift) for shift in shifts)

    if isinstance(subject.code, FixedBaseCode):
        return _by_direction(variant, {way: responses(way) for way in analysis.directions})
    horizontal = replace(analysis, vertical=False)
    outcome = _worst(
        structure, variant.loads, (each for way in (0, 1) for each in responses(way, horizontal))
    )
    if analysis.vertical:
        cases = (each for way in analysis.directions for each in responses(way))
        demands = with_static_ev(_worst(structure, variant.loads_without_ev, cases).demands, outcome.demands)
        outcome = CodeOutcome(demands, headline(demands, structure.base))
    if lesser := subject.design_level:
        return replace(
            outcome, design_level=spectrum_outcome(lesser, bound, spectrum_bearings(lesser, bound))
        )
    return outcome


def combines_close_modes(subject: Subject, bound: str, bearings: Sequence[Effective]) -> bool:
    """Whether a rule that takes modes as independent meets some that are not."""
    analysis, shifts = spectrum_analysis(subject, bound), eccentricities(subject.file.analysis.eccentricity)
    return analysis.mode_rule != "cqc" and any(
        analysis.modal_peaks(each, shift)[1].has_close_modes for each, shift in product(bearings, shifts)
    )


def spectrum_analysis(subject: Subject, bound: str) -> SpectrumAnalysis:
    settings = subject.file.analysis
    damping = settings.damping.spectrum
    return SpectrumAnalysis(
        structure=subject.variants[bound].structure,
        code=subject.code,
        spectrum_damping=CODE_SPECTRUM_DAMPING if subject.code.clauses else damping,
        damping=damping,
        mode_rule=settings.combination,
        direction_rule=subject.direction_rule,
        vertical=settings.vertical,
    )


def _worst(structure: Structure, loads: BearingLoads, responses: Iterable[LinearResponse]) -> CodeOutcome:
    demands = reduce(worse, (linear_demands(structure, each, loads) for each in responses))
    return CodeOutcome(demands, headline(demands, structure.base))


def _by_direction(variant: Variant, responses: Mapping[int, Iterable[LinearResponse]]) -> CodeOutcome:
    """Each direction has its own reduction. A vertical earthquake goes with both."""
    vertical = list(responses.get(2, ()))
    both = tuple(_direction_peaks(variant, [*responses[way], *vertical]) for way in (0, 1))
    demands = worse(both[0].demands, both[1].demands)
    return CodeOutcome(demands, headline(demands, variant.structure.base), by_direction=both)


def _direction_peaks(variant: Variant, responses: Sequence[LinearResponse]) -> DirectionPeaks:
    structure = variant.structure
    corners = [(level.number, at) for level in structure.building.levels[1:] for at in level.plan.extent]
    rows = np.array([structure.motion_at(*each) for each in corners])
    rows_at_centre, rows_at_edges = centre_drift_rows(structure), drift_rows(structure)
    moved, centre, edges = (
        np.array([each.peak(row @ each.displacement) for each in responses])
        for row in (rows, rows_at_centre, rows_at_edges)
    )
    extra = float((edges.max(axis=1) - centre).max())
    return DirectionPeaks(
        _worst(structure, variant.loads, responses).demands, float(moved.max()), float(centre.max()), extra
    )
