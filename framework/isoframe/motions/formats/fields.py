"""Numbers as Fortran and spreadsheets write them, and blocks of them that run on from line to line."""

import math
import re
from collections.abc import Callable

import numpy as np

from isoframe.messages import msg
from isoframe.motions.formats.source import NO_SAMPLES, TOO_FEW_SAMPLES, SampleFile
from isoframe.numerics.arrays import Floats

MAXIMUM_VALUE = 1e12
"""Anything larger marks a missing sample, as 1.7E+38 does in USGS files."""

PASSED_OVER = msg("this line is passed over; is a sample missing?")
EMPTY_ROW = msg("(empty)")

TOUCHING = re.compile(r"(?<=[\d.])(?=-[\d.]*\.)")
"""Where a minus sign starts the next field."""

_CLOSING_MARK = r"(?i)\W*(end|fin|final|eof|stop)\b|(([-=_*~+] ?){3,}|/[&/].*)$"
_REMARK = r"(?i)(?!nan|inf\b)[^\W\d]{2}[^\t;,]*( [^\W\d]{2}|[:=])"
"""Several words, or a key and its value. One word alone may stand for a lost sample."""

SPELLING = str.maketrans({"D": "E", "d": "e", ",": "."})


def parse_number(text: str) -> float | None:
    """Parse a number with a point or a comma, and an exponent marked by E, by D or by its sign alone."""
    if "_" in text:
        return None
    try:
        return float(text)
    except ValueError:
        pass
    try:
        return float(re.sub(r"(\.\d+)([-+]\d{3})$", r"\1e\2", text.translate(SPELLING)))
    except ValueError:
        return None


def sample(source: SampleFile, text: str, line: int) -> float:
    """Return the value of a field that must be a finite number."""
    value = parse_number(text)
    if value is None or not math.isfinite(value) or abs(value) > MAXIMUM_VALUE:
        if not text:
            raise source.error(msg("found an empty field among the samples; expected a number"), line)
        found = EMPTY_ROW if text == EMPTY_ROW else text[:40]
        raise source.error(msg("found '{found}' among the samples; expected a number", found=found), line)
    return value


def split_fields(line: str, width: int | None) -> list[str]:
    """Return fields set apart by blanks or by a minus sign, or else touching in columns of `width`."""
    fields = line.replace(";", " ").split()
    if width and len(line.rstrip()) % width == 0 and max(map(len, fields), default=0) > width:
        return [line[start : start + width].strip() for start in range(0, len(line.rstrip()), width)]
    if line.count(".") > len(fields):
        return TOUCHING.sub(" ", re.sub(r"[;,]", " ", line)).split()
    return fields


def before_closing_lines(source: SampleFile, start: int) -> int:
    """Return the line where the samples stop: before any `*** End Data ***`, rule or last remark."""
    stop = len(source.lines)
    for index in reversed(range(start + 1, stop)):
        line = source.lines[index].strip(' \t;,"')
        if re.match(_CLOSING_MARK, line):
            stop = index
        elif re.match(_REMARK, line):
            source.warn(PASSED_OVER, index)
            stop = index
        elif line:
            break
    return stop


def read_block(
    source: SampleFile, lines: range, width: int | None = None
) -> tuple[Floats, Callable[[int], int]]:
    """Return the values on `lines`, row after row, and a function from a value's index to its line."""
    stop = before_closing_lines(source, lines.start) if lines.stop == len(source.lines) else lines.stop
    rows = [split_fields(line, width) for line in source.lines[lines.start : stop]]
    counts = np.array([len(row) for row in rows], int)
    filled = np.flatnonzero(counts)
    if not len(filled):
        raise source.error(NO_SAMPLES, lines.start - 1)
    ends = np.cumsum(counts)

    def line_of(index: int) -> int:
        return lines.start + int(np.searchsorted(ends, index % ends[-1], side="right"))

    texts = [text for row in rows for text in row]
    values = _convert(source, texts, line_of)
    usual = np.bincount(counts[filled[:-1]], minlength=1).argmax()
    if len(odd := filled[:-1][counts[filled[:-1]] != usual]):
        message = msg(
            "found {count} values where other lines have {usual}; is there a gap?",
            count=counts[odd[0]],
            usual=usual,
        )
        raise source.error(message, lines.start + int(odd[0]))
    refuse_cut_exponent(source, texts[-10:], line_of(-1))
    return values, line_of


def _convert(source: SampleFile, texts: list[str], line_of: Callable[[int], int]) -> Floats:
    try:
        values = np.array(texts, float)
    except ValueError:
        values = np.array([parse_number(text) for text in texts], float)
    for index in np.flatnonzero(~(np.abs(values) <= MAXIMUM_VALUE))[:1]:
        sample(source, texts[index], line_of(index))
    return values


def refuse_cut_exponent(source: SampleFile, last_texts: list[str], line: int) -> None:
    """A file that stops inside `1.5E-03` would end with a sample a thousand times too large."""
    if line < len(source.lines) - 1:
        return
    *before, last = (len(text.lower().replace("d", "e").partition("e")[2]) for text in last_texts)
    if len(before) > 2 and last < min(before) and parse_number(last_texts[-1]) != 0:
        raise source.error(msg("the file is cut short inside the number '{text}'", text=last_texts[-1]), line)


def is_numeric(line: str) -> bool:
    """Return whether a line holds numbers and nothing else."""
    return bool(re.fullmatch(r"[-+.,;|\"\s\dEeDd]*", line) and re.search(r"\d", line))


def resolution(values: Floats) -> float:
    """Return the size of the last digit that was printed."""
    return 10.0 ** -next((n for n in range(7) if np.allclose(values, values.round(n), rtol=0, atol=1e-9)), 7)


def rises_steadily(values: Floats) -> bool:
    """Return whether values rise as time does. Rounded times repeat, and a damaged one may go back."""
    steps = np.diff(values)
    if not len(steps) or np.mean(steps >= 0) <= 0.9:
        return False
    return bool(np.mean(steps > 0) > 0.4 or (steps.min() >= 0 and np.count_nonzero(steps) > 10))


def even_step(source: SampleFile, times: Floats, line_of: Callable[[int], int]) -> float:
    """Return the step of a time column, which may wander no more than its printed digits explain."""
    if len(times) < 2:
        raise source.error(TOO_FEW_SAMPLES, line_of(0))
    steps = np.diff(times)
    dt = float(times[-1] - times[0]) / len(steps)
    tolerance = min(max(1.01 * resolution(times), 0.02 * dt), 0.3 * dt)
    wander = np.abs(times - times[0] - dt * np.arange(len(times)))
    if dt <= 0 or wander.max() > tolerance:
        usual = np.median(steps)
        jumps = np.flatnonzero(np.abs(steps - usual) > abs(tolerance))
        at = int(jumps[0]) + 1 if len(jumps) else max(1, int(wander.argmax()))
        problem = msg(
            "the time column is uneven: it goes from {start:g} to {end:g}, where the usual step is {usual:g}",
            start=times[at - 1],
            end=times[at],
            usual=usual,
        )
        raise source.error(problem, line_of(at))
    return float(f"{dt:.9g}")
