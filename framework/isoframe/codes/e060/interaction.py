"""The strength of any section under axial force and two moments, by strain compatibility (10.2, 10.3).

A load is (P, Mx, My), about the origin. Mx is positive when it compresses the side at +x, and My that at +y.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from isoframe.codes.e060.materials import CRUSHING_STRAIN, E_S, PHI_COMPRESSION, PHI_FLEXURE, beta_1
from isoframe.codes.e060.strains import resultants
from isoframe.numerics.arrays import Floats

TIED_CAP = 0.80
GREATEST_RATIO = 99.0
"""The utilisation of a section that has no strength left."""

# A thin wall's moments change fast as the neutral axis turns through its faces, so the angles crowd there.
_TURN = np.linspace(0, 2 * np.pi, 144, endpoint=False)
_ANGLES = _TURN - 0.22 * np.sin(4 * _TURN)
_QUARTER = len(_ANGLES) // 4
_DEPTHS = np.concatenate(
    [[1e-7], np.geomspace(0.002, 0.1, 24, endpoint=False), np.linspace(0.1, 1.3, 81), [1.5, 2, 3, 5, 1e3]]
)
"""Of the neutral axis, over the section's."""

_Layout = TypeVar("_Layout")


@dataclass(frozen=True)
class Surface:
    forces: Floats
    """[P, Mx or My; angle; depth]: nominal strengths."""
    depths: Floats
    """[angle, depth]: of the neutral axis."""
    transition: float
    """The factored load under which φ rises towards that of flexure."""

    @property
    def maximum_compression(self) -> float:
        """φPn,max (10.3.6)."""
        return TIED_CAP * PHI_COMPRESSION * float(self.forces[0, 0, -1])

    @property
    def maximum_tension(self) -> float:
        return -PHI_FLEXURE * float(self.forces[0, 0, 0])

    def phi(self, factored: Floats) -> Floats:
        """9.3.2.2"""
        return np.asarray(np.interp(factored, (0.0, self.transition), (PHI_FLEXURE, PHI_COMPRESSION)))

    def contours(self, axial: Floats) -> Floats:
        """[Mx or My, load, angle]: the nominal moments that go with each nominal force."""
        found = np.array([np.interp(axial, *meridian) for meridian in self._meridians]).T
        return np.array([found.real, found.imag])

    @cached_property
    def _meridians(self) -> list[tuple[Floats, Floats]]:
        """The moments are complex, so that one interpolation finds both."""
        return list(zip(self.forces[0], self.forces[1] + 1j * self.forces[2], strict=True))

    def moment(self, axial: Floats, towards: Floats) -> Floats:
        """Mn along each direction (Mx, My)."""
        return self._reach(axial, towards)[1]

    def _reach(self, axial: Floats, towards: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest moment. A lopsided section bears a large force only with some moment."""
        angle = np.arctan2(towards[..., 1], towards[..., 0]).reshape(-1, 1)
        x, y = self.contours(axial)
        along, aside = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
        next_along, next_aside = np.roll(along, -1, axis=1), np.roll(aside, -1, axis=1)
        crosses = (aside <= 0) != (next_aside <= 0)
        reach = along + (next_along - along) * aside / np.where(crosses, aside - next_aside, 1.0)
        crosses &= reach > 0
        nearest, furthest = np.where(crosses, reach, np.inf).min(axis=1), (crosses * reach).max(axis=1)
        is_round_origin = crosses.sum(axis=1) % 2
        return np.where(is_round_origin, 0.0, nearest), np.where(is_round_origin, nearest, furthest)

    def design_moment(self, factored: Floats, towards: Floats) -> Floats:
        """φMn where φPn is the factored force."""
        phi = self.phi(factored)
        return np.asarray(phi * self.moment(factored / phi, towards))

    def utilisation(self, loads: Floats) -> Floats:
        """Mu/φMn at each load's own force and direction, or Pu/φPn if that is more."""
        force, moments = loads.reshape(-1, 3)[:, 0], loads.reshape(-1, 3)[:, 1:]
        axial = np.maximum(force / self.maximum_compression, -force / self.maximum_tension)
        phi, moment = self.phi(force), np.hypot(*moments.T)
        least, greatest = self._reach(force / phi, moments)
        bending = _ratio(moment, np.where(moment >= phi * least, phi * greatest, 0.0))
        ratios: Floats = np.where(axial > 1, axial, np.maximum(axial, bending))
        return ratios.reshape(loads.shape[:-1])

    def plane_moment(self, axial: Floats, sense: Floats, axis: int) -> Floats:
        """Mn with the neutral axis held square to `axis`, as floors hold a flanged wall."""
        positive, negative = (np.interp(axial, *self.forces[[0, 1 + axis], at]) for at in _square_to(axis))
        return np.where(sense >= 0, positive, -negative)

    def plane_utilisation(self, force: Floats, moment: Floats, axis: int) -> Floats:
        phi = self.phi(force)
        return _ratio(np.abs(moment), phi * self.plane_moment(force / phi, moment, axis))

    def neutral_axis(self, axial: float, axis: int) -> float:
        """The greater of its depths with either end in compression."""
        return max(float(np.interp(axial, self.forces[0, at], self.depths[at])) for at in _square_to(axis))


def surface_of(outline: Floats, bars: Floats, fc: float, fy: float) -> Surface:
    """`outline` is [polygon, corner, x or y], anticlockwise and disjoint. `bars` is [bar, x, y or area]."""
    edges = np.concatenate([outline, np.roll(outline, -1, axis=1)], axis=2).reshape(-1, 4)
    law = 0.85 * fc, beta_1(fc), float(fy), E_S * CRUSHING_STRAIN
    found = resultants(np.ascontiguousarray(edges), np.ascontiguousarray(bars), _ANGLES, _DEPTHS, law)
    found[0] = np.maximum.accumulate(found[0], axis=1)

    def balanced(at: int) -> float:
        towards = np.cos(_ANGLES[at]), np.sin(_ANGLES[at])
        d = (edges[:, :2] @ towards).max() - (bars[:, :2] @ towards).min()
        return float(
            np.interp(d * CRUSHING_STRAIN / (CRUSHING_STRAIN + fy / E_S), found[3, at], found[0, at])
        )

    area = float(edges[:, 0] @ edges[:, 3] - edges[:, 1] @ edges[:, 2]) / 2
    transition = min(0.1 * fc * area, PHI_COMPRESSION * min(map(balanced, (*_square_to(0), *_square_to(1)))))
    return Surface(found[:3], found[3], max(transition, 1e-6))


def rectangles(bounds: Floats) -> Floats:
    """An outline from rows of (least x, greatest x, least y, greatest y)."""
    return bounds[:, [[0, 2], [1, 2], [1, 3], [0, 3]]]


def lightest(layouts: Sequence[_Layout], works: Callable[[_Layout], bool]) -> _Layout | None:
    """Among layouts in rising order of steel, by bisection. What it returns has been seen to work."""
    if works(layouts[0]):
        return layouts[0]
    failing, working = 0, len(layouts)
    while working - failing > 1:
        middle = (failing + working) // 2
        failing, working = (failing, middle) if works(layouts[middle]) else (middle, working)
    return layouts[working] if working < len(layouts) else None


def _square_to(axis: int) -> tuple[int, int]:
    return axis * _QUARTER, (axis + 2) * _QUARTER


def _ratio(demand: Floats, strength: Floats) -> Floats:
    ratio = np.divide(demand, strength, out=np.full_like(demand, GREATEST_RATIO), where=strength > 0)
    return np.asarray(np.minimum(ratio, GREATEST_RATIO))
