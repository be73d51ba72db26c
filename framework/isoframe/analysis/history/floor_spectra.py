"""Floor response spectra, for equipment and partitions."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from isoframe.motions.spectra import response_spectrum
from isoframe.numerics.arrays import Floats
from isoframe.units import G

PERIODS = np.geomspace(0.04, 8.0, 50)


def floor_spectra(accelerations: Mapping[int, Floats], dt: float) -> dict[str, Any]:
    """Return table columns of 5 %-damped pseudo-acceleration, in g.

    `accelerations` has each level's history, [instant, direction] in m/s², at steps of `dt` seconds.
    """
    columns: dict[str, Any] = {
        "level": np.repeat(list(accelerations), len(PERIODS)),
        "period_s": np.tile(PERIODS, len(accelerations)),
    }
    for index, axis in enumerate("xy"):
        spectra = [
            response_spectrum(each[:, index].astype(float), dt, PERIODS) for each in accelerations.values()
        ]
        columns[f"sa_{axis}_g"] = np.concatenate(spectra) / G
    return columns
