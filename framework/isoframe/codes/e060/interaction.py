"""The strength of any section under axial force and two moments, by strain compatibility (10.2, 10.3).

A load is (P, Mx, My), about the origin. Mx is positive when it compresses the side at +x, and My that at +y.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from isoframe.codes.e060.materials import E_S, PHI_COMPRESSION, PHI_FLEXURE, ULTIMATE_STRAIN, beta_1
from isoframe.numerics.arrays import Floats
from isoframe.numerics.jit import compiled

TIED_COLUMN_FACTOR = 0.80
MAXIMUM_UTILISATION = 99.0
"""The utilisation of a section that has no strength left."""

# A thin wall's moments change fast as its neutral axis rotates past its faces, so more angles lie there.
_UNIFORM_ANGLES = np.linspace(0, 2 * np.pi, 144, endpoint=False)
_ANGLES = _UNIFORM_ANGLES - 0.22 * np.sin(4 * _UNIFORM_ANGLES)
_QUARTER = len(_ANGLES) // 4
_DEPTHS = np.concatenate(
    [[1e-7], np.geomspace(0.002, 0.1, 24, endpoint=False), np.linspace(0.1, 1.3, 81), [1.5, 2, 3, 5, 1e3]]
)
"""The depths of the neutral axis, as fractions of the section's depth."""

_Layout = TypeVar("_Layout")


@dataclass(frozen=True)
class InteractionSurface:
    """The P-M-M interaction surface of a section, in kN and kN·m."""

    forces: Floats
    """The nominal strengths, [P, Mx or My; angle; depth]."""
    depths: Floats
    """The depths c of the neutral axis, [angle, depth], in m."""
    transition: float
    """The load min(0.1·f'c·Ag, φPb), under which φ rises towards that of flexure."""

    @property
    def maximum_compression(self) -> float:
        """φPn,max = 0.80·φ·[0.85·f'c·(Ag − Ast) + fy·Ast], in kN (10.3.6, equation 10-2)."""
        return TIED_COLUMN_FACTOR * PHI_COMPRESSION * float(self.forces[0, 0, -1])

    @property
    def maximum_tension(self) -> float:
        """The design strength in tension, φ·fy·Ast, in kN."""
        return -PHI_FLEXURE * float(self.forces[0, 0, 0])

    def phi(self, factored: Floats) -> Floats:
        """Return φ for each Pu in kN: 0.70 from `transition` up, and linear to 0.90 at zero (9.3.2.2)."""
        return np.asarray(np.interp(factored, (0.0, self.transition), (PHI_FLEXURE, PHI_COMPRESSION)))

    def contours(self, axial: Floats) -> Floats:
        """Return the nominal moments, [Mx or My, load, angle], at each nominal force Pn."""
        found = np.array([np.interp(axial, *meridian) for meridian in self._meridians]).T
        return np.array([found.real, found.imag])

    @cached_property
    def _meridians(self) -> list[tuple[Floats, Floats]]:
        """The P-M curve of each angle. Its moments are complex, so that one interpolation finds both."""
        return list(zip(self.forces[0], self.forces[1] + 1j * self.forces[2], strict=True))

    def moment(self, axial: Floats, direction: Floats) -> Floats:
        """Return Mn at each nominal force Pn, in each direction (Mx, My)."""
        return self._moment_range(axial, direction)[1]

    def _moment_range(self, axial: Floats, direction: Floats) -> tuple[Floats, Floats]:
        """Return the minimum and maximum Mn. An unsymmetric section may need a moment to resist a force."""
        angle = np.arctan2(direction[..., 1], direction[..., 0]).reshape(-1, 1)
        x, y = self.contours(axial)
        along, across = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
        next_along, next_across = np.roll(along, -1, axis=1), np.roll(across, -1, axis=1)
        crosses = (across <= 0) != (next_across <= 0)
        crossing = along + (next_along - along) * across / np.where(crosses, across - next_across, 1.0)
        crosses &= crossing > 0
        nearest, furthest = np.where(crosses, crossing, np.inf).min(axis=1), (crosses * crossing).max(axis=1)
        encloses_origin = crosses.sum(axis=1) % 2
        return np.where(encloses_origin, 0.0, nearest), np.where(encloses_origin, nearest, furthest)

    def design_moment(self, factored: Floats, direction: Floats) -> Floats:
        """Return φMn in each direction (Mx, My), where φPn is the factored force Pu."""
        phi = self.phi(factored)
        return np.asarray(phi * self.moment(factored / phi, direction))

    def utilisation(self, loads: Floats) -> Floats:
        """Return Mu/φMn at each load's own force and direction, or Pu/φPn if that is more."""
        force, moments = loads.reshape(-1, 3)[:, 0], loads.reshape(-1, 3)[:, 1:]
        axial = np.maximum(force / self.maximum_compression, -force / self.maximum_tension)
        phi, moment = self.phi(force), np.hypot(*moments.T)
        minimum, maximum = self._moment_range(force / phi, moments)
        bending = _ratio(moment, np.where(moment >= phi * minimum, phi * maximum, 0.0))
        ratios: Floats = np.where(axial > 1, axial, np.maximum(axial, bending))
        return ratios.reshape(loads.shape[:-1])

    def uniaxial_moment(self, axial: Floats, sense: Floats, axis: int) -> Floats:
        """Return Mn with the neutral axis normal to `axis`, as the floors hold a flanged wall."""
        positive, negative = (np.interp(axial, *self.forces[[0, 1 + axis], at]) for at in _normal_to(axis))
        return np.where(sense >= 0, positive, -negative)

    def uniaxial_utilisation(self, force: Floats, moment: Floats, axis: int) -> Floats:
        """Return Mu/φMn at each factored force, with the neutral axis normal to `axis`."""
        phi = self.phi(force)
        return _ratio(np.abs(moment), phi * self.uniaxial_moment(force / phi, moment, axis))

    def neutral_axis(self, axial: float, axis: int) -> float:
        """Return the depth c, in m, at a force Pn: the greater with either end of `axis` in compression."""
        return max(float(np.interp(axial, self.forces[0, at], self.depths[at])) for at in _normal_to(axis))


def interaction_surface(outline: Floats, bars: Floats, fc: float, fy: float) -> InteractionSurface:
    """Return the interaction surface of a section, for f'c and fy in kPa (10.2).

    `outline` is [polygon, corner, x or y] in m, anticlockwise and disjoint. `bars` is [bar, x, y or area].
    """
    edges = np.concatenate([outline, np.roll(outline, -1, axis=1)], axis=2).reshape(-1, 4)
    law = 0.85 * fc, beta_1(fc), float(fy), E_S * ULTIMATE_STRAIN
    found = resultants(np.ascontiguousarray(edges), np.ascontiguousarray(bars), _ANGLES, _DEPTHS, law)
    found[0] = np.maximum.accumulate(found[0], axis=1)

    def balanced(at: int) -> float:
        direction = np.cos(_ANGLES[at]), np.sin(_ANGLES[at])
        d = (edges[:, :2] @ direction).max() - (bars[:, :2] @ direction).min()
        return float(
            np.interp(d * ULTIMATE_STRAIN / (ULTIMATE_STRAIN + fy / E_S), found[3, at], found[0, at])
        )

    area = float(edges[:, 0] @ edges[:, 3] - edges[:, 1] @ edges[:, 2]) / 2
    transition = min(0.1 * fc * area, PHI_COMPRESSION * min(map(balanced, (*_normal_to(0), *_normal_to(1)))))
    return InteractionSurface(found[:3], found[3], max(transition, 1e-6))


@compiled
def resultants(
    edges: Floats, bars: Floats, angles: Floats, fractions: Floats, law: tuple[float, float, float, float]
) -> Floats:
    """Return the forces at εcu = 0.003, [P, Mx, My or c; angle; c as a fraction of the depth] (10.2).

    `edges` is [edge, (x, y) of its start and then of its end], anticlockwise, in m. `law` is 0.85·f'c, β1,
    fy and Es·εcu, with the stresses in kPa.
    """
    block_stress, beta_1, fy, ultimate_stress = law
    found = np.zeros((4, len(angles), len(fractions)))
    diameters = np.sqrt(4 * bars[:, 2] / math.pi)
    for row, angle in enumerate(angles):
        # u points to the compressed side, and v along the neutral axis.
        cos, sin = math.cos(angle), math.sin(angle)
        u_0, v_0 = edges[:, 0] * cos + edges[:, 1] * sin, edges[:, 1] * cos - edges[:, 0] * sin
        u_1, v_1 = edges[:, 2] * cos + edges[:, 3] * sin, edges[:, 3] * cos - edges[:, 2] * sin
        u_bar, top, bottom = bars[:, 0] * cos + bars[:, 1] * sin, u_0.max(), u_0.min()
        for column, fraction in enumerate(fractions):
            depth = fraction * (top - bottom)
            cut, area, about_u, about_v = top - beta_1 * depth, 0.0, 0.0, 0.0
            # Green's theorem, to which the cut itself adds nothing.
            for at in range(len(edges)):
                a, b = max(u_0[at], cut), max(u_1[at], cut)
                if abs(a - b) > 1e-12:
                    slope = (v_1[at] - v_0[at]) / (u_1[at] - u_0[at])
                    v_a, v_b = v_0[at] + slope * (a - u_0[at]), v_0[at] + slope * (b - u_0[at])
                    area += (a - b) * (v_a + v_b) / 2
                    about_u += (a - b) * (a * (2 * v_a + v_b) + b * (v_a + 2 * v_b)) / 6
                    about_v += (a - b) * (v_a * v_a + v_a * v_b + v_b * v_b) / 6
            p = block_stress * area
            m_x = block_stress * (about_u * cos - about_v * sin)
            m_y = block_stress * (about_u * sin + about_v * cos)
            for at in range(len(bars)):
                stress = min(max(ultimate_stress * (1 - (top - u_bar[at]) / depth), -fy), fy)
                displaced = min(max((u_bar[at] - cut) / diameters[at] + 0.5, 0.0), 1.0)
                force = (stress - block_stress * displaced) * bars[at, 2]
                p, m_x, m_y = p + force, m_x + force * bars[at, 0], m_y + force * bars[at, 1]
            for index, value in enumerate((p, m_x, m_y, depth)):
                found[index, row, column] = value
    return found


def rectangles(bounds: Floats) -> Floats:
    """Return an outline from rows of (minimum x, maximum x, minimum y, maximum y)."""
    return bounds[:, [[0, 2], [1, 2], [1, 3], [0, 3]]]


def lightest(layouts: Sequence[_Layout], works: Callable[[_Layout], bool]) -> _Layout | None:
    """Return the first layout that works, by bisection in rising order of steel. It is always tested."""
    if works(layouts[0]):
        return layouts[0]
    failing, working = 0, len(layouts)
    while working - failing > 1:
        middle = (failing + working) // 2
        failing, working = (failing, middle) if works(layouts[middle]) else (middle, working)
    return layouts[working] if working < len(layouts) else None


def _normal_to(axis: int) -> tuple[int, int]:
    return axis * _QUARTER, (axis + 2) * _QUARTER


def _ratio(demand: Floats, strength: Floats) -> Floats:
    ratio = np.divide(demand, strength, out=np.full_like(demand, MAXIMUM_UTILISATION), where=strength > 0)
    return np.asarray(np.minimum(ratio, MAXIMUM_UTILISATION))
