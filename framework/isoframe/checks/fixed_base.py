"""A building without bearings: its system, shear, drift, joint and overturning."""

from collections.abc import Iterator

import numpy as np

from isoframe.analysis.demands.storeys import wall_shear_ratio
from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.checks.check import DYNAMIC_REQUIRED, RAISED, SUPERSEDED, Check, governing, worked
from isoframe.checks.common import UNDECLARED, coverage_checks, record_checks, regularity_checks
from isoframe.checks.forces.fixed_base import FixedDesign, FixedValues
from isoframe.checks.kinds import KINDS, check_of
from isoframe.checks.response import overturning_check
from isoframe.codes.code import FixedBaseCode


def fixed_base_checks(analysed: AnalysisResults, design: FixedDesign | None) -> Iterator[Check]:
    prepared, code = analysed.prepared, analysed.prepared.code
    if design is None:
        gap = Check("fixed_base", code.clauses.get("response", code.name), KINDS["fixed_base"].title)
        if not isinstance(code, FixedBaseCode):
            yield gap.noting("only the chapter on isolated buildings is covered")
        else:
            yield gap.needs("a static or spectrum analysis" if prepared.file.system else "system")
        return
    yield from _of_the_system(analysed, design)
    yield from regularity_checks(prepared)
    for procedure in analysed.outcomes:
        by_bound = [_of_a_procedure(prepared, procedure, each) for each in design.of(procedure).values()]
        superseded = SUPERSEDED if (procedure, design.governing) == ("static", "spectrum") else None
        yield from (governing(checks).waived(superseded) for checks in zip(*by_bound, strict=True))
    yield from _of_the_design(prepared, design)
    yield from coverage_checks(analysed)
    if "history" in analysed.outcomes and (check := check_of(code, "history_damping")):
        yield check.at_most(prepared.file.analysis.damping.history, code["history_damping"])
    yield from record_checks(analysed)


def _of_the_system(analysed: AnalysisResults, design: FixedDesign) -> Iterator[Check]:
    prepared, code = analysed.prepared, design.code
    building = prepared.structure.building
    storeys, height = len(building.levels) - 1, round(building.height, 9)
    if check := check_of(code, "category_system"):
        yield check.at_least(
            code.system_allowed(),
            1,
            working=worked("f({}, {}, {})", code["u"], code["z"], code["r_0"]),
        )
    if prepared.structure.mesh.piers and "wall_share" in code and (check := check_of(code, "wall_share")):
        demands = analysed.outcomes[design.governing]["fixed"].demands
        shares = wall_shear_ratio(demands, analysed.is_excited(design.governing))[0]
        yield check.at_most(float(shares.max()), code["wall_share"]).noting(f"along {'xy'[shares.argmax()]}")
    if "wall_storeys" in code and (check := check_of(code, "wall_storeys")):
        yield check.at_most(storeys, code["wall_storeys"])
    if prepared.regularity and prepared.regularity.transfer and (check := check_of(code, "transfer")):
        yield check.at_most(prepared.regularity.transfer, code["transfer_share"])
    if check := check_of(code, "static_procedure"):
        allowed = code.static_allowed(storeys, height, regular=not prepared.irregularities)
        judged = check.at_least(allowed, 1, working=worked("f({}, {} m)", storeys, height))
        only_if_regular = allowed and not code.static_allowed(storeys, height, regular=False)
        if design.governing == "spectrum":
            yield judged.waived(DYNAMIC_REQUIRED)
        else:
            undeclared = prepared.regularity and prepared.file.irregularities is None
            yield check.needs(UNDECLARED) if only_if_regular and undeclared else judged


def _of_a_procedure(prepared: PreparedModel, procedure: str, values: FixedValues) -> Iterator[Check]:
    code = prepared.code
    if check := check_of(code, "drift", procedure):
        storey, axis = np.unravel_index(values.drift.argmax(), values.drift.shape)
        drift, share = float(values.drift.max()), values.reductions[axis].displacement
        judged = check.at_most(
            drift, code[f"drift_{procedure}"], working=worked("{}·{}", share, drift / share)
        )
        yield judged.noting(f"storey {storey + 1}, along {'xy'[axis]}")
    for name, drift in (("centre_drift", values.centre_drift), ("extra_drift", values.extra_drift)):
        if check := check_of(code, name, procedure):
            yield check.at_most(drift, code[name])
    if procedure != "history" and (check := check_of(code, "least_shear", procedure)):
        weight = prepared.structure.weight
        yield governing(
            check.at_least(
                shear,
                each.minimum_shear * weight,
                "kN",
                worked("{} kN/{}", shear * each.r, each.r),
                worked("{}·{} kN", each.minimum_shear, weight),
            ).noting(f"along {axis}")
            for axis, shear, each in zip("xy", values.reduced_shear, values.reductions, strict=True)
        ).waived(RAISED)


def _of_the_design(prepared: PreparedModel, design: FixedDesign) -> Iterator[Check]:
    code, clearance = design.code, prepared.file.clearance
    if check := check_of(code, "stability_index"):
        above = np.cumsum([floor.weight for floor in prepared.structure.floors[::-1]])[::-1, None]
        index = max(
            (above * each.drift / each.shear * [way.force for way in each.reductions]).max()
            for each in design.used
        )
        included = "modelling.p_delta includes it" if prepared.file.modelling.p_delta else None
        yield check.at_most(float(index), code["stability_index"]).waived(included)
    if check := check_of(code, "joint"):
        working = worked("max(2/3·{}, {}/2)", design.displacement, design.joint)
        yield (
            check.at_most(design.setback, clearance, "m", working) if clearance else check.needs("clearance")
        )
    if check := check_of(code, "overturning"):
        yield governing(overturning_check(check, prepared, each.moment[0]) for each in design.used)
