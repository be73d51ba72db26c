"""Motions and spectra as text that other programs read. Accelerations are written in g."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

import numpy as np
import yaml

from isoframe.motions.pair import Pair
from isoframe.motions.preparation import PreparedSuite
from isoframe.motions.target import Target
from isoframe.numerics.arrays import Floats
from isoframe.units import G

VALUES_PER_AT2_LINE = 5


def two_columns(title: str, headings: tuple[str, str], abscissae: Floats, acceleration: Floats) -> str:
    """Return a function file for ETABS and SAP2000, which skip `$` lines and stop at a blank one."""
    rows = (f"{first:.9g}\t{value:.7E}" for first, value in zip(abscissae, acceleration / G, strict=True))
    return "\n".join([f"$ {_ascii(title)}", f"$ {headings[0]} (s)\t{headings[1]} (g)", *rows, ""])


def at2(title: str, component: str, dt: float, acceleration: Floats) -> str:
    """Return a component in the layout of the PEER NGA database."""
    fields = [f"{value:15.7E}" for value in np.round(acceleration / G, 30)]  # Keeps exponents to two digits.
    rows = (
        "".join(fields[at : at + VALUES_PER_AT2_LINE]) for at in range(0, len(fields), VALUES_PER_AT2_LINE)
    )
    header = [
        "WRITTEN BY ISOFRAME",
        f"{_ascii(title)}, {component}",
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {len(fields):6d}, DT= {dt:.9g} SEC",
    ]
    return "\n".join([*header, *rows, ""])


def csv_table(columns: Mapping[str, Floats]) -> str:
    """Return named columns as the text of a CSV file."""
    import pandas as pd

    from isoframe.files.csv_tables import csv_text

    return csv_text(pd.DataFrame(columns))


def compliance_table(suite: PreparedSuite, target: Target) -> str:
    """Return as CSV the target, the mean SRSS, their ratio, the ranges and each spectrum, by period."""
    spectra = suite.spectra
    columns = {
        "period_s": spectra.periods,
        "target_g": spectra.target / G,
        "mean_srss_g": spectra.mean_srss / G,
        "mean_srss_over_target": spectra.mean_srss / spectra.target,
        "in_scaling_range": 1.0 * np.isin(spectra.periods, spectra.within(target.scaling_range).periods),
        "in_matching_range": 1.0 * np.isin(spectra.periods, spectra.within(target.matching_range).periods),
    }
    stems = file_stems(pair.name for pair in suite.pairs)
    for stem, (x, y), srss in zip(stems, spectra.components, spectra.srss, strict=True):
        columns |= {f"{stem}_x_g": x / G, f"{stem}_y_g": y / G, f"{stem}_srss_g": srss / G}
    return csv_table(columns)


def _with_vertical(pair: Pair) -> dict[str, Floats]:
    return pair.components | ({} if pair.z is None else {"z": pair.z})


def pair_files(pair: Pair, stem: str) -> dict[str, str]:
    """Return each component in both layouts, by file name."""
    files = {}
    for axis, component in _with_vertical(pair).items():
        files[f"{stem}_{axis}.txt"] = two_columns(
            pair.name, ("time", f"acceleration {axis}"), pair.times, component
        )
        files[f"{stem}_{axis}.AT2"] = at2(pair.name, axis, pair.dt, component)
    return files


def suite_files(suite: PreparedSuite) -> dict[str, str]:
    """Return the pairs, and a suite file that runs them as they are."""
    files: dict[str, str] = {}
    entries = []
    stems = file_stems(pair.name for pair in suite.pairs)
    for pair, origin, stem in zip(suite.pairs, suite.provenance, stems, strict=True):
        files |= pair_files(pair, stem)
        components = {axis: f"{stem}_{axis}.txt" for axis in _with_vertical(pair)}
        entries.append({"name": pair.name, "event": origin["event"], **components})
    content = {"format": 1, "scaling": "none", "pairs": entries}
    return files | {"suite.yaml": yaml.safe_dump(content, sort_keys=False, allow_unicode=True)}


def file_stems(names: Iterable[str]) -> list[str]:
    """Return names that every file system takes, and that stay apart where it ignores letter case."""
    stems: list[str] = []
    for name in names:
        stem = re.sub(r"[^A-Za-z0-9]+", "_", _ascii(name)).strip("_")[:80] or "pair"
        while stem.lower() in map(str.lower, stems):
            stem += f"_{len(stems) + 1}"
        stems.append(stem)
    return stems


def _ascii(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().split())
