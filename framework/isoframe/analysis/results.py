"""A building ready for its earthquakes, and what the analyses found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from isoframe.analysis.demands.quantities import BearingLoads, CodeProcedureResult, ProcedureResult
from isoframe.analysis.effective import Effective
from isoframe.analysis.gravity import Gravity
from isoframe.analysis.history.history_set import HistorySet
from isoframe.analysis.linear.static import StaticDesign, fixed_base_forces, lateral_forces
from isoframe.analysis.modal import Modes
from isoframe.analysis.regularity import Regularity, regularity_of
from isoframe.analysis.structure import Structure
from isoframe.codes.code import Code, FixedBaseCode
from isoframe.motions.preparation import PreparedSuite
from isoframe.numerics.arrays import Flags, Floats
from isoframe.readers.modelfile.model import Model
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.units import G

LEAST_SHAKING = 1 / 3
"""Of that along the other axis. With less, an axis has only had a companion motion, such as the 30 %."""


@dataclass(frozen=True)
class BoundModel:
    """The building at one bound of its devices, or fixed at its base with nominal dampers."""

    bound: str
    structure: Structure
    gravity: Gravity
    loads: BearingLoads
    """With the code's static vertical earthquake, Ev."""
    loads_without_ev: BearingLoads
    """For an analysis that itself shakes the building vertically."""
    static: StaticDesign | None
    modes: Modes
    """With the bearings at the effective stiffness of the static procedure."""

    @property
    def bearings(self) -> Effective:
        return self.static.bearings if self.static else Effective(self.structure.devices(self.bound), 0.0)


@dataclass(frozen=True)
class PreparedModel:
    """All that comes before the earthquakes. `bound_models` has `fixed`, and the bounds of any devices."""

    model: Model
    bound_models: Mapping[str, BoundModel]
    design_level: "PreparedModel | None" = None
    """The same under the design earthquake, where the code has one beside the maximum."""

    @property
    def for_forces(self) -> "PreparedModel":
        """Under the earthquake that gives the design's forces and drifts."""
        return self.design_level or self

    @property
    def structure(self) -> Structure:
        return self.bound_models.get("nominal", self.bound_models["fixed"]).structure

    @property
    def file(self) -> ModelFile:
        return self.model.file

    @property
    def isolated(self) -> bool:
        return self.structure.building.isolated

    @property
    def bounds(self) -> tuple[str, ...]:
        """Those to analyse."""
        asked = self.file.analysis.bounds if self.isolated else ("fixed", *self.file.analysis.bounds)
        return tuple(bound for bound in self.bound_models if bound in asked)

    @property
    def static(self) -> dict[str, StaticDesign]:
        return {
            bound: bound_model.static
            for bound, bound_model in self.bound_models.items()
            if bound_model.static
        }

    @cached_property
    def code(self) -> Code:
        return self.static["nominal"].code if self.isolated else self.file.code

    @property
    def direction_rule(self) -> str:
        return self.file.analysis.directions or self.code.direction_rule

    def static_forces(self, bound: str) -> Floats:
        """[direction, floor]: those of the static procedure, unreduced."""
        structure, periods = self.structure, self.fixed_periods
        if isinstance(self.code, FixedBaseCode):
            return np.array([fixed_base_forces(structure, self.code, period) for period in periods])
        return lateral_forces(structure, self.for_forces.static[bound], periods)

    @cached_property
    def regularity(self) -> Regularity | None:
        """Where the code has tests for it."""
        if "drift_static" not in self.code:
            return None
        fixed, declared = self.bound_models["fixed"], self.file.irregularities or ()
        forces = self.static_forces("upper")[:, self.structure.base + self.isolated :]
        return regularity_of(fixed.structure, fixed.gravity, self.code, forces, declared)

    @property
    def irregularities(self) -> tuple[str, ...]:
        """Declared or found."""
        return self.regularity.names if self.regularity else self.file.irregularities or ()

    @property
    def fixed_periods(self) -> tuple[float, float]:
        """Along x and y."""
        return self.bound_models["fixed"].modes.lateral_periods

    @property
    def vertical_frequency(self) -> float:
        """Of a rigid building on its bearings, in Hz."""
        stiffness = sum(law.kv for law in self.bound_models["nominal"].bearings.devices.bearings)
        return float(np.sqrt(stiffness * G / self.structure.weight) / (2 * np.pi))


@dataclass
class AnalysisResults:
    prepared: PreparedModel
    outcomes: dict[str, dict[str, CodeProcedureResult]] = field(default_factory=dict)
    """By procedure (static, spectrum, history), then by bound."""
    spectrum_bearings: dict[str, list[Effective]] = field(default_factory=dict)
    """The iterated properties for the earthquake along x and along y."""
    close_modes: bool = False
    """Whether the spectrum analysis took closely spaced modes as independent."""
    histories: dict[str, HistorySet] = field(default_factory=dict)
    suite: PreparedSuite | None = None
    scaling_range: tuple[float, float] = (0.0, 0.0)
    engine: str | None = None
    notes: list[str] = field(default_factory=list)

    def isolated_outcomes(self, procedure: str) -> dict[str, ProcedureResult]:
        """Under the maximum earthquake, as the design takes them."""
        outcomes = self.outcomes.get(procedure, {})
        return {bound: each.for_design for bound, each in outcomes.items() if bound != "fixed"}

    def is_excited(self, procedure: str, record: str | None = None) -> Flags:
        """Whether x and y were shaken in earnest, by the procedure or by one of its records."""
        if procedure != "history":
            return np.array([True, True])
        strength = np.sqrt(self._intensities[record] if record else sum(self._intensities.values()))
        return np.asarray(strength > LEAST_SHAKING * strength.max())

    @cached_property
    def _intensities(self) -> dict[str, Floats]:
        """By record: ∫a²dt along x and along y, each in the orientation that gives it the most."""
        intensities = {}
        for pair in self.suite.pairs if self.suite else ():
            turned = map(pair.rotated, self.prepared.file.analysis.orientations)
            intensities[pair.name] = pair.dt * np.max(
                [(each.x @ each.x, each.y @ each.y) for each in turned], 0
            )
        return intensities

    @property
    def hits_the_moat(self) -> bool:
        """Whether any time history closes its gap."""
        walls = [link.type.device.kind == "moat" for link in self.prepared.structure.mesh.links]
        isolated = (each for bound, each in self.histories.items() if bound != "fixed")
        return any(peaks.link_force[walls].any() for each in isolated for peaks in each.by_record.values())

    @property
    def dynamic(self) -> list[str]:
        """The dynamic procedures that were run on the isolated building."""
        return [name for name in ("spectrum", "history") if self.isolated_outcomes(name)]
