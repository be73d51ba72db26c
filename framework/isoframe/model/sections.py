"""Cross-sections, as the file gives them and as a member needs them."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import model_validator

from isoframe.files.schema import (
    Area,
    KeyProblem,
    Length,
    NotNegative,
    Number,
    Positive,
    Schema,
    SecondMoment,
    choice,
    one_of,
    variants_of,
)
from isoframe.model.materials import Material

Size = Annotated[Length, Positive]
Modifier = Annotated[Number, Positive]


@dataclass(frozen=True)
class Geometry:
    """Section constants. `depth` lies in the plane of major bending, and `width` across it."""

    area: float
    i_major: float
    i_minor: float
    j: float
    shear_area_major: float | None
    shear_area_minor: float | None
    depth: float
    width: float


class Modifiers(Schema):
    """Factors on stiffness. They leave the weight alone."""

    area: Modifier = 1.0
    i_major: Modifier = 1.0
    i_minor: Modifier = 1.0
    j: Modifier = 1.0
    shear: Modifier = 1.0


class _Shape(Schema):
    material: str
    modifiers: Modifiers = Modifiers()


class _Bar(_Shape):
    rotation: Number = 0.0
    """Degrees by which a column is turned anticlockwise in plan."""
    release: Annotated[str, choice("none", "start", "end", "both")] = "none"
    """Pinned ends. A column starts at its foot, and a beam at the end nearer to A1."""


def _rectangle_torsion(a: float, b: float) -> float:
    long, short = max(a, b), min(a, b)
    ratio = short / long
    return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))


class Rectangle(_Bar):
    shape: Literal["rectangle"]
    b: Size
    """Width: horizontal in a beam, along y in an unrotated column."""
    h: Size
    """Depth: vertical in a beam, along x in an unrotated column."""

    @property
    def geometry(self) -> Geometry:
        b, h, area = self.b, self.h, self.b * self.h
        torsion, shear_area = _rectangle_torsion(b, h), 5 / 6 * area
        return Geometry(area, b * h**3 / 12, h * b**3 / 12, torsion, shear_area, shear_area, h, b)


class General(_Bar):
    shape: Literal["general"]
    area: Annotated[Area, Positive]
    i_major: Annotated[SecondMoment, Positive]
    """Bends a beam vertically, and an unrotated column along x."""
    i_minor: Annotated[SecondMoment, Positive]
    j: Annotated[SecondMoment, Positive]
    shear_area: Annotated[Area, Positive] | None = None
    """Needed with `modelling.shear_deformation`."""
    b: Annotated[Length, NotNegative] = 0.0
    """Outer width, for rigid zones."""
    h: Annotated[Length, NotNegative] = 0.0
    """Outer depth, for rigid zones."""

    @property
    def geometry(self) -> Geometry:
        shear = self.shear_area
        return Geometry(self.area, self.i_major, self.i_minor, self.j, shear, shear, self.h, self.b)


class Circle(_Bar):
    shape: Literal["circle"]
    d: Size

    @property
    def geometry(self) -> Geometry:
        return _ring(self.d, 0.0, shear_share=0.9)


class Pipe(_Bar):
    shape: Literal["pipe"]
    d: Size
    """Outer diameter."""
    t: Size

    @model_validator(mode="after")
    def _is_hollow(self) -> Self:
        _require_thinner("t", 2 * self.t, self.d)
        return self

    @property
    def geometry(self) -> Geometry:
        return _ring(self.d, self.d - 2 * self.t, shear_share=0.5)


class Tube(_Bar):
    shape: Literal["tube"]
    b: Size
    h: Size
    t: Size

    @model_validator(mode="after")
    def _is_hollow(self) -> Self:
        _require_thinner("t", 2 * self.t, min(self.b, self.h))
        return self

    @property
    def geometry(self) -> Geometry:
        b, h, t = self.b, self.h, self.t
        inner_b, inner_h = b - 2 * t, h - 2 * t
        major, minor = (b * h**3 - inner_b * inner_h**3) / 12, (h * b**3 - inner_h * inner_b**3) / 12
        torsion = 2 * t * ((b - t) * (h - t)) ** 2 / (b + h - 2 * t)
        return Geometry(b * h - inner_b * inner_h, major, minor, torsion, 2 * t * h, 2 * t * b, h, b)


class Flanged(_Bar):
    shape: Literal["i", "tee"]
    """An I has two flanges, and a tee one."""
    b: Size
    """Width of the flange."""
    h: Size
    """Overall depth."""
    tf: Size
    """Thickness of the flange."""
    tw: Size
    """Thickness of the web."""

    @property
    def flanges(self) -> int:
        return 2 if self.shape == "i" else 1

    @model_validator(mode="after")
    def _has_a_web(self) -> Self:
        _require_thinner("tf", self.flanges * self.tf, self.h)
        _require_thinner("tw", self.tw, self.b)
        return self

    @property
    def geometry(self) -> Geometry:
        b, h, tf, tw = self.b, self.h, self.tf, self.tw
        web = h - self.flanges * tf
        plates = [(b, tf, tf / 2), (tw, web, tf + web / 2), (b, tf, h - tf / 2)][: 1 + self.flanges]
        area = sum(width * depth for width, depth, _ in plates)
        centroid = sum(width * depth * level for width, depth, level in plates) / area
        major = sum(
            width * depth * (depth**2 / 12 + (level - centroid) ** 2) for width, depth, level in plates
        )
        minor = sum(depth * width**3 / 12 for width, depth, _ in plates)
        torsion = sum(_rectangle_torsion(width, depth) for width, depth, _ in plates)
        return Geometry(area, major, minor, torsion, h * tw, 5 / 6 * self.flanges * b * tf, h, b)


class Wall(_Shape):
    """Its length comes from the grid. `i_major` and `shear` modify it in its own plane.

    `i_major` also modifies what the wall and the columns within it add to their pier's inertia.
    """

    shape: Literal["wall"]
    thickness: Size

    def geometry_of(self, length: float) -> Geometry:
        return Rectangle(shape="rectangle", b=self.thickness, h=length, material=self.material).geometry


def _ring(outer: float, inner: float, shear_share: float) -> Geometry:
    area, inertia = math.pi / 4 * (outer**2 - inner**2), math.pi / 64 * (outer**4 - inner**4)
    return Geometry(area, inertia, inertia, 2 * inertia, shear_share * area, shear_share * area, outer, outer)


def _require_thinner(key: str, plates: float, whole: float) -> None:
    if plates >= whole:
        raise KeyProblem(key, f"the plates take {plates:g} m of a section that is {whole:g} m across")


_Shapes = Rectangle | Circle | Flanged | Tube | Pipe | General | Wall
Shape = Annotated[_Shapes, one_of("shape", variants_of(_Shapes, "shape"))]


@dataclass(frozen=True)
class Profile:
    """A named section with its material."""

    name: str
    shape: Shape
    geometry: Geometry
    modifiers: Modifiers
    material: Material
    rotation: float = 0.0
    release: str = "none"

    @property
    def shear_modulus(self) -> float:
        return self.material.modulus / (2 * (1 + self.material.nu))

    @property
    def weight_per_length(self) -> float:
        return self.geometry.area * self.material.unit_weight
