"""What the model's code asks of its ground motions."""

from dataclasses import replace
from functools import partial

import numpy as np

from isoframe.arrays import Floats
from isoframe.codes.site_spectrum import spectrum_doubt
from isoframe.model.model import Model
from isoframe.motions import simulation
from isoframe.motions.matching import matching_periods
from isoframe.motions.suite import Suite
from isoframe.motions.target import Target
from isoframe.results.analysed import Subject
from isoframe.workflow.subject import require_spectrum_over, subject_of


def record_target(model: Model, *, matched: bool = False) -> Target:
    subject = subject_of(model)
    return replace(target_of(subject), scaling_floor=subject.code.record_floor(matched=matched))


def spectrum_warnings(model: Model) -> list[str]:
    doubt = spectrum_doubt(model.file.code)
    return [f"{model.place('site', 'spectrum')}: {doubt}"] if doubt else []


def target_of(subject: Subject, suite: Suite | None = None) -> Target:
    """A site spectrum must cover the periods that shape the `suite`; without one, all that are read."""
    code = subject.code
    if subject.isolated:
        periods = [
            each.static[bound].t_m for each in (subject, subject.for_forces) for bound in ("lower", "upper")
        ]
    else:
        periods = list(subject.fixed_periods)
    target = Target(
        subject.code.acceleration,
        *code.record_ranges(min(periods), max(periods)),
        matching_floor=code.get("matched_floor", 0.9),
        minimum_pairs=round(code.get("minimum_pairs", 0)) if "record_pairs" in code.clauses else 0,
        scaling_floor=code.record_floor(matched=suite is not None and suite.scaling == "matched"),
        requires_scaling_floor="record_scaling" in code.clauses,
        requires_matching_floor="record_matching" in code.clauses,
    )
    if suite is None:
        return replace(target, spectrum=partial(_where_known, subject))
    if needed := _periods_that_matter(suite, target):
        require_spectrum_over(subject.structure.building.model, np.array(needed))
    return target


def _where_known(subject: Subject, periods: Floats) -> Floats:
    require_spectrum_over(subject.structure.building.model, np.asarray(periods))
    return subject.code.acceleration(periods)


def _periods_that_matter(suite: Suite, target: Target) -> list[float]:
    periods = list(target.scaling_range) if target.requires_scaling_floor or suite.scaling != "none" else []
    if suite.scaling == "matched":
        periods += matching_periods(target, dt=0.0).tolist()
    if any(record.simulated for record in suite.records):
        periods += matching_periods(target, simulation.DT, simulation.LONGEST_PERIOD).tolist()
    return periods
