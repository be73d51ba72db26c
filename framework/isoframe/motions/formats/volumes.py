"""The Caltech family: RENADIC V1, CSMIP V1 and V2, and the old NISEE files.

Channels follow one another, each with its own header and a closing line that starts with `/&`.
"""

import re
from itertools import pairwise

from isoframe.messages import msg
from isoframe.motions.formats.fields import even_step, is_numeric, read_block
from isoframe.motions.formats.source import NO_SAMPLES, NUMBER, UNNAMED, HeaderField, SampleFile
from isoframe.motions.formats.unit_names import DISPLACEMENT, VELOCITY
from isoframe.motions.recording import Channel
from isoframe.units import G

_BLOCK = r"\d\s+POINTS\s+OF\s+(ACCEL|VELOC|DISPL)\w*\s+DATA\s+EQUALLY"
_RAW_BLOCK = r"(\d+)\s+Accelerogram\s+points\s+at"
_POINTS = r"NO\.\s+OF\s+POINTS\s*=\s*(\d+)"
_HEADER_LENGTH = 150
_LINES_OF_NUMBERS = 14
"""Seven of integers and seven of reals stand between the text and the (time, acceleration) pairs."""


def recognises(source: SampleFile) -> bool:
    return bool(source.find(_BLOCK) or (source.find(r"UNCORRECTED\s+ACCELEROGRAM") and source.find(_POINTS)))


def read(source: SampleFile) -> list[Channel]:
    ends = [index for index, line in enumerate(source.lines) if "/&" in line[:4]]
    parts = [range(before + 1, end) for before, end in pairwise([-1, *ends, len(source.lines)])]
    channels = [_read_channel(source, part) for part in parts if source.find(r"\w", _header_of(part))]
    if not channels:
        raise source.error(msg("found no channel"), 0)
    declared = source.find(r"\(\s*(\d+)\s+CHNS\s+OF")
    if declared and len(channels) < source.number(declared):
        warning = msg(
            "the file holds {count} of the record's {total} channels",
            count=len(channels),
            total=declared.text,
        )
        source.warn(warning, declared.line)
    elif source.find(r"^\W*CHAN\s+\d", _header_of(parts[-1])):
        warning = msg("the last channel has no closing line; is the file cut short?")
        source.warn(warning, len(source.lines) - 1)
    return channels


def _header_of(part: range) -> range:
    return part[:_HEADER_LENGTH]


def _read_channel(source: SampleFile, part: range) -> Channel:
    header = _header_of(part)
    label = source.find(r"^\W*CHAN\s+\d+\s*:\s*(.+?)\s*(?:\(|\s{3}|\t|$)", header)
    label = label or source.find(r"ACCELEROGRAM,\s*(\d+ DEG|UP|DOWN|VERT)", header)
    name = " ".join(label.text.split()) if label else UNNAMED
    if block := source.find(_BLOCK, header):
        if block.text.upper() != "ACCEL":
            raise source.not_acceleration(
                VELOCITY if block.text.upper() == "VELOC" else DISPLACEMENT, block.line
            )
        return _read_even(source, name, range(block.line, part.stop), corrected=True)
    if block := source.find(_RAW_BLOCK, header):
        return _read_even(source, name, range(block.line, part.stop), corrected=False)
    return _read_timed(source, name, part)


def _read_even(source: SampleFile, name: str, block: range, corrected: bool) -> Channel:
    """Read evenly spaced samples, under one line that gives their count, step and unit."""
    title = block[:1]
    if step := source.find(rf"SPACED\s+AT\s+({NUMBER})", title):
        dt = source.step(source.number(step), step.line)
    else:
        dt = source.step_of_rate(source.require(rf"at\s+({NUMBER})\s*pts", msg("the sampling rate"), title))
    unit = source.find(r"(?:UNITS:|in\s+units\s+of|,\s+in)\s*([^\s)]+)", title)
    layout = source.find(r"\(\d+[fe](\d+)\.\d+\)", title)
    following = source.find(r"POINTS\s+OF|End\s+of", block[1:])
    data = range(block.start + 1, following.line if following else block.stop)
    values, line_of = read_block(source, data, int(layout.text) if layout else 10 if corrected else 9)
    source.check_count(len(values), source.require(r"(\d+)", msg("the sample count"), title), line_of(-1))
    return Channel(name, dt, values * source.unit(unit), corrected)


def _read_timed(source: SampleFile, name: str, part: range) -> Channel:
    """Read pairs of time and acceleration."""
    header = _header_of(part)
    count = source.require(_POINTS, msg("the number of points"), header)
    unit = source.require(r"UNITS\s+OF.*?\sAND\s+(\S+)", msg("the unit"), header)
    numeric = [line for line in range(unit.line, header.stop) if is_numeric(source.lines[line])]
    if len(numeric) <= _LINES_OF_NUMBERS:
        raise source.error(NO_SAMPLES, header.stop - 1)
    values, line_of = read_block(source, range(numeric[_LINES_OF_NUMBERS - 1] + 1, part.stop), width=7)
    source.check_count(len(values) // 2, count, line_of(-1))
    times, samples = values[: len(values) // 2 * 2].reshape(-1, 2).T
    dt = source.step(even_step(source, times, lambda index: line_of(2 * index)), line_of(0))
    acceleration = samples * source.unit(unit)
    if peak := re.search(rf"(?i)MAX\s*=\s*({NUMBER})\s*G\b", source.lines[unit.line]):
        source.check_peak(
            acceleration / G, source.number(HeaderField(unit.line, peak[1])), unit.line, resolution=0.001
        )
    return Channel(name, dt, acceleration, corrected=False)
