"""An isolated building: its system, its response, and the minimums on that."""

from collections.abc import Iterator

from scipy.optimize import brentq

from isoframe.analysis.linear.static import StaticDesign
from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.checks.check import RAISED, Check, governing, shown, worked
from isoframe.checks.forces.isolated import Design, floor_name
from isoframe.checks.kinds import check_of
from isoframe.checks.overturning import overturning_of
from isoframe.numerics.arrays import Floats

FARTHEST = 10.0


def system_checks(prepared: PreparedModel) -> Iterator[Check]:
    code = prepared.code
    if check := check_of(code, "restoring_force"):
        yield governing(_restoring(check, *each) for each in prepared.for_forces.static.items())
    if check := check_of(code, "wind"):
        yield _wind(check, prepared)
    if check := check_of(code, "vertical_frequency"):
        stiffness = sum(law.kv for law in prepared.structure.evenly_loaded.bearings)
        working = worked("√({} kN/m·g/{} kN)/2π", stiffness, prepared.structure.weight)
        yield check.above(prepared.vertical_frequency, code["vertical_frequency"], "Hz", working)
    for name, bound in (("lambda_max", "upper"), ("lambda_min", "lower")):
        if check := check_of(code, name):
            yield governing(_property_factors(check, prepared, bound))


def _property_factors(check: Check, prepared: PreparedModel, bound: str) -> Iterator[Check]:
    """A property that `bounds` leaves out has a factor of 1."""
    code, upper = prepared.static[bound].code, bound == "upper"
    for name, kind in {each.type.name: each.type for each in prepared.structure.mesh.bearings}.items():
        if kind.device.bounds == "none":
            yield check.needs(f"isolation.devices.{name}.bounds")
            continue
        for quantity in kind.device.BOUNDED:
            factor = kind.factors(bound).get(quantity, 1.0)
            limit = code.required_factors(kind.device.bound_category or "", quantity)[upper]
            judged = check.at_least(factor, limit) if upper else check.at_most(factor, limit)
            unqualified = "; asked of bearings without approved qualification data" * (check.id in code)
            yield judged.noting(f"bearing type {name}; λ{'max' if upper else 'min'}({quantity}){unqualified}")


def _restoring(check: Check, bound: str, static: StaticDesign) -> Check:
    reach, force = static.restoring_displacement, static.bearings.devices.force
    working = worked("({} kN − {} kN)/{} kN", force(reach), force(reach / 2), static.weight)
    where = "DTD" if static.code.RESTORES_AT_TOTAL_DISPLACEMENT else "DM"
    judged = check.at_least(static.restoring_force(reach), static.code["restoring_force"], working=working)
    return judged.noting(f"{bound} bound, at the static {where}")


def _wind(check: Check, prepared: PreparedModel) -> Check:
    wind, devices = prepared.file.wind, prepared.static["lower"].bearings.devices
    if wind is None or wind.allowed_displacement is None:
        return check.needs(
            "wind.allowed_displacement" if wind else "wind.shear and wind.allowed_displacement"
        )
    holds = devices.force(FARTHEST) > wind.shear  # flat sliders may just keep going
    displacement = brentq(lambda d: devices.force(d) - wind.shear, 0.0, FARTHEST) if holds else FARTHEST
    return check.at_most(float(displacement), wind.allowed_displacement, "m", worked("D({} kN)", wind.shear))


def response_checks(analysed: AnalysisResults, design: Design) -> Iterator[Check]:
    prepared, code = analysed.prepared, analysed.prepared.code
    if check := check_of(code, "overturning"):
        yield governing(
            overturning_check(check, prepared, each.bearings.peak_response.overturning).noting(
                f"{procedure}, {bound} bound"
            )
            for procedure in design.governing
            for bound, each in design.of(procedure).items()
        )
    yield from _gaps_around(analysed, design)
    for procedure in design.governing:
        by_bound = [
            _minimums(analysed, design, procedure, bound) for bound in analysed.isolated_outcomes(procedure)
        ]
        yield from (governing(checks).waived(RAISED) for checks in zip(*by_bound, strict=True))


def overturning_check(check: Check, prepared: PreparedModel, moments: Floats) -> Check:
    terms = overturning_of(prepared.structure, moments)
    working = worked("{} kN·{} m/{} kN·m", *terms)
    return check.at_least(terms.factor, prepared.code["overturning_factor"], working=working)


def _gaps_around(analysed: AnalysisResults, design: Design) -> Iterator[Check]:
    """A moat wall is the obstacle, unless `clearance` tells of one beyond it."""
    prepared = analysed.prepared
    code, isolation = prepared.code, prepared.file.isolation
    gap = isolation.moat.gap if isolation and isolation.moat else None
    # The walls stand on the ground, so the sway of a basement or of pedestals adds to DTM.
    sway = float(design.demands.support_displacement.max(initial=0.0))
    total, working = design.d_tm + sway, worked("{} + {}", design.d_tm, sway) if sway else ""
    if check := check_of(code, "clearance"):
        clearance = prepared.file.clearance or gap
        yield check.at_most(total, clearance, "m", working) if clearance else check.needs("clearance")
    if gap and (check := check_of(code, "displacement_restraint")):
        share = code["restraint_share"] if "history" in design.governing else 1.0
        judged = check.at_least(gap, share * total, "m", basis=worked("{}·{}", share, total))
        # A wall that is hit shortens the histories' DTM, which then says nothing of the free one.
        acts = judged.status == "pass" and (gap < total or analysed.hits_the_moat)
        yield judged.needs("an inelastic superstructure, as the moat wall acts") if acts else judged


def _minimums(analysed: AnalysisResults, design: Design, procedure: str, bound: str) -> Iterator[Check]:
    prepared, values = analysed.prepared, design.values[procedure, bound]
    static, forces = prepared.for_forces.static[bound], analysed.outcomes[procedure][bound].for_forces
    code, floors = static.code, values.minimum_upper_shears.values()

    def minimum_shear(check: Check, shear: float, least: float, working: str, basis: str) -> Check:
        if not analysed.is_excited(procedure).all():
            return check.needs("shaking along both axes")
        return check.at_least(shear, least, "kN", working, basis)

    if check := check_of(code, "minimum_upper_shear", procedure):
        shear = float(forces.demands.shear[prepared.structure.base + code.SHEAR_LEVEL].min())
        working, basis = (
            worked("{} kN/{}", shear, design.r_a),
            f"max({', '.join(f'{shown(each)} kN' for each in floors)})",
        )
        yield minimum_shear(check, shear / design.r_a, max(floors), working, basis)
    if procedure == "static":
        return
    if check := check_of(code, "minimum_displacement", procedure):
        maximum, peaks = prepared.static[bound], analysed.isolated_outcomes(procedure)[bound].peak_response
        terms = code["displacement_floor"], maximum.d_tm, min(prepared.fixed_periods), maximum.t_m
        basis = worked("{}·{}/√(1 + ({}/{})²)", *terms)
        yield check.at_least(peaks.bearing_displacement, values.minimum_displacement, "m", basis=basis)
    shares = {"minimum_base_shear": "isolation_shear_floor"}
    if procedure == "history":
        shares["minimum_superstructure_shear"] = floor_name(prepared, "history_base_shear")
    for name, share in shares.items():
        if check := check_of(code, name, procedure):
            shear, basis = (
                float(forces.peak_response.base_shear.min()),
                worked("{}·{} kN", code[share], static.v_b),
            )
            yield minimum_shear(check, shear, code[share] * static.v_b, "", basis)
