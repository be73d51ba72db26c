"""Limits of the method that can change a result of this run, and the checks that rest on each."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from isoframe.codes.site_spectrum import spectrum_doubt
from isoframe.devices.device import SHEAR_X, SHEAR_Y
from isoframe.results.analysed import Analysed, Subject, Variant
from isoframe.results.checks.check import Check
from isoframe.results.checks.kinds import KINDS

UNEQUAL_RISE = (
    "The bearings do not all rise alike: a pendulum rises by u²/2R, and takes load from bearings "
    "that rise less. That is not modelled, and can double a bearing's load."
)
_ON_BEARING_LOADS = ("uplift", "lift_off", "tension_stress", "buckling_displaced", "total_strain", "rollout")
_ON_THE_ENVELOPE = (
    *("overturning", "clearance", "displacement_restraint", "displacement_capacity", "damper_stroke"),
    *("tension_stress", "buckling_displaced", "total_strain", "rollout", "joint", "stability_index"),
)
_ON_THE_SPECTRUM = (*_ON_THE_ENVELOPE, "spectrum")
_PROPORTIONAL = ("drift", "basement_drift", "overturning", "clearance", "displacement_capacity")
_FREE_OF_THE_HAZARD = (
    *("regularity", "wind", "vertical_frequency", "lambda_max", "lambda_min", "buckling_at_rest"),
    *("record_pairs", "category_system", "wall_storeys", "static_procedure", "history_damping"),
)


@dataclass(frozen=True)
class Limitation:
    note: str
    needs: str = ""
    """What the checks that rest on it lack."""
    checks: tuple[str, ...] = ()
    """Their kinds, or the procedure of all of them."""
    may_overstate: bool = False
    """Whether a failure is no surer than a pass."""
    greatest_error: float = math.inf
    """A factor on the response, if one is known. A pass with more margin than that stands."""

    def applied_to(self, check: Check) -> Check:
        """A check that it leaves open keeps its numbers on show."""
        parts = {check.id} if check.id in KINDS else set(check.id.rpartition("_"))
        if parts.isdisjoint(self.checks) or check.demand is None or check.limit is None:
            return check
        if check.status == "pass":
            least, most = sorted((check.demand, check.limit))
            stands = not parts.isdisjoint(_PROPORTIONAL) and most > self.greatest_error * least
        else:
            # A bearing that is displaced beyond its diameter buckles under any load.
            certain = check.id == "buckling_displaced" and not check.demand
            stands = check.status != "fail" or not self.may_overstate or certain
        return check if stands else check.needs(self.needs)


def limitations_of(analysed: Analysed) -> Iterator[Limitation]:
    yield from _doubtful_spectrum(analysed)
    yield from _close_modes(analysed)
    if analysed.subject.isolated and analysed.outcomes:
        yield from _unequal_rise(analysed.subject)
        yield from _frame_damped_as_bearings(analysed)
        yield from _undamped_frame(analysed.subject) if "history" in analysed.dynamic else ()
        yield from _sliders_in_tension(analysed)
        yield from _unsettled(analysed)


def history_notes(subject: Subject) -> list[str]:
    """The notes for time histories that are run with no checks."""
    return [each.note for each in (*_unequal_rise(subject), *_undamped_frame(subject))]


def _doubtful_spectrum(analysed: Analysed) -> Iterator[Limitation]:
    code = analysed.subject.code
    if code.clauses and spectrum_doubt(code):
        yield Limitation(
            "While the site spectrum is in doubt, no check that rests on it passes.",
            "an elastic site.spectrum in a known unit",
            tuple(kind for kind in KINDS if kind not in _FREE_OF_THE_HAZARD),
        )


def _close_modes(analysed: Analysed) -> Iterator[Limitation]:
    if analysed.close_modes:
        rule = analysed.subject.file.analysis.combination
        yield Limitation(
            f"Some modes are closely spaced, and {rule} can underestimate the response by a third or more: "
            "use analysis.combination: cqc.",
            "analysis.combination of cqc, as modes are closely spaced",
            _ON_THE_SPECTRUM,
        )


def _unequal_rise(subject: Subject) -> Iterator[Limitation]:
    if not subject.structure.rises_evenly:
        yield Limitation(
            UNEQUAL_RISE, "a model of the pendulums' rise", _ON_BEARING_LOADS, may_overstate=True
        )


def frame_energy_share(variant: Variant) -> float:
    """The greatest fraction of an isolation mode's strain energy that is not in the bearings' shear."""
    structure, modes = variant.structure, variant.modes
    shear = structure.by_bearing(structure.channels)[:, [SHEAR_X, SHEAR_Y]] @ modes.shapes[:, modes.isolation]
    in_bearings = variant.bearings.secants @ np.sum(shear**2, axis=1) / modes.omega[modes.isolation] ** 2
    return float(1 - in_bearings.min())


def _frame_dominates(subject: Subject) -> Iterator[tuple[str, str, float]]:
    """The fact, its bound and the share. An isolation mode takes the bearings' damping alone."""
    bounds = [bound for bound in subject.bounds if bound in subject.static]
    share, bound = max(
        ((frame_energy_share(subject.variants[each]), each) for each in bounds), default=(0, "")
    )
    if share > 0.5:
        yield f"The frame holds {share:.0%} of the strain energy of an isolation mode", bound, share


def _undamped_frame(subject: Subject) -> Iterator[Limitation]:
    for fact, *_ in _frame_dominates(subject):
        yield Limitation(f"{fact}. It has no damping there in the histories, which overstate the response.")


def _frame_damped_as_bearings(analysed: Analysed) -> Iterator[Limitation]:
    subject = analysed.subject
    for fact, bound, share in _frame_dominates(subject) if "spectrum" in analysed.dynamic else ():
        note = f"{fact}. The spectrum analysis gives that whole mode the bearings' damping."
        taken = max(each.bearing_damping for each in analysed.spectrum_bearings[bound])
        by_energy = share * subject.file.analysis.damping.spectrum + (1 - share) * taken
        error = float(subject.code.damping_factor(taken) / subject.code.damping_factor(by_energy))
        unsafe = error > 1 and "history" not in analysed.dynamic
        yield Limitation(note, "a time history", _ON_THE_SPECTRUM if unsafe else (), greatest_error=error)


def _sliders_in_tension(analysed: Analysed) -> Iterator[Limitation]:
    slides = analysed.subject.structure.slides
    linear = (each for name in ("static", "spectrum") for each in analysed.isolated_outcomes(name).values())
    if any((each.demands.tension[slides] > 0).any() for each in linear):
        yield Limitation(
            "A sliding bearing cannot carry tension. Its negative load in a linear analysis means that it "
            "lifts, and only a time history shows how far."
        )


def _unsettled(analysed: Analysed) -> Iterator[Limitation]:
    notes = {row.residual_note for each in analysed.histories.values() for row in each.rows}
    yield from map(Limitation, sorted(notes - {""}))
