"""`record spectrum`."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import Field

from isoframe.cli.options import checked_options, listed_periods
from isoframe.cli.record_files import horizontal_pair, write_beside_others
from isoframe.cli.terminal import show_numbers, show_warnings
from isoframe.errors import InputError, Place
from isoframe.files.schema import Number, Schema, Time
from isoframe.messages import Message, composed, msg
from isoframe.motions.export import csv_table, file_stems, two_columns
from isoframe.motions.recording import Recording
from isoframe.motions.spectra import (
    DAMPING,
    fourier_spectrum,
    pair_spectra,
    periods_between,
    pseudo_velocity,
    spectral_displacement,
)
from isoframe.numerics.arrays import Floats
from isoframe.units import G

PRINTED_PERIODS = (0, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 7, 10)
_QUANTITIES: tuple[tuple[Message, str, Callable[[Floats, Floats], Floats]], ...] = (
    (msg("pseudo-acceleration (g)"), "psa_{}_g", lambda _, spectrum: spectrum / G),
    (msg("pseudo-velocity Sv (m/s)"), "psv_{}_m_s", pseudo_velocity),
    (msg("displacement Sd (m)"), "sd_{}_m", spectral_displacement),
)
"""A title, a column's name, and the values from the periods and the pseudo-accelerations."""


class SpectrumOptions(Schema):
    damping: Annotated[Number, Field(ge=0, lt=1)] = DAMPING
    periods: tuple[Annotated[Time, Field(ge=0, le=100)], ...] = ()

    def periods_or(self, usual: Floats) -> Floats:
        return np.unique(self.periods) if self.periods else np.union1d(usual, PRINTED_PERIODS)


def read_options(damping: str | None, periods: str) -> SpectrumOptions:
    return checked_options(SpectrumOptions, damping=damping, periods=listed_periods(periods))


def show_spectra(recording: Recording, labels: str, options: SpectrumOptions, out: Path | None) -> None:
    pair = horizontal_pair(recording, labels)
    periods = options.periods_or(periods_between(0.02, 10, 0.025) if out else np.empty(0))
    spectra = pair_spectra(pair, periods, options.damping)
    title = msg("{name}, {damping:g} % damping", name=pair.name, damping=100 * options.damping)
    _print(title, periods, spectra, options)
    if out:
        from isoframe.report.plots.records import spectra_figure
        from isoframe.report.plots.style import png

        frequencies = fourier_spectrum(pair.x, pair.dt)[0]
        fourier = {axis: fourier_spectrum(values, pair.dt)[1] for axis, values in pair.components.items()}
        response = {
            column.format(name.lower()): values(periods, spectrum)
            for _, column, values in _QUANTITIES
            for name, spectrum in spectra.items()
        }
        amplitudes = {f"{axis}_m_s": amplitude for axis, amplitude in fourier.items()}
        (stem,) = file_stems([pair.name])
        files: dict[str, str | bytes] = {
            f"{stem}_spectra.csv": csv_table({"period_s": periods, **response}),
            f"{stem}_fourier.csv": csv_table({"frequency_hz": frequencies, **amplitudes}),
            f"{stem}_spectra.png": png(spectra_figure(title, periods, spectra, (frequencies, fourier))),
        }
        write_beside_others(out, files, (file.path for file in recording.files))


def show_design_spectrum(path: Path, options: SpectrumOptions, out: Path | None) -> None:
    from isoframe.analysis.history.record_target import record_target, spectrum_warnings
    from isoframe.readers.modelfile.loading import load

    if options.damping != DAMPING:
        raise InputError(msg("a design spectrum is for 5 % damping"), Place("--damping"))
    # Every hundredth of a second, so that the corners of a code's spectrum are among the rows.
    periods = options.periods_or(np.arange(1001) / 100)
    model = load(path)
    show_warnings(spectrum_warnings(model))
    target = record_target(model).spectrum(periods)
    spectra: dict[str, Floats] = {msg("Target"): target}
    title = msg("{name}, elastic target spectrum, 5 % damping", name=path.stem)
    _print(title, periods, spectra, options)
    if out:
        from isoframe.report.plots.records import spectra_figure
        from isoframe.report.plots.style import png

        (stem,) = file_stems([path.stem])
        files: dict[str, str | bytes] = {
            f"{stem}_spectrum.txt": two_columns(title, ("period", "pseudo-acceleration"), periods, target),
            f"{stem}_spectrum.png": png(spectra_figure(title, periods, spectra)),
        }
        write_beside_others(out, files, [path])


def _print(title: Message, periods: Floats, spectra: dict[str, Floats], options: SpectrumOptions) -> None:
    shown = np.flatnonzero(np.isin(periods, options.periods or PRINTED_PERIODS))
    for quantity, _, values in _QUANTITIES:
        columns = [values(periods, spectrum)[shown] for spectrum in spectra.values()]
        show_numbers(
            composed("{}: {}", title, quantity),
            (msg("Period (s)"), *spectra),
            zip(periods[shown], *columns, strict=True),
        )
