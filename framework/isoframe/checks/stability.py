"""The stability of rubber bearings, by the formulas of E.031 Annex II."""

import math
from dataclasses import dataclass

from isoframe.analysis.results import PreparedModel
from isoframe.checks.forces.isolated import Design
from isoframe.codes.e031 import stability
from isoframe.elements.isolators.rubber_geometry import RubberGeometry
from isoframe.model.mesh import Bearing

LEAST_LOAD = 1e-9


@dataclass(frozen=True)
class Stability:
    """Of a bearing under these loads, at its total displacement."""

    geometry: RubberGeometry
    d_tm: float
    rotation: float
    mean_load: float
    p_max: float
    tension: float
    rubber_constant: float = stability.RUBBER_CONSTANT

    @property
    def overlap(self) -> float:
        return stability.a_r(self.geometry.bonded_diameter, self.d_tm)

    @property
    def overlap_ratio(self) -> float:
        return self.p_cr_displaced / self.p_cr_at_rest

    @property
    def p_cr_at_rest(self) -> float:
        return self._p_cr(0.0)

    @property
    def p_cr_displaced(self) -> float:
        return self._p_cr(self.d_tm)

    @property
    def factor_at_rest(self) -> float:
        return self.p_cr_at_rest / max(self.mean_load, LEAST_LOAD)

    @property
    def factor_displaced(self) -> float:
        return self.p_cr_displaced / max(self.p_max, LEAST_LOAD)

    @property
    def gamma_d(self) -> float:
        return self.d_tm / self.geometry.rubber_height

    @property
    def gamma_c(self) -> float:
        """Infinite, once top and bottom share no area."""
        s = self.geometry.shape_factor
        e_c = stability.e_c(self.geometry.shear_modulus, s, self.rubber_constant)
        return stability.gamma_c(max(self.p_max, 0.0), s, e_c, self.overlap) if self.overlap else math.inf

    @property
    def gamma_theta(self) -> float:
        d_e, t_r = self.geometry.bonded_diameter, self.geometry.layer_thickness
        return stability.gamma_theta(d_e, t_r, self.geometry.rubber_height, self.rotation)

    @property
    def total_strain(self) -> float:
        return self.gamma_d + self.gamma_c + 0.5 * self.gamma_theta

    def _p_cr(self, displacement: float) -> float:
        g, s = self.geometry.shear_modulus, self.geometry.shape_factor
        d_e, h_r = self.geometry.bonded_diameter, self.geometry.rubber_height
        return stability.p_cr(g, s, d_e, h_r, stability.a_r(d_e, displacement))


@dataclass(frozen=True, kw_only=True)
class BearingStability(Stability):
    bearing: Bearing


def tensile_stress(geometry: RubberGeometry, tension: float) -> float:
    return max(tension, 0.0) / geometry.rubber_area


def stabilities(prepared: PreparedModel, design: Design) -> list[BearingStability]:
    """Of the bearings whose geometry is known."""
    return [
        BearingStability(
            bearing=bearing,
            geometry=geometry,
            d_tm=design.d_tm,
            rotation=float(design.demands.bearing_rotation[index]),
            mean_load=float(prepared.bound_models["nominal"].loads.mean[index]),
            p_max=float(design.demands.compression[index]),
            tension=float(design.demands.tension[index]),
            rubber_constant=prepared.code["rubber_constant"],
        )
        for index, bearing in enumerate(prepared.structure.mesh.bearings)
        if (geometry := bearing.type.device.rubber)
    ]
