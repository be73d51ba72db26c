"""A dry run: how many cases a plan has, how many are cached, and how long the others will take."""

from dataclasses import dataclass

from isoframe.errors import IsoframeError
from isoframe.studies.job import JobResult
from isoframe.studies.job_maker import JobMaker, case_shelf
from isoframe.studies.limits import strand_of
from isoframe.studies.plan import Plan
from isoframe.studies.run_time import WORKER_START


@dataclass(frozen=True)
class Forecast:
    cases: int
    """For a search, at most so many."""
    cached: int
    invalid: list[str]
    """The reasons."""
    seconds: float


def forecast(plan: Plan, cores: int) -> Forecast:
    """Builds the models, and analyses nothing. A search is followed as far as the cache knows it."""
    maker, shelf, cases, cached, invalid, seconds = JobMaker(plan), case_shelf(), 0, 0, [], 0.0
    depth = plan.most_cases // plan.combinations
    for point in plan.points():
        strand, outcome = strand_of(plan, point), None
        for step in range(depth):
            try:
                order = maker.order((strand.send(outcome) if outcome else next(strand))[1])
            except StopIteration:
                break
            except IsoframeError as error:
                cases += 1
                invalid.append(str(error))
                break
            if (content := shelf.read(order.key)) is None:
                cases, seconds = cases + depth - step, seconds + (depth - step) * order.seconds
                break
            cases, cached, outcome = cases + 1, cached + 1, JobResult.decoded(content)
    return Forecast(cases, cached, invalid, seconds and WORKER_START + seconds / cores)
