"""Record files of any known format, told apart by their content, and records that come in parts."""

import hashlib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import numpy as np

from isoframe.errors import InputError, Place
from isoframe.files.mistakes import Mistakes
from isoframe.files.text import read_bytes
from isoframe.messages import msg
from isoframe.motions.formats import asa, cosmos, csn, esm, knet, peer, peru, smc, table, volumes
from isoframe.motions.formats.loading import SIZE_LIMIT, sources_in
from isoframe.motions.formats.source import TOO_FEW_SAMPLES, Hints, SampleFile
from isoframe.motions.pair import require_few_samples
from isoframe.motions.recording import Channel, RecordFile, Recording
from isoframe.numerics.arrays import Floats
from isoframe.units import G

RARELY_RECORDED_G = 2.0
"""A peak in g that few records exceed, unless their m/s² are taken for g."""
MINIMUM_OVERLAP = 2.0
MINIMUM_CORRELATION = 0.95
"""The overlapping samples are alike but not equal: each part was sampled on a clock of its own."""


class Format(Protocol):
    def recognises(self, source: SampleFile) -> bool: ...

    def read(self, source: SampleFile) -> list[Channel]: ...


FORMATS: dict[str, Format] = {
    msg("CISMID or IGP"): peru,
    "CSN": csn,
    "COSMOS": cosmos,
    "USGS SMC": smc,
    msg("RENADIC or CSMIP"): volumes,
    "PEER": peer,
    msg("ESM or ITACA"): esm,
    "K-NET": knet,
    "ASA": asa,
    msg("table"): table,
}
"""The formats, in the order in which they are tried; the last takes whatever is left."""


def read_record(
    paths: Sequence[Path], hints: Hints | None = None, named_at: Place | None = None
) -> Recording:
    """Read one file, a file for each component, or the overlapping parts of a record in their order."""
    if not paths:
        raise InputError(msg("a record needs at least one file"), named_at)
    first, *others = recordings = read_each(lambda path: _read_file(path, hints or Hints(), named_at), paths)
    channels = list(first.channels)
    for other in others:
        if len(other.channels) > 1 and FORMATS[other.files[0].format] is volumes:
            channels = _join_parts(channels, list(other.channels), Place(other.files[0].path))
        else:
            channels += other.channels
    warnings = [warning for recording in recordings for warning in recording.warnings]
    if not others and re.search(r"(?i)parte?[ _-]?\d", paths[0].stem):
        warning = msg(
            "{path}: by its name this is one part of a record; list all the parts to join them", path=paths[0]
        )
        warnings.append(warning)
    return Recording(tuple(recording.files[0] for recording in recordings), tuple(channels), tuple(warnings))


def read_each(read: Callable[[Path], Recording], paths: Iterable[Path]) -> list[Recording]:
    """Read every file, or raise one error that lists all those that cannot be read."""
    mistakes, recordings = Mistakes(), []
    for path in paths:
        with mistakes.collecting():
            recordings.append(read(path))
    mistakes.raise_all()
    return recordings


def _read_file(path: Path, hints: Hints, named_at: Place | None) -> Recording:
    content = read_bytes(path, SIZE_LIMIT, named_at)
    sources, channels = sources_in(content, path, hints), []
    for source in sources:
        name, layout = next((name, layout) for name, layout in FORMATS.items() if layout.recognises(source))
        if hints.columns and layout not in (table, peru):
            problem = msg(
                "a {name} file labels its own channels; pick them with --channels, not --columns", name=name
            )
            raise source.error(problem)
        prefix = f"{source.sheet} " if len(sources) > 1 else ""
        for channel in layout.read(source):
            _check_size(channel, source)
            channels.append(replace(channel, name=prefix + channel.name))
    file = RecordFile(path, name, hashlib.sha256(content).hexdigest())
    return Recording(
        (file,), tuple(channels), tuple(warning for source in sources for warning in source.warnings)
    )


def _check_size(channel: Channel, source: SampleFile) -> None:
    if len(channel.acceleration) < 2:
        raise source.error(TOO_FEW_SAMPLES)
    require_few_samples(channel.duration, channel.dt, source.place(None))
    if (peak := float(abs(channel.acceleration).max()) / G) > RARELY_RECORDED_G:
        source.warn(
            msg("the channel {name} peaks at {peak:.3g} g; check its units", name=channel.name, peak=peak)
        )


def _join_parts(first: list[Channel], second: list[Channel], place: Place) -> list[Channel]:
    """Join two parts of a long RENADIC record where their waveforms agree; their headers do not tell."""
    if [(part.name, part.dt) for part in first] != [(part.name, part.dt) for part in second]:
        raise InputError(msg("the parts of a record must have the same channels and time step"), place)
    correlation = _correlation(_stacked(first), _stacked(second), round(MINIMUM_OVERLAP / first[0].dt))
    if correlation.max(initial=0) < MINIMUM_CORRELATION:
        problem = msg("this part does not overlap the end of the one before; list the parts in order")
        raise InputError(problem, place)
    offset = int(correlation.argmax()) + 1
    return [
        replace(early, acceleration=_spliced(early.acceleration, late.acceleration, offset))
        for early, late in zip(first, second, strict=True)
    ]


def _stacked(channels: list[Channel]) -> Floats:
    length = min(len(channel.acceleration) for channel in channels)
    return np.array([channel.acceleration[:length] - channel.acceleration.mean() for channel in channels])


def _correlation(first: Floats, second: Floats, shortest: int) -> Floats:
    """Return the correlation of the overlap, for a second part that starts at sample 1, 2, and so on."""
    from scipy import signal

    offsets = np.arange(1, first.shape[1] - shortest + 1)
    products = signal.fftconvolve(first, second[:, ::-1], axes=1).sum(axis=0)[offsets + second.shape[1] - 1]
    overlaps = np.minimum(first.shape[1] - offsets, second.shape[1])
    early, late = (np.append(0, np.cumsum((part**2).sum(axis=0))) for part in (first, second))
    energies = (early[offsets + overlaps] - early[offsets]) * late[overlaps]
    return np.asarray(products / np.sqrt(np.maximum(energies, 1e-12)))


def _spliced(early: Floats, late: Floats, offset: int) -> Floats:
    return np.append(early, late[len(early) - offset :])
