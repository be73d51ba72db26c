"""Lead-rubber, high-damping and low-damping bearings: what the file says of them."""

import math
from abc import abstractmethod
from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from isoframe.elements.device import BearingDevice
from isoframe.elements.isolators.rubber_geometry import RubberGeometry
from isoframe.elements.isolators.rubber_law import RubberLaw
from isoframe.files.schema import (
    Force,
    KeyProblem,
    Length,
    NotNegative,
    Number,
    Positive,
    Stiffness,
    Stress,
    choice,
)

Spring = Annotated[Stiffness, Positive]


class Rubber(BearingDevice):
    BOUNDED: ClassVar[tuple[str, ...]] = ("k2", "qd")

    kv: Spring | None = None
    """Vertical stiffness in compression. Without it, from the geometry."""
    tension_ratio: Annotated[Number, Field(gt=0, le=1)] = 0.1
    """Vertical stiffness in tension, over that in compression."""
    geometry: RubberGeometry | None = None
    hysteresis: Annotated[str, choice("bilinear", "smooth")] = "bilinear"
    """smooth is the Bouc-Wen law."""
    axial_softening: bool = False
    """Let the rubber's stiffness fall with the axial load, by 1 − (P/Pcr)²."""

    @property
    def rubber(self) -> RubberGeometry | None:
        return self.geometry

    @property
    def bound_category(self) -> str:
        return self.kind

    @abstractmethod
    def loop(self) -> tuple[float, float, float]:
        """The nominal k1, k2 and qd."""

    def shaped(self, key: str, alternative: str = "") -> RubberGeometry:
        """The geometry, which stands in for `key`."""
        if self.geometry is None:
            raise KeyProblem(key, f"give {alternative or key}, or the geometry to compute it from")
        return self.geometry

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        k1, k2, _ = self.loop()
        if k1 <= k2:
            raise KeyProblem("k1", f"k1 = {k1:g} kN/m must be greater than k2 = {k2:g} kN/m")
        if self.kv is None:
            self.shaped("kv", "the vertical stiffness kv")
        if self.axial_softening and not self.geometry:
            raise KeyProblem("axial_softening", "the buckling load needs the bearing's geometry")
        return self

    def law(self, factors: Mapping[str, float], load: float) -> RubberLaw:
        k1, k2, qd = self.loop()
        on_stiffness = factors.get("k2", factors.get("k", 1.0))
        kv = self.kv or self.shaped("kv").vertical_stiffness
        return RubberLaw(
            k1=on_stiffness * k1,
            k2=on_stiffness * k2,
            qd=factors.get("qd", factors.get("k", 1.0)) * qd,
            kv=kv,
            kt=self.tension_ratio * kv,
            smooth=self.hysteresis == "smooth",
            buckling_load=self.shaped("kv").buckling_load if self.axial_softening else math.inf,
            load=load,
            heated=self.geometry if isinstance(self, LeadRubber) and self.heating else None,
        )


class LeadRubber(Rubber):
    kind: Literal["lead_rubber"]
    k1: Spring | None = None
    """Initial stiffness. Without it, 10·k2."""
    k2: Spring | None = None
    """Post-yield stiffness. Without it, from the geometry."""
    qd: Annotated[Force, NotNegative] | None = None
    """Characteristic strength: the force of the loop at zero displacement. Without it, from the lead core."""
    lead_yield: Annotated[Stress, Positive] = 7930.0
    """Effective yield stress of the lead, where qd comes from the geometry."""
    heating: bool = False
    """Let the lead core weaken as it heats. Needs the smooth law."""

    def loop(self) -> tuple[float, float, float]:
        k2 = self.k2 or self.shaped("k2").shear_stiffness
        if self.qd is None and not self.shaped("qd").lead_diameter:
            raise KeyProblem("qd", "give qd, or the geometry's lead_diameter")
        qd = self.lead_yield * self.shaped("qd").lead_area if self.qd is None else self.qd
        return self.k1 or 10 * k2, k2, qd

    @model_validator(mode="after")
    def _can_heat(self) -> Self:
        core = self.geometry
        if self.heating and not (core and core.lead_diameter and core.shim_thickness):
            raise KeyProblem("heating", "heating needs the geometry, with lead_diameter and shim_thickness")
        if self.heating and self.hysteresis != "smooth":
            raise KeyProblem("heating", "heating needs `hysteresis: smooth`")
        return self


class _Unleaded(Rubber):
    """Given by an effective stiffness and damping, which a bilinear loop then reproduces."""

    k_eff: Spring | None = None
    """Effective stiffness at `displacement`. Without it, from the geometry."""
    damping: Annotated[Number, Field(ge=0, le=0.35)] | None = None
    """Effective damping at `displacement`."""
    displacement: Annotated[Length, Positive] | None = None
    """Where k_eff and damping hold. Without it, the rubber's height: a shear strain of 100 %."""
    yield_share: Annotated[Number, Field(gt=0, le=0.3)] = 0.1
    """The yield displacement of the loop, as a share of `displacement`."""

    def loop(self) -> tuple[float, float, float]:
        if self.damping is None:
            raise KeyProblem("damping", "this value is required, and missing")
        k_eff = self.k_eff or self.shaped("k_eff").shear_stiffness
        if not self.damping:
            return 1.000001 * k_eff, k_eff, 0.0
        reach = self.displacement or self.shaped("displacement").rubber_height
        qd = math.pi * self.damping * k_eff * reach / (2 * (1 - self.yield_share))
        k2 = k_eff - qd / reach
        return k2 + qd / (self.yield_share * reach), k2, qd


class LowDampingRubber(_Unleaded):
    BOUNDED: ClassVar[tuple[str, ...]] = ("k",)

    kind: Literal["low_damping_rubber"]


class HighDampingRubber(_Unleaded):
    kind: Literal["high_damping_rubber"]
    k1: Spring | None = None
    """With k2 and qd, in place of k_eff and damping."""
    k2: Spring | None = None
    qd: Annotated[Force, NotNegative] | None = None

    def loop(self) -> tuple[float, float, float]:
        if self.k1 is self.k2 is self.qd is None:
            return super().loop()
        if not (self.k1 and self.k2 and self.qd is not None) or self.k_eff or self.damping is not None:
            raise KeyProblem("k1", "give either all of k1, k2 and qd, or k_eff and damping")
        return self.k1, self.k2, self.qd
