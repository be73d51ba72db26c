"""A design that has been through the whole run, time histories included."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from isoframe.pipeline.run import Reporter, Request, run_model
from isoframe.readers.modelfile.model import Model
from isoframe.results.output import RunOutput
from isoframe.sizing.automatic import designed_by
from isoframe.sizing.search import Search
from isoframe.sizing.systems import SIZED_CHECKS, BilinearTarget
from isoframe.sizing.trial import WIDEST_MARGIN, Trial, duties_of, margins_of

MOST_RUNS = 4
EXTRA_MARGIN = 0.005


@dataclass(frozen=True)
class Verified:
    model: Model
    output: RunOutput
    """Of the whole run; or of the linear procedures, if these fail already."""
    conflicts: tuple[str, ...]
    """Empty if no check fails."""
    built: BilinearTarget | None = None
    """The strength and post-yield period, if bearings were designed."""


def verified_design(search: Search, jobs: int, report: Reporter) -> Verified:
    """Where the histories ask more than the spectrum did, the next search keeps the difference in hand."""
    analysed = None
    for _ in range(MOST_RUNS):
        report("Searching the catalogue", None)
        designed = designed_by(search)
        built = designed.trial.system.built
        if designed.trial.system.devices != analysed:
            request = Request(None if designed.feasible else ["static", "spectrum"], jobs=jobs)
            output = run_model(designed.model, request, report, designed.prepared)
            analysed = designed.trial.system.devices
        failed = {name: margin for name, margin in margins_of(output).items() if margin < 0}
        too_small = [name for name in failed if name in SIZED_CHECKS]
        if not designed.feasible:
            return Verified(
                designed.model, output, tuple(dict.fromkeys([*designed.conflicts, *too_small])), built
            )
        reserved = _keep_in_hand(search, designed.trial, failed)
        if too_small:
            search.size_for(duties_of(search.layout, output), designed.trial)
        elif not reserved:
            break
    return Verified(designed.model, output, tuple(failed), built)


def _keep_in_hand(search: Search, trial: Trial, failed: Mapping[str, float]) -> bool:
    """Raise the bar of each check of the spectrum analysis that moves with a failed one, if any does."""
    goal, reserves, names = search.goal, {}, {}
    for check in sorted(failed.keys() - SIZED_CHECKS):
        proxy = check.replace("lift_off", "uplift").replace("_history", "_spectrum")
        if trial.margins.get(proxy, WIDEST_MARGIN) < WIDEST_MARGIN:
            reserves[proxy], names[proxy] = trial.margins[proxy] - failed[check] + EXTRA_MARGIN, check
    search.goal = replace(
        goal, reserves={**goal.reserves, **reserves}, stands_for={**goal.stands_for, **names}
    )
    return bool(reserves)
