"""Materials."""

import math
from typing import Annotated, Literal

from pydantic import Field

from isoframe.files.schema import (
    NotNegative,
    Number,
    Positive,
    Schema,
    Stress,
    UnitWeight,
    one_of,
    variants_of,
)
from isoframe.units import G

KGF_PER_CM2 = 10 * G

Poisson = Annotated[Number, Field(ge=0, lt=0.5)]


class Concrete(Schema):
    kind: Literal["concrete"]
    fc: Annotated[Stress, Positive]
    """Compressive strength f'c."""
    e: Annotated[Stress, Positive] | None = None
    """Elastic modulus. Without it, 15000·√f'c in kgf/cm²."""
    nu: Poisson = 0.2
    unit_weight: Annotated[UnitWeight, NotNegative] = 2.4 * G

    @property
    def modulus(self) -> float:
        return self.e or 15000 * math.sqrt(self.fc / KGF_PER_CM2) * KGF_PER_CM2


class Elastic(Schema):
    kind: Literal["elastic"]
    e: Annotated[Stress, Positive]
    nu: Poisson
    unit_weight: Annotated[UnitWeight, NotNegative]

    @property
    def modulus(self) -> float:
        return self.e


class Steel(Schema):
    kind: Literal["steel"]
    e: Annotated[Stress, Positive] = 2.0e8
    nu: Poisson = 0.3
    unit_weight: Annotated[UnitWeight, NotNegative] = 7.85 * G

    @property
    def modulus(self) -> float:
        return self.e


_Materials = Concrete | Steel | Elastic
Material = Annotated[_Materials, one_of("kind", variants_of(_Materials, "kind"))]
