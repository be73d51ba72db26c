"""The time histories of a run: bounds × eccentricities × pairs × orientations."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from isoframe.analysis.demands.quantities import BearingLoads, Demands, lifted, with_static_ev
from isoframe.analysis.history.demands import HistoryReader, link_peaks, peak_uplift
from isoframe.analysis.history.direct import OpenSeesEngine
from isoframe.analysis.history.energy import imbalance
from isoframe.analysis.history.engine import Engine, History, HistoryCase, Progress, ground_motion
from isoframe.analysis.history.fast.engine import FastEngine
from isoframe.analysis.history.history_set import HistorySet, RecordCase, Trace
from isoframe.analysis.history.residual import FROM_THE_FAST_ENGINE, STILL_MOVING, residual_of
from isoframe.analysis.history.time_step import time_step
from isoframe.analysis.preparation import eccentricities, gravity_combinations
from isoframe.analysis.results import PreparedModel
from isoframe.analysis.structure import Eccentricity
from isoframe.errors import AnalysisError
from isoframe.model.loads import SEISMIC_WEIGHT
from isoframe.motions.pair import Pair
from isoframe.motions.reading import RARELY_RECORDED_G
from isoframe.numerics.arrays import Floats
from isoframe.units import G

ENGINES: dict[str, Callable[[HistoryCase], Engine]] = {"fast": FastEngine, "opensees": OpenSeesEngine}
BROKEN_BALANCE = 0.1


def needs_opensees(prepared: PreparedModel) -> list[str]:
    """The bearings whose law the fast engine lacks."""
    structure = prepared.structure
    pairs = zip(structure.mesh.bearings, structure.evenly_loaded.bearings, strict=True)
    return sorted({bearing.type.name for bearing, law in pairs if law.routine is None})


def opensees_notice(names: Sequence[str]) -> str:
    return f"The time histories ran on OpenSees: the fast engine lacks the law of {', '.join(names)}."


def history_case_of(prepared: PreparedModel, bound: str, eccentricity: Eccentricity) -> HistoryCase:
    bound_model, damping = prepared.bound_models[bound], prepared.file.analysis.damping.history
    dt = time_step(prepared, bound)
    return HistoryCase(bound_model.structure, bound_model.bearings, eccentricity, SEISMIC_WEIGHT, damping, dt)


class HistoryAnalysis:
    """Runs ground motions on the building at one bound and one eccentricity."""

    def __init__(self, prepared: PreparedModel, bound: str, eccentricity: Eccentricity, engine: str) -> None:
        self.bound, self.bound_model, self.make_engine = bound, prepared.bound_models[bound], ENGINES[engine]
        self.history_case = history_case_of(prepared, bound, eccentricity)
        self.engine = self.make_engine(self.history_case)
        self.reader = HistoryReader(self.engine, all_loops=prepared.file.analysis.all_loops)
        self.code = prepared.file.code
        self.has_ev = prepared.code.bearing_loads(vertical_analysed=False) is not None
        self._lightened: dict[bool, Engine] = {}

    def run(
        self, case: RecordCase, ground: Floats, progress: Progress | None = None, *, in_full: bool = False
    ) -> tuple[Demands, Trace]:
        """`in_full` adds what takes further analysis: the uplift and the residual displacement."""
        history = self.engine.run(ground, progress)
        demands = self.demands(history)
        trace = self.reader.trace(case, history, demands)
        if not imbalance(trace.energy) < BROKEN_BALANCE:
            raise AnalysisError(
                f"the energy balance is off by {imbalance(trace.energy):.0%}; shorten analysis.time_step"
            )
        if not self.history_case.structure.mesh.bearings:
            return demands, trace
        if in_full:
            residual, doubt = self._residual(history, demands.bearing_displacement.max())
            demands = self.with_uplift(replace(demands, residual=residual), ground, progress)
            trace = replace(trace, residual_note=doubt)
        if _is_vertical(ground) and self.has_ev:
            horizontal, _ = self.run(case, ground[:, :2], progress, in_full=in_full)
            demands = with_static_ev(demands, horizontal)
        return demands, trace

    def demands(self, history: History) -> Demands:
        return self.reader.demands(history, self._loads(history.ground))

    def with_uplift(self, demands: Demands, ground: Floats, progress: Progress | None = None) -> Demands:
        """Gravity and earthquake add up only while nothing lifts; else shake the lightened building."""
        if not ((demands.tension > 0) | (demands.uplift > 0)).any():
            return demands
        structure, loads = self.history_case.structure, self._loads(ground)
        tension, uplift = demands.tension, demands.uplift
        if loads.minimum.sum() > 0 and not np.array_equal(loads.minimum, loads.seismic_weight):
            history = self.lightened(ground).run(ground, progress)
            tension, uplift = peak_uplift(structure, history)
            restrains = [link.beside is not None for link in structure.mesh.links]
            analysed = demands.link_deformation, demands.link_force
            stroke, pull = np.maximum(analysed, np.multiply(restrains, link_peaks(structure, history)))
            demands = replace(demands, link_deformation=stroke, link_force=pull)
            # Less gravity has less P-delta too, which must not seat a bearing that the sum lifts.
            tension = np.where(uplift > 0, tension, np.maximum(tension, demands.tension))
        tension, uplift = lifted(self.history_case.bearings.devices.bearings, tension, uplift)
        return replace(demands, tension=tension, uplift=uplift, load_loss=tension + loads.minimum)

    def lightened(self, ground: Floats) -> Engine:
        """The building under its minimum gravity. Its shear is still that of the seismic weight."""
        if (vertical := _is_vertical(ground)) not in self._lightened:
            structure, bearings, loads = (
                self.history_case.structure,
                self.history_case.bearings,
                self._loads(ground),
            )
            chosen = structure.slides if loads.minimum[structure.slides].sum() > 0 else slice(None)
            ratio = float(loads.seismic_weight[chosen].sum() / loads.minimum[chosen].sum())
            laws = tuple(law.lightened(ratio) for law in bearings.devices.bearings)
            history_case = replace(
                self.history_case,
                bearings=replace(bearings, devices=replace(bearings.devices, bearings=laws)),
                gravity=gravity_combinations(self.code, with_ev=not vertical)["minimum"],
            )
            self._lightened[vertical] = self.make_engine(history_case)
        return self._lightened[vertical]

    def _residual(self, history: History, peak: float) -> tuple[Floats, str]:
        """With what the run must say of it."""
        residual, settled = residual_of(self.history_case, history, peak)
        if settled:
            return residual, ""
        if not history.continued and all(law.routine for law in self.history_case.bearings.devices.laws):
            residual, settled = residual_of(
                self.history_case, FastEngine(self.history_case).run(history.ground), peak
            )
        return residual, FROM_THE_FAST_ENGINE if settled else STILL_MOVING

    def _loads(self, ground: Floats) -> BearingLoads:
        return self.bound_model.loads_without_ev if _is_vertical(ground) else self.bound_model.loads


def _is_vertical(ground: Floats) -> bool:
    return len(ground.T) == 3


@dataclass(frozen=True)
class _Job:
    history_analysis: HistoryAnalysis
    case: RecordCase
    pair: Pair


class _Abandoned(Exception):
    """Ends the histories that are still running when one has failed."""


def run_histories(
    prepared: PreparedModel, pairs: Sequence[Pair], engine: str, jobs: int, progress: Progress
) -> dict[str, HistorySet]:
    """Threads share the work: the compiled loops release the GIL, and OpenSees has its own processes."""
    settings = prepared.file.analysis
    cases = len(prepared.bounds) * len(eccentricities(settings.eccentricity)) * len(settings.orientations)
    total = cases * sum(pair.duration + settings.free_vibration for pair in pairs)
    sets = {bound: HistorySet(prepared.bound_models[bound].structure.base) for bound in prepared.bounds}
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
        return job.history_analysis.bound, *outcome

    def collect(future: Future[tuple[str, Demands, Trace]]) -> None:
        bound, demands, trace = future.result()
        sets[bound].add(demands, trace, imbalance(trace.energy))

    # A short queue, emptied in order: memory stays flat, and sums do not depend on the number of threads.
    with ThreadPoolExecutor(jobs) as pool:
        queue: deque[Future[tuple[str, Demands, Trace]]] = deque()
        try:
            for job in _jobs(prepared, pairs, engine):
                queue.append(pool.submit(work, job))
                if len(queue) > 3 * jobs:
                    collect(queue.popleft())
            while queue:
                collect(queue.popleft())
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    return sets


def _jobs(prepared: PreparedModel, pairs: Sequence[Pair], engine: str) -> Iterator[_Job]:
    settings = prepared.file.analysis
    resampled: dict[float, list[Pair]] = {}
    for bound in prepared.bounds:
        dt = time_step(prepared, bound)
        if dt not in resampled:
            resampled = {dt: [pair.resampled(dt) for pair in pairs]}
        for eccentricity in eccentricities(settings.eccentricity):
            history_analysis = HistoryAnalysis(prepared, bound, eccentricity, engine)
            for pair in resampled[dt]:
                for orientation in settings.orientations:
                    yield _Job(history_analysis, RecordCase(pair.name, orientation, eccentricity), pair)


def _run(job: _Job, free_vibration: float, progress: Progress) -> tuple[Demands, Trace]:
    case, turned = job.case, job.pair.rotated(job.case.orientation)
    ground = ground_motion(turned, free_vibration)
    try:
        return job.history_analysis.run(case, ground, progress, in_full=True)
    except AnalysisError as error:
        shift = f"eccentricity {case.eccentricity[0]:g}, {case.eccentricity[1]:g}"
        where = f"{job.history_analysis.bound} bound, turned {case.orientation:g} degrees, {shift}"
        peak = job.pair.peak / G
        doubt = f". It peaks at {peak:.3g} g; check its unit and its scale" * (peak > RARELY_RECORDED_G)
        raise AnalysisError(f"record '{case.record}' ({where}): {error}{doubt}") from None
