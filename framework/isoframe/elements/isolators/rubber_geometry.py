"""The geometry of a circular laminated rubber bearing."""

import math
from typing import Annotated, Self

from pydantic import model_validator

from isoframe.files.schema import KeyProblem, Length, NotNegative, Positive, Schema, Stress
from isoframe.messages import msg

BULK_MODULUS = 2.0e6


class RubberGeometry(Schema):
    """The dimensions and the rubber of a circular isolator. Derived values are in kN and m."""

    diameter: Annotated[Length, Positive]
    """Outer diameter, including the cover, in the unit of length."""
    cover: Annotated[Length, NotNegative] = 0.0
    """Thickness of the side cover, in the unit of length."""
    lead_diameter: Annotated[Length, NotNegative] = 0.0
    """Diameter of the lead core, in the unit of length."""
    layers: Annotated[int, Positive]
    """Number of rubber layers."""
    layer_thickness: Annotated[Length, Positive]
    """Thickness of each rubber layer, in the unit of length."""
    shim_thickness: Annotated[Length, NotNegative] = 0.0
    """Thickness of each steel shim between the layers, in the unit of length."""
    shear_modulus: Annotated[Stress, Positive]
    """Shear modulus of the rubber, in force/length²."""
    height: Annotated[Length, Positive] | None = None
    """Overall height, in the unit of length. By default, that of the rubber and the shims."""

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        if self.lead_diameter >= self.bonded_diameter:
            raise KeyProblem("diameter", msg("the cover and the lead core leave no room for rubber"))
        if self.overall_height < self.rubber_height * (1 - 1e-9):
            raise KeyProblem(
                "height", msg("the rubber layers alone are {height:g} m high", height=self.rubber_height)
            )
        return self

    @property
    def bonded_diameter(self) -> float:
        return self.diameter - 2 * self.cover

    @property
    def rubber_height(self) -> float:
        return self.layers * self.layer_thickness

    @property
    def overall_height(self) -> float:
        return self.height or self.rubber_height + (self.layers - 1) * self.shim_thickness

    @property
    def rubber_area(self) -> float:
        return math.pi / 4 * (self.bonded_diameter**2 - self.lead_diameter**2)

    @property
    def shape_factor(self) -> float:
        """The shape factor S: the loaded area of a layer over the area of its free edge."""
        return self.rubber_area / (math.pi * self.bonded_diameter * self.layer_thickness)

    @property
    def vertical_stiffness(self) -> float:
        """The vertical stiffness Ec·A/Hr, with Ec = 6·G·S² reduced by the rubber's bulk modulus (Kelly)."""
        incompressible = 6 * self.shear_modulus * self.shape_factor**2
        modulus = 1 / (1 / incompressible + 4 / (3 * BULK_MODULUS))
        return modulus * self.rubber_area / self.rubber_height

    @property
    def lead_area(self) -> float:
        return math.pi / 4 * self.lead_diameter**2

    @property
    def shear_stiffness(self) -> float:
        """The shear stiffness G·A/Hr. The area includes the cover."""
        return self.shear_modulus * (math.pi / 4 * self.diameter**2 - self.lead_area) / self.rubber_height

    @property
    def buckling_load(self) -> float:
        """Haringx's load of the undeformed bearing, π/√8·G·S·(De/Hr)·A."""
        aspect_ratio, area = self.bonded_diameter / self.rubber_height, self.rubber_area + self.lead_area
        return math.pi / math.sqrt(8) * self.shear_modulus * self.shape_factor * aspect_ratio * area
