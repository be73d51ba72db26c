"""The constant C of the viscous dampers that a model places, for a damping or for a drift.

All are scaled by one factor, so that they keep the proportions that the model gives them.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

from isoframe.analysis.preparation import prepare_model
from isoframe.analysis.results import PreparedModel
from isoframe.elements.links.viscous import ViscousDamper
from isoframe.errors import InputError, Place
from isoframe.numerics.arrays import Floats
from isoframe.pipeline.run import Reporter, Request, run_model
from isoframe.readers.modelfile.model import Model
from isoframe.results.output import RunOutput
from isoframe.sizing.automatic import require_bearings_analysed
from isoframe.sizing.damper_energy import damper_constant, damping_to_reduce
from isoframe.sizing.revision import content_of, revised
from isoframe.sizing.verified import Verified

NEGLIGIBLE = 1e-4
DRIFT_WINDOW, DAMPING_WINDOW = 0.02, 0.003
"""How far to the safe side of its target a design may land, as a share of it."""
MOST_DOUBLINGS = 8


@dataclass(frozen=True)
class _Mode:
    """Of unit modal mass."""

    omega: float
    amplitude: float
    strokes: Floats


def size_dampers(
    model: Model, *, damping: float | None, drift: float | None, jobs: int, report: Reporter
) -> Verified:
    if (damping is None) == (drift is None):
        raise InputError("dampers need one target: either --damping or --drift")
    for option, value, most, example in (("--damping", damping, 0.5, 0.2), ("--drift", drift, 0.05, 0.005)):
        if value is not None and not 0 < value <= most:
            raise InputError(
                f"found {value:g}; expected a ratio up to {most}, such as {example}", Place(option)
            )
    require_bearings_analysed(model)
    prepared = prepare_model(model, jobs)
    if not _dampers(prepared):
        message = (
            "the model places no viscous damper; place them, with any c, in storeys or in isolation.dampers"
        )
        raise InputError(message, model.place("dampers"))

    @cache
    def run(factor: float) -> RunOutput:
        return run_model(_scaled(prepared, factor), Request(jobs=jobs), report, prepared)

    factor = _for_damping(prepared, damping) if damping else _for_drift(prepared, drift or 0.0, run)
    failed = tuple(check["id"] for check in run(factor).summary["checks"] if check["status"] == "fail")
    return Verified(_scaled(prepared, factor), run(factor), failed)


def governing_drift(output: RunOutput) -> float:
    """Of the histories if there are any, at the worst bound; the code's design value where it has one."""
    summary = output.summary
    isolated = "nominal" in summary["modal"]
    entries = summary.get("history", summary["spectrum"]).items()
    return float(
        max(
            each.get("design_drift", each["max_drift"])
            for bound, each in entries
            if not isolated or bound != "fixed"
        )
    )


def _for_damping(prepared: PreparedModel, target: float) -> float:
    def reached(factor: float) -> float:
        return _damping(prepare_model(_scaled(prepared, factor), 1, prepared), target)

    own = reached(NEGLIGIBLE)
    if own >= target:
        raise InputError(f"the building has {own:.3f} without its dampers", Place("--damping"))
    return _solve(reached, target, DAMPING_WINDOW, _first_guess(prepared, own, target), "--damping")


def _for_drift(prepared: PreparedModel, target: float, run: Callable[[float], RunOutput]) -> float:
    bare = governing_drift(run(NEGLIGIBLE))
    if bare <= target:
        raise InputError(f"the drift is {bare:.5f} without the dampers", Place("--drift"))
    own = prepared.static["nominal"].bearings.bearing_damping if prepared.isolated else 0.0
    own = max(own, prepared.file.analysis.damping.spectrum)
    wanted = min(damping_to_reduce(bare / target, own), own + 0.3)
    start = _first_guess(prepared, own, wanted)
    return _solve(lambda factor: governing_drift(run(factor)), target, -DRIFT_WINDOW, start, "--drift")


def _solve(
    measure: Callable[[float], float], target: float, window: float, start: float, option: str
) -> float:
    """A factor at which `measure` is past the target by at most `window`, which is negative if it falls."""
    measured = cache(measure)

    def beyond(log_factor: float) -> float:
        distance = math.log(measured(math.exp(log_factor)) / target) / window
        return 0.0 if 0 <= distance <= 1 else distance - 0.5

    near = math.log(start)
    step = math.log(2) if beyond(near) < 0 else -math.log(2)
    for _ in range(MOST_DOUBLINGS):
        if not beyond(near):
            return math.exp(near)
        if beyond(near) * beyond(near + step) <= 0:
            return math.exp(brentq(beyond, near, near + step, xtol=1e-4))
        if step > 0 and beyond(near + step) < beyond(near):  # past the best, where dampers begin to lock
            step = -step
        elif step < 0 and beyond(near + step) < beyond(near) < 0:
            break
        else:
            near += step
    raise InputError(
        f"these dampers come no nearer than about {measured(math.exp(near)):.3g}; "
        "place more of them, in both directions, or on stiffer braces",
        Place(option),
    )


def _dampers(prepared: PreparedModel) -> dict[str, ViscousDamper]:
    types = (link.type for link in prepared.structure.mesh.links)
    return {each.name: each.device for each in types if isinstance(each.device, ViscousDamper)}


def _scaled(prepared: PreparedModel, factor: float) -> Model:
    file, placed = prepared.file, _dampers(prepared)
    sections = {"dampers": {name: content_of(each) for name, each in file.dampers.items()}}
    if file.isolation:
        sections["isolation"] = content_of(file.isolation)
    for name, damper in placed.items():
        entries = sections["dampers"] if name in file.dampers else sections["isolation"]["devices"]
        entries[name]["c"] = float(f"{factor * damper.c:.4g}")
    return revised(prepared.model, **sections)


def _modes(prepared: PreparedModel, damping: float) -> Iterator[_Mode]:
    """The fundamental ones along x and y, under the spectrum at this damping."""
    structure, modes = (
        prepared.structure,
        prepared.bound_models["nominal" if prepared.isolated else "fixed"].modes,
    )
    viscous = [isinstance(link.type.device, ViscousDamper) for link in structure.mesh.links]
    for direction in (0, 1):
        index = int(modes.mass_ratio[:, direction].argmax())
        omega, acceleration = (
            modes.omega[index],
            prepared.code.acceleration(modes.periods[index]) / prepared.code.damping_factor(damping),
        )
        strokes = np.abs(structure.by_link(structure.channels) @ modes.shapes[:, index]) * viscous
        yield _Mode(
            omega, float(abs(modes.participation[index, direction]) * acceleration / omega**2), strokes
        )


def _worked_modes(prepared: PreparedModel, damping: float) -> list[_Mode]:
    """A direction without dampers is left out."""
    modes = list(_modes(prepared, damping))
    return [each for each in modes if each.strokes.sum() >= 0.1 * max(other.strokes.sum() for other in modes)]


def _damping(prepared: PreparedModel, expected: float) -> float:
    """βM of an isolated building; of any other, that of the fundamental mode which has less."""
    if prepared.isolated:
        return prepared.static["nominal"].bearings.damping
    laws = prepared.structure.devices("nominal").links
    added = (
        sum(
            law.dashpot(stroke * mode.amplitude, mode.omega) * stroke**2 / (2 * mode.omega)
            for law, stroke in zip(laws, mode.strokes, strict=True)
        )
        for mode in _worked_modes(prepared, expected)
    )
    return prepared.file.analysis.damping.spectrum + float(min(added))


def _first_guess(prepared: PreparedModel, own: float, target: float) -> float:
    damper = next(iter(_dampers(prepared).values())).law({})
    constants = (
        damper_constant(
            target - own,
            damper.alpha,
            omega=each.omega,
            mass=1.0,
            amplitude=each.amplitude,
            strokes=each.strokes,
        )
        for each in _worked_modes(prepared, target)
    )
    return max(constants) / damper.c
