"""A type of bearing with its duty, from a file of its own or from a building."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Self

import pandas as pd
from pydantic import Field, model_validator

from isoframe.checks.limitations import UNEQUAL_RISE
from isoframe.codes.e031.static import MINIMUM_TORSION_FACTOR, beta_m, t_m
from isoframe.codes.e031.testing import production_load
from isoframe.elements.catalogue import AnyDevice
from isoframe.elements.device import BOUNDS, BearingDevice, BearingLaw
from isoframe.elements.links.viscous import ViscousDamper
from isoframe.errors import InputError, Place
from isoframe.files.schema import (
    Force,
    FormatVersion,
    KeyProblem,
    Length,
    Positive,
    Schema,
    suggest,
    validate,
)
from isoframe.files.tree import read_tree
from isoframe.model.building import DeviceType
from isoframe.pipeline.run import Request, run_model
from isoframe.readers.modelfile.loading import load
from isoframe.readers.modelfile.model import Model
from isoframe.results.folder import read_output
from isoframe.results.output import RunOutput

Reach = Annotated[Length, Field(gt=0, le=3)]


class BearingFile(Schema):
    """One bearing. Bare numbers are in kN and m."""

    format: FormatVersion
    bearing: AnyDevice
    displacement: Reach
    """DM"""
    total_displacement: Reach | None = None
    """DTM. Without it, 1.15·DM."""
    load: Annotated[Force, Positive]
    """The mean load, D + 0.5·L."""
    max_load: Annotated[Force, Positive] | None = None
    min_load: Force | None = None
    production_load: Annotated[Force, Positive] | None = None
    """The load of the five-minute production test, 1.2·D + L + E."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if not isinstance(self.bearing, BearingDevice):
            raise KeyProblem("bearing", f"a {self.bearing.kind} is not a bearing")
        if self.total_displacement and self.total_displacement < self.displacement:
            raise KeyProblem("total_displacement", "this may not be under `displacement`")
        for key, value in ("max_load", self.max_load), ("production_load", self.production_load):
            if value and value < self.load:
                raise KeyProblem(key, "this may not be under `load`")
        if self.min_load and self.min_load > self.load:
            raise KeyProblem("min_load", "this may not be over `load`")
        return self


@dataclass(frozen=True)
class Specimen:
    type: DeviceType[BearingDevice]
    displacements: Mapping[str, float]
    """DM, by bound."""
    d_tm: float
    mean_load: float
    weight: float
    """The seismic weight on one bearing. It is averaged over those of the type, as is `mean_load`."""
    heaviest_mean_load: float
    max_load: float | None
    min_load: float | None
    """Of any bearing of the type, as is `max_load`."""
    mean_max_load: float | None
    mean_min_load: float | None
    production_load: float | None
    rotation: float = 0.0
    count: int = 1
    wind_force: float | None = None
    periods: Mapping[str, float] | None = None
    """Of the building, by bound."""

    @property
    def name(self) -> str:
        return self.type.name

    @property
    def d_m(self) -> float:
        """For the tests: the largest over the bounds."""
        return max(self.displacements.values())

    def law(self, bound: str = "nominal") -> BearingLaw:
        """As it is tested: under the mean load."""
        return self.type.device.law(self.type.factors(bound), self.mean_load)

    def analysed_law(self, bound: str) -> BearingLaw:
        """As the building's analyses take it: under the seismic weight."""
        return self.type.device.law(self.type.factors(bound), self.weight)

    def period(self, bound: str) -> float:
        """Without a building, that of the bearing under its own load."""
        if self.periods:
            return self.periods[bound]
        return t_m(self.mean_load, effective(self.law(bound), self.displacements[bound])[0])


@dataclass(frozen=True)
class Devices:
    specimens: list[Specimen]
    dampers: list[DeviceType[ViscousDamper]]
    notes: list[str]

    def pick(self, name: str | None) -> Specimen:
        named = {each.name: each for each in self.specimens}
        if name is None and len(named) == 1:
            return self.specimens[0]
        if name not in named:
            found = f"unknown bearing '{name}'" if name else "say which bearing was tested"
            raise InputError(f"{found}; {suggest(name or '', named)}", Place("--device"))
        return named[name]


def effective(law: BearingLaw, amplitude: float) -> tuple[float, float]:
    """Stiffness and damping."""
    stiffness = law.force(amplitude) / amplitude
    return stiffness, beta_m(law.energy_per_cycle(amplitude), stiffness, amplitude)


def post_yield_stiffness(law: BearingLaw, amplitude: float) -> float:
    return (law.force(amplitude) - law.force(0.99 * amplitude)) / (0.01 * amplitude)


def read_devices(path: Path, *, needs_bearings: bool = True) -> Devices:
    """From a result folder, a bearing file, or a model, which is then given the linear analyses."""
    if path.is_dir():
        output = read_output(path)
        return _of_building(load(path / "model.yaml"), output, needs_bearings)
    if "bearing" in (tree := read_tree(path)):
        return Devices([_alone(path.stem, validate(BearingFile, tree))], [], [])
    model = load(path)
    return _of_building(
        model, run_model(model, Request(["static", "spectrum"]), lambda *_: None), needs_bearings
    )


def _alone(name: str, file: BearingFile) -> Specimen:
    assert isinstance(file.bearing, BearingDevice)
    return Specimen(
        type=DeviceType(name, file.bearing),
        displacements=dict.fromkeys(BOUNDS, file.displacement),
        d_tm=file.total_displacement or MINIMUM_TORSION_FACTOR * file.displacement,
        mean_load=file.load,
        weight=file.load,
        heaviest_mean_load=file.load,
        max_load=file.max_load,
        min_load=file.min_load,
        mean_max_load=file.max_load,
        mean_min_load=file.min_load,
        production_load=file.production_load,
    )


def _of_building(model: Model, output: RunOutput, needs_bearings: bool) -> Devices:
    file, tables, summary = model.file, output.tables, output.summary
    devices = {**(file.isolation.devices if file.isolation else {}), **file.dampers}
    placed = set(tables["links"]["device"]) if "links" in tables else set()
    dampers = [
        DeviceType(name, each)
        for name, each in devices.items()
        if name in placed and isinstance(each, ViscousDamper)
    ]
    if not file.isolation and dampers and not needs_bearings:
        return Devices([], dampers, [])
    if "bearings" not in tables:
        why = (
            "no earthquake was analysed on the bearings" if file.isolation else "the building has no bearings"
        )
        raise InputError(why, Place(model.path))
    static, gravity = summary["static"], tables["gravity_bearings"]
    analysed = tables["bearings"]
    demands = tables.get("design_bearings", analysed)
    # The static procedure's overturning is the minimum for the isolation system (21.1c).
    compressions = pd.concat([demands, analysed[analysed["procedure"] == "static"]])
    earthquake = (
        gravity["bearing"].map(compressions.groupby("bearing")["p_max_kN"].max()) - gravity["maximum_kN"]
    )
    specimens = []
    for name, own in gravity.groupby("device"):
        device, peaks = devices[str(name)], demands[demands["device"] == name]
        assert isinstance(device, BearingDevice)
        specimen = Specimen(
            type=DeviceType(str(name), device),
            displacements={bound: static[bound]["d_m_m"] for bound in BOUNDS},
            d_tm=summary.get("design", {}).get("d_tm_m", demands["displacement_m"].max()),
            mean_load=float(own["mean_kN"].mean()),
            weight=float(own["seismic_weight_kN"].mean()),
            heaviest_mean_load=own["mean_kN"].max(),
            max_load=peaks["p_max_kN"].max(),
            min_load=peaks["p_min_kN"].min(),
            mean_max_load=float(peaks.groupby("bearing")["p_max_kN"].max().mean()),
            mean_min_load=float(peaks.groupby("bearing")["p_min_kN"].min().mean()),
            production_load=production_load(
                dead=float((own["self_weight_kN"] + own["dead_kN"]).mean()),
                live=float(own["live_kN"].mean()),
                earthquake=float(earthquake[own.index].mean()),
            ),
            rotation=peaks["rotation_rad"].max(),
            count=len(own),
            wind_force=file.wind.shear * own["mean_kN"].mean() / gravity["mean_kN"].sum()
            if file.wind
            else None,
            periods={bound: static[bound]["t_m_s"] for bound in BOUNDS},
        )
        specimens.append(specimen)
    lacking = "The loads and DTM leave out the time histories; for those, give a result folder that has them."
    notes = [lacking] if model.records and "history" not in summary else []
    return Devices(specimens, dampers, notes + [each for each in summary["notes"] if each == UNEQUAL_RISE])
