"""The time histories of a run: bounds × eccentricities × pairs × orientations."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from isoframe.analysis.direct import OpenSeesEngine
from isoframe.analysis.fast import FastEngine
from isoframe.analysis.history import Engine, History, Progress, Setting, ground_motion
from isoframe.analysis.structure import Eccentricity
from isoframe.arrays import Floats
from isoframe.errors import AnalysisError
from isoframe.model.loads import SEISMIC_WEIGHT
from isoframe.motions.pair import Pair
from isoframe.motions.reading import RARELY_RECORDED_G
from isoframe.results.analysed import Subject
from isoframe.results.demands import BearingLoads, Demands, lifted, with_static_ev
from isoframe.results.energy import imbalance
from isoframe.results.history_demands import HistoryReader, link_peaks, uplift
from isoframe.results.history_set import Case, HistorySet, Trace
from isoframe.results.residual import FROM_THE_FAST_ENGINE, STILL_MOVING, residual_of
from isoframe.units import G
from isoframe.workflow.subject import eccentricities, gravity_combinations
from isoframe.workflow.time_step import time_step

ENGINES: dict[str, Callable[[Setting], Engine]] = {"fast": FastEngine, "opensees": OpenSeesEngine}
BROKEN_BALANCE = 0.1


def needs_opensees(subject: Subject) -> list[str]:
    """The bearings whose law the fast engine lacks."""
    structure = subject.structure
    pairs = zip(structure.mesh.bearings, structure.evenly_loaded.bearings, strict=True)
    return sorted({bearing.type.name for bearing, law in pairs if law.routine is None})


def opensees_notice(names: Sequence[str]) -> str:
    return f"The time histories ran on OpenSees: the fast engine lacks the law of {', '.join(names)}."


def setting_of(subject: Subject, bound: str, eccentricity: Eccentricity) -> Setting:
    variant, damping = subject.variants[bound], subject.file.analysis.damping.history
    dt = time_step(subject, bound)
    return Setting(variant.structure, variant.bearings, eccentricity, SEISMIC_WEIGHT, damping, dt)


class Shaker:
    """Runs ground motions on the building at one bound and one eccentricity."""

    def __init__(self, subject: Subject, bound: str, eccentricity: Eccentricity, engine: str) -> None:
        self.bound, self.variant, self.make_engine = bound, subject.variants[bound], ENGINES[engine]
        self.setting = setting_of(subject, bound, eccentricity)
        self.engine = self.make_engine(self.setting)
        self.reader = HistoryReader(self.engine)
        self.has_ev = subject.code.bearing_loads(vertical_analysed=False) is not None
        self._lightened: dict[bool, Engine] = {}

    def shake(
        self, case: Case, ground: Floats, progress: Progress | None = None, *, in_full: bool = False
    ) -> tuple[Demands, Trace]:
        """`in_full` adds what takes further analysis: the uplift and the residual displacement."""
        history = self.engine.run(ground, progress)
        demands = self.demands(history)
        trace = self.reader.trace(case, history, demands)
        if not imbalance(trace.energy) < BROKEN_BALANCE:
            raise AnalysisError(
                f"the energy balance is off by {imbalance(trace.energy):.0%}; shorten analysis.time_step"
            )
        if not self.setting.structure.mesh.bearings:
            return demands, trace
        if in_full:
            residual, doubt = self._residual(history, demands.bearing_displacement.max())
            demands = self.with_uplift(replace(demands, residual=residual), ground, progress)
            trace = replace(trace, residual_note=doubt)
        if _is_vertical(ground) and self.has_ev:
            horizontal, _ = self.shake(case, ground[:, :2], progress, in_full=in_full)
            demands = with_static_ev(demands, horizontal)
        return demands, trace

    def demands(self, history: History) -> Demands:
        return self.reader.demands(history, self._loads(history.ground))

    def with_uplift(self, demands: Demands, ground: Floats, progress: Progress | None = None) -> Demands:
        """Gravity and earthquake add up only while nothing lifts; else shake the lightened building."""
        if not ((demands.tension > 0) | (demands.opening > 0)).any():
            return demands
        structure, loads = self.setting.structure, self._loads(ground)
        tension, opening = demands.tension, demands.opening
        if loads.minimum.sum() > 0 and not np.array_equal(loads.minimum, loads.seismic_weight):
            history = self.lightened(ground).run(ground, progress)
            tension, opening = uplift(structure, history)
            restrains = [link.beside is not None for link in structure.mesh.links]
            analysed = demands.link_deformation, demands.link_force
            stroke, pull = np.maximum(analysed, np.multiply(restrains, link_peaks(structure, history)))
            demands = replace(demands, link_deformation=stroke, link_force=pull)
            # Less gravity has less P-delta too, which must not seat a bearing that the sum lifts.
            tension = np.where(opening > 0, tension, np.maximum(tension, demands.tension))
        tension, opening = lifted(self.setting.bearings.devices.bearings, tension, opening)
        return replace(demands, tension=tension, opening=opening, load_loss=tension + loads.minimum)

    def lightened(self, ground: Floats) -> Engine:
        """The building under its minimum gravity. Its shear is still that of the seismic weight."""
        if (vertical := _is_vertical(ground)) not in self._lightened:
            structure, bearings, loads = self.setting.structure, self.setting.bearings, self._loads(ground)
            chosen = structure.slides if loads.minimum[structure.slides].sum() > 0 else slice(None)
            ratio = float(loads.seismic_weight[chosen].sum() / loads.minimum[chosen].sum())
            laws = tuple(law.lightened(ratio) for law in bearings.devices.bearings)
            setting = replace(
                self.setting,
                bearings=replace(bearings, devices=replace(bearings.devices, bearings=laws)),
                gravity=gravity_combinations(structure.building, with_ev=not vertical)["minimum"],
            )
            self._lightened[vertical] = self.make_engine(setting)
        return self._lightened[vertical]

    def _residual(self, history: History, peak: float) -> tuple[Floats, str]:
        """With what the run must say of it."""
        residual, settled = residual_of(self.setting, history, peak)
        if settled:
            return residual, ""
        if not history.continued and all(law.routine for law in self.setting.bearings.devices.laws):
            residual, settled = residual_of(self.setting, FastEngine(self.setting).run(history.ground), peak)
        return residual, FROM_THE_FAST_ENGINE if settled else STILL_MOVING

    def _loads(self, ground: Floats) -> BearingLoads:
        return self.variant.loads_without_ev if _is_vertical(ground) else self.variant.loads


def _is_vertical(ground: Floats) -> bool:
    return len(ground.T) == 3


@dataclass(frozen=True)
class _Job:
    shaker: Shaker
    case: Case
    pair: Pair


class _Abandoned(Exception):
    """Ends the histories that are still running when one has failed."""


def run_histories(
    subject: Subject, pairs: Sequence[Pair], engine: str, jobs: int, progress: Progress
) -> dict[str, HistorySet]:
    """Threads share the work: the compiled loops release the GIL, and OpenSees has its own processes."""
    settings = subject.file.analysis
    cases = len(subject.bounds) * len(eccentricities(settings.eccentricity)) * len(settings.orientations)
    total = cases * sum(pair.duration + settings.free_vibration for pair in pairs)
    sets = {bound: HistorySet(subject.variants[bound].structure.base) for bound in subject.bounds}
    stop, lock, done = threading.Event(), threading.Lock(), 0.0

    def work(job: _Job) -> tuple[str, Demands, Trace]:
        reached = 0.0

        def advance(share: float) -> None:
            nonlocal done, reached
            if stop.is_set():
                raise _Abandoned
            with lock:
                done += max(share - reached, 0.0) * (job.pair.duration + settings.free_vibration)
                reached = max(share, reached)
                progress(min(done / total, 1.0))

        outcome = _run(job, settings.free_vibration, advance)
        advance(1.0)
        return job.shaker.bound, *outcome

    def collect(future: Future[tuple[str, Demands, Trace]]) -> None:
        bound, demands, trace = future.result()
        sets[bound].add(demands, trace, imbalance(trace.energy))

    # A short queue, emptied in order: memory stays flat, and sums do not depend on the number of threads.
    with ThreadPoolExecutor(jobs) as pool:
        queue: deque[Future[tuple[str, Demands, Trace]]] = deque()
        try:
            for job in _jobs(subject, pairs, engine):
                queue.append(pool.submit(work, job))
                if len(queue) > 3 * jobs:
                    collect(queue.popleft())
            while queue:
                collect(queue.popleft())
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    return sets


def _jobs(subject: Subject, pairs: Sequence[Pair], engine: str) -> Iterator[_Job]:
    settings = subject.file.analysis
    resampled: dict[float, list[Pair]] = {}
    for bound in subject.bounds:
        dt = time_step(subject, bound)
        if dt not in resampled:
            resampled = {dt: [pair.resampled(dt) for pair in pairs]}
        for eccentricity in eccentricities(settings.eccentricity):
            shaker = Shaker(subject, bound, eccentricity, engine)
            for pair in resampled[dt]:
                for orientation in settings.orientations:
                    yield _Job(shaker, Case(pair.name, orientation, eccentricity), pair)


def _run(job: _Job, free_vibration: float, progress: Progress) -> tuple[Demands, Trace]:
    case, turned = job.case, job.pair.rotated(job.case.orientation)
    ground = ground_motion(turned, free_vibration)
    try:
        return job.shaker.shake(case, ground, progress, in_full=True)
    except AnalysisError as error:
        shift = f"eccentricity {case.eccentricity[0]:g}, {case.eccentricity[1]:g}"
        where = f"{job.shaker.bound} bound, turned {case.orientation:g} degrees, {shift}"
        peak = job.pair.peak / G
        doubt = f". It peaks at {peak:.3g} g; check its unit and its scale" * (peak > RARELY_RECORDED_G)
        raise AnalysisError(f"record '{case.record}' ({where}): {error}{doubt}") from None
