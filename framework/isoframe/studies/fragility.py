"""Lognormal fragility curves from incremental dynamic analysis."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from isoframe.numerics.arrays import Floats

LIMIT_STATES = ("uplift", "drift", "displacement")


def first_crossing(scales: Floats, ratios: Floats) -> tuple[float, bool]:
    """Return the interpolated scale at which the ratio first reaches 1, and whether it does.

    If not, it is the highest scale known to stay below: the curve ends at a history that diverged (NaN).
    """
    below = (0.0, 0.0)
    for scale, ratio in zip(scales, ratios, strict=True):
        if np.isnan(ratio):
            break
        if ratio >= 1:
            return float(np.interp(1.0, (below[1], ratio), (below[0], scale))), True
        below = (float(scale), float(ratio))
    return below[0], False


def lognormal_fit(capacities: Floats, reached: Any) -> tuple[float, float]:
    """Return the maximum-likelihood median and dispersion; NaN unless two records reach the limit state.

    The others count as capacities that lie higher (Baker, 2015, Earthquake Spectra 31(1): truncated IDA).
    """
    from scipy import stats

    known, beyond = np.log(capacities[reached]), np.log(capacities[~reached & (capacities > 0)])
    if len(known) < 2:
        return np.nan, np.nan
    mean, deviation = stats.norm.fit(stats.CensoredData(uncensored=known, right=beyond))
    return float(np.exp(mean)), float(deviation)


def fragility_tables(curves: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the table of each record's capacity, and that of each limit state's lognormal fit."""
    columns = ["limit_state", "record", "reached", "scale", "sa_g"]
    capacities, fits = pd.DataFrame(_capacities(curves), columns=columns), []
    for state, records in capacities.groupby("limit_state", sort=False):
        reached = records["reached"].to_numpy(bool)
        fit = {"limit_state": state, "records": len(records), "reached": int(reached.sum())}
        for measure, name in (("scale", "scale"), ("sa_g", "sa")):
            median, dispersion = lognormal_fit(records[measure].to_numpy(), reached)
            fit |= {f"median_{measure}": median, f"dispersion_{name}": dispersion}
        fits.append(fit)
    return capacities, pd.DataFrame(fits)


def _capacities(curves: pd.DataFrame) -> Iterator[tuple[str, object, bool, float, float]]:
    for state in LIMIT_STATES:
        for record, curve in curves.groupby("record", sort=False) if f"{state}_ratio" in curves else ():
            scale, reached = first_crossing(curve["scale"].to_numpy(), curve[f"{state}_ratio"].to_numpy())
            yield state, record, reached, scale, scale * curve["sa_g"].iloc[0] / curve["scale"].iloc[0]
