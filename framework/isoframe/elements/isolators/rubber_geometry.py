"""The build of a circular laminated rubber bearing."""

import math
from typing import Annotated, Self

from pydantic import model_validator

from isoframe.files.schema import KeyProblem, Length, NotNegative, Positive, Schema, Stress

BULK_MODULUS = 2.0e6


class RubberGeometry(Schema):
    diameter: Annotated[Length, Positive]
    """Outer diameter, with the cover."""
    cover: Annotated[Length, NotNegative] = 0.0
    """Thickness of the side cover."""
    lead_diameter: Annotated[Length, NotNegative] = 0.0
    layers: Annotated[int, Positive]
    layer_thickness: Annotated[Length, Positive]
    shim_thickness: Annotated[Length, NotNegative] = 0.0
    """Of each steel plate between the layers."""
    shear_modulus: Annotated[Stress, Positive]
    height: Annotated[Length, Positive] | None = None
    """Overall height. Without it, that of the rubber and the shims."""

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        if self.lead_diameter >= self.bonded_diameter:
            raise KeyProblem("diameter", "the cover and the lead core leave no room for rubber")
        if self.overall_height < self.rubber_height * (1 - 1e-9):
            raise KeyProblem("height", f"the rubber layers alone are {self.rubber_height:g} m high")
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
        """The loaded area of a layer over its free edge."""
        return self.rubber_area / (math.pi * self.bonded_diameter * self.layer_thickness)

    @property
    def vertical_stiffness(self) -> float:
        """Ec·A/Hr, with Ec = 6·G·S² softened by the rubber's bulk modulus (Kelly)."""
        incompressible = 6 * self.shear_modulus * self.shape_factor**2
        modulus = 1 / (1 / incompressible + 4 / (3 * BULK_MODULUS))
        return modulus * self.rubber_area / self.rubber_height

    @property
    def lead_area(self) -> float:
        return math.pi / 4 * self.lead_diameter**2

    @property
    def shear_stiffness(self) -> float:
        """G·A/Hr. The cover shears too."""
        return self.shear_modulus * (math.pi / 4 * self.diameter**2 - self.lead_area) / self.rubber_height

    @property
    def buckling_load(self) -> float:
        """Haringx's load of the undeformed bearing, π/√8·G·S·(De/Hr)·A."""
        slimness, area = self.bonded_diameter / self.rubber_height, self.rubber_area + self.lead_area
        return math.pi / math.sqrt(8) * self.shear_modulus * self.shape_factor * slimness * area
