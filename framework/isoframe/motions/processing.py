"""Baseline correction, filtering, trimming and rotation of a recorded pair."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from isoframe.errors import InputError, Place
from isoframe.files.schema import KeyProblem, NotNegative, Number, Schema, Time, choice, raise_problems
from isoframe.messages import Message, msg
from isoframe.motions.kinematics import arias_history, excerpt, samples_reaching
from isoframe.motions.pair import Pair, require_few_samples
from isoframe.numerics.arrays import Floats

BASELINE_DEGREES = {"mean": 0, "linear": 1, "quadratic": 2, "cubic": 3}
_BASELINE_NOTES = {
    "mean": msg("mean baseline removed"),
    "linear": msg("linear baseline removed"),
    "quadratic": msg("quadratic baseline removed"),
    "cubic": msg("cubic baseline removed"),
}
FILTER_ORDER = 4
BLEND = 10.0
"""The time in s over which each end of a filtered or trimmed record is brought to rest."""
MINIMUM_SAMPLES = 16

Fraction = Annotated[Number, Field(ge=0, le=1)]


class Processing(Schema):
    """The processing of a recorded pair. The steps are applied in the order of these keys."""

    step: Annotated[Time, Field(ge=1e-3, le=0.1)] | None = None
    """The time step to resample to, in s. By default, that of the file."""
    baseline: Annotated[str, choice("none", *BASELINE_DEGREES)] = "none"
    """The least-squares polynomial to remove from the acceleration. `linear` for an uncorrected record."""
    highpass: Annotated[Number, NotNegative] = 0
    """The high-pass corner frequency in Hz, or 0 for none. 0.05 for an uncorrected or trimmed record."""
    lowpass: Annotated[Number, NotNegative] = 0
    """The low-pass corner frequency in Hz, or 0 for none."""
    trim: tuple[Fraction, Fraction] | None = None
    """The start and the end to keep, as fractions of the Arias intensity of both components together."""
    rotate: Number = 0
    """The angle to rotate the pair by, in degrees, anticlockwise in plan."""

    @model_validator(mode="after")
    def _check_values(self) -> Self:
        problems = []
        if 0 < self.highpass < 0.005:
            problems.append(
                KeyProblem("highpass", msg("the lowest corner is 0.005 Hz; write 0 for no filter"))
            )
        if self.trim and self.trim[0] >= self.trim[1]:
            problems.append(
                KeyProblem("trim", msg("expected a start and a later end, such as 0.1% and 99.9%"))
            )
        raise_problems(problems)
        return self

    def over(self, defaults: "Processing") -> "Processing":
        """Return the keys that were written here, and the `defaults` for the rest."""
        steps = defaults.model_copy(update={key: getattr(self, key) for key in self.model_fields_set})
        if steps.trim and "highpass" not in steps.model_fields_set:
            # Bringing a cut to rest would make a false pulse of any drift in the record.
            return steps.model_copy(update={"highpass": FOR_UNCORRECTED.highpass})
        return steps

    def described(self) -> list[Message]:
        """Return the steps in words."""
        start, end = self.trim or (0, 1)
        notes = (
            self.step and msg("resampled to {step} s", step=self.step),
            _BASELINE_NOTES.get(self.baseline),
            self.highpass
            and msg(
                "high-pass at {corner:g} Hz (Butterworth, order {order}, zero phase)",
                corner=self.highpass,
                order=FILTER_ORDER,
            ),
            self.lowpass
            and msg(
                "low-pass at {corner:g} Hz (Butterworth, order {order}, zero phase)",
                corner=self.lowpass,
                order=FILTER_ORDER,
            ),
            self.trim
            and msg(
                "trimmed to {start:g}-{end:g} % of the Arias intensity", start=100 * start, end=100 * end
            ),
            self.rotate and msg("rotated by {angle:g} degrees", angle=self.rotate),
        )
        return [note for note in notes if isinstance(note, Message)]


AS_GIVEN = Processing()
FOR_UNCORRECTED = Processing(baseline="linear", highpass=0.05)
"""The corner is at 20 s, so that the filter passes 99.97 % at 7 s."""


def process(pair: Pair, steps: Processing, place: Place | None = None) -> Pair:
    """Apply the steps. `place` is where they were asked for, for an error message."""
    padding = 2 * _pad_time(steps.highpass, steps.lowpass)
    require_few_samples(pair.duration + padding, steps.step or pair.dt, place)
    pair = pair.resampled(steps.step or pair.dt)
    _check_fit(pair, steps, place)
    if steps.baseline != "none":
        pair = pair.mapped(lambda component: remove_baseline(component, BASELINE_DEGREES[steps.baseline]))
    if steps.highpass or steps.lowpass:
        dt = pair.dt
        pair = pair.mapped(lambda component: band_pass(component, dt, steps.highpass, steps.lowpass))
    if steps.trim:
        pair = _trimmed(pair, steps.trim, place)
    return pair.rotated(steps.rotate)


def remove_baseline(acceleration: Floats, degree: int) -> Floats:
    """Subtract the least-squares polynomial. Zeros that only pad a component to its pair's length remain."""
    moving = np.flatnonzero(acceleration)
    corrected = acceleration.copy()
    if len(moving) > degree + 1:
        samples = np.arange(moving[0], moving[-1] + 1)
        corrected[samples] -= np.polynomial.Polynomial.fit(samples, acceleration[samples], degree)(samples)
    return corrected


def band_pass(acceleration: Floats, dt: float, highpass: float, lowpass: float) -> Floats:
    """Run a Butterworth filter forwards and backwards over the zero-padded record, and keep its length."""
    from scipy import signal

    sections = (
        [signal.butter(FILTER_ORDER, highpass, "highpass", fs=1 / dt, output="sos")] if highpass else []
    )
    sections += [signal.butter(FILTER_ORDER, lowpass, "lowpass", fs=1 / dt, output="sos")] if lowpass else []
    pad = round(_pad_time(highpass, lowpass) / dt)
    filtered = signal.sosfiltfilt(np.vstack(sections), np.pad(acceleration, pad), padtype=None)
    kept = slice(pad, pad + len(acceleration))
    return excerpt(filtered, dt, kept, BLEND) if highpass else np.ascontiguousarray(filtered[kept])


def _pad_time(highpass: float, lowpass: float) -> float:
    """The filter's transient must die out within the pad, or what is left of it integrates into drift."""
    return 2 * FILTER_ORDER / (highpass or lowpass) if highpass or lowpass else 0.0


def _trimmed(pair: Pair, fractions: tuple[float, float], place: Place | None) -> Pair:
    start, end = samples_reaching(arias_history(np.hypot(pair.x, pair.y), pair.dt), fractions)
    if end - start < MINIMUM_SAMPLES:
        problem = msg("trimming leaves only {count} samples of {name}", count=end - start + 1, name=pair.name)
        raise InputError(problem, place)
    return pair.mapped(lambda component: excerpt(component, pair.dt, slice(start, end + 1), BLEND))


def _check_fit(pair: Pair, steps: Processing, place: Place | None) -> None:
    nyquist = 0.5 / pair.dt
    if max(steps.highpass, steps.lowpass) >= nyquist:
        problem = msg(
            "filter corners must be below {nyquist:g} Hz, half the rate of {name}",
            nyquist=nyquist,
            name=pair.name,
        )
        raise InputError(problem, place)
    if steps.lowpass and steps.lowpass <= max(steps.highpass, 0.1):
        problem = msg("the low-pass corner must be above the high-pass corner, and above 0.1 Hz")
        raise InputError(problem, place)
    if len(pair.x) < MINIMUM_SAMPLES and (steps.highpass or steps.lowpass or steps.trim or steps.step):
        raise InputError(
            msg("{name} has only {count} samples, too few to process", name=pair.name, count=len(pair.x)),
            place,
        )
