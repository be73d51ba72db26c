"""COSMOS V1c and V2c files: channel after channel, in blocks that declare their length and layout."""

from itertools import pairwise

from isoframe.messages import msg
from isoframe.motions.formats.fields import read_block
from isoframe.motions.formats.source import (
    DOWN,
    UNNAMED,
    UP,
    HeaderField,
    SampleFile,
)
from isoframe.motions.recording import Channel
from isoframe.numerics.arrays import Floats

_TITLE = r"^\s*(\w[\w ]*?)\s*\(Format\s+v[\d.]+\s+with\s+\d+\s+text\s+lines"
_WIDTH = r"Format\s*=\s*\(\d*[IFE](\d+)"
_HEADER_LENGTH = 400
_VERTICALS = {400: UP, 401: DOWN, 402: "vertical"}

# Places in the two headers, counted from 0.
_ORIENTATION = 53
_RAW_STEP_S, _STEP_MS = 33, 61


def recognises(source: SampleFile) -> bool:
    return bool(source.find(_TITLE, range(20)))


def read(source: SampleFile) -> list[Channel]:
    titles = [
        title
        for index, line in enumerate(source.lines)
        if "(" in line
        for title in source.find_all(_TITLE, range(index, index + 1))
    ]
    starts = [*(title.line for title in titles), len(source.lines)]
    channels = [
        _read_channel(source, title, range(*span))
        for title, span in zip(titles, pairwise(starts), strict=True)
        if "accel" in title.text.lower()
    ]
    if not channels:
        raise source.not_acceleration(titles[0].text.lower(), titles[0].line)
    return channels


def _read_channel(source: SampleFile, title: HeaderField, part: range) -> Channel:
    header = part[:_HEADER_LENGTH]
    integers_at = source.require(r"(\d+)\s+Integer.header", msg("its integers"), header)
    reals_at = source.require(r"(\d+)\s+Real.header", msg("its reals"), header)
    comments_at = source.require(r"(\d+)\s+Comment\s+line", msg("its comments"), header)
    data_at = source.require(
        r"^\s*(\d+)\s.*\bpts\b", msg("the sample count"), range(comments_at.line, header.stop)
    )
    unit = source.require(r"units\s*=\s*([^\s(,]+)", msg("the unit"), range(data_at.line, data_at.line + 1))
    if unit.text.lower().startswith("count"):
        problem = msg("this volume 0 file holds raw counts; use volume 1 or 2 of the record")
        raise source.error(problem, unit.line)

    end = next((index for index in reversed(part) if source.lines[index][:3].lower() == "end"), part.stop)
    integers, reals = _block(source, integers_at, reals_at.line), _block(source, reals_at, comments_at.line)
    if len(integers) <= _ORIENTATION or len(reals) <= _STEP_MS:
        raise source.error(msg("the header is too short to give the time step"), reals_at.line)
    corrected = title.text.lower().startswith("corrected")
    # Correction may resample a record, so the recorder's step serves for uncorrected ones only.
    step = reals[_STEP_MS] / 1000 if reals[_STEP_MS] > 0 else None if corrected else reals[_RAW_STEP_S]
    dt = source.step(float(step) if step and step > 0 else None, reals_at.line)
    acceleration = _block(source, data_at, end) * source.unit(unit)
    return Channel(_component(source, round(integers[_ORIENTATION]), header), dt, acceleration, corrected)


def _block(source: SampleFile, count: HeaderField, end: int) -> Floats:
    width = source.find(_WIDTH, range(count.line, count.line + 1))
    values, line_of = read_block(source, range(count.line + 1, end), int(width.text) if width else None)
    source.check_count(len(values), count, line_of(-1))
    return values


def _component(source: SampleFile, orientation: int, header: range) -> str:
    if 0 < orientation <= 360 or orientation in _VERTICALS:
        return _VERTICALS.get(orientation, str(orientation))
    label = source.find(r"SCNL[>:]\s*\w+\.(\w+)", header) or source.find(
        r"^\s*Sta\s+Cha.*?:\s*([a-z]+|\d+\s*deg)", header
    )
    return label.text if label else UNNAMED
