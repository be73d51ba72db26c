"""Modal analysis of the condensed structure."""

from dataclasses import dataclass

import numpy as np

from isoframe.analysis.structure import CENTRED, Eccentricity, Structure
from isoframe.numerics.arrays import Floats, Ints


@dataclass(frozen=True)
class Modes:
    """All the modes of a structure, longest period first, normalised to unit modal mass."""

    omega: Floats
    """The circular frequencies, in rad/s."""
    shapes: Floats
    """The mode shapes, [DOF, mode]."""
    inertia: Floats
    """The mass matrix times the mode shapes, [DOF, mode]."""
    participation: Floats
    """The participation factors, [mode, direction], along x, y and z."""
    mass_ratio: Floats
    """The modal participating mass ratios, [mode, direction], along x, y and z, and about z."""
    centres: Floats
    """The rows, [floor, direction, DOF], that give the translations of the centres of mass."""
    isolation: Ints
    """The indices of the isolation modes, in which the building moves on its isolators."""

    @property
    def periods(self) -> Floats:
        return 2 * np.pi / self.omega

    def damping(self, structural: float, isolation: float) -> Floats:
        """Return each mode's damping ratio: `isolation` in the isolation modes, and else `structural`."""
        ratios = np.full(len(self.omega), structural)
        ratios[self.isolation] = isolation
        return ratios

    @property
    def lateral_periods(self) -> tuple[float, float]:
        """The fundamental periods along x and y, in s."""
        return self.fundamental_period(0), self.fundamental_period(1)

    def fundamental_period(self, direction: int) -> float:
        """Return the period, in s, of the mode with the largest mass ratio along x (0), y (1) or z (2)."""
        return float(self.periods[self.mass_ratio[:, direction].argmax()])


def modes_of(structure: Structure, stiffness: Floats, eccentricity: Eccentricity = CENTRED) -> Modes:
    """Return all the modes. They are solved from the flexibility, which allows DOFs without mass."""
    centres = structure.centres(eccentricity)
    root = _mass_root(structure, centres)
    deflection = np.linalg.solve(stiffness, root)
    inverse_eigenvalues, vectors = np.linalg.eigh(root.T @ deflection)
    omega, vectors = inverse_eigenvalues[::-1] ** -0.5, vectors[:, ::-1]
    rigid = root.T @ _rigid_motions(structure, eccentricity, lowest=0)
    vectors = _align_repeated_modes(omega, vectors, rigid)
    superstructure = root.T @ _rigid_motions(structure, eccentricity, structure.base)
    on_bearings = _mass_ratios(vectors, superstructure)[:, [0, 1, 3]]
    count = 2 + any(floor.inertia for floor in structure.upper_floors) if structure.building.isolated else 0
    return Modes(
        omega=omega,
        shapes=deflection @ vectors * omega**2,
        inertia=root @ vectors,
        participation=(vectors.T @ rigid)[:, :3],
        mass_ratio=_mass_ratios(vectors, rigid),
        centres=centres,
        isolation=np.sort(np.argsort(-on_bearings.sum(axis=1))[:count]),
    )


def _mass_ratios(vectors: Floats, rigid: Floats) -> Floats:
    total = np.sum(rigid**2, axis=0)
    return np.asarray((vectors.T @ rigid) ** 2 / np.where(total > 1e-12 * total[0], total, np.inf))


def _mass_root(structure: Structure, centres: Floats) -> Floats:
    """Return L such that the mass matrix is L·Lᵀ."""
    columns = []
    for index, (floor, centre) in enumerate(zip(structure.floors, centres, strict=True)):
        columns += list(np.sqrt(floor.mass) * centre)
        if floor.inertia:
            columns.append(np.sqrt(floor.inertia) * (np.arange(structure.size) == 3 * index + 2))
    for index, mass in enumerate(structure.dofs.vertical_masses.values(), start=3 * len(centres)):
        columns.append(np.sqrt(mass) * (np.arange(structure.size) == index))
    return np.array(columns).T


def _rigid_motions(structure: Structure, eccentricity: Eccentricity, lowest: int) -> Floats:
    """Return the rigid-body motions, [DOF, x y z rz], of the floors from `lowest` up."""
    floors = structure.floors[lowest:]
    shifted = [floor.shifted(eccentricity).centre for floor in floors]
    x, y = np.average(shifted, axis=0, weights=[floor.mass for floor in floors])
    motions = np.zeros((structure.size, 4))
    for index, floor in enumerate(floors, start=lowest):
        rotation = y - floor.centre[1], floor.centre[0] - x, 1.0
        motions[3 * index : 3 * index + 3] = np.column_stack([(1, 0, 0), (0, 1, 0), (0, 0, 0), rotation])
    motions[3 * len(structure.floors) : structure.dofs.massed, 2] = 1.0
    return motions


def _align_repeated_modes(omega: Floats, vectors: Floats, rigid: Floats) -> Floats:
    """Rotate modes of equal period, which come mixed at random, so that x comes first, then y."""
    groups = np.split(np.arange(len(omega)), np.flatnonzero(np.diff(omega) > 1e-7 * omega[1:]) + 1)
    vectors = vectors.copy()
    for group in (group for group in groups if len(group) > 1):
        vectors[:, group] = vectors[:, group] @ np.linalg.qr(vectors[:, group].T @ rigid, mode="complete")[0]
    largest = np.abs(vectors).round(9).argmax(axis=0)
    return np.asarray(vectors * np.sign(vectors[largest, np.arange(len(omega))]))
