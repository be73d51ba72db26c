"""The stability of rubber isolators, by the formulas of E.031 Annex II."""

import math
from dataclasses import dataclass

from isoframe.analysis.results import PreparedModel
from isoframe.checks.forces.isolated import IsolatedCodeForces
from isoframe.codes.e031 import stability
from isoframe.elements.isolators.rubber_geometry import RubberGeometry
from isoframe.model.mesh import Bearing

MINIMUM_LOAD = 1e-9
"""The load, in kN, that keeps the factor of safety of an unloaded isolator finite."""


@dataclass(frozen=True)
class Stability:
    """The stability of a rubber isolator at its total displacement `d_tm`, in m, and `rotation`, in rad.

    The loads, in kN, are those of the mean, the maximum and the minimum combination. In the last,
    tension is positive.
    """

    geometry: RubberGeometry
    d_tm: float
    rotation: float
    mean_load: float
    p_max: float
    tension: float
    rubber_constant: float = stability.RUBBER_CONSTANT

    @property
    def overlap(self) -> float:
        """The overlap area AR at DTM, in m²."""
        return stability.a_r(self.geometry.bonded_diameter, self.d_tm)

    @property
    def overlap_ratio(self) -> float:
        """The ratio of the overlap area to the bonded area."""
        return self.p_cr_displaced / self.p_cr_at_rest

    @property
    def p_cr_at_rest(self) -> float:
        """The buckling load of the undeformed isolator, in kN."""
        return self._p_cr(0.0)

    @property
    def p_cr_displaced(self) -> float:
        """The buckling load at DTM, in kN."""
        return self._p_cr(self.d_tm)

    @property
    def factor_at_rest(self) -> float:
        """The factor of safety against buckling, undeformed and under the mean load."""
        return self.p_cr_at_rest / max(self.mean_load, MINIMUM_LOAD)

    @property
    def factor_displaced(self) -> float:
        """The factor of safety against buckling, at DTM and under the maximum load."""
        return self.p_cr_displaced / max(self.p_max, MINIMUM_LOAD)

    @property
    def gamma_d(self) -> float:
        """The shear strain from displacement, γD = DTM/Hr."""
        return self.d_tm / self.geometry.rubber_height

    @property
    def gamma_c(self) -> float:
        """The shear strain from compression, which is infinite if there is no overlap area."""
        s = self.geometry.shape_factor
        e_c = stability.e_c(self.geometry.shear_modulus, s, self.rubber_constant)
        return stability.gamma_c(max(self.p_max, 0.0), s, e_c, self.overlap) if self.overlap else math.inf

    @property
    def gamma_theta(self) -> float:
        """The shear strain from rotation."""
        d_e, t_r = self.geometry.bonded_diameter, self.geometry.layer_thickness
        return stability.gamma_theta(d_e, t_r, self.geometry.rubber_height, self.rotation)

    @property
    def total_strain(self) -> float:
        """The total shear strain, γD + γC + 0.5·γθ."""
        return self.gamma_d + self.gamma_c + 0.5 * self.gamma_theta

    def _p_cr(self, displacement: float) -> float:
        g, s = self.geometry.shear_modulus, self.geometry.shape_factor
        d_e, h_r = self.geometry.bonded_diameter, self.geometry.rubber_height
        return stability.p_cr(g, s, d_e, h_r, stability.a_r(d_e, displacement))


@dataclass(frozen=True, kw_only=True)
class BearingStability(Stability):
    """The stability of one isolator of a building."""

    bearing: Bearing


def tensile_stress(geometry: RubberGeometry, tension: float) -> float:
    """Return the tensile stress in the rubber, in kPa, for a `tension` in kN. It is 0 in compression."""
    return max(tension, 0.0) / geometry.rubber_area


def stabilities(prepared: PreparedModel, code_forces: IsolatedCodeForces) -> list[BearingStability]:
    """Return the stability of each rubber isolator whose geometry is known, under the code-level loads."""
    return [
        BearingStability(
            bearing=bearing,
            geometry=geometry,
            d_tm=code_forces.d_tm,
            rotation=float(code_forces.demands.bearing_rotation[index]),
            mean_load=float(prepared.bound_models["nominal"].loads.mean[index]),
            p_max=float(code_forces.demands.compression[index]),
            tension=float(code_forces.demands.tension[index]),
            rubber_constant=prepared.code["rubber_constant"],
        )
        for index, bearing in enumerate(prepared.structure.mesh.bearings)
        if (geometry := bearing.type.device.rubber)
    ]
