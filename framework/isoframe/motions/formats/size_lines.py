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
    count = next(filter(_is_count, numbers[:2]), None)
    below = (_numbers(line) for line in source.lines[lines[-1] + 1 :] if is_samples(line))
    rows = list(islice(below, 10))
    if len(rows) < 2:
        return False
    if count is None:
        # By itself it may as well be a row that has lost its other values.
        alone = not re.match(r"\s*[;,]\s*-?\d+\.|\s*[;\t]", source.lines[lines[0]])
        return alone and numbers == [source.hints.dt] and len(rows[0]) > 1
    if any(abs(number - count) < count / 20 for number in rows[0]):
        return False  # It is the first of a column of such numbers.
    near = [abs(number) for row in rows for number in row]
    stands_out = count > 4 * max(near, default=0)
    others = [number for number in numbers if number != count]
    only_sizes = len(others) == len(numbers) - 1 <= 1 and all(map(_is_step, others))
    if not (only_sizes or stands_out):
        return False
    rows += below
    total = sum(map(len, rows))
    if count in (len(rows), total, total / 2, total - len(rows)):
        if not only_sizes and len(lines) == 1:
            raise source.error(
                "this line counts the samples, among other numbers; keep only the count and the step",
                lines[0],
            )
        return only_sizes
    # A count that the samples do not meet is told as a fault. The line under it may be their first.
    if len(lines) > 1 and numbers[0] == count and len(rows[0]) == 1:
        return False
    unlike = not all(number.is_integer() for number in near) or len(rows) / 2 < count < 2 * total
    return only_sizes and unlike and stands_out
