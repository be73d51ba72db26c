"""Runs the cases of a plan: from the cache where it has them, and the longest first where it does not."""

import heapq
import pickle
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from dataclasses import dataclass, field

from isoframe.errors import AnalysisError, IsoframeError
from isoframe.studies.axes import Point
from isoframe.studies.job import Case, JobResult
from isoframe.studies.job_maker import JobMaker, Order, case_shelf
from isoframe.studies.limits import Strand, strand_of
from isoframe.studies.plan import Plan
from isoframe.studies.pools import Pool
from isoframe.studies.progress import Progress

LOOKAHEAD = 16
"""Jobs that are built ahead of the workers. No more are, so that memory does not grow with the study."""


@dataclass(order=True)
class _Waiting:
    priority: float
    position: tuple[int, int]
    point: Point = field(compare=False)
    strand: Strand = field(compare=False)
    order: Order = field(compare=False)
    sent: float = 0.0


class Runner:
    def __init__(self, plan: Plan, pool: Pool, threads: int, listen: Callable[[Progress], None]) -> None:
        self.plan, self.pool, self.listen = plan, pool, listen
        self.maker, self.shelf, self.points = JobMaker(plan, threads), case_shelf(), enumerate(plan.points())
        self.ready: list[_Waiting] = []
        self.flying: dict[Future[bytes], _Waiting] = {}
        self.cases: dict[tuple[int, int], Case] = {}
        self.workers, self.failed, self.all_kept = pool.workers(), 0, True
        # The estimates of the jobs that were made, and the estimated and true seconds of the finished ones.
        self.made, self.made_seconds, self.expected, self.took = 0, 0.0, 0.0, 0.0

    def run(self) -> list[Case]:
        """In the order of the plan, whatever the order in which they finish."""
        while self._build_ahead() or self.flying:
            self._hand_out()
            self.listen(self._progress())
            for future in wait(self.flying, timeout=0.5, return_when=FIRST_COMPLETED).done:
                self._receive(future)
            self._hand_out()
        self.shelf.trim()
        self.listen(Progress(len(self.cases), len(self.cases), self.failed, 0.0, self.workers))
        return [self.cases[position] for position in sorted(self.cases)]

    def _build_ahead(self) -> bool:
        wanted = max(LOOKAHEAD, self.pool.room(self.workers) - len(self.flying))
        while len(self.ready) < wanted and (following := next(self.points, None)):
            self._advance(following[0], strand_of(self.plan, following[1]), None)
            self.listen(self._progress())
        return bool(self.ready)

    def _advance(self, number: int, strand: Strand, outcome: JobResult | None) -> None:
        """Until the strand ends, or asks for a case that must be run."""
        while True:
            try:
                rank, point = strand.send(outcome) if outcome else next(strand)
            except StopIteration:
                return
            try:
                order = self.maker.order(point)
            except IsoframeError as error:
                outcome = self._record((number, rank), point, JobResult("invalid", str(error)))
                continue
            if (content := self.shelf.read(order.key)) is None:
                heapq.heappush(self.ready, _Waiting(-order.seconds, (number, rank), point, strand, order))
                self.made, self.made_seconds = self.made + 1, self.made_seconds + order.seconds
                return
            outcome = self._record((number, rank), point, JobResult.decoded(content), from_cache=True)

    def _hand_out(self) -> None:
        self.workers = self.pool.workers()
        while self.ready and len(self.flying) < self.pool.room(self.workers):
            waiting = heapq.heappop(self.ready)
            waiting.sent = time.monotonic()
            self.flying[self.pool.submit(pickle.dumps(waiting.order.job), self.plan.file.timeout)] = waiting

    def _receive(self, future: Future[bytes]) -> None:
        waiting = self.flying.pop(future)
        try:
            content = future.result()
        except CancelledError:
            raise AnalysisError("the scheduler dropped the study; run it again to go on") from None
        except Exception as error:  # a cluster's own, as when the case has killed several workers
            content = JobResult("crashed", f"{type(error).__name__}: {error}").encoded()
        outcome = self._record(waiting.position, waiting.point, JobResult.decoded(content))
        if outcome.is_answer:
            self.all_kept &= self.shelf.write(waiting.order.key, content)
            self.expected += waiting.order.seconds
            self.took += time.monotonic() - waiting.sent
        self._advance(waiting.position[0], waiting.strand, outcome)

    def _record(
        self, position: tuple[int, int], point: Point, outcome: JobResult, *, from_cache: bool = False
    ) -> JobResult:
        self.cases[position] = Case({key: value.label for key, value in point.items()}, outcome, from_cache)
        self.failed += not outcome.is_answer
        return outcome

    def _progress(self) -> Progress:
        """The estimates, corrected by the pace of the cases that have finished."""
        total, left = self.plan.most_cases, None
        if self.flying and self.workers:
            ages = [(time.monotonic() - each.sent, each.order.seconds) for each in self.flying.values()]
            pace = self.took / self.expected if self.expected else max(1.0, *(age / due for age, due in ages))
            running = [max(pace * due - age, 1.0) for age, due in ages]
            unmade = total - len(self.cases) - len(self.ready) - len(self.flying)
            waiting = sum(each.order.seconds for each in self.ready) + unmade * self.made_seconds / self.made
            left = max((pace * waiting + sum(running)) / len(self.flying), *running)
        return Progress(len(self.cases), total, self.failed, left, self.workers)
