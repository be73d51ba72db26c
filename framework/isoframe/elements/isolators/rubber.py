"""The entries of lead-rubber, high-damping and low-damping isolators in a model file."""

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
from isoframe.messages import Quantity, msg

Spring = Annotated[Stiffness, Positive]


class Rubber(BearingDevice):
    BOUNDED: ClassVar[tuple[str, ...]] = ("k2", "qd")

    kv: Spring | None = None
    """Vertical stiffness in compression, in force/length. By default, from the geometry."""
    tension_ratio: Annotated[Number, Field(gt=0, le=1)] = 0.1
    """Ratio of the vertical stiffness in tension to that in compression."""
    geometry: RubberGeometry | None = None
    """Dimensions and rubber of the isolator, for the stability checks and any property that is not given."""
    hysteresis: Annotated[str, choice("bilinear", "smooth")] = "bilinear"
    """Shape of the hysteresis loop: bilinear, or smooth, which is the Bouc-Wen law."""
    axial_softening: bool = False
    """Whether the rubber's shear stiffness falls with the axial load, by 1 − (P/Pcr)²."""

    @property
    def rubber(self) -> RubberGeometry | None:
        return self.geometry

    @property
    def bound_category(self) -> str:
        return self.kind

    @abstractmethod
    def loop(self) -> tuple[float, float, float]:
        """Return the nominal k1 and k2, in kN/m, and qd, in kN."""

    def required_geometry(self, key: str) -> RubberGeometry:
        """Return the geometry from which the missing `key` is computed."""
        if self.geometry is None:
            raise KeyProblem(key, msg("give {key}, or the geometry to compute it from", key=key))
        return self.geometry

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        k1, k2, _ = self.loop()
        if k1 <= k2:
            raise KeyProblem(
                "k1",
                msg(
                    "k1 = {k1:g} must be greater than k2 = {k2:g}",
                    k1=Quantity(k1, "kN/m"),
                    k2=Quantity(k2, "kN/m"),
                ),
            )
        if self.kv is None and self.geometry is None:
            raise KeyProblem("kv", msg("give the vertical stiffness kv, or the geometry to compute it from"))
        if self.axial_softening and not self.geometry:
            raise KeyProblem("axial_softening", msg("the buckling load needs the bearing's geometry"))
        return self

    def law(self, factors: Mapping[str, float], load: float) -> RubberLaw:
        k1, k2, qd = self.loop()
        on_stiffness = factors.get("k2", factors.get("k", 1.0))
        kv = self.kv or self.required_geometry("kv").vertical_stiffness
        return RubberLaw(
            k1=on_stiffness * k1,
            k2=on_stiffness * k2,
            qd=factors.get("qd", factors.get("k", 1.0)) * qd,
            kv=kv,
            kt=self.tension_ratio * kv,
            smooth=self.hysteresis == "smooth",
            buckling_load=self.required_geometry("kv").buckling_load if self.axial_softening else math.inf,
            load=load,
            heated=self.geometry if isinstance(self, LeadRubber) and self.heating else None,
        )


class LeadRubber(Rubber):
    """The entry of a lead-rubber isolator in a model file."""

    kind: Literal["lead_rubber"]
    """A lead-rubber isolator."""
    k1: Spring | None = None
    """Initial stiffness, in force/length. By default, 10·k2."""
    k2: Spring | None = None
    """Post-yield stiffness, in force/length. By default, from the geometry."""
    qd: Annotated[Force, NotNegative] | None = None
    """Characteristic strength: the force at zero displacement. By default, from the lead core."""
    lead_yield: Annotated[Stress, Positive] = 7930.0
    """Effective yield stress of the lead, in force/length², where qd comes from the geometry."""
    heating: bool = False
    """Whether the lead core weakens as it heats. It needs the smooth law."""

    def loop(self) -> tuple[float, float, float]:
        k2 = self.k2 or self.required_geometry("k2").shear_stiffness
        if self.qd is None and not self.required_geometry("qd").lead_diameter:
            raise KeyProblem("qd", msg("give qd, or the geometry's lead_diameter"))
        qd = self.lead_yield * self.required_geometry("qd").lead_area if self.qd is None else self.qd
        return self.k1 or 10 * k2, k2, qd

    @model_validator(mode="after")
    def _can_heat(self) -> Self:
        core = self.geometry
        if self.heating and not (core and core.lead_diameter and core.shim_thickness):
            raise KeyProblem(
                "heating", msg("heating needs the geometry, with lead_diameter and shim_thickness")
            )
        if self.heating and self.hysteresis != "smooth":
            raise KeyProblem("heating", msg("heating needs `hysteresis: smooth`"))
        return self


class _WithoutLead(Rubber):
    """An isolator given by its effective stiffness and damping, which a bilinear loop reproduces."""

    k_eff: Spring | None = None
    """Effective stiffness at `displacement`, in force/length. By default, from the geometry."""
    damping: Annotated[Number, Field(ge=0, le=0.35)] | None = None
    """Effective damping at `displacement`, as a fraction of critical."""
    displacement: Annotated[Length, Positive] | None = None
    """Displacement at which k_eff and damping hold. By default, that of a shear strain of 100 %."""
    yield_share: Annotated[Number, Field(gt=0, le=0.3)] = 0.1
    """Yield displacement of the loop, as a fraction of `displacement`."""

    def loop(self) -> tuple[float, float, float]:
        if self.damping is None:
            raise KeyProblem("damping", msg("this value is required, and missing"))
        k_eff = self.k_eff or self.required_geometry("k_eff").shear_stiffness
        if not self.damping:
            return 1.000001 * k_eff, k_eff, 0.0
        amplitude = self.displacement or self.required_geometry("displacement").rubber_height
        qd = math.pi * self.damping * k_eff * amplitude / (2 * (1 - self.yield_share))
        k2 = k_eff - qd / amplitude
        return k2 + qd / (self.yield_share * amplitude), k2, qd


class LowDampingRubber(_WithoutLead):
    BOUNDED: ClassVar[tuple[str, ...]] = ("k",)

    kind: Literal["low_damping_rubber"]
    """A low-damping (natural) rubber isolator."""


class HighDampingRubber(_WithoutLead):
    kind: Literal["high_damping_rubber"]
    """A high-damping rubber isolator."""
    k1: Spring | None = None
    """Initial stiffness, in force/length. Give it with k2 and qd, in place of k_eff and damping."""
    k2: Spring | None = None
    """Post-yield stiffness, in force/length."""
    qd: Annotated[Force, NotNegative] | None = None
    """Characteristic strength: the force at zero displacement."""

    def loop(self) -> tuple[float, float, float]:
        if self.k1 is self.k2 is self.qd is None:
            return super().loop()
        if not (self.k1 and self.k2 and self.qd is not None) or self.k_eff or self.damping is not None:
            raise KeyProblem("k1", msg("give either all of k1, k2 and qd, or k_eff and damping"))
        return self.k1, self.k2, self.qd
