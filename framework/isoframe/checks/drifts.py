"""The storey drifts of an isolated building, over its bearings and under them."""

from collections.abc import Iterator

from isoframe.analysis.demands.storeys import pedestals_of
from isoframe.analysis.results import AnalysisResults
from isoframe.checks.check import OTHER_DRIFT, SUPERSEDED, Check, governing
from isoframe.checks.common import record_checks
from isoframe.checks.forces.isolated import Design
from isoframe.checks.kinds import check_of
from isoframe.checks.procedure import admits_the_spectrum


def drift_checks(analysed: AnalysisResults, design: Design) -> Iterator[Check]:
    prepared, code = analysed.prepared, analysed.prepared.code
    above = {}
    for procedure in analysed.outcomes:
        if design.of(procedure) and (check := check_of(code, "drift", procedure)):
            drift, bound = max((each.drift, bound) for bound, each in design.of(procedure).items())
            above[procedure] = check.at_most(drift, code[f"drift_{procedure}"]).noting(f"{bound} bound")
    met = _one_limit_is_enough(analysed, design, above)
    for procedure, check in above.items():
        yield check.waived(SUPERSEDED if procedure not in design.governing else OTHER_DRIFT if met else None)
    for procedure in design.governing:
        if prepared.structure.building.basement and (check := check_of(code, "basement_drift", procedure)):
            yield governing(_of_the_basement(check, analysed, procedure))
    if (check := check_of(code, "p_delta")) and not prepared.file.modelling.p_delta:
        drift = max(each.drift for procedure in design.governing for each in design.of(procedure).values())
        if drift > code["p_delta_drift"] / design.r_a:
            yield check.needs("modelling.p_delta")


def _one_limit_is_enough(analysed: AnalysisResults, design: Design, checks: dict[str, Check]) -> bool:
    """E.031 26.4. A limit counts only if the code accepts the analysis that meets it."""
    if not (analysed.prepared.static["nominal"].code.EITHER_DRIFT_LIMIT and len(design.governing) == 2):
        return False
    if checks["history"].status == "pass":
        return all(each.status == "pass" for each in record_checks(analysed))
    linear_is_true = admits_the_spectrum(analysed.prepared, design) and not analysed.hits_the_moat
    return checks["spectrum"].status == "pass" and linear_is_true and not analysed.close_modes


def _of_the_basement(check: Check, analysed: AnalysisResults, procedure: str) -> Iterator[Check]:
    structure, limit = analysed.prepared.structure, analysed.prepared.code["basement_drift"]
    places = [f"storey {floor.level}" for floor in structure.floors[: structure.base]]
    places += [f"pedestal {member.name}" for member in pedestals_of(structure.mesh)]
    for bound in analysed.isolated_outcomes(procedure):
        demands = analysed.outcomes[procedure][bound].for_forces.demands
        for place, drift in zip(
            places, (*demands.drift[: structure.base], *demands.pedestal_drift), strict=True
        ):
            yield check.at_most(float(drift.max()), limit).noting(f"{place}, {bound} bound")
