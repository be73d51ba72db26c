"""A count, a time step or both, written as bare numbers above the samples."""

import re
from itertools import islice

from isoframe.motions.formats.fields import TOUCHING, parse_number
from isoframe.motions.formats.rows import first_row, is_samples
from isoframe.motions.formats.source import STEP_RANGE, Source

FEWEST_COUNTED = 5


def first_row_after_sizes(source: Source) -> int:
    """Where the samples start. Bare sizes above them are spelled out, to be read as any header is."""
    start = first_row(source)
    filled = (index for index in range(start, len(source.lines)) if source.lines[index].strip(' \t;,"'))
    first_two = list(islice(filled, 2))
    lone_numbers = all(len(_numbers(source.lines[index])) == 1 for index in first_two)
    for lines in (first_two, first_two[:1]) if lone_numbers else (first_two[:1],):
        if _are_sizes(source, lines):
            for index in lines:
                source.lines[index] = ", ".join(map(_spelled_out, _numbers(source.lines[index])))
            return first_row(source)
    return start


def _numbers(line: str) -> list[float]:
    between = r'[\s;,|"]+' if "." in line or re.search(r",[-\s]", line) else r'[\s;|"]+'
    parsed = map(parse_number, re.split(between, TOUCHING.sub(" ", line)))
    return [number for number in parsed if number is not None]


def _is_count(number: float) -> bool:
    return number >= FEWEST_COUNTED and number.is_integer()


def _is_step(number: float) -> bool:
    return STEP_RANGE[0] <= number <= STEP_RANGE[1]


def _spelled_out(number: float) -> str:
    return f"npts = {number:.0f}" if _is_count(number) else f"dt = {number!r}"


def _are_sizes(source: Source, lines: list[int]) -> bool:
    numbers = [number for index in lines for number in _numbers(source.lines[index])]
    counts, steps = list(filter(_is_count, numbers)), list(filter(_is_step, numbers))
    if len(counts) > 1 or len(steps) > 1 or len(counts + steps) < max(len(numbers), 1):
        return False
    below = (_numbers(line) for line in source.lines[lines[-1] + 1 :] if is_samples(line))
    rows = list(below if counts else islice(below, 2))
    if len(rows) < 2:
        return False
    if not counts:
        return len(rows[0]) > 1 and len(rows[1]) > 1
    (count,) = counts
    total, near = sum(map(len, rows)), [abs(number) for row in rows[:10] for number in row]
    if any(abs(number - count) < count / 20 for number in rows[0]):
        return False  # It is the first of a column of such numbers.
    if count in (len(rows), total, total / 2, total - len(rows)):
        return True
    # A count that the samples do not meet is told as a fault. The line under it may be their first.
    if len(lines) > 1 and numbers[0] == count and len(rows[0]) == 1:
        return False
    unlike = not all(number.is_integer() for number in near) or len(rows) / 2 < count < 2 * total
    return unlike and count > 4 * max(near, default=0)
