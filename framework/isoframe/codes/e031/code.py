"""E.031 at one site, over the hazard of an edition of E.030."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import ClassVar

from isoframe.codes.code import IsolationCode, LoadFactors, PeriodRange
from isoframe.codes.e030.code import E030
from isoframe.codes.e030.editions import REGULARITY
from isoframe.codes.e031 import limits, stability, static
from isoframe.codes.e031.bounds import FACTORS
from isoframe.codes.e031.hazard import sa_m
from isoframe.codes.regularity import extreme
from isoframe.codes.values import Table, second_hand, stated
from isoframe.numerics.arrays import Floats

ANALYSIS = {
    "least_torsion_factor": static.MINIMUM_TORSION_FACTOR,
    "greatest_modal_damping": limits.MAXIMUM_DAMPING,
    "minimum_pairs": 7,
    "scaling_start": 0.75,
    "scaling_end": 1.25,
    "matching_start": 0.2,
    "matched_floor": 0.9,
}
PROCEDURES = {
    "longest_period": 5.0,
    "most_storeys": 4,
    "greatest_height": 20.0,
    "greatest_damping": limits.MAXIMUM_DAMPING,
    "period_separation": 3.0,
    "stiffness_ratio": 1 / 3,
}
MINIMUMS = {"isolation_shear_floor": 0.9, "displacement_floor": 0.8}
ANNEX_II = {
    "buckling_at_rest": stability.SAFETY_AT_REST,
    "buckling_displaced": stability.SAFETY_DISPLACED,
    "shear_strain": stability.SHEAR_STRAIN,
    "total_strain": stability.TOTAL_STRAIN,
}
PRACTICE = second_hand(cavitation=limits.CAVITATION_OVER_G, rubber_constant=stability.RUBBER_CONSTANT)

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
    "displacement_capacity": "9.6, 17.7, Annex II",
    "buckling_at_rest": "9.6, Annex II",
    "buckling_displaced": "9.6, 12.2, Annex II",
    "total_strain": "9.6, Annex II",
    "lambda_max": "13.3",
    "lambda_min": "13.3",
    "response": "20 to 26",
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
CLAUSES = {name: f"E.031 {article}" for name, article in _CLAUSES.items()} | {"damper_stroke": "-"}


@dataclass(frozen=True)
class E031(IsolationCode):
    BASIS: ClassVar[tuple[str, ...]] = ("z", "s", "t_p", "t_l", "r_0")
    EITHER_DRIFT_LIMIT: ClassVar[bool] = True
    KNOWS_NEAR_FAULT: ClassVar[bool] = True

    e030: E030
    is_near_fault: bool | None = None

    @property
    def name(self) -> str:
        return f"E.031 + {self.e030.name}"

    @property
    def earthquake(self) -> str:
        what = "from the site spectrum" if self.given.spectrum else "1.5·Z·C·S·g"
        return f"maximum considered earthquake of E.031, {what}"

    @property
    def clauses(self) -> Mapping[str, str]:
        return CLAUSES | {name: each for name, each in self.e030.clauses.items() if name == "gross_sections"}

    def table(self) -> Table:
        shared = (*self.BASIS, "minimum_c_over_r", *REGULARITY[self.e030.edition])
        own = stated(
            **ANALYSIS,
            **PROCEDURES,
            **MINIMUMS,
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
        """Among today's four. Each zone of 2003 is read as the next stronger in Z."""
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

    def required_factors(self, family: str, quantity: str) -> PeriodRange:
        """Those of class I, in table 2 (article 13.3h)."""
        return FACTORS[family, "class_I"][quantity]

    def own_acceleration(self, period: Floats) -> Floats:
        return sa_m(self.e030.hazard, period)

    @property
    def r_a(self) -> float:
        return static.r_a(self["r_0"])

    def bearing_loads(self, *, vertical_analysed: bool) -> LoadFactors:
        return limits.bearing_loads(self.e030.hazard, vertical_analysed=vertical_analysed)

    def fixed_base_shear(self, period: float, irregularities: Collection[str]) -> float:
        """That of E.030 with U = 1 (article 21.3a)."""
        site = self.e030.hazard
        reduced = site.z * site.s * float(site.c(period)) / self.e030.r(irregularities)
        return max(reduced, self.e030.least_static_shear(u=1.0))

    def site_allows(self, procedures: str) -> tuple[bool, str]:
        soil = self.e030.soil
        return limits.site_allows_linear_procedures(self.zone, soil), f"Z{self.e030.zone}, {soil}"

    def barred(self, irregularities: Collection[str], storeys: int, height: float) -> list[str]:
        """Article 8.2."""
        restricted = self.zone >= (4 if self.e030.category == "C" else 3)
        return sorted(filter(extreme, irregularities)) if restricted else []
