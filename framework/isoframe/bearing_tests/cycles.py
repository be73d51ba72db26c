"""The cycles of a measured test, each with its effective properties and its bilinear loop."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.integrate import trapezoid
from scipy.optimize import minimize_scalar

from isoframe.bearing_tests.measured import MeasuredTest
from isoframe.codes.e031 import testing
from isoframe.errors import InputError, Place
from isoframe.messages import Message, composed, msg
from isoframe.numerics.arrays import Floats

NOISE = 0.03
"""Motion within this fraction of the maximum amplitude is not a cycle."""
MINIMUM_SAMPLES = 20
MAXIMUM_AMPLITUDE = 3.0
FLAT = 0.02
"""A kd within this fraction of keff under zero is the scatter of a flat slider's test, and is taken as 0."""
MAXIMUM_MISFIT = 0.2
"""The root mean square error of a bilinear fit, over the peak force."""


@dataclass(frozen=True)
class Bilinear:
    """A bilinear loop: its initial and post-yield stiffness, in kN/m, and its strength Qd, in kN."""

    k1: float
    kd: float
    qd: float

    @property
    def yield_displacement(self) -> float:
        return self.qd / (self.k1 - self.kd) if self.qd else 0.0

    def falling(self, displacement: Floats, amplitude: float) -> Floats:
        """Return the forces on the branch that descends from the positive peak."""
        elastic = self.qd + self.kd * amplitude - self.k1 * (amplitude - displacement)
        return np.asarray(np.maximum(elastic, self.kd * displacement - self.qd))


@dataclass(frozen=True)
class Cycle:
    """One measured cycle, in kN and m. Its displacement and force are about the centre of the loop."""

    displacement: Floats
    force: Floats
    amplitude: float
    k_eff: float
    energy: float
    fit: Bilinear | None
    """The bilinear fit, or None if no bilinear loop with kd ≥ 0 is near to the cycle."""
    minimum_slope: float
    """The minimum slope of the force over the quarters of the loading towards each peak."""

    @property
    def beta(self) -> float:
        return testing.beta_eff(self.energy, self.k_eff, self.amplitude, -self.amplitude)


def cycles_of(measured: MeasuredTest) -> tuple[list[Cycle], list[Message]]:
    """Return the whole cycles of a test, and notes on how its file was read."""
    u, force, place, notes = measured.displacement, measured.force, Place(measured.path), []
    maximum_amplitude, middle = float(np.ptp(u)) / 2, (u.max() + u.min()) / 2
    if maximum_amplitude > MAXIMUM_AMPLITUDE:
        problem = msg(
            "the displacement reaches ±{amplitude:.3g} m; is its unit right?", amplitude=maximum_amplitude
        )
        raise InputError(problem, place)
    u = u - middle if abs(middle) > 0.1 * maximum_amplitude else u
    spans = list(_cycle_slices(u, NOISE * maximum_amplitude))
    if not spans:
        raise InputError(msg("found no whole cycle, out to each side and back"), place)
    if min(span.stop - span.start for span in spans) < MINIMUM_SAMPLES:
        raise InputError(
            msg(
                "a cycle has fewer than {count} samples; is the displacement very noisy?",
                count=MINIMUM_SAMPLES,
            ),
            place,
        )
    if (
        np.abs(u[: spans[0].start]).max(initial=0.0) > NOISE * maximum_amplitude
        or np.abs(u[spans[-1].stop :]).max(initial=0.0) > NOISE * maximum_amplitude
    ):
        notes.append(msg("a part of a cycle at the start or the end is left out"))
    if sum(force[span][u[span].argmax()] - force[span][u[span].argmin()] for span in spans) < 0:
        force = -force
        notes.append(msg("the force opposes the displacement, so its sign is reversed"))
    cycles = [_cycle(u[span], force[span], number, place) for number, span in enumerate(spans, 1)]
    if blank := [str(number) for number, each in enumerate(cycles, 1) if each.fit is None]:
        note = msg(
            "k1, kd and Qd are left blank for cycle {numbers}, because the nearest bilinear loop with the "
            "same keff and energy has a negative kd, or misses the measured force by more than "
            "{percent:g} % of its peak",
            numbers=", ".join(blank),
            percent=100 * MAXIMUM_MISFIT,
        )
        notes.append(note)
    return cycles, [composed("{}: {}.", place, note) for note in notes]


def _cycle_slices(u: Floats, noise: float) -> Iterator[slice]:
    """Return the cycles. Each is two excursions, each from the last crossing of the centre before it."""
    outside = np.flatnonzero(np.abs(u) > noise)
    runs = np.split(outside, np.flatnonzero(np.diff(np.sign(u[outside]))) + 1) if len(outside) else []
    edges = []
    for run in runs:
        behind = np.flatnonzero(np.sign(u[run[0]]) * u[: run[0]] <= 0)
        if run[0]:  # a file that starts away from the centre has lost a part of this one
            edges.append(int(behind[-1]) if len(behind) else 0)
    if runs and runs[-1][-1] < len(u) - 1:
        edges.append(len(u) - 1)
    return (slice(first, last + 1) for first, last in pairwise(edges[::2]))


def _cycle(u: Floats, force: Floats, number: int, place: Place) -> Cycle:
    high, low = int(u.argmax()), int(u.argmin())
    k_eff, amplitude = float(testing.k_eff(force[high], force[low], u[high], u[low])), float(np.ptp(u) / 2)
    u, force = u - (u[high] + u[low]) / 2, force - (force[high] + force[low]) / 2
    energy = float(trapezoid(np.append(force, force[0]), np.append(u, u[0])))
    if k_eff <= 0:
        raise InputError(
            msg("cycle {number} has no stiffness: its force does not follow its displacement", number=number),
            place,
        )
    if energy < -0.05 * k_eff * amplitude**2:
        raise InputError(
            msg(
                "cycle {number} has negative energy; are force and displacement in each other's column?",
                number=number,
            ),
            place,
        )
    # The signs are chosen so that the first peak is the positive one.
    sign, first, second = (1, high, low) if high < low else (-1, low, high)
    falling, rising = slice(first, second + 1), slice(second, None)
    branch_u = sign * np.concatenate([u[falling], -u[rising]])
    branch_force = sign * np.concatenate([force[falling], -force[rising]])
    fit = _fitted(branch_u, branch_force, amplitude, k_eff, max(energy, 0.0))
    slope = min(
        _minimum_slope(sign * u[: first + 1], sign * force[: first + 1]),
        _minimum_slope(-sign * u[falling], -sign * force[falling]),
    )
    return Cycle(u, force, amplitude, k_eff, max(energy, 0.0), fit, slope)


def _fitted(u: Floats, force: Floats, amplitude: float, k_eff: float, energy: float) -> Bilinear | None:
    """Return the loop of this stiffness and energy that is nearest to the falling branch (E.031, 36.4)."""
    # Samples count by the distance that they cover, or those of a pause would decide the fit.
    distances = np.abs(np.diff(u))
    distances[distances > amplitude] = 0.0  # between the end of one branch and the other
    weights = np.append(distances, 0.0) + np.append(0.0, distances)
    peak = k_eff * amplitude

    def yielding_at(d_y: float) -> Bilinear:
        qd = energy / (4 * (amplitude - d_y))
        kd = k_eff - qd / amplitude
        return Bilinear(kd + qd / d_y, kd, qd)

    def misfit(d_y: float) -> float:
        errors = yielding_at(d_y).falling(u, amplitude) - force
        return float(np.sqrt(np.average(errors**2, weights=weights))) / peak

    # The misfit of a rounded loop has several minima, so a coarse search comes first.
    trials = np.linspace(1e-4, 0.9, 46) * amplitude
    best = int(np.argmin([misfit(each) for each in trials]))
    bounds = trials[max(best - 1, 0)], trials[min(best + 1, len(trials) - 1)]
    d_y = float(minimize_scalar(misfit, bounds=bounds, method="bounded", options={"xatol": 1e-7}).x)
    fit = yielding_at(d_y)
    if fit.kd < -FLAT * k_eff or misfit(d_y) > MAXIMUM_MISFIT:
        return None
    return fit if fit.kd >= 0 else Bilinear(peak / d_y, 0.0, peak)


def _minimum_slope(u: Floats, force: Floats) -> float:
    stations = np.linspace(0.0, u[-1], 5)
    return float((np.diff(np.interp(stations, np.maximum.accumulate(u), force)) / stations[1]).min())
