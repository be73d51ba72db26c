"""The model file, key by key. Values are in kN, m, s and tonne once validated."""

import math
from typing import Annotated, Literal, Self, get_args

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from isoframe.codes.code import Code
from isoframe.codes.e030.structure import HEIGHT_IRREGULARITY, PLAN_IRREGULARITY, R0
from isoframe.elements.catalogue import AnyDevice, Damper
from isoframe.elements.links.contact import Moat
from isoframe.files.schema import (
    FilePath,
    Force,
    FormatVersion,
    KeyProblem,
    NoDecimalCommas,
    NotNegative,
    Number,
    OrNone,
    Positive,
    Schema,
    Time,
    choice,
)
from isoframe.model.floors import Coordinates, Floor
from isoframe.model.limits import MAXIMUM_BAYS, MAXIMUM_ORIENTATIONS, MAXIMUM_STOREYS
from isoframe.model.materials import Material
from isoframe.model.options import Modelling
from isoframe.model.sections import Shape, Size
from isoframe.readers.modelfile.member_schema import MemberRequest
from isoframe.readers.modelfile.site import Site
from isoframe.readers.modelfile.storey_schema import (
    Assignment,
    Base,
    Regions,
    Storey,
)

Bound = Literal["fixed", "lower", "nominal", "upper"]


def _distinct(values: tuple[object, ...]) -> tuple[object, ...]:
    if len(set(values)) < len(values):
        raise ValueError("an entry is repeated")
    return values


DampingRatio = Annotated[Number, Field(ge=0, le=0.5)]
Bays = Annotated[tuple[Size, ...], Field(min_length=1, max_length=MAXIMUM_BAYS), NoDecimalCommas]


class FileUnits(Schema):
    """The units of this file's bare numbers."""

    force: str
    length: str


class Grid(Schema):
    x: Bays
    """Bay widths between lines A, B, …"""
    y: Bays
    """Bay widths between lines 1, 2, …"""
    without: Regions = ()
    """Rectangles that the plan lacks, as in an L or a U."""


class ExtraBearing(Schema):
    at: Coordinates
    """On a beam or a wall, or anywhere under a shell slab."""
    device: str


class Pedestals(Schema):
    height: Size
    """From the ground or the top basement floor up to the bearings' mid-height."""
    sections: Assignment


class Isolation(Schema):
    devices: dict[str, AnyDevice]
    layout: Assignment
    """Selectors of many points place bearings only under columns and walls."""
    extra: dict[str, ExtraBearing] = Field(default_factory=dict)
    """Bearings off the grid's points, by name."""
    dampers: Assignment = "none"
    """Each lies along its span, at the middle."""
    restrainers: Assignment = "none"
    """Each stands beside the bearing at its point."""
    moat: Annotated[Moat | None, OrNone] = None
    pedestals: Annotated[Pedestals | None, OrNone] = None
    allow_tension: bool = False
    """Judge bearings in tension by their stress, in place of refusing any uplift."""


class Damping(Schema):
    """Ratios of critical damping in the structure's own modes."""

    spectrum: Annotated[DampingRatio, Positive] = 0.05
    history: DampingRatio = 0.03


class Analysis(Schema):
    damping: Damping = Damping()
    eccentricity: Annotated[Number, Field(ge=0, le=0.25)] = 0.05
    """Accidental eccentricity, as a share of the floor's size."""
    combination: Annotated[str, choice("cqc", "srss", "abs_srss")] = "cqc"
    """Of modes. abs_srss is 0.25·ABS + 0.75·SRSS."""
    directions: Annotated[str, choice("100_30", "100_30_srss", "separate")] | None = None
    """Of the spectrum's two directions. Without it, 100_30 if isolated, and the code's rule if not."""
    vertical: bool = False
    """Shake vertically too, in the spectrum analysis and the histories. Brings vertical mass with it."""
    orientations: Annotated[
        tuple[Number, ...], Field(min_length=1, max_length=MAXIMUM_ORIENTATIONS), AfterValidator(_distinct)
    ] = (0.0, 90.0)
    """Degrees by which each record pair is turned."""
    bounds: Annotated[
        tuple[Annotated[Bound, choice(*get_args(Bound))], ...], Field(min_length=1), AfterValidator(_distinct)
    ] = ("lower", "nominal", "upper")
    """Bearing properties to analyse. `fixed` adds the same building, fixed at its base."""
    time_step: Annotated[Time, Field(ge=1e-4, le=0.05)] | None = None
    """Without it, 0.01 s, halved as often as a stiff building needs."""
    free_vibration: Annotated[Time, Field(ge=0, le=600)] = 5.0
    """Time for which each history goes on after its record."""
    all_loops: bool = False
    """Keep every bearing's loop, in the table bearing_loops, and not only that of the most displaced."""


class Wind(Schema):
    shear: Annotated[Force, NotNegative]
    """Factored wind shear at the base."""
    allowed_displacement: Size | None = None
    """What a storey may move under wind."""


class ModelFile(Schema):
    """An isoframe building."""

    format: FormatVersion
    extends: FilePath | None = None
    """A file whose mappings this one merges over, and whose lists it replaces."""
    name: str | None = None
    units: FileUnits
    site: Site
    """The code, with its edition, and the earthquake."""
    system: Annotated[str, choice(*R0)] | None = None
    """The lateral system of the superstructure, for its reduction factor. Of two, the one with the lower."""
    irregularities: tuple[Annotated[str, choice(*HEIGHT_IRREGULARITY, *PLAN_IRREGULARITY)], ...] | None = None
    """Those that the model cannot show, such as a weak storey; [] if none. The ones it shows are added."""
    wind: Wind | None = None
    """For the checks of an isolated building."""
    clearance: Size | None = None
    """From the building to the nearest wall, obstacle or property line."""
    grid: Grid
    materials: dict[str, Material]
    sections: dict[str, Shape]
    floors: dict[str, Floor]
    dampers: dict[str, Damper] = Field(default_factory=dict)
    """Viscous dampers that storeys may name. Those of `isolation.devices` serve too."""
    basement: tuple[Storey, ...] = ()
    """The storeys under the isolation plane, bottom to top."""
    base: Base | None = None
    storeys: Annotated[tuple[Storey, ...], Field(min_length=1)]
    """Bottom to top: each has the columns under its floor and the beams in it."""
    isolation: Annotated[Isolation | None, OrNone] = None
    """Without it, the building is fixed at its base."""
    modelling: Modelling = Modelling()
    analysis: Analysis = Analysis()
    records: Annotated[str | None, OrNone] = None
    """The path of a suite file, or the name of a shipped one, such as `simulated`."""
    members: MemberRequest = None
    """Design the concrete members to E.060 and price the building: `true`, or the settings."""

    @property
    def code(self) -> Code:
        return self.site.code_for(self.system, isolated=self.isolation is not None)

    @property
    def has_vertical_mass(self) -> bool:
        return self.modelling.vertical_mass or self.analysis.vertical

    @model_validator(mode="after")
    def _parts_go_together(self) -> Self:
        if self.isolation and not self.base:
            raise KeyProblem("base", "an isolated building needs `base`, the level over its bearings")
        code = self.code
        if self.isolation and code.clauses and not self.system:
            raise KeyProblem(
                "system", f"{code.name.split()[0]} needs the lateral system; expected one of: {', '.join(R0)}"
            )
        if missing := [name for name in code.values if math.isnan(code[name])]:
            message = (
                f"{code.name} has no {', '.join(missing)} for this soil or system; give them in site.values"
            )
            raise KeyProblem("site", message)
        if not code.given.spectrum and code.own_acceleration(np.ones(1)) is None:
            raise KeyProblem("site", f"{code.name} has no spectrum for this soil; give one in site.spectrum")
        if sum(storey.repeat for storey in (*self.basement, *self.storeys)) > MAXIMUM_STOREYS:
            raise KeyProblem("storeys", f"more than the limit of {MAXIMUM_STOREYS} storeys")
        return self
