"""What the analyses and checks ask of a code. Units are kN, m and s."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from isoframe.codes.e031 import limits, static
from isoframe.codes.e031.hazard import b_m
from isoframe.codes.values import Table, Value
from isoframe.numerics.arrays import Floats
from isoframe.units import G

PeriodRange = tuple[float, float]
LoadFactors = dict[str, tuple[float, float, float]]
"""On (dead, live, snow), for the bearings' mean, maximum and minimum load."""


@dataclass(frozen=True)
class Given:
    """What the model file says under any code."""

    system: str | None
    values: Mapping[str, float]
    spectrum: tuple[tuple[float, float], ...] | None


@dataclass(frozen=True)
class Code(ABC):
    """A code at one site. `code["name"]` is one of its numbers, or the user's in its place."""

    BASIS: ClassVar[tuple[str, ...]] = ()
    """The values on which the results as a whole rest."""

    given: Given

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def earthquake(self) -> str:
        """In words: that of `acceleration`."""

    @property
    def clauses(self) -> Mapping[str, str]:
        """By check. A check applies if the code has a clause for it."""
        return {}

    def table(self) -> Table:
        return {}

    @abstractmethod
    def own_acceleration(self, period: Floats) -> Floats | None:
        """The code's elastic spectrum in m/s², unless it has none for this site."""

    @cached_property
    def values(self) -> Table:
        given = self.given.values
        return {
            name: Value(given[name], "user") if name in given else value
            for name, value in self.table().items()
        }

    def __getitem__(self, name: str) -> float:
        return self.values[name].number

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def get(self, name: str, default: float) -> float:
        return self.values[name].number if name in self.values else default

    def acceleration(self, period: ArrayLike) -> Floats:
        """In m/s². A site spectrum is held level beyond its ends, for trial periods alone."""
        periods = np.asarray(period, dtype=float)
        if self.given.spectrum is None:
            return np.asarray(self.own_acceleration(periods))
        known, accelerations = np.array(self.given.spectrum).T
        return np.asarray(G * np.interp(periods, known, accelerations))

    @property
    def peak_acceleration(self) -> float:
        """The greatest ordinate of the spectrum, in m/s²."""
        given = [period for period, _ in self.given.spectrum or ()]
        return float(self.acceleration([*np.linspace(0.01, 4.0, 400), *given]).max())

    @property
    def notes(self) -> list[str]:
        """What a run should say of this code at this site."""
        return []

    def damping_factor(self, beta: ArrayLike) -> Floats:
        """By which the 5 % spectrum is divided."""
        return b_m(beta)

    @property
    def direction_rule(self) -> str:
        return "separate"

    def bearing_loads(self, *, vertical_analysed: bool) -> LoadFactors | None:
        return None

    def record_ranges(self, shortest: float, longest: float) -> tuple[PeriodRange, PeriodRange]:
        """The periods over which records are scaled, and those over which they are matched."""
        start, end = self.get("scaling_start", 0.2), self.get("scaling_end", 1.5) * longest
        return (start * shortest, end), (self.get("matching_start", start) * shortest, end)

    def record_minimum(self, *, matched: bool) -> float:
        """The share of the spectrum that the pairs' mean SRSS spectrum must reach."""
        floor = self.get("record_floor", 1.0)
        return self.get("matched_record_floor", floor) if matched else floor

    def counted(self, irregularities: Collection[str]) -> list[str]:
        """Those that make a building irregular."""
        return sorted(irregularities)

    def barred(self, irregularities: Collection[str], storeys: int, height: float) -> list[str]:
        """Those that this building may not have."""
        return []

    @property
    def torsion_by_mean_drift(self) -> bool:
        """Whether a storey's mean drift, and not its largest, decides if the test for torsion applies."""
        return False

    def drift_reduction(self, procedure: str) -> float:
        """By which the drift of an isolated building under unreduced forces is divided."""
        return 1.0

    def displacement_factor(self, irregularities: Collection[str]) -> float:
        """The design displacement over the elastic one."""
        return 1.0


@dataclass(frozen=True)
class IsolationCode(Code):
    """For a building on bearings. The defaults are the equations that E.031 and ASCE 7-16 share."""

    SHEAR_LEVEL: ClassVar[int] = 1
    """Vs is the shear under this level: 1 leaves the base level out of it, and 0 takes it in."""
    HOLDS_STOREY_SHEARS: ClassVar[bool] = True
    """Whether a spectrum analysis must reach the static distribution in every storey."""
    RESTORES_AT_TOTAL_DISPLACEMENT: ClassVar[bool] = False
    TALL_WITHOUT_UPLIFT: ClassVar[bool] = False
    """Whether the limits on storeys and height lapse while no bearing lifts."""
    EITHER_DRIFT_LIMIT: ClassVar[bool] = False
    """Whether it is enough to meet the drift limit of one of the two dynamic procedures."""
    KNOWS_NEAR_FAULT: ClassVar[bool] = False

    @property
    def design_level(self) -> "IsolationCode | None":
        """The code under its design earthquake, if forces and drifts are not those of the maximum one."""
        return None

    @property
    def direction_rule(self) -> str:
        return "100_30"

    @property
    @abstractmethod
    def r_a(self) -> float:
        """The reduction factor of the superstructure."""

    @abstractmethod
    def fixed_base_shear(self, period: float, irregularities: Collection[str]) -> float:
        """The floor on Vs from the code for fixed-base buildings, as a share of the weight over it."""

    @abstractmethod
    def site_allows(self, procedures: str) -> tuple[bool | None, str]:
        """Whether `linear` or `static` ones may be used, and the site in symbols, or the key that lacks."""

    @property
    def fault_distance(self) -> float | None:
        return None

    @property
    def near_fault(self) -> bool | None:
        """None unless the model says."""
        return None

    @property
    def static_adds_directions(self) -> bool:
        """Whether the static procedure takes 30 % of the other direction too."""
        return False

    def required_factors(self, family: str, quantity: str) -> PeriodRange:
        """The greatest λmin and the least λmax that a property of a family of bearings may have."""
        return self["lambda_min"], self["lambda_max"]

    def displacement(self, period: float, beta: float) -> float:
        """DM = SaM·TM²/(4π²·BM), of the bearings' centre of rigidity (E.031 article 20)."""
        return float(self.acceleration(period) * (period / (2 * np.pi)) ** 2 / self.damping_factor(beta))

    def p_t(self, from_centre_of_mass: Floats, b: float, d: float) -> float:
        return static.p_t(from_centre_of_mass, b, d)

    def v_st(self, v_b: float, p_s: float, p: float, beta: float, *, abrupt: bool) -> float:
        """The unreduced shear over the base level."""
        return static.v_st(v_b, p_s, p, beta, abrupt=abrupt)

    def vertical_distribution(self, weights: Floats, heights: Floats, beta: float, t_f: float) -> Floats:
        return static.vertical_distribution(weights, heights, beta, t_f)

    def activation_shear(self, upper: float, nominal: float, v_st: Callable[[float], float]) -> float:
        """The floor on Vs from the system's yield force, at these two bounds."""
        return v_st(static.activation_force(upper, nominal))

    def counted(self, irregularities: Collection[str]) -> list[str]:
        return limits.irregularities(irregularities)


@dataclass(frozen=True)
class Reduction:
    """From the elastic results of one direction to design values."""

    r: float
    force: float
    displacement: float
    minimum_shear: float = 0.0
    """As a share of the weight."""


@dataclass(frozen=True)
class FixedBaseCode(Code):
    """For a building without bearings. A `period` is that of the mode with the most mass in its direction."""

    @abstractmethod
    def reduction(
        self, procedure: str, period: float, shear: float, irregularities: Collection[str]
    ) -> Reduction:
        """`shear` is the procedure's elastic base shear over the weight."""

    @abstractmethod
    def static_distribution(self, weights: Floats, heights: Floats, period: float) -> Floats:
        """Each floor's share of the static base shear."""

    @abstractmethod
    def static_allowed(self, storeys: int, height: float, *, regular: bool) -> bool: ...

    def static_period(self, period: float) -> float:
        return period

    def static_acceleration(self, period: float) -> float:
        """Elastic, in m/s²."""
        return float(self.acceleration(self.static_period(period)))

    def static_eccentricity(self, heights: Floats) -> Floats:
        """Each floor's factor on the accidental eccentricity."""
        return np.ones(len(heights))

    def system_allowed(self) -> bool:
        return True

    def joint(self, height: float) -> float:
        """The least width of a seismic joint."""
        return 0.0

    def factors(self, irregularities: Collection[str]) -> dict[str, float]:
        """For the summary."""
        return {}
