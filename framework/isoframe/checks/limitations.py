"""Limits of the method that can change a result of this run, and the checks that rest on each."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from isoframe.analysis.results import AnalysisResults, BoundModel, PreparedModel
from isoframe.checks.check import Check
from isoframe.checks.kinds import KINDS
from isoframe.codes.site_spectrum import spectrum_warning
from isoframe.elements.device import SHEAR_X, SHEAR_Y

UNEQUAL_RISE = (
    "The bearings do not all rise alike: a pendulum rises by u²/2R, and takes load from bearings "
    "that rise less. That is not modelled, and can double a bearing's load."
)
_IN_THE_FRAME = "The frame holds most of the strain energy of an isolation mode."
_ON_BEARING_LOADS = ("uplift", "lift_off", "tension_stress", "buckling_displaced", "total_strain", "rollout")
_ON_THE_ENVELOPE = (
    *("overturning", "clearance", "displacement_restraint", "displacement_capacity", "damper_stroke"),
    *("tension_stress", "buckling_displaced", "total_strain", "rollout", "joint", "stability_index"),
)
_ON_THE_SPECTRUM = (*_ON_THE_ENVELOPE, "spectrum")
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
    greatest_error: float | None = None
    """A factor on the spectrum's response, where one is known. A check that passes with it too stands."""

    def applied_to(self, check: Check) -> Check:
        """A check that it leaves open keeps its numbers on show."""
        parts = {check.id} if check.id in KINDS else set(check.id.rpartition("_"))
        # A bearing that is displaced beyond its diameter buckles under any load.
        unsure = self.may_overstate and (check.id, check.demand) != ("buckling_displaced", 0)
        judged = check.status == "pass" or (check.status == "fail" and unsure)
        return check.needs(self.needs) if judged and not parts.isdisjoint(self.checks) else check


def limitations_of(analysed: AnalysisResults) -> Iterator[Limitation]:
    yield from _doubtful_spectrum(analysed)
    yield from _close_modes(analysed)
    if analysed.prepared.isolated and analysed.outcomes:
        yield from _unequal_rise(analysed.prepared)
        yield from _frame_damped_as_bearings(analysed)
        yield from _undamped_frame(analysed.prepared) if "history" in analysed.dynamic else ()
        yield from _sliders_in_tension(analysed)
        yield from _unsettled(analysed)


def history_notes(prepared: PreparedModel) -> list[str]:
    """The notes for time histories that are run with no checks."""
    return [each.note for each in (*_unequal_rise(prepared), *_undamped_frame(prepared))]


def _doubtful_spectrum(analysed: AnalysisResults) -> Iterator[Limitation]:
    code = analysed.prepared.code
    if code.clauses and spectrum_warning(code):
        yield Limitation(
            "While the site spectrum is in doubt, no check that rests on it passes.",
            "an elastic site.spectrum in a known unit",
            tuple(kind for kind in KINDS if kind not in _FREE_OF_THE_HAZARD),
        )


def _close_modes(analysed: AnalysisResults) -> Iterator[Limitation]:
    if analysed.close_modes:
        rule = analysed.prepared.file.analysis.combination
        yield Limitation(
            f"Some modes are closely spaced, and {rule} can underestimate the response by a third or more: "
            "use analysis.combination: cqc.",
            "analysis.combination of cqc, as modes are closely spaced",
            _ON_THE_SPECTRUM,
        )


def _unequal_rise(prepared: PreparedModel) -> Iterator[Limitation]:
    if not prepared.structure.rises_evenly:
        yield Limitation(
            UNEQUAL_RISE, "a model of the pendulums' rise", _ON_BEARING_LOADS, may_overstate=True
        )


def frame_energy_share(bound_model: BoundModel) -> float:
    """The greatest fraction of an isolation mode's strain energy that is not in the bearings' shear."""
    structure, modes = bound_model.structure, bound_model.modes
    shear = structure.by_bearing(structure.channels)[:, [SHEAR_X, SHEAR_Y]] @ modes.shapes[:, modes.isolation]
    in_bearings = bound_model.bearings.secants @ np.sum(shear**2, axis=1) / modes.omega[modes.isolation] ** 2
    return float(1 - in_bearings.min())


def _shares_of_the_frame(prepared: PreparedModel) -> dict[str, float]:
    """By bound, where it is over half. An isolation mode takes the bearings' damping alone."""
    bound_models = (prepared.bound_models[bound] for bound in prepared.bounds if bound in prepared.static)
    return {each.bound: share for each in bound_models if (share := frame_energy_share(each)) > 0.5}


def _undamped_frame(prepared: PreparedModel) -> Iterator[Limitation]:
    if _shares_of_the_frame(prepared):
        yield Limitation(
            f"{_IN_THE_FRAME} It has no damping there in the histories, which overstate the response."
        )


def _frame_damped_as_bearings(analysed: AnalysisResults) -> Iterator[Limitation]:
    prepared, errors = analysed.prepared, []
    for bound, share in _shares_of_the_frame(prepared).items() if "spectrum" in analysed.dynamic else ():
        taken = max(each.bearing_damping for each in analysed.spectrum_bearings[bound])
        by_energy = share * prepared.file.analysis.damping.spectrum + (1 - share) * taken
        errors.append(float(prepared.code.damping_factor(taken) / prepared.code.damping_factor(by_energy)))
    if errors:
        note = f"{_IN_THE_FRAME} The spectrum analysis gives that whole mode the bearings' damping."
        unsafe = max(errors) > 1 and "history" not in analysed.dynamic
        yield (
            Limitation(note, "a time history", _ON_THE_SPECTRUM, greatest_error=max(errors))
            if unsafe
            else Limitation(note)
        )


def _sliders_in_tension(analysed: AnalysisResults) -> Iterator[Limitation]:
    slides = analysed.prepared.structure.slides
    linear = (each for name in ("static", "spectrum") for each in analysed.isolated_outcomes(name).values())
    if any((each.demands.tension[slides] > 0).any() for each in linear):
        yield Limitation(
            "A sliding bearing cannot carry tension. Its negative load in a linear analysis means that it "
            "lifts, and only a time history shows how far."
        )


def _unsettled(analysed: AnalysisResults) -> Iterator[Limitation]:
    notes = {row.residual_note for each in analysed.histories.values() for row in each.rows}
    yield from map(Limitation, sorted(notes - {""}))
