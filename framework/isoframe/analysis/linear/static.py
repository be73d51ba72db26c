"""The static procedures, and their forces on the 3D model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from isoframe.analysis.effective import MOST_DAMPER_PASSES, UNSETTLED_DAMPERS, Effective, iterate
from isoframe.analysis.linear.response import LinearResponse, respond, sway_stiffness
from isoframe.analysis.structure import CENTRED, Eccentricity, Structure
from isoframe.codes.code import FixedBaseCode, IsolationCode
from isoframe.codes.e031 import static as e031
from isoframe.codes.e031.limits import ORTHOGONAL_FRACTION
from isoframe.elements.device import SHEAR_X, SHEAR_Y
from isoframe.errors import AnalysisError
from isoframe.numerics.arrays import Floats

ACCIDENTAL_ECCENTRICITY = 0.05


@dataclass(frozen=True)
class StaticDesign:
    """The isolation system at one bound, under a rigid building."""

    bearings: Effective
    t_m: float
    torsion_factor: float
    """DTM/DM by the formula, before its minimum."""
    weight: float
    upper_weight: float
    """Ps"""
    code: IsolationCode
    adds_directions: bool
    """Whether 30 % of the forces along the other axis act at the same time."""
    analysed_displacement: float = 0.0
    """The displacement of the worst bearing of the 3D model under the static forces, in m."""

    @property
    def r_a(self) -> float:
        return self.code.r_a

    @property
    def d_m(self) -> float:
        return self.bearings.displacement

    @property
    def d_tm(self) -> float:
        """The formula is only a minimum: it counts all bearings alike (E.031 20.3)."""
        by_formula = self.d_m * max(self.torsion_factor, self.code["least_torsion_factor"])
        return max(by_formula, self.analysed_displacement)

    @property
    def v_b(self) -> float:
        return self.bearings.stiffness * self.d_m

    def v_st(self, v_b: float) -> float:
        return self.code.v_st(v_b, self.upper_weight, self.weight, self.bearings.damping, abrupt=self.abrupt)

    @property
    def v_s(self) -> float:
        return (self.v_st(self.v_b) if self.code.SHEAR_LEVEL else self.v_b) / self.r_a

    @property
    def restoring_displacement(self) -> float:
        """Where the code asks for its restoring force."""
        return self.d_tm if self.code.RESTORES_AT_TOTAL_DISPLACEMENT else self.d_m

    def restoring_force(self, displacement: float) -> float:
        """F(D) − F(D/2), as a share of the weight."""
        devices = self.bearings.devices
        return (devices.force(displacement) - devices.force(displacement / 2)) / self.weight

    @property
    def yield_force(self) -> float:
        return sum(law.yield_force for law in self.bearings.devices.bearings)

    @property
    def abrupt(self) -> bool:
        """Whether friction gives most of the strength."""
        return (
            2 * sum(law.yield_force for law in self.bearings.devices.bearings if law.slides)
            > self.yield_force
        )


def static_design(
    structure: Structure,
    bound: str,
    code: IsolationCode,
    fixed_periods: Sequence[float],
    shifts: Sequence[Eccentricity],
    direction_rule: str | None,
) -> StaticDesign:
    weight = structure.weight

    def displacement(trial: Effective) -> float:
        return code.displacement(trial.period, trial.damping)

    bearings = iterate(structure.devices(bound), displacement, start=2.0)
    base_counts = code.SHEAR_LEVEL and _base_is_high(structure)
    upper_weight = weight if base_counts else weight - structure.upper_floors[0].weight
    design = StaticDesign(
        bearings,
        bearings.period,
        _torsion_factor(structure, bearings, code),
        weight,
        upper_weight,
        code,
        code.static_adds_directions and direction_rule != "separate",
    )
    return replace(
        design, analysed_displacement=_largest_displacement(structure, design, fixed_periods, shifts)
    )


def _largest_displacement(
    structure: Structure, design: StaticDesign, fixed_periods: Sequence[float], shifts: Sequence[Eccentricity]
) -> float:
    forces = np.array([each for each, _ in _load_cases(structure, design, fixed_periods, shifts)])
    stiffness = sway_stiffness(structure, design.bearings)
    deformation = structure.channels @ np.linalg.solve(stiffness, np.hstack(list(forces)))
    shear = structure.by_bearing(deformation)[:, [SHEAR_X, SHEAR_Y]]
    return float(np.linalg.norm(_magnitude(shear.reshape(len(shear), 2, len(forces), -1)), axis=1).max())


def _base_is_high(structure: Structure) -> bool:
    building = structure.building
    geometries = [bearing.type.device.rubber for bearing in structure.mesh.bearings]
    top = np.mean([geometry.overall_height / 2 if geometry else 0.0 for geometry in geometries])
    slabs = [
        slab_panel.floor.slab.thickness
        for slab_panel in building.levels[0].slab_panels.values()
        if slab_panel.floor.slab
    ]
    beams = [profile.geometry.depth for profile in building.levels[0].beams.values()]
    depth = max(np.mean(slabs or 0.0), np.mean(beams or 0.0))
    return bool(building.drop - top - depth > e031.HIGH_BASE_LEVEL + 1e-9)


def _torsion_factor(structure: Structure, bearings: Effective, code: IsolationCode) -> float:
    positions = np.array([bearing.position for bearing in structure.mesh.bearings])
    size, centre_of_mass = structure.upper_floors[0].size, structure.centre_of_mass
    centre_of_rigidity = np.average(positions, axis=0, weights=bearings.secants)
    arms = np.abs(positions - centre_of_rigidity).max(axis=0)
    offsets = np.abs(centre_of_mass - centre_of_rigidity) + ACCIDENTAL_ECCENTRICITY * np.array(size)
    p_t = code.p_t(positions - centre_of_mass, *size)
    return max(
        e031.torsion_factor(float(y), float(e), *size, p_t) for y, e in zip(arms, offsets, strict=True)
    )


def floor_forces(structure: Structure, design: StaticDesign, t_f: float, v_b: float) -> Floats:
    """The unreduced lateral force at each level, base first, for a base shear `v_b`."""
    upper = structure.upper_floors[1:]
    weights, heights = np.array([(floor.weight, floor.z) for floor in upper]).T
    v_st = design.v_st(v_b)
    shares = design.code.vertical_distribution(weights, heights, design.bearings.damping, t_f)
    return np.append(v_b - v_st, v_st * shares)


def basement_forces(structure: Structure, code: IsolationCode) -> Floats:
    """The basement's own inertia: the peak of the spectrum, distributed as weight times height."""
    if not (floors := structure.floors[: structure.base]):
        return np.zeros(0)
    masses = np.array([floor.mass for floor in floors])
    shares = masses * np.cumsum(structure.storey_heights[: structure.base])
    return np.asarray(code.peak_acceleration * masses.sum() * shares / shares.sum())


def lateral_forces(structure: Structure, design: StaticDesign, fixed_periods: Sequence[float]) -> Floats:
    """The unreduced forces of the static procedure, [direction, floor], basement floors included."""
    below = basement_forces(structure, design.code)
    return np.array([[*below, *floor_forces(structure, design, t_f, design.v_b)] for t_f in fixed_periods])


def _load_cases(
    structure: Structure, design: StaticDesign, fixed_periods: Sequence[float], shifts: Sequence[Eccentricity]
) -> Iterator[tuple[Floats, Floats]]:
    """For each direction and shift: the forces, [degree of freedom, set], and the centres of mass."""
    lateral, centred = lateral_forces(structure, design, fixed_periods), structure.centres(CENTRED)
    for centres in map(structure.centres, shifts):
        for way, across in ((0, 1), (1, 0)):
            companions = (
                [ORTHOGONAL_FRACTION * lateral[across] @ centred[:, across]] if design.adds_directions else []
            )
            yield np.column_stack([lateral[way] @ centres[:, way], *companions]), centres


def static_responses(
    structure: Structure, design: StaticDesign, fixed_periods: Sequence[float], shifts: Sequence[Eccentricity]
) -> Iterator[LinearResponse]:
    """Each direction in turn, with the forces at each shifted centre of mass."""
    for forces, centres in _load_cases(structure, design, fixed_periods, shifts):
        yield _pushed(structure, design.bearings, forces, np.array([2 * np.pi / design.t_m]), centres)


def fixed_base_forces(structure: Structure, code: FixedBaseCode, period: float) -> Floats:
    """The elastic lateral force at each floor."""
    weights, heights = np.array([(floor.weight, floor.z) for floor in structure.floors]).T
    shear = code.static_acceleration(period) * sum(floor.mass for floor in structure.floors)
    return shear * code.static_distribution(weights, heights, period)


def fixed_base_responses(
    structure: Structure,
    links: Effective,
    code: FixedBaseCode,
    periods: Sequence[float],
    direction: int,
    shifts: Sequence[Eccentricity],
    *,
    both: bool,
) -> Iterator[LinearResponse]:
    """The forces along `direction` at each shifted centre; with `both`, 30 % across at the true one."""
    centred, across = structure.centres(CENTRED), 1 - direction
    reach = code.static_eccentricity(np.array([floor.z for floor in structure.floors]))[:, None, None]
    lateral = [fixed_base_forces(structure, code, period) for period in periods]
    companion = both * ORTHOGONAL_FRACTION * lateral[across] @ centred[:, across]
    omega = 2 * np.pi / np.array([periods[direction], periods[across]])
    for eccentricity in shifts:
        centres = centred + reach * (structure.centres(eccentricity) - centred)
        forces = np.column_stack([lateral[direction] @ centres[:, direction], companion])
        yield _pushed(structure, links, forces, omega, centres)


def _pushed(
    structure: Structure, devices: Effective, forces: Floats, omega: Floats, centres: Floats
) -> LinearResponse:
    """Dampers take the stiffness that they would have in swinging to these forces and back."""
    strokes: Floats = np.zeros(len(devices.devices.links))
    for _ in range(MOST_DAMPER_PASSES):
        response = respond(structure, devices, forces, omega, centres, _magnitude)
        found = _magnitude(structure.by_link(response.deformation))
        if np.allclose(found, strokes, rtol=1e-4, atol=1e-8):
            return response
        strokes, devices = found, devices.with_links_at(found, np.full(len(found), omega[0]))
    raise AnalysisError(UNSETTLED_DAMPERS)


def _magnitude(values: Floats) -> Floats:
    return np.asarray(np.abs(values).sum(axis=-1))
