"""One record of a suite brought to the target: simulated, matched, or left as it is."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from isoframe.motions.compliance import MARGIN, component_spectra, least_ratio, table_periods
from isoframe.motions.matching import CORNER, match, matching_periods, with_quiet_ends
from isoframe.motions.pair import Pair
from isoframe.motions.simulation import simulate
from isoframe.motions.spectra import response_spectrum
from isoframe.motions.suite import SuiteRecord
from isoframe.motions.target import Target
from isoframe.numerics.arrays import Floats


@dataclass(frozen=True, eq=False)
class Fitted:
    record: SuiteRecord
    pair: Pair
    spectra: Floats
    """[x or y, period], at the periods of the compliance table."""
    factor: float = 1.0
    steps: tuple[str, ...] = ()
    band: tuple[float, float] | None = None
    """If matched, the least and greatest ratio of a component to the target over the matching range."""
    corner: float | None = None
    """If a recorded pair was matched, the period in s beyond which it was filtered."""

    def scaled(self, factor: float) -> "Fitted":
        band = self.band and (factor * self.band[0], factor * self.band[1])
        pair = self.pair.scaled(factor)
        return replace(self, pair=pair, spectra=factor * self.spectra, factor=factor * self.factor, band=band)

    def provenance(self) -> dict[str, Any]:
        record, pair = self.record, self.pair
        return {
            "name": record.name,
            "event": record.event,
            "simulated": record.simulated,
            "files": [{**vars(file), "path": str(file.path)} for file in record.files],
            "channels": list(record.channels),
            "processing": [*record.processing, *self.steps],
            "scale_factor": self.factor,
            "dt_s": pair.dt,
            "npts": len(pair.x),
            "pga_m_s2": float(np.abs([pair.x, pair.y]).max()),
        }


def fit(record: SuiteRecord, target: Target, matched: bool) -> Fitted:
    motion, periods = record.motion, table_periods(target)
    if not isinstance(motion, Pair):
        pair = simulate(record.name, target, motion.duration, motion.seed)
        return _above_floor(record, pair, target, f"simulated with seed {motion.seed}")
    if not matched:
        return Fitted(record, motion, component_spectra(motion, periods))

    controls = matching_periods(target, motion.dt)
    wanted = target.spectrum(controls)
    padded = with_quiet_ends(motion, controls[-1])
    pair = replace(padded, z=None).mapped(
        lambda values: match(values, motion.dt, controls, wanted) if values.any() else values
    )
    factor = _seed_factor(motion, target)
    # The target is horizontal, so the vertical component is only scaled.
    pair = replace(pair, z=padded.scaled(factor).z)
    fitted = _above_floor(record, pair, target, f"matched from {controls[0]:g} to {controls[-1]:g} s")
    corner = float(CORNER * controls[-1])
    filtered = f"periods over {corner:g} s filtered out (high-pass at {1 / corner:.3g} Hz)"
    return replace(fitted, factor=factor, steps=(filtered, *fitted.steps), corner=corner)


def _seed_factor(seed: Pair, target: Target) -> float:
    """Matching takes any amplitude; this best single factor tells how far the record was from the target."""
    periods = np.geomspace(*target.matching_range, 100)
    spectra = component_spectra(seed, periods)
    return float(np.exp(np.log(target.spectrum(periods) / spectra[spectra.any(axis=1)]).mean()))


def _above_floor(record: SuiteRecord, pair: Pair, target: Target, step: str) -> Fitted:
    """With any component that dips below the floor raised until it does not."""
    periods = table_periods(target)
    spectra = component_spectra(pair, periods)
    inside = (periods >= target.matching_range[0]) & (periods <= target.matching_range[1])
    steps, lows, raised = [step], [], {"x": pair.x, "y": pair.y}
    for (axis, values), spectrum in zip(raised.items(), spectra, strict=True):
        if not values.any():
            continue
        least = least_ratio(
            partial(response_spectrum, values, pair.dt), target, periods[inside], spectrum[inside]
        )
        lift = max(1.0, MARGIN * target.matching_minimum / least)
        raised[axis] = lift * values
        spectrum *= lift
        lows.append(lift * least)
        if lift > 1:
            steps.append(f"{axis} raised by {lift:.4f} to clear the floor")
    band = min(lows), float((spectra[:, inside] / target.spectrum(periods[inside])).max())
    return Fitted(record, replace(pair, x=raised["x"], y=raised["y"]), spectra, steps=tuple(steps), band=band)
