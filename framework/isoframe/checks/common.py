"""Checks of isolated and fixed-base buildings alike: the site, regularity, cases and records."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

from isoframe.analysis.linear.static import ACCIDENTAL_ECCENTRICITY
from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.checks.check import Check, worked
from isoframe.checks.kinds import check_of
from isoframe.codes.code import Code, IsolationCode
from isoframe.codes.regularity import TESTS
from isoframe.codes.site_spectrum import minimum_ratio_to_code
from isoframe.elements.device import LinkDevice
from isoframe.model.building import DeviceType

UNDECLARED = "irregularities ([] if there are none)"
UNRESTRICTED = "none is barred for this category and zone"


def site_checks(code: Code) -> Iterator[Check]:
    if (check := check_of(code, "site_spectrum")) and (found := minimum_ratio_to_code(code)):
        least, period = found
        yield check.at_least(least, code["site_spectrum_floor"]).noting(worked("T = {} s", period))


def none_of(
    prepared: PreparedModel, check: Check, those_among: Callable[[Collection[str]], list[str]]
) -> Check:
    """The model cannot show a weak storey, so only the user's word makes this a pass."""
    found = those_among(prepared.irregularities)
    if not found and prepared.file.irregularities is None:
        return check.needs(UNDECLARED)
    limits = tuple(name for name in check.rests_on if those_among([TESTS[name].irregularity]))
    return replace(check, rests_on=limits).at_most(len(found), 0).noting(", ".join(found))


def regularity_checks(prepared: PreparedModel) -> Iterator[Check]:
    building = prepared.structure.building
    barred = partial(prepared.code.barred, storeys=len(building.levels) - 1, height=round(building.height, 9))
    if check := check_of(prepared.code, "regularity"):
        judged = none_of(prepared, check, barred)
        yield judged if barred(["extreme_weak_storey"]) else judged.not_applicable(UNRESTRICTED)


def coverage_checks(analysed: AnalysisResults) -> Iterator[Check]:
    """Cases that the code asks for. Leaving them out is a gap in the analysis, not a failure."""
    for name, what in _gaps(analysed):
        if check := check_of(analysed.prepared.code, name):
            yield check.needs(what)


def _gaps(analysed: AnalysisResults) -> Iterator[tuple[str, str]]:
    prepared, settings = analysed.prepared, analysed.prepared.file.analysis
    code, bearings = prepared.code, prepared.structure.mesh.bearings
    dampers = [each for each in plane_dampers(prepared) if each.factors("lower") == each.factors("upper")]
    if not {"lower", "upper"} <= set(prepared.bounds):
        yield "bounds", "lower and upper in analysis.bounds"
    elif unbounded := [*(each.type for each in bearings if each.type.device.bounds == "none"), *dampers]:
        yield "bounds", f"isolation.devices.{min(each.name for each in unbounded)}.bounds"
    if settings.eccentricity < ACCIDENTAL_ECCENTRICITY:
        yield "eccentricity", "analysis.eccentricity of 0.05"
    combined = code.direction_rule != "separate" or prepared.irregularities or settings.vertical
    static_adds = isinstance(code, IsolationCode) and code.static_adds_directions and not analysed.dynamic
    asked = "spectrum" in analysed.dynamic or static_adds or not bearings
    if combined and asked and prepared.direction_rule == "separate":
        yield "directions", "analysis.directions of 100_30"
    lax_modes = settings.combination == "srss" or settings.damping.spectrum > 0.05
    if lax_modes and "spectrum" in analysed.outcomes:
        yield "modal_analysis", "analysis.combination of cqc or abs_srss, and damping.spectrum up to 0.05"
    if min(dict(prepared.file.modelling.cracking).values()) < 1:
        yield "gross_sections", "the gross sections, without modelling.cracking"
    if "history" in analysed.dynamic and isinstance(code, IsolationCode):
        yield from (("orientations", what) for what in _lacking_orientations(code, settings.orientations))
    if analysed.dynamic == ["history"]:
        yield "spectrum_floor", "the spectrum analysis"


def _lacking_orientations(code: IsolationCode, orientations: Collection[float]) -> Iterator[str]:
    """Near a fault E.031 asks for each component along each axis, and elsewhere for one case (25.3e)."""
    if code.near_fault and not any((a - b) % 180 == 90 for a, b in combinations(orientations, 2)):
        yield "two analysis.orientations at a right angle"
    elif code.near_fault is None and len(orientations) < 2:
        yield "two or more analysis.orientations" + ", or site.near_fault: false" * code.KNOWS_NEAR_FAULT


def plane_dampers(prepared: PreparedModel) -> list[DeviceType[LinkDevice]]:
    """Those of the isolation system."""
    return list(prepared.structure.building.plane_dampers.values())


def record_checks(analysed: AnalysisResults) -> Iterator[Check]:
    suite, code = analysed.suite, analysed.prepared.code
    if suite is None:
        return
    label, matched = "includes simulated records" if suite.simulated else "", suite.component_compliance
    if check := check_of(code, "record_pairs"):
        complete = sum(bool(pair.x.any() and pair.y.any()) for pair in suite.pairs)
        yield check.at_least(min(complete, suite.events), code["minimum_pairs"]).noting(label)
    if check := check_of(code, "record_scaling"):
        yield check.at_least(suite.compliance, code.record_minimum(matched=matched is not None)).noting(label)
    if matched is not None and (check := check_of(code, "record_matching")):
        yield check.at_least(matched, code["matched_floor"]).noting(label)
