"""Design of the isolation system, on the spectrum analysis."""

from dataclasses import dataclass
from pathlib import Path

from threadpoolctl import threadpool_limits

from isoframe.devices.sizing.catalogue import read_catalogue
from isoframe.errors import InputError
from isoframe.model.model import Model
from isoframe.results.analysed import Subject
from isoframe.workflow.design.goal import TARGETS, Goal
from isoframe.workflow.design.layout import layout_of, on_bearings
from isoframe.workflow.design.region import CATALOGUE, region_of
from isoframe.workflow.design.search import Search
from isoframe.workflow.design.trial import Trial
from isoframe.workflow.subject import subject_of


@dataclass(frozen=True)
class Designed:
    model: Model
    """With the designed bearings, or with the nearest miss."""
    conflicts: tuple[str, ...]
    """Ids of checks that cannot all be met, with `catalogue` and the targets among them."""
    subject: Subject
    trial: Trial

    @property
    def feasible(self) -> bool:
        return not self.conflicts


def design_isolation(
    model: Model,
    *,
    period: float | None = None,
    damping: float | None = None,
    catalogue: Path | None = None,
    jobs: int = 1,
) -> Designed:
    """Lead-rubber bearings with these effective properties; what is not given makes the base shear least."""
    return designed_by(search_for(model, "lead_rubber", Goal(period, damping), catalogue, jobs))


def search_for(model: Model, kind: str, goal: Goal, catalogue: Path | None, jobs: int) -> Search:
    if not model.file.code.clauses and not (goal.period and goal.damping):
        message = "without a code there are no checks to search by; give both a period and a damping"
        raise InputError(message, model.place("site", "code"))
    sizes, model = read_catalogue(catalogue), on_bearings(model)
    require_bearings_analysed(model)
    with threadpool_limits(1):
        return Search(layout_of(subject_of(model, jobs), kind, sizes), goal)


def require_bearings_analysed(model: Model) -> None:
    if model.file.isolation and model.file.analysis.bounds == ("fixed",):
        message = "a design needs a bound of the bearings: lower, nominal or upper"
        raise InputError(message, model.place("analysis", "bounds"))


def designed_by(search: Search) -> Designed:
    with threadpool_limits(1):
        trial = search.best()
        model = search.layout.fitted(trial.system)
        return Designed(model, _conflicts(search, trial), subject_of(model, 1, search.layout.subject), trial)


def _conflicts(search: Search, best: Trial) -> tuple[str, ...]:
    goal = search.goal
    names = goal.failures(best)
    if not best.system.holds:
        names.append(CATALOGUE)
    if names and not (goal.period and goal.damping):
        names += region_of(search).conflicts()
    elif set(names) & set(TARGETS):
        names.append(CATALOGUE)
    return tuple(dict.fromkeys(names))
