"""NCh2745 at one site, under its maximum possible earthquake or its design earthquake."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from isoframe.codes import common
from isoframe.codes.code import IsolationCode, LoadFactors
from isoframe.codes.e030.editions import REGULARITY
from isoframe.codes.e031.stability import ANNEX_II, PRACTICE
from isoframe.codes.nch433.code import NCh433
from isoframe.codes.nch2745 import formulas
from isoframe.codes.values import ValueTable, secondary_source, stated, unverified
from isoframe.messages import Message, msg
from isoframe.numerics.arrays import Floats

_CLAUSES = {
    "site_spectrum": "8.4",
    "restoring_force": "10.2.4",
    "wind": "10.2",
    "displacement_restraint": "10.2",
    "clearance": "10.3",
    "overturning": "10.2",
    "vertical_frequency": "10, C.14",
    "uplift": "10.2.6",
    "lift_off": "10.2.6",
    "tension_stress": "10.2.6",
    "displacement_capacity": "10.2.6",
    "buckling_at_rest": "10.2.6",
    "buckling_displaced": "10.2.6",
    "total_strain": "10.2.6",
    "rollout": "10.2.6",
    "response": "7, 8",
    "drift": "8.8",
    "drift_static": "7.6",
    "basement_drift": "8.8",
    "minimum_upper_shear": "7.4, 8.3",
    "minimum_displacement": "8.2",
    "minimum_base_shear": "8.2",
    **dict.fromkeys(("linear_site", "linear_stiffness_ratio", "linear_dampers", "linear_sliders"), "6.5"),
    **dict.fromkeys(("linear_travel", "static_site", "static_fault_distance", "static_period"), "6.5"),
    **dict.fromkeys(("static_storeys", "static_height", "static_regularity", "static_period_ratio"), "6.5"),
    **dict.fromkeys(("bounds", "eccentricity", "directions", "orientations"), "8.5, 8.6"),
    **dict.fromkeys(("record_pairs", "record_scaling"), "8.4"),
}
CLAUSES = {name: f"NCh2745 {clause}" for name, clause in _CLAUSES.items()} | {"damper_stroke": "-"}

_STATED = stated(
    m_m=1.2,
    restoring_force=0.025,
    vertical_frequency=10.0,
    drift_static=0.002,
    drift_spectrum=0.0025,
    shear_floor_spectrum_irregular=1.0,
    longest_period=3.0,
    most_storeys=4,
    greatest_height=20.0,
    period_separation=3.0,
    stiffness_ratio=1 / 3,
    fault_distance=10_000.0,
    travel_factor=1.2,
)
_SECONDARY = secondary_source(
    b_at_two_percent=0.65, greatest_modal_damping=0.3, minimum_pairs=3, pairs_for_mean=7
)
_UNVERIFIED = unverified(
    least_torsion_factor=1.1,
    activation_factor=1.5,
    drift_history=0.003,
    basement_drift=0.0025,
    restraint_share=0.6,
    drift_reduction_spectrum=1.0,
    drift_reduction_history=1.0,
    design_displacement_floor=0.9,
    displacement_floor=0.8,
    isolation_shear_floor=0.9,
    shear_floor_spectrum_regular=0.8,
    shear_floor_history_regular=0.6,
    shear_floor_history_irregular=0.8,
    record_floor=1.17,
    scaling_start=0.5,
    scaling_end=1.25,
    overturning_factor=1.0,
    site_spectrum_floor=1.0,
    **ANNEX_II,
    **REGULARITY[2018],
)


@dataclass(frozen=True)
class NCh2745(IsolationCode):
    """NCh2745 at one site, under one of its two earthquakes."""

    BASIS: ClassVar[tuple[str, ...]] = ("z", "m_m", "c_d", "r_s", *formulas.SpectrumShape._fields)
    SHEAR_LEVEL: ClassVar[int] = 0
    RESTORES_AT_TOTAL_DISPLACEMENT: ClassVar[bool] = True

    nch433: NCh433
    to_fault: float | None = None
    is_maximum: bool = True

    @property
    def name(self) -> str:
        return "NCh2745-2013"

    @property
    def earthquake(self) -> Message:
        return msg("maximum possible earthquake of NCh2745, {origin}", origin=self.spectrum_origin("MM·SDI"))

    @property
    def direction_rule(self) -> str:
        return "100_30"

    @property
    def clauses(self) -> Mapping[str, str]:
        return CLAUSES

    @property
    def soil(self) -> str:
        """The soil type, I to IV."""
        return formulas.SOIL_TYPE[self.nch433.soil]

    def table(self) -> ValueTable:
        table = _STATED | _SECONDARY | _UNVERIFIED | PRACTICE
        shared = ("a_0", "t_prime", "n", "r")
        table |= {name: each for name, each in self.nch433.table().items() if name in shared}
        braced = self.given.system in ("steel_scbf", "steel_ocbf")
        table |= stated(r_s=1.6) if braced else unverified(r_s=2.0)
        if shape := formulas.SHAPES.get(self.soil):
            table |= stated(z=formulas.ZONE_FACTOR[self.nch433.zone], **shape._asdict())
            table |= secondary_source(pga=shape.pga)
            table |= (stated if self.soil == "II" else unverified)(c_d=shape.alpha_d)
        return table

    @property
    def design_earthquake(self) -> "NCh2745 | None":
        return replace(self, is_maximum=False) if self.is_maximum else None

    @property
    def scale(self) -> float:
        """The ratio of this earthquake to the design earthquake: MM, or 1."""
        return self["m_m"] if self.is_maximum else 1.0

    def own_acceleration(self, period: Floats) -> Floats | None:
        if "z" not in self:
            return None
        shape = formulas.SpectrumShape(*(self[name] for name in formulas.SpectrumShape._fields))
        return self.scale * self["z"] * formulas.sa(shape, period)

    def acceleration(self, period: ArrayLike) -> Floats:
        return super().acceleration(period) * (self.scale if self.given.spectrum else 1.0)

    def damping_factor(self, beta: ArrayLike) -> Floats:
        return formulas.b(beta, self["b_at_two_percent"])

    def displacement(self, period: float, beta: float) -> float:
        """Return DD = Z·CD/BD or DM = MM·Z·CD/BM, in m, at any period (clause 7.3).

        Under a site spectrum, return the spectral displacement over B.
        """
        if self.given.spectrum:
            return common.d_m(self.acceleration(period), period, self.damping_factor(beta))
        return float(self.scale * self["z"] * self["c_d"] / self.damping_factor(beta))

    @property
    def r_a(self) -> float:
        return self["r_s"]

    def p_t(self, from_centre_of_mass: Floats, b: float, d: float) -> float:
        """Return 1, because the torsion factor of NCh2745 has no PT."""
        return 1.0

    def v_st(self, v_b: float, p_s: float, p: float, beta: float, *, abrupt: bool) -> float:
        """Return Vb·Ps/P, in kN: the forces are in proportion to mass, which is unverified."""
        return v_b * p_s / p

    def vertical_distribution(self, weights: Floats, heights: Floats, beta: float, t_f: float) -> Floats:
        return np.asarray(weights / weights.sum())

    def activation_shear(self, upper: float, nominal: float, v_st: Callable[[float], float]) -> float:
        return self["activation_factor"] * nominal

    def fixed_base_shear(self, period: float, irregularities: Collection[str]) -> float:
        """Return the seismic coefficient of NCh433, with I = 1 and S = 1."""
        return self.nch433.c(period, s=1.0)

    def drift_reduction(self, procedure: str) -> float:
        return self["r_s" if procedure == "static" else f"drift_reduction_{procedure}"]

    def bearing_loads(self, *, vertical_analysed: bool) -> LoadFactors:
        return {"mean": (1.0, 0.5, 0.0), "maximum": (1.2, 1.0, 0.0), "minimum": (0.8, 0.0, 0.0)}

    def site_allows(self, procedures: str) -> tuple[bool, str]:
        return self.soil in (("I", "II") if procedures == "static" else ("I", "II", "III")), self.soil

    @property
    def fault_distance(self) -> float | None:
        return self.to_fault
