"""The running of the cases of a study, and the dry run that forecasts it."""

import heapq
import pickle
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from dataclasses import dataclass, field

from isoframe.errors import AnalysisError, IsoframeError
from isoframe.messages import Message, composed, msg
from isoframe.studies.axes import CaseParameters
from isoframe.studies.job import JobResult, StudyCase
from isoframe.studies.job_maker import JobMaker, PlannedJob, case_cache
from isoframe.studies.limits import CaseSequence, case_sequence
from isoframe.studies.plan import StudyPlan
from isoframe.studies.pools import Pool
from isoframe.studies.progress import StudyProgress
from isoframe.studies.run_time import WORKER_START

LOOKAHEAD = 16
"""How many jobs are built ahead of the workers, so that memory does not grow with the study."""


@dataclass(order=True)
class _Waiting:
    priority: float
    position: tuple[int, int]
    point: CaseParameters = field(compare=False)
    sequence: CaseSequence = field(compare=False)
    planned: PlannedJob = field(compare=False)
    sent: float = 0.0


class Runner:
    """The scheduler of one study. It takes cases from the cache, and runs the longest of the others first."""

    def __init__(
        self, plan: StudyPlan, pool: Pool, threads: int, listen: Callable[[StudyProgress], None]
    ) -> None:
        self.plan, self.pool, self.listen = plan, pool, listen
        self.maker, self.cache, self.points = JobMaker(plan, threads), case_cache(), enumerate(plan.points())
        self.ready: list[_Waiting] = []
        self.submitted: dict[Future[bytes], _Waiting] = {}
        self.cases: dict[tuple[int, int], StudyCase] = {}
        self.workers, self.failed, self.all_cached = pool.workers(), 0, True
        # The estimates of the jobs that were made, and the estimated and true seconds of the finished ones.
        self.made, self.made_seconds, self.expected, self.took = 0, 0.0, 0.0, 0.0

    def run(self) -> list[StudyCase]:
        """Return the cases in the order of the plan, whatever the order in which they finish."""
        while self._build_ahead() or self.submitted:
            self._submit()
            self.listen(self._progress())
            for future in wait(self.submitted, timeout=0.5, return_when=FIRST_COMPLETED).done:
                self._receive(future)
            self._submit()
        self.cache.trim()
        self.listen(StudyProgress(len(self.cases), len(self.cases), self.failed, 0.0, self.workers))
        return [self.cases[position] for position in sorted(self.cases)]

    def _build_ahead(self) -> bool:
        wanted = max(LOOKAHEAD, self.pool.room(self.workers) - len(self.submitted))
        while len(self.ready) < wanted and (following := next(self.points, None)):
            self._advance(following[0], case_sequence(self.plan, following[1]), None)
            self.listen(self._progress())
        return bool(self.ready)

    def _advance(self, number: int, sequence: CaseSequence, result: JobResult | None) -> None:
        """Follow a sequence until it ends, or asks for a case that must be run."""
        while True:
            try:
                rank, point = sequence.send(result) if result else next(sequence)
            except StopIteration:
                return
            try:
                planned = self.maker.job_for(point)
            except IsoframeError as error:
                result = self._record((number, rank), point, JobResult("invalid", error.message))
                continue
            if (content := self.cache.read(planned.key)) is None:
                heapq.heappush(
                    self.ready, _Waiting(-planned.seconds, (number, rank), point, sequence, planned)
                )
                self.made, self.made_seconds = self.made + 1, self.made_seconds + planned.seconds
                return
            result = self._record((number, rank), point, JobResult.decoded(content), from_cache=True)

    def _submit(self) -> None:
        self.workers = self.pool.workers()
        while self.ready and len(self.submitted) < self.pool.room(self.workers):
            waiting = heapq.heappop(self.ready)
            waiting.sent = time.monotonic()
            self.submitted[self.pool.submit(pickle.dumps(waiting.planned.job), self.plan.file.timeout)] = (
                waiting
            )

    def _receive(self, future: Future[bytes]) -> None:
        waiting = self.submitted.pop(future)
        try:
            content = future.result()
        except CancelledError:
            raise AnalysisError(msg("the scheduler dropped the study; run it again to go on")) from None
        except Exception as error:  # a cluster's own, as when the case has killed several workers
            content = JobResult("crashed", composed("{}: {}", type(error).__name__, error)).encoded()
        result = self._record(waiting.position, waiting.point, JobResult.decoded(content))
        if result.is_answer:
            self.all_cached &= self.cache.write(waiting.planned.key, content)
            self.expected += waiting.planned.seconds
            self.took += time.monotonic() - waiting.sent
        self._advance(waiting.position[0], waiting.sequence, result)

    def _record(
        self,
        position: tuple[int, int],
        point: CaseParameters,
        result: JobResult,
        *,
        from_cache: bool = False,
    ) -> JobResult:
        self.cases[position] = StudyCase(
            {key: value.label for key, value in point.items()}, result, from_cache
        )
        self.failed += not result.is_answer
        return result

    def _progress(self) -> StudyProgress:
        """Return the progress, with the estimates corrected by the pace of the finished cases."""
        total, left = self.plan.maximum_cases, None
        if self.submitted and self.workers:
            ages = [(time.monotonic() - each.sent, each.planned.seconds) for each in self.submitted.values()]
            pace = self.took / self.expected if self.expected else max(1.0, *(age / due for age, due in ages))
            running = [max(pace * due - age, 1.0) for age, due in ages]
            unmade = total - len(self.cases) - len(self.ready) - len(self.submitted)
            waiting = (
                sum(each.planned.seconds for each in self.ready) + unmade * self.made_seconds / self.made
            )
            left = max((pace * waiting + sum(running)) / len(self.submitted), *running)
        return StudyProgress(len(self.cases), total, self.failed, left, self.workers)


@dataclass(frozen=True)
class Forecast:
    """The counts of the cases of a study, and the estimated seconds for those that are not cached."""

    cases: int
    """The number of cases; for a search, the maximum."""
    cached: int
    invalid: list[Message]
    """The reason why each invalid case is so."""
    seconds: float


def forecast(plan: StudyPlan, cores: int) -> Forecast:
    """Build the models, and analyse nothing. A search is followed as far as the cache knows it."""
    maker, cache, cases, cached, invalid, seconds = JobMaker(plan), case_cache(), 0, 0, [], 0.0
    depth = plan.maximum_cases // plan.combinations
    for point in plan.points():
        sequence, result = case_sequence(plan, point), None
        for step in range(depth):
            try:
                planned = maker.job_for((sequence.send(result) if result else next(sequence))[1])
            except StopIteration:
                break
            except IsoframeError as error:
                cases += 1
                invalid.append(error.message)
                break
            if (content := cache.read(planned.key)) is None:
                cases, seconds = cases + depth - step, seconds + (depth - step) * planned.seconds
                break
            cases, cached, result = cases + 1, cached + 1, JobResult.decoded(content)
    return Forecast(cases, cached, invalid, seconds and WORKER_START + seconds / cores)
