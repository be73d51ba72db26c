"""Which bearings are to be designed, in which groups, and how they go back into the model."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from isoframe.analysis.results import PreparedModel
from isoframe.codes.e031.code import ANNEX_II, PRACTICE
from isoframe.elements.device import BearingDevice
from isoframe.elements.isolators.rubber import LeadRubber
from isoframe.errors import InputError, Place
from isoframe.model.building import DeviceType
from isoframe.numerics.arrays import Floats, Ints
from isoframe.readers.modelfile.model import Model
from isoframe.sizing.catalogue import Catalogue, LeadRubberRange
from isoframe.sizing.lead_rubber import LeadRubberSizer
from isoframe.sizing.pendulum import PendulumSizer
from isoframe.sizing.revision import content_of, revised
from isoframe.sizing.systems import Group, Sizer, System

WORTH_A_TYPE = 0.03
"""Another type must spare this share of the load that the bearings are sized for."""
_KEPT_KEYS = {
    "lead_rubber": {"bounds", "tension_ratio", "hysteresis", "axial_softening", "heating"},
    "pendulum": {
        "bounds",
        "p_delta_end",
        "slow_ratio",
        "transition_speed",
        "lubricated",
        "yield_displacement",
    },
}
_DEFAULTS = {"lead_rubber": {"bounds": "class_I"}, "pendulum": {"bounds": "class_I", "p_delta_end": "bottom"}}
_STAND_IN = {"kind": "lead_rubber", "k2": 1000, "qd": 100, "kv": 2e6, "bounds": "class_I"}


def on_bearings(model: Model) -> Model:
    """A model without `isolation` gets a bearing under each column and wall, to find the loads with."""
    if model.file.isolation:
        return model
    if not model.file.base:
        raise InputError(
            "to be isolated, a building needs `base`, the level over its bearings", model.place("base")
        )
    return revised(model, isolation={"devices": {"LRB": _STAND_IN}, "layout": "LRB"})


def split_by_load(loads: Floats, most: int) -> list[Ints]:
    """Lightest first. A group is sized for its heaviest bearing, and each cut spares the most of that."""
    order, cuts = np.argsort(loads, kind="stable"), list[int]()

    def sized_for(at: list[int]) -> float:
        return float(sum(len(part) * part.max() for part in np.split(loads[order], sorted(at))))

    while len(cuts) < min(most, len(loads)) - 1:
        best = min(([*cuts, cut] for cut in range(1, len(loads)) if cut not in cuts), key=sized_for)
        if sized_for(best) > (1 - WORTH_A_TYPE) * sized_for(cuts):
            break
        cuts = best
    return [np.sort(part) for part in np.split(order, sorted(cuts))]


@dataclass(frozen=True)
class Layout:
    prepared: PreparedModel
    """With the bearings that the model came with."""
    groups: Sequence[Group]
    sizer: Sizer

    @property
    def model(self) -> Model:
        return self.prepared.model

    def fitted(self, system: System) -> Model:
        isolation, isolators = self.model.file.isolation, self.prepared.structure.building.isolators
        assert isolation
        names = [f"{self.sizer.prefix}{number}" for number in range(1, len(self.groups) + 1)]
        designed = {
            each: name for name, group in zip(names, self.groups, strict=True) for each in group.bearings
        }
        types = {each.name: each.type.name for each in self.prepared.structure.mesh.bearings} | designed
        kept = {
            name: device
            for name, device in isolation.devices.items()
            if not isinstance(device, BearingDevice) or device.kind == "flat_slider"
        }
        for name in kept.keys() & set(names):
            place = self.model.place("isolation", "devices", name)
            raise InputError("the designed bearings need this name; choose another", place)
        devices = dict(zip(names, system.devices, strict=True)) | kept
        content = content_of(isolation) | {
            "devices": {name: content_of(device) for name, device in devices.items()},
            "layout": {isolator.name: types[isolator.name] for isolator in isolators if isolator.point}
            or "none",
            "extra": {name: {"at": each.at, "device": types[name]} for name, each in isolation.extra.items()},
        }
        return revised(self.model, isolation=content)


def layout_of(prepared: PreparedModel, kind: str, catalogue: Catalogue) -> Layout:
    """Flat sliders stay as they are: where to put them is the engineer's choice."""
    model, loads = prepared.model, prepared.bound_models["nominal"].loads
    bearings = prepared.structure.mesh.bearings
    open_places = np.flatnonzero([each.type.device.kind != "flat_slider" for each in bearings])
    if not len(open_places):
        raise InputError(
            "every bearing is a flat slider, so none is left to design", model.place("isolation", "layout")
        )
    groups = [
        Group(
            tuple(bearings[index].name for index in part), max(float(loads.seismic_weight[part].sum()), 1.0)
        )
        for part in (open_places[part] for part in split_by_load(loads.mean[open_places], catalogue.types))
    ]
    alike = [each.type.device for each in bearings if each.type.device.kind == kind]
    template: dict[str, Any] = _DEFAULTS[kind] | (
        alike[0].model_dump(include=_KEPT_KEYS[kind]) if alike else {}
    )
    if kind == "lead_rubber" and catalogue.lead_rubber:
        return Layout(prepared, groups, _rubber_sizer(prepared, catalogue.lead_rubber, groups, template))
    if kind == "pendulum" and catalogue.pendulum:
        return Layout(prepared, groups, PendulumSizer(catalogue.pendulum, template))
    raise InputError(f"the catalogue has no `{kind}` section", Place("--catalogue"))


def _rubber_sizer(
    prepared: PreparedModel, sizes: LeadRubberRange, groups: list[Group], template: dict[str, Any]
) -> Sizer:
    """Where the code sets no limit, that of E.031 serves."""
    code, isolation = prepared.code, prepared.file.isolation
    defaults = ANNEX_II | {name: each.number for name, each in PRACTICE.items()}
    limits = {name: code.get(name, default) for name, default in defaults.items()}
    if isolation and isolation.allow_tension:
        return LeadRubberSizer(sizes, groups, template, limits, None)
    del limits["cavitation"]
    upper = DeviceType("", LeadRubber.model_validate(_STAND_IN | {"bounds": template["bounds"]})).factors(
        "upper"
    )
    return LeadRubberSizer(sizes, groups, template, limits, upper if "rollout" in code.clauses else None)
