"""Baseline correction, filtering, trimming and rotation of a recorded pair."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from isoframe.errors import InputError, Place
from isoframe.files.schema import KeyProblem, NotNegative, Number, Schema, Time, choice
from isoframe.motions.intensity import arias_history, samples_reaching
from isoframe.motions.kinematics import excerpt
from isoframe.motions.pair import Pair, require_few_samples
from isoframe.numerics.arrays import Floats

BASELINE_DEGREES = {"mean": 0, "linear": 1, "quadratic": 2, "cubic": 3}
FILTER_ORDER = 4
BLEND = 10.0
"""Seconds over which the ends of a filtered or trimmed record are eased to rest."""
FEWEST_SAMPLES = 16

Fraction = Annotated[Number, Field(ge=0, le=1)]


class Processing(Schema):
    """Steps to apply, in the order of these keys."""

    step: Annotated[Time, Field(ge=1e-3, le=0.1)] | None = None
    """The time step to resample to."""
    baseline: Annotated[str, choice("none", *BASELINE_DEGREES)] = "none"
    """The least-squares polynomial to take off the acceleration."""
    highpass: Annotated[Number, NotNegative] = 0
    """Corner frequency in Hz; 0 for none."""
    lowpass: Annotated[Number, NotNegative] = 0
    """Corner frequency in Hz; 0 for none."""
    trim: tuple[Fraction, Fraction] | None = None
    """The stretch to keep, as fractions of the Arias intensity of both components together."""
    rotate: Number = 0
    """Degrees, anticlockwise in plan."""

    @model_validator(mode="after")
    def _check_values(self) -> Self:
        if 0 < self.highpass < 0.005:
            raise KeyProblem("highpass", "the lowest corner is 0.005 Hz; write 0 for no filter")
        if self.trim and self.trim[0] >= self.trim[1]:
            raise KeyProblem("trim", "expected a start and a later end, such as 0.1% and 99.9%")
        return self

    def over(self, defaults: "Processing") -> "Processing":
        """The keys that were written here, and the `defaults` for the rest."""
        steps = defaults.model_copy(update={key: getattr(self, key) for key in self.model_fields_set})
        if steps.trim and "highpass" not in steps.model_fields_set:
            # Easing a cut to rest would turn any drift of the record into a false pulse.
            return steps.model_copy(update={"highpass": FOR_UNCORRECTED.highpass})
        return steps

    def described(self) -> list[str]:
        """The steps in words."""
        butterworth = f"Hz (Butterworth, order {FILTER_ORDER}, zero phase)"
        start, end = self.trim or (0, 1)
        steps: dict[str, object] = {
            f"resampled to {self.step} s": self.step,
            f"{self.baseline} baseline removed": self.baseline != "none",
            f"high-pass at {self.highpass:g} {butterworth}": self.highpass,
            f"low-pass at {self.lowpass:g} {butterworth}": self.lowpass,
            f"trimmed to {100 * start:g}-{100 * end:g} % of the Arias intensity": self.trim,
            f"rotated by {self.rotate:g} degrees": self.rotate,
        }
        return [words for words, applies in steps.items() if applies]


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
    """Less its least-squares polynomial. Zeros that only pad it to its partner's length stay zeros."""
    moving = np.flatnonzero(acceleration)
    corrected = acceleration.copy()
    if len(moving) > degree + 1:
        samples = np.arange(moving[0], moving[-1] + 1)
        corrected[samples] -= np.polynomial.Polynomial.fit(samples, acceleration[samples], degree)(samples)
    return corrected


def band_pass(acceleration: Floats, dt: float, highpass: float, lowpass: float) -> Floats:
    """A Butterworth filter run forwards and backwards over a zero-padded record, of unchanged length."""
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
    """The filter's ringing must die out within the pad, or what is left of it integrates into drift."""
    return 2 * FILTER_ORDER / (highpass or lowpass) if highpass or lowpass else 0.0


def _trimmed(pair: Pair, fractions: tuple[float, float], place: Place | None) -> Pair:
    start, end = samples_reaching(arias_history(np.hypot(pair.x, pair.y), pair.dt), fractions)
    if end - start < FEWEST_SAMPLES:
        raise InputError(f"trimming leaves only {end - start + 1} samples of {pair.name}", place)
    return pair.mapped(lambda component: excerpt(component, pair.dt, slice(start, end + 1), BLEND))


def _check_fit(pair: Pair, steps: Processing, place: Place | None) -> None:
    nyquist = 0.5 / pair.dt
    if max(steps.highpass, steps.lowpass) >= nyquist:
        raise InputError(f"filter corners must be below {nyquist:g} Hz, half the rate of {pair.name}", place)
    if steps.lowpass and steps.lowpass <= max(steps.highpass, 0.1):
        raise InputError("the low-pass corner must be above the high-pass corner, and above 0.1 Hz", place)
    if len(pair.x) < FEWEST_SAMPLES and (steps.highpass or steps.lowpass or steps.trim or steps.step):
        raise InputError(f"{pair.name} has only {len(pair.x)} samples, too few to process", place)
