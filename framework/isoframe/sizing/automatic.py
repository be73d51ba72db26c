"""Design of the isolation system, on the spectrum analysis."""

from dataclasses import dataclass
from pathlib import Path

from threadpoolctl import threadpool_limits

from isoframe.analysis.preparation import prepare_model
from isoframe.analysis.results import PreparedModel
from isoframe.errors import InputError
from isoframe.readers.modelfile.model import Model
from isoframe.sizing.catalogue import read_catalogue
from isoframe.sizing.goal import TARGETS, Goal
from isoframe.sizing.layout import layout_of, on_bearings
from isoframe.sizing.region import CATALOGUE, region_of
from isoframe.sizing.search import Search
from isoframe.sizing.trial import Trial


@dataclass(frozen=True)
class Designed:
    model: Model
    """With the designed bearings, or with the nearest miss."""
    conflicts: tuple[str, ...]
    """Ids of checks that cannot all be met, with `catalogue` and the targets among them."""
    prepared: PreparedModel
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
        return Search(layout_of(prepare_model(model, jobs), kind, sizes), goal)


def require_bearings_analysed(model: Model) -> None:
    if model.file.isolation and model.file.analysis.bounds == ("fixed",):
        message = "a design needs a bound of the bearings: lower, nominal or upper"
        raise InputError(message, model.place("analysis", "bounds"))


def designed_by(search: Search) -> Designed:
    with threadpool_limits(1):
        trial = search.best()
        model = search.layout.fitted(trial.system)
        return Designed(
            model, _conflicts(search, trial), prepare_model(model, 1, search.layout.prepared), trial
        )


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
