"""One earthquake on the classroom building, fixed and isolated, with the engine of `isoframe run`."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from threadpoolctl import threadpool_limits

from isoframe.analysis.demands.quantities import Demands, PeakResponse, peak_response
from isoframe.analysis.effective import Effective
from isoframe.analysis.history.cases import BROKEN_BALANCE, HistoryAnalysis
from isoframe.analysis.history.energy import imbalance
from isoframe.analysis.history.engine import History, ground_motion
from isoframe.analysis.preparation import prepare_model
from isoframe.analysis.results import PreparedModel
from isoframe.analysis.structure import CENTRED, Structure
from isoframe.elements.device import SHEAR_X
from isoframe.errors import AnalysisError
from isoframe.lab import earthquakes
from isoframe.lab.building import MAXIMUM_STOREYS, frame, isolated_model
from isoframe.numerics.arrays import Floats
from isoframe.readers.modelfile.schema import Analysis


@dataclass(frozen=True)
class Choice:
    """Where the controls stand."""

    storeys: int = 4
    device: str = "lead_rubber"
    period: float = 3.0
    strength: float = 0.06
    earthquake: str = "simulated_1"
    intensity: float = 1.0


@dataclass(frozen=True)
class Response:
    """Of one building. Courses in time are along x, at steps of `dt`."""

    structure: Structure
    period: float
    """The fundamental one if fixed; if isolated, the effective one at the peak displacement."""
    demands: Demands
    dt: float
    ground: Floats
    sway: Floats
    """[instant, floor], relative to the ground."""

    @property
    def peaks(self) -> PeakResponse:
        return peak_response(self.demands, self.structure.base)

    @property
    def shear_ratio(self) -> float:
        return float(self.peaks.base_shear[0] / self.structure.weight)


@dataclass(frozen=True)
class Experiment:
    choice: Choice
    fixed: Response
    isolated: Response
    loop: Floats
    """[instant, (displacement, force over the weight)] of the whole isolation plane."""
    damping: float
    """Effective, at the peak displacement."""
    settings: Analysis


@lru_cache(maxsize=16)
def experiment(choice: Choice) -> Experiment:
    with threadpool_limits(1):
        model = isolated_model(choice.storeys, choice.device, choice.period, choice.strength)
        prepared = prepare_model(model, same_frame_as=frame(choice.storeys))
        history_analysis, history, demands = _shake(prepared, "nominal", choice.earthquake, choice.intensity)
        demands = history_analysis.with_uplift(demands, history.ground)
        fixed = _fixed(choice.storeys, choice.earthquake, choice.intensity)
        effective = Effective(
            history_analysis.history_case.bearings.devices, float(demands.bearing_displacement.max())
        )
        isolated = _response(history_analysis, history, demands, effective.period)
        return Experiment(
            choice,
            fixed,
            isolated,
            _loop(prepared.structure, history),
            effective.damping,
            model.file.analysis,
        )


def warm_up() -> None:
    """Simulate the earthquakes and load the kernel, so that no later change has to."""
    for name in earthquakes.EARTHQUAKES:
        earthquakes.spectrum(name)
    experiment(Choice(storeys=MAXIMUM_STOREYS))  # a large frame has compiled loops of its own
    experiment(Choice())


@lru_cache(maxsize=16)
def _fixed(storeys: int, earthquake: str, intensity: float) -> Response:
    prepared = frame(storeys)
    return _response(*_shake(prepared, "fixed", earthquake, intensity), prepared.fixed_periods[0])


def _shake(
    prepared: PreparedModel, bound: str, earthquake: str, scale: float
) -> tuple[HistoryAnalysis, History, Demands]:
    history_analysis = HistoryAnalysis(prepared, bound, CENTRED, "fast")
    pair = earthquakes.motion(earthquake).scaled(scale).resampled(history_analysis.history_case.dt)
    history = history_analysis.engine.run(ground_motion(pair, prepared.file.analysis.free_vibration))
    error = imbalance(history_analysis.reader.energy.measure(history))
    if not error < BROKEN_BALANCE:
        raise AnalysisError(f"the energy balance is off by {error:.0%}")
    return history_analysis, history, history_analysis.demands(history)


def _response(
    history_analysis: HistoryAnalysis, history: History, demands: Demands, period: float
) -> Response:
    history_case = history_analysis.history_case
    sway = history.coordinates @ (history_case.modes.centres[:, 0] @ history_analysis.engine.basis).T
    return Response(history_case.structure, period, demands, history_case.dt, history.ground[:, 0], sway)


def _loop(structure: Structure, history: History) -> Floats:
    displacement = structure.by_bearing(history.deformation.T)[:, SHEAR_X].mean(axis=0)
    along_x = np.array([link.direction[0] for link in structure.mesh.links])
    force = structure.by_bearing(history.force.T)[:, SHEAR_X].sum(axis=0)
    return np.column_stack(
        [displacement, (force + along_x @ structure.by_link(history.force.T)) / structure.weight]
    )
