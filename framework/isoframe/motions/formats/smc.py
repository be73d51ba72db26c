"""USGS SMC files: 11 lines of text, 48 integers, 50 reals, comments, and one component in cm/s²."""

from isoframe.messages import msg
from isoframe.motions.formats.fields import parse_number, read_block, split_fields
from isoframe.motions.formats.source import (
    DOWN,
    UNNAMED,
    UP,
    HeaderField,
    SampleFile,
)
from isoframe.motions.recording import Channel

_KIND = r"^\s*\d\s+((?:UN)?CORRECTED\s+ACCELEROGRAM|UNKNOWN|VELOCITY|DISPLACEMENT|RESPONSE\s+SPECTRA|FOURIER)"
_EIGHT_INTEGERS = r"^\s*(?:-?\d+\s+){7}-?\d+\s*$"
_INTEGER_LINES, _REAL_LINES = 6, 10
_NULL_INTEGER, _NULL_REAL = -32768, 1e38

# Places in the two headers, counted from 0.
_ANGLE_FROM_UP, _AZIMUTH, _COUNT = 12, 13, 16
_RATE, _HIGHEST, _LOWEST = 1, 29, 31


def recognises(source: SampleFile) -> bool:
    return bool(source.find(_KIND, range(20)) and source.find(str(_NULL_INTEGER), range(60)))


def read(source: SampleFile) -> list[Channel]:
    kind = source.require(_KIND, msg("the type of data"))
    unit = "cm/s2"
    if kind.text.upper() == "UNKNOWN":
        unit = source.hints.units or unit
        warning = msg(
            "the file does not say what it holds, and is read as uncorrected acceleration in {unit}",
            unit=unit,
        )
        source.warn(warning, kind.line)
    elif "ACCELEROGRAM" not in kind.text.upper():
        raise source.not_acceleration(kind.text.lower(), kind.line)
    first = source.require(_EIGHT_INTEGERS, msg("its integers")).line
    lines = [
        index for index in range(first, min(first + 1000, len(source.lines))) if source.lines[index].strip()
    ]
    end = _INTEGER_LINES + _REAL_LINES
    integers = _header_values(source, lines[:_INTEGER_LINES], count=48, width=10)
    reals = _header_values(source, lines[_INTEGER_LINES:end] or lines[-1:], count=50, width=15)
    rate_line = lines[_INTEGER_LINES]
    if reals[_RATE] > _NULL_REAL:
        problem = msg("the samples are unevenly spaced; use the corrected file of this record")
        raise source.error(problem, rate_line)

    start = next(
        (index for index in lines[end:] if source.lines[index].lstrip()[0] != "|"), len(source.lines)
    )
    values, line_of = read_block(source, range(start, len(source.lines)), width=10)
    source.check_count(len(values), HeaderField(lines[_COUNT // 8], f"{integers[_COUNT]:.0f}"), line_of(-1))
    if (peak := max(abs(reals[_HIGHEST]), abs(reals[_LOWEST]))) < _NULL_REAL:
        source.check_peak(values, peak, lines[_INTEGER_LINES + _HIGHEST // 5])
    dt = source.step_of_rate(HeaderField(rate_line, str(reals[_RATE])))
    acceleration = values * source.unit(HeaderField(kind.line, unit))
    return [Channel(_component(source, integers), dt, acceleration, corrected=kind.text.upper()[0] == "C")]


def _header_values(source: SampleFile, lines: list[int], count: int, width: int) -> list[float]:
    parsed = [parse_number(text) for line in lines for text in split_fields(source.lines[line], width)]
    values = [value for value in parsed if value is not None]
    if len(values) != count:
        problem = msg("expected {count} header values from here; is the file cut short?", count=count)
        raise source.error(problem, lines[0])
    return values


def _component(source: SampleFile, integers: list[float]) -> str:
    if integers[_ANGLE_FROM_UP] in (0, 180):
        return DOWN if integers[_ANGLE_FROM_UP] else UP
    if integers[_AZIMUTH] != _NULL_INTEGER:
        return f"{integers[_AZIMUTH]:.0f}"
    label = source.find(r"component\s*=\s*(\S+)")
    return label.text if label else UNNAMED
