"""PEER AT2 files, old and new: one component under a line that gives NPTS and DT."""

import re

from isoframe.messages import msg
from isoframe.motions.formats.fields import read_block
from isoframe.motions.formats.source import NUMBER, UNNAMED, HeaderField, SampleFile
from isoframe.motions.formats.unit_names import other_quantity
from isoframe.motions.recording import Channel

_TOP = range(60)
_NAMES_FIRST = rf"NPTS\s*=\s*\d+[\s,;]*DT\s*=\s*{NUMBER}"
_NUMBERS_FIRST = rf"\d+[\s,;]+{NUMBER}[\s,;]+NPTS[\s,;]*DT"


def recognises(source: SampleFile) -> bool:
    described = source.find(r"PEER|TIME\s+(SERIES|HISTORY)", _TOP)
    return bool(source.find(_NUMBERS_FIRST, _TOP) or (described and source.find(_NAMES_FIRST, _TOP)))


def read(source: SampleFile) -> list[Channel]:
    sizes = source.require(f"{_NAMES_FIRST}|{_NUMBERS_FIRST}", msg("NPTS and DT"), _TOP)
    count, step = (HeaderField(sizes.line, text) for text in re.findall(r"(\d+)\D*?([\d.].*)", sizes.text)[0])
    header = range(sizes.line)
    kind = source.find(r"^\W*((?:ACCEL|VELOC|DISPL)\w*\s+(?:TIME|IN)\b.*)", header)
    if kind and (quantity := other_quantity(kind.text.split()[0])):
        raise source.not_acceleration(quantity, kind.line)
    unit = source.find(r"(?:UNITS\s+OF|ACCELERATION\s+IN(?!\s+UNITS))\s+([^\s,;]+)", header)

    values, line_of = read_block(source, range(sizes.line + 1, len(source.lines)))
    declared = int(count.text)
    # Some old files fill their last line with zeros.
    if 0 < declared < len(values) and line_of(declared - 1) == line_of(-1) and not values[declared:].any():
        values = values[:declared]
    source.check_count(len(values), count, line_of(-1))
    dt = source.step(source.number(step), step.line)
    return [Channel(_component(source, header), dt, values * source.unit(unit))]


def _component(source: SampleFile, header: range) -> str:
    """Return the azimuth of a rotated record, or else what ends the line of event, date and station."""
    label = source.find(r"azimuth\s*=\s*(\d+)", header) or source.find(
        r".*,\s*([\w-]{1,12})\s*(?:\(.*\))?[\s,;]*$", header
    )
    return label.text if label else UNNAMED
