"""Record files of any known format, told apart by their content."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from isoframe.errors import InputError, Place
from isoframe.files.text import read_bytes
from isoframe.motions.formats import asa, cosmos, csn, esm, knet, peer, peru, smc, table, volumes
from isoframe.motions.formats.opening import SIZE_LIMIT, sources_in
from isoframe.motions.formats.source import Hints, Source
from isoframe.motions.pair import require_few_samples
from isoframe.motions.parts import join
from isoframe.motions.recording import Channel, Recording, SourceFile
from isoframe.units import G

RARELY_RECORDED_G = 2.0
"""Few records exceed it, and most do whose m/s² are taken for g."""


class Format(Protocol):
    def recognises(self, source: Source) -> bool: ...

    def read(self, source: Source) -> list[Channel]: ...


FORMATS: dict[str, Format] = {
    "CISMID or IGP": peru,
    "CSN": csn,
    "COSMOS": cosmos,
    "USGS SMC": smc,
    "RENADIC or CSMIP": volumes,
    "PEER": peer,
    "ESM or ITACA": esm,
    "K-NET": knet,
    "ASA": asa,
    "table": table,
}
"""Tried in this order; the last takes whatever is left."""


def read_record(
    paths: Sequence[Path], hints: Hints | None = None, named_at: Place | None = None
) -> Recording:
    """One file, a file for each component, or the overlapping parts of a record in their order."""
    if not paths:
        raise InputError("a record needs at least one file", named_at)
    first, *others = recordings = [_read_file(path, hints or Hints(), named_at) for path in paths]
    channels = list(first.channels)
    for other in others:
        if len(other.channels) > 1 and FORMATS[other.files[0].format] is volumes:
            channels = join(channels, list(other.channels), Place(other.files[0].path))
        else:
            channels += other.channels
    warnings = [warning for recording in recordings for warning in recording.warnings]
    if not others and re.search(r"(?i)parte?[ _-]?\d", paths[0].stem):
        warnings.append(
            f"{paths[0]}: by its name this is one part of a record; list all the parts to join them"
        )
    return Recording(tuple(recording.files[0] for recording in recordings), tuple(channels), tuple(warnings))


def _read_file(path: Path, hints: Hints, named_at: Place | None) -> Recording:
    content = read_bytes(path, SIZE_LIMIT, named_at)
    sources, channels = sources_in(content, path, hints), []
    for source in sources:
        name, layout = next((name, layout) for name, layout in FORMATS.items() if layout.recognises(source))
        if hints.columns and layout not in (table, peru):
            raise source.error(
                f"a {name} file labels its own channels; pick them with --channels, not --columns"
            )
        prefix = f"{source.sheet} " if len(sources) > 1 else ""
        for channel in layout.read(source):
            _check_size(channel, source)
            channels.append(replace(channel, name=prefix + channel.name))
    file = SourceFile(path, name, hashlib.sha256(content).hexdigest())
    return Recording(
        (file,), tuple(channels), tuple(warning for source in sources for warning in source.warnings)
    )


def _check_size(channel: Channel, source: Source) -> None:
    if len(channel.acceleration) < 2:
        raise source.error("a record needs at least two samples")
    require_few_samples(channel.duration, channel.dt, source.place(None))
    if (peak := float(abs(channel.acceleration).max()) / G) > RARELY_RECORDED_G:
        source.warn(f"the channel {channel.name} peaks at {peak:.3g} g; check its units")
