"""Match the first three pairs of a suite with isoframe and with reqpy-M, and print how each did.

Install reqpy-M, then from the tests folder: python -m motions.compare_matching SUITE
"""

import os
import sys
import tempfile
import time

import numpy as np
from reqpy_M import generate_single_component_compatible_record

from isoframe.motions.kinematics import integrate
from isoframe.motions.matching import match, matching_periods
from isoframe.motions.spectra import periods_between, response_spectrum
from isoframe.motions.suite import read_suite
from motions.lima import TARGET


def with_isoframe(seed, dt, periods):
    return match(seed, dt, periods, TARGET.spectrum(periods))


def with_reqpy(seed, dt, periods):
    wide = np.geomspace(0.02, 12, 300)
    span = {"T1PSA": periods[0], "T2PSA": periods[-1]}
    return generate_single_component_compatible_record(seed, 1 / dt, wide, TARGET.spectrum(wide), **span)[
        "sc"
    ]


def measure(method, seed, dt):
    start = time.process_time()
    matched = method(seed, dt, matching_periods(TARGET, dt))
    seconds = time.process_time() - start
    periods = periods_between(*TARGET.matching_range, 0.005)
    ratio = response_spectrum(matched, dt, periods) / TARGET.spectrum(periods)
    return (
        f"{seconds:5.1f} s, ratio {ratio.min():.2f} to {ratio.max():.2f}, "
        f"rms {np.sqrt(np.mean((ratio - 1) ** 2)):.1%}, "
        f"correlation {np.corrcoef(seed, matched[: len(seed)])[0, 1]:.2f}, "
        f"final displacement {integrate(matched, dt)[1][-1]:.3f} m"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["ISOFRAME_CACHE"]:
        for record in read_suite(sys.argv[1]).records[:3]:
            for axis, values in record.motion.components.items():
                for method in (with_isoframe, with_reqpy):
                    print(record.name, axis, method.__name__, measure(method, values, record.motion.dt))
