"""The time histories of a run: bounds × eccentricities × pairs × orientations."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from isoframe.analysis.direct import OpenSeesEngine
from isoframe.analysis.fast import FastEngine
from isoframe.analysis.history import Engine, Progress, Setting, ground_motion
from isoframe.analysis.structure import Eccentricity
from isoframe.arrays import Floats
from isoframe.errors import AnalysisError
from isoframe.model.loads import SEISMIC_WEIGHT
from isoframe.motions.pair import Pair
from isoframe.results.analysed import Subject
from isoframe.results.demands import Demands
from isoframe.results.energy import imbalance
from isoframe.results.history_demands import HistoryReader, uplift
from isoframe.results.history_set import Case, HistorySet, Trace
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
        self.bound, self.make_engine = bound, ENGINES[engine]
        self.setting = setting_of(subject, bound, eccentricity)
        self.least_gravity = gravity_combinations(subject.structure.building)["minimum"]
        self.engine = self.make_engine(self.setting)
        self.reader = HistoryReader(self.engine, subject.variants[bound].loads)

    @cached_property
    def light_engine(self) -> Engine:
        return self.make_engine(replace(self.setting, gravity=self.least_gravity))

    def shake(self, case: Case, ground: Floats, progress: Progress | None = None) -> tuple[Demands, Trace]:
        history = self.engine.run(ground, progress)
        demands = self.reader.demands(history)
        trace = self.reader.trace(case, history, demands)
        if not imbalance(trace.energy) < BROKEN_BALANCE:
            raise AnalysisError(
                f"the energy balance is off by {imbalance(trace.energy):.0%}; shorten analysis.time_step"
            )
        return demands, trace

    def with_uplift(self, demands: Demands, ground: Floats, progress: Progress | None = None) -> Demands:
        """Gravity and earthquake add up only while nothing lifts; else shake the lightened building."""
        if not ((demands.tension > 0) | (demands.opening > 0)).any() or np.array_equal(
            self.least_gravity, self.setting.gravity
        ):
            return demands
        tension, opening = uplift(self.setting.structure, self.light_engine.run(ground, progress))
        return replace(demands, tension=tension, opening=opening)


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
        demands, trace = job.shaker.shake(case, ground, progress)
        return job.shaker.with_uplift(demands, ground, progress), trace
    except AnalysisError as error:
        shift = f"eccentricity {case.eccentricity[0]:g}, {case.eccentricity[1]:g}"
        where = f"{job.shaker.bound} bound, turned {case.orientation:g} degrees, {shift}"
        raise AnalysisError(f"record '{case.record}' ({where}): {error}") from None
