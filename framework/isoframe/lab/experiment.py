"""One earthquake on the classroom building, fixed and isolated, with the engine of `isoframe run`."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from threadpoolctl import threadpool_limits

from isoframe.analysis.effective import Effective
from isoframe.analysis.history import History, ground_motion
from isoframe.analysis.structure import CENTRED, Structure
from isoframe.arrays import Floats
from isoframe.devices.device import SHEAR_X
from isoframe.errors import AnalysisError
from isoframe.lab import earthquakes
from isoframe.lab.building import MOST_STOREYS, frame, isolated_model
from isoframe.results.analysed import Subject
from isoframe.results.demands import Demands, Headline, headline
from isoframe.results.energy import imbalance
from isoframe.workflow.histories import BROKEN_BALANCE, Shaker
from isoframe.workflow.subject import subject_of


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
    def peaks(self) -> Headline:
        return headline(self.demands, self.structure.base)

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


@lru_cache(maxsize=16)
def experiment(choice: Choice) -> Experiment:
    with threadpool_limits(1):
        model = isolated_model(choice.storeys, choice.device, choice.period, choice.strength)
        subject = subject_of(model, same_frame_as=frame(choice.storeys))
        shaker, history, demands = _shake(subject, "nominal", choice.earthquake, choice.intensity)
        demands = shaker.with_uplift(demands, history.ground)
        fixed = _fixed(choice.storeys, choice.earthquake, choice.intensity)
        effective = Effective(shaker.setting.bearings.devices, float(demands.bearing_displacement.max()))
        isolated = _response(shaker, history, demands, effective.period)
        return Experiment(choice, fixed, isolated, _loop(subject.structure, history), effective.damping)


def warm_up() -> None:
    """Simulate the earthquakes and load the kernel, so that no later change has to."""
    for name in earthquakes.EARTHQUAKES:
        earthquakes.spectrum(name)
    experiment(Choice(storeys=MOST_STOREYS))  # a large frame has compiled loops of its own
    experiment(Choice())


@lru_cache(maxsize=16)
def _fixed(storeys: int, earthquake: str, intensity: float) -> Response:
    subject = frame(storeys)
    return _response(*_shake(subject, "fixed", earthquake, intensity), subject.fixed_periods[0])


def _shake(subject: Subject, bound: str, earthquake: str, scale: float) -> tuple[Shaker, History, Demands]:
    shaker = Shaker(subject, bound, CENTRED, "fast")
    pair = earthquakes.motion(earthquake).scaled(scale).resampled(shaker.setting.dt)
    history = shaker.engine.run(ground_motion(pair, subject.file.analysis.free_vibration))
    error = imbalance(shaker.reader.energy.measure(history))
    if not error < BROKEN_BALANCE:
        raise AnalysisError(f"the energy balance is off by {error:.0%}")
    return shaker, history, shaker.demands(history)


def _response(shaker: Shaker, history: History, demands: Demands, period: float) -> Response:
    setting = shaker.setting
    sway = history.coordinates @ (setting.modes.centres[:, 0] @ shaker.engine.basis).T
    return Response(setting.structure, period, demands, setting.dt, history.ground[:, 0], sway)


def _loop(structure: Structure, history: History) -> Floats:
    displacement = structure.by_bearing(history.deformation.T)[:, SHEAR_X].mean(axis=0)
    along_x = np.array([link.direction[0] for link in structure.mesh.links])
    force = structure.by_bearing(history.force.T)[:, SHEAR_X].sum(axis=0)
    return np.column_stack(
        [displacement, (force + along_x @ structure.by_link(history.force.T)) / structure.weight]
    )
