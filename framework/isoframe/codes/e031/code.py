"""E.031 at one site, with the seismic hazard of an edition of E.030."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import ClassVar

from numpy.typing import ArrayLike

from isoframe.codes import common
from isoframe.codes.code import LoadFactors
from isoframe.codes.e030.code import E030
from isoframe.codes.e030.editions import REGULARITY
from isoframe.codes.e031 import limits
from isoframe.codes.e031.bounds import FACTORS
from isoframe.codes.e031.hazard import sa_m
from isoframe.codes.e031.stability import ANNEX_II, PRACTICE
from isoframe.codes.regularity import is_extreme
from isoframe.codes.values import ValueTable, stated
from isoframe.messages import Message, msg
from isoframe.numerics.arrays import Floats

_CLAUSES = {
    "site_spectrum": "14",
    "regularity": "8.2",
    "wind": "9.2",
    "restoring_force": "9.4",
    "displacement_restraint": "9.5",
    "overturning": "9.7",
    "clearance": "10.2",
    "uplift": "9.7, 12.2",
    "lift_off": "9.7, 12.2",
    "tension_stress": "9.6, 9.7",
    "lambda_max": "13.3",
    "lambda_min": "13.3",
    "drift": "26.4",
    "drift_static": "23",
    "basement_drift": "3, 11.3",
    "minimum_upper_shear": "21.3",
    "minimum_displacement": "26",
    "minimum_base_shear": "26",
    "minimum_superstructure_shear": "26",
    "linear_site": "17.1, 18",
    "linear_period": "17.2, 18",
    "linear_storeys": "17.3, 18",
    "linear_height": "17.3, 18",
    "linear_damping": "17.4, 18",
    "linear_dampers": "16.2",
    "linear_regularity": "17.6, 18",
    "static_period_ratio": "17.5",
    "static_stiffness_ratio": "17.7",
    "bounds": "24.2",
    "eccentricity": "25",
    "directions": "25",
    "orientations": "25.3",
    "spectrum_floor": "18.2",
    "record_pairs": "15.1",
    "record_scaling": "15.6",
    "record_matching": "15.7",
}
_WITH_ANNEX_II = {
    "displacement_capacity": "9.6, 17.7",
    "buckling_at_rest": "9.6",
    "buckling_displaced": "9.6, 12.2",
    "total_strain": "9.6",
}
CLAUSES = {
    **{name: f"E.031 {articles}" for name, articles in _CLAUSES.items()},
    **{name: msg("E.031 {articles}, Annex II", articles=each) for name, each in _WITH_ANNEX_II.items()},
    "response": msg("E.031 20 to 26"),
    "damper_stroke": "-",
}


@dataclass(frozen=True)
class E031(common.CommonEquations):
    """E.031 at one site."""

    BASIS: ClassVar[tuple[str, ...]] = ("z", "s", "t_p", "t_l", "r_0")
    EITHER_DRIFT_LIMIT: ClassVar[bool] = True
    KNOWS_NEAR_FAULT: ClassVar[bool] = True

    e030: E030
    is_near_fault: bool | None = None

    @property
    def name(self) -> str:
        return f"E.031 + {self.e030.name}"

    @property
    def earthquake(self) -> Message:
        origin = self.spectrum_origin("1.5·Z·C·S·g")
        return msg("maximum considered earthquake of {code}, {origin}", code="E.031", origin=origin)

    @property
    def clauses(self) -> Mapping[str, str]:
        return CLAUSES | {name: each for name, each in self.e030.clauses.items() if name == "gross_sections"}

    def table(self) -> ValueTable:
        shared = (*self.BASIS, "minimum_c_over_r", *REGULARITY[self.e030.edition])
        own = stated(
            **common.ANALYSIS,
            **common.PROCEDURES,
            **common.MINIMUMS,
            **ANNEX_II,
            **{f"drift_{procedure}": limit for procedure, limit in limits.DRIFT.items()},
            basement_drift=0.007,  # that of concrete in E.030, which applies where E.031 is silent
            restoring_force=0.025,
            overturning_factor=1.0,
            restraint_share=0.6,
            history_base_shear_regular=0.8,
            history_base_shear_irregular=1.0,
            record_floor=1.0,
            site_spectrum_floor=1.0,
        )
        return {name: each for name, each in self.e030.table().items() if name in shared} | own | PRACTICE

    @property
    def zone(self) -> int:
        """The seismic zone, 1 to 4. A zone of 2003 is read as the present one with the next higher Z."""
        return self.e030.zone + (self.e030.edition == 2003)

    @property
    def torsion_by_mean_drift(self) -> bool:
        return self.e030.torsion_by_mean_drift

    @property
    def near_fault(self) -> bool | None:
        return self.is_near_fault

    @property
    def static_adds_directions(self) -> bool:
        return self.e030.direction_rule != "separate"

    def required_factors(self, category: str, quantity: str) -> tuple[float, float]:
        """Return the factors of class I, from table 2 (article 13.3(h))."""
        return FACTORS[category, "class_I"][quantity]

    def own_acceleration(self, period: Floats) -> Floats:
        return sa_m(self.e030.hazard, period)

    def damping_factor(self, beta: ArrayLike) -> Floats:
        return common.b_m(beta)

    @property
    def r_a(self) -> float:
        return common.r_a(self["r_0"])

    def bearing_loads(self, *, vertical_analysed: bool) -> LoadFactors:
        return limits.bearing_loads(self.e030.hazard, vertical_analysed=vertical_analysed)

    def fixed_base_shear(self, period: float, irregularities: Collection[str]) -> float:
        """Return V/P = Z·S·C/R of E.030, with U = 1 and the minimum on C/R (article 21.3(a))."""
        site = self.e030.hazard
        reduced = site.z * site.s * float(site.c(period)) / self.e030.r(irregularities)
        return max(reduced, self.e030.minimum_static_shear(u=1.0))

    def site_allows(self, procedures: str) -> tuple[bool, str]:
        soil = self.e030.soil
        return limits.site_allows_linear_procedures(self.zone, soil), f"Z{self.e030.zone}, {soil}"

    def prohibited(self, irregularities: Collection[str], storeys: int, height: float) -> list[str]:
        """Return the extreme irregularities in zone 4, and for categories A and B in zone 3 (article 8.2)."""
        restricted = self.zone >= (4 if self.e030.category == "C" else 3)
        return sorted(filter(is_extreme, irregularities)) if restricted else []
