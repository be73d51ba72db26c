"""Design values of an isolated building: the analysed ones, reduced and held to the code's minimums."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from isoframe.analysis.static import StaticDesign, floor_forces
from isoframe.analysis.structure import Structure
from isoframe.arrays import Flags, Floats
from isoframe.codes.e031.limits import least_displacement
from isoframe.model.mesh import UPRIGHT_KINDS
from isoframe.opensees.condensation import MEMBER_FORCES
from isoframe.results.analysed import Analysed, Subject
from isoframe.results.demands import Demands, Headline, Outcome, worse
from isoframe.results.outcomes import CodeOutcome
from isoframe.results.raised_bearings import raised_bearings
from isoframe.results.storeys import PIER_FORCES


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
    bearings: Outcome
    """Under the maximum earthquake, with the forces at the isolation plane raised as the shear is there."""
    v_s: float
    drift: float
    least_displacement: float
    least_upper_shears: dict[str, float]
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
    headline: Headline
    """The worst `bearings` of those procedures and the bounds, as are `demands`."""
    members: Floats
    piers: Floats

    def of(self, procedure: str) -> dict[str, DesignValues]:
        return {bound: each for (name, bound), each in self.values.items() if name == procedure}


def design_of(analysed: Analysed) -> Design | None:
    subject, governing = analysed.subject, analysed.dynamic or ["static"]
    if not (subject.code.clauses and analysed.isolated_outcomes(governing[0])):
        return None
    values = {
        (procedure, bound): _values(subject, procedure, bound, outcome, analysed.shaken(procedure))
        for procedure, outcomes in analysed.outcomes.items()
        for bound, outcome in outcomes.items()
        if bound != "fixed"
    }
    used = [each for (procedure, _), each in values.items() if procedure in governing]
    demands = reduce(worse, (each.bearings.demands for each in used))
    peaks = reduce(worse, (each.bearings.headline for each in used))
    if "history" in governing and (slides := subject.structure.slides).any():
        demands = replace(
            demands, tension=np.where(slides, np.minimum(demands.tension, 0.0), demands.tension)
        )
        of_histories = (
            each.bearings.headline.tension for (name, _), each in values.items() if name == "history"
        )
        peaks = replace(peaks, tension=max(float(demands.tension.max()), *of_histories))
    forces = [
        _member_forces(subject.structure, analysed.outcomes[name][bound].for_forces.demands, each)
        for (name, bound), each in values.items()
        if name in governing
    ]
    return Design(
        r_a=subject.static["nominal"].r_a,
        values=values,
        governing=governing,
        d_tm=max(each.displacement for each in used),
        v_b=max(float(each.shear[subject.structure.base].max()) for each in used),
        v_s=max(each.v_s for each in used),
        demands=demands,
        headline=peaks,
        members=np.max([members for members, _ in forces], axis=0),
        piers=np.max([piers for _, piers in forces], axis=0),
    )


def floor_name(subject: Subject, stem: str) -> str:
    """That of the code's value for this building, which is taken as irregular if the model does not say."""
    regular = subject.file.irregularities is not None and not subject.code.counted(subject.irregularities)
    return f"{stem}_{'regular' if regular else 'irregular'}"


def _values(
    subject: Subject, procedure: str, bound: str, outcome: CodeOutcome, shaken: Flags
) -> DesignValues:
    static, forces = subject.for_forces.static[bound], outcome.for_forces
    code, base = static.code, subject.structure.base
    analysed = forces.demands.shear[base:]
    reduced = _held_to_static(subject, static, procedure, analysed, shaken) / static.r_a
    floors = _upper_shear_limits(subject.for_forces, procedure, bound)
    lift = _lift(reduced[code.SHEAR_LEVEL], max(floors.values()), shaken)
    if procedure == "static":
        least = subject.static[bound].d_tm
        displacement = max(outcome.headline.bearing_displacement, least)
        at_design, least_base_shear = static.d_tm, static.v_b
        drift = float((forces.demands.drift[base:] * lift).max())
    else:
        least = _least_displacement(subject, subject.static[bound], code["displacement_floor"])
        displacement = max(outcome.for_design.headline.bearing_displacement, least)
        share = code.get("design_displacement_floor", code["displacement_floor"])
        at_design = max(forces.headline.bearing_displacement, _least_displacement(subject, static, share))
        least_base_shear, drift = code["isolation_shear_floor"] * static.v_b, forces.headline.drift
    at_the_plane = forces.demands.shear[: base + 1] * _lift(analysed[0], least_base_shear, shaken)
    shear = np.vstack([at_the_plane, reduced[1:] * lift])
    factor = _factor(shear, forces.demands.shear, shaken)
    by_storey = shear * subject.structure.storey_heights[:, None]
    moment = np.cumsum(by_storey[::-1], axis=0)[::-1]
    moment[: base + 1] = factor[base] * forces.demands.moment[: base + 1]
    return DesignValues(
        displacement=float(displacement),
        design_level_displacement=float(at_design),
        shear=shear,
        moment=moment,
        member_factor=factor,
        moment_factor=np.maximum(_factor(moment, forces.demands.moment, shaken), factor),
        bearings=raised_bearings(subject.structure, procedure, outcome.for_design, float(factor[base])),
        v_s=float((reduced[code.SHEAR_LEVEL] * lift).max()),
        drift=float(drift) / code.drift_reduction(procedure),
        least_displacement=least,
        least_upper_shears=floors,
    )


def _factor(design: Floats, analysed: Floats, shaken: Flags) -> Floats:
    ratios = np.divide(design, analysed, out=np.zeros_like(design), where=shaken & (analysed > 0))
    return np.asarray(ratios.max(axis=1))


def _member_forces(structure: Structure, demands: Demands, values: DesignValues) -> tuple[Floats, Floats]:
    """Of members and piers. What resists overturning rises with the moment, and the rest with the shear."""
    mesh, floor = structure.mesh, structure.freedoms.floor_index
    on_shear, on_moment = values.member_factor, values.moment_factor
    members, piers = np.ones_like(demands.members), np.ones_like(demands.piers)
    axial, foot, head = (MEMBER_FORCES.index(name) for name in ("axial", "moment_major_i", "moment_major_j"))
    for factors, member in zip(members, mesh.members, strict=True):
        at = floor.get(member.level, structure.base)
        factors[:] = on_shear[at]
        if member.kind in UPRIGHT_KINDS:
            factors[axial] = on_moment[at]
        if member.kind == "wall":
            factors[[foot, head]] = on_moment[at], on_moment[at : at + 2].max()
    overturns = [name.startswith(("axial", "moment")) for name in PIER_FORCES]
    for factors, pier in zip(piers, mesh.piers, strict=True):
        factors[:] = np.where(overturns, on_moment[floor[pier.level]], on_shear[floor[pier.level]])
    return demands.members * members, demands.piers * piers


def _least_displacement(subject: Subject, static: StaticDesign, floor: float) -> float:
    return least_displacement(static.d_tm, static.t_m, min(subject.fixed_periods), floor)


def _held_to_static(
    subject: Subject, static: StaticDesign, procedure: str, shear: Floats, shaken: Flags
) -> Floats:
    """Unreduced storey shears, raised where the code ties a dynamic analysis to the static one."""
    if procedure == "spectrum" and static.code.HOLDS_STOREY_SHEARS:
        forces = [
            floor_forces(subject.structure, static, t_f, float(v_b))
            for t_f, v_b in zip(subject.fixed_periods, shear[0], strict=True)
        ]
        return np.maximum(shear, np.cumsum(np.transpose(forces)[::-1], axis=0)[::-1])
    if procedure == "history" and (name := floor_name(subject, "history_base_shear")) in static.code:
        return shear * _lift(shear[0], static.code[name] * static.v_b, shaken)
    return shear


def _lift(shear: Floats, floor: float, shaken: Flags) -> Floats:
    """The factor that brings each direction up to `floor`. One that was not shaken cannot be scaled."""
    return np.where(shaken, np.maximum(floor / np.where(shaken, shear, 1.0), 1.0), 1.0)


def _upper_shear_limits(subject: Subject, procedure: str, bound: str) -> dict[str, float]:
    own, upper, nominal = (subject.static[each] for each in (bound, "upper", "nominal"))
    code, wind = own.code, subject.file.wind
    weight = own.upper_weight if code.SHEAR_LEVEL else own.weight
    shears = {
        "fixed_base": code.fixed_base_shear(upper.t_m, subject.irregularities) * weight,
        "activation": code.activation_shear(upper.yield_force, nominal.yield_force, own.v_st),
    }
    if (name := floor_name(subject, f"shear_floor_{procedure}")) in code:
        shears["static"] = code[name] * own.v_s
    return shears | ({"wind": wind.shear} if wind else {})
