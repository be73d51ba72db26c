"""Design values of an isolated building: the analysed ones, reduced and held to the code's minimums."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from isoframe.analysis.demands.outcomes import CodeProcedureResult
from isoframe.analysis.demands.quantities import Demands, PeakResponse, ProcedureResult, worse
from isoframe.analysis.demands.storeys import PIER_FORCES
from isoframe.analysis.linear.static import StaticDesign, floor_forces
from isoframe.analysis.results import AnalysisResults, PreparedModel
from isoframe.analysis.structure import Structure
from isoframe.checks.forces.isolation_plane import raised_bearings
from isoframe.codes.e031.limits import minimum_displacement
from isoframe.model.mesh import VERTICAL_KINDS
from isoframe.numerics.arrays import Flags, Floats
from isoframe.opensees.condensation import MEMBER_FORCES


@dataclass(frozen=True)
class DesignValues:
    """Of one procedure at one bound."""

    displacement: float
    design_level_displacement: float
    shear: Floats
    moment: Floats
    """Both [floor, direction]: unreduced at the isolation plane and under it, and reduced above it."""
    member_factor: Floats
    moment_factor: Floats
    """Both [floor]: those two over the analysed ones, in the shaken direction where that is the larger."""
    bearings: ProcedureResult
    """Under the maximum earthquake, with the forces at the isolation plane raised as the shear is there."""
    v_s: float
    drift: float
    minimum_displacement: float
    minimum_upper_shears: dict[str, float]
    """The limits on Vs."""


@dataclass(frozen=True)
class Design:
    r_a: float
    values: dict[tuple[str, str], DesignValues]
    """By procedure and bound."""
    governing: list[str]
    """The procedures on which the design rests."""
    d_tm: float
    v_b: float
    v_s: float
    demands: Demands
    peak_response: PeakResponse
    """The worst `bearings` of those procedures and the bounds, as are `demands`."""
    members: Floats
    piers: Floats

    def of(self, procedure: str) -> dict[str, DesignValues]:
        return {bound: each for (name, bound), each in self.values.items() if name == procedure}


def design_of(analysed: AnalysisResults) -> Design | None:
    prepared, governing = analysed.prepared, analysed.dynamic or ["static"]
    if not (prepared.code.clauses and analysed.isolated_outcomes(governing[0])):
        return None
    values = {
        (procedure, bound): _values(prepared, procedure, bound, outcome, analysed.is_excited(procedure))
        for procedure, outcomes in analysed.outcomes.items()
        for bound, outcome in outcomes.items()
        if bound != "fixed"
    }
    used = [each for (procedure, _), each in values.items() if procedure in governing]
    demands = reduce(worse, (each.bearings.demands for each in used))
    peaks = reduce(worse, (each.bearings.peak_response for each in used))
    if "history" in governing and (slides := prepared.structure.slides).any():
        demands = replace(
            demands, tension=np.where(slides, np.minimum(demands.tension, 0.0), demands.tension)
        )
        of_histories = (
            each.bearings.peak_response.tension for (name, _), each in values.items() if name == "history"
        )
        peaks = replace(peaks, tension=max(float(demands.tension.max()), *of_histories))
    forces = [
        _member_forces(prepared.structure, analysed.outcomes[name][bound].for_forces.demands, each)
        for (name, bound), each in values.items()
        if name in governing
    ]
    return Design(
        r_a=prepared.static["nominal"].r_a,
        values=values,
        governing=governing,
        d_tm=max(each.displacement for each in used),
        v_b=max(float(each.shear[prepared.structure.base].max()) for each in used),
        v_s=max(each.v_s for each in used),
        demands=demands,
        peak_response=peaks,
        members=np.max([members for members, _ in forces], axis=0),
        piers=np.max([piers for _, piers in forces], axis=0),
    )


def floor_name(prepared: PreparedModel, stem: str) -> str:
    """That of the code's value for this building, which is taken as irregular if the model does not say."""
    regular = prepared.file.irregularities is not None and not prepared.code.counted(prepared.irregularities)
    return f"{stem}_{'regular' if regular else 'irregular'}"


def _values(
    prepared: PreparedModel, procedure: str, bound: str, outcome: CodeProcedureResult, is_excited: Flags
) -> DesignValues:
    static, forces = prepared.for_forces.static[bound], outcome.for_forces
    code, base = static.code, prepared.structure.base
    analysed = forces.demands.shear[base:]
    reduced = _held_to_static(prepared, static, procedure, analysed, is_excited) / static.r_a
    floors = _upper_shear_limits(prepared.for_forces, procedure, bound)
    lift = _lift(reduced[code.SHEAR_LEVEL], max(floors.values()), is_excited)
    if procedure == "static":
        least = prepared.static[bound].d_tm
        displacement = max(outcome.peak_response.bearing_displacement, least)
        at_design, least_base_shear = static.d_tm, static.v_b
        drift = float((forces.demands.drift[base:] * lift).max())
    else:
        least = _least_displacement(prepared, prepared.static[bound], code["displacement_floor"])
        displacement = max(outcome.for_design.peak_response.bearing_displacement, least)
        share = code.get("design_displacement_floor", code["displacement_floor"])
        at_design = max(
            forces.peak_response.bearing_displacement, _least_displacement(prepared, static, share)
        )
        least_base_shear, drift = code["isolation_shear_floor"] * static.v_b, forces.peak_response.drift
    at_the_plane = forces.demands.shear[: base + 1] * _lift(analysed[0], least_base_shear, is_excited)
    shear = np.vstack([at_the_plane, reduced[1:] * lift])
    factor = _factor(shear, forces.demands.shear, is_excited)
    by_storey = shear * prepared.structure.storey_heights[:, None]
    moment = np.cumsum(by_storey[::-1], axis=0)[::-1]
    moment[: base + 1] = factor[base] * forces.demands.moment[: base + 1]
    return DesignValues(
        displacement=float(displacement),
        design_level_displacement=float(at_design),
        shear=shear,
        moment=moment,
        member_factor=factor,
        moment_factor=np.maximum(_factor(moment, forces.demands.moment, is_excited), factor),
        bearings=raised_bearings(prepared.structure, procedure, outcome.for_design, float(factor[base])),
        v_s=float((reduced[code.SHEAR_LEVEL] * lift).max()),
        drift=float(drift) / code.drift_reduction(procedure),
        minimum_displacement=least,
        minimum_upper_shears=floors,
    )


def _factor(design: Floats, analysed: Floats, is_excited: Flags) -> Floats:
    ratios = np.divide(design, analysed, out=np.zeros_like(design), where=is_excited & (analysed > 0))
    return np.asarray(ratios.max(axis=1))


def _member_forces(structure: Structure, demands: Demands, values: DesignValues) -> tuple[Floats, Floats]:
    """Of members and piers. What resists overturning rises with the moment, and the rest with the shear."""
    mesh, floor = structure.mesh, structure.dofs.floor_index
    on_shear, on_moment = values.member_factor, values.moment_factor
    members, piers = np.ones_like(demands.members), np.ones_like(demands.piers)
    axial, foot, head = (MEMBER_FORCES.index(name) for name in ("axial", "moment_major_i", "moment_major_j"))
    for factors, member in zip(members, mesh.members, strict=True):
        at = floor.get(member.level, structure.base)
        factors[:] = on_shear[at]
        if member.kind in VERTICAL_KINDS:
            factors[axial] = on_moment[at]
        if member.kind == "wall":
            factors[[foot, head]] = on_moment[at], on_moment[at : at + 2].max()
    overturns = [name.startswith(("axial", "moment")) for name in PIER_FORCES]
    for factors, pier in zip(piers, mesh.piers, strict=True):
        factors[:] = np.where(overturns, on_moment[floor[pier.level]], on_shear[floor[pier.level]])
    return demands.members * members, demands.piers * piers


def _least_displacement(prepared: PreparedModel, static: StaticDesign, floor: float) -> float:
    return minimum_displacement(static.d_tm, static.t_m, min(prepared.fixed_periods), floor)


def _held_to_static(
    prepared: PreparedModel, static: StaticDesign, procedure: str, shear: Floats, is_excited: Flags
) -> Floats:
    """Unreduced storey shears, raised where the code ties a dynamic analysis to the static one."""
    if procedure == "spectrum" and static.code.HOLDS_STOREY_SHEARS:
        forces = [
            floor_forces(prepared.structure, static, t_f, float(v_b))
            for t_f, v_b in zip(prepared.fixed_periods, shear[0], strict=True)
        ]
        return np.maximum(shear, np.cumsum(np.transpose(forces)[::-1], axis=0)[::-1])
    if procedure == "history" and (name := floor_name(prepared, "history_base_shear")) in static.code:
        return shear * _lift(shear[0], static.code[name] * static.v_b, is_excited)
    return shear


def _lift(shear: Floats, floor: float, is_excited: Flags) -> Floats:
    """The factor that brings each direction up to `floor`. One that was not shaken cannot be scaled."""
    return np.where(is_excited, np.maximum(floor / np.where(is_excited, shear, 1.0), 1.0), 1.0)


def _upper_shear_limits(prepared: PreparedModel, procedure: str, bound: str) -> dict[str, float]:
    own, upper, nominal = (prepared.static[each] for each in (bound, "upper", "nominal"))
    code, wind = own.code, prepared.file.wind
    weight = own.upper_weight if code.SHEAR_LEVEL else own.weight
    shears = {
        "fixed_base": code.fixed_base_shear(upper.t_m, prepared.irregularities) * weight,
        "activation": code.activation_shear(upper.yield_force, nominal.yield_force, own.v_st),
    }
    if (name := floor_name(prepared, f"shear_floor_{procedure}")) in code:
        shears["static"] = code[name] * own.v_s
    return shears | ({"wind": wind.shear} if wind else {})
