"""What the lines above a table state: in any wording, in English or Spanish, or as bare numbers."""

import re
from itertools import islice

from isoframe.messages import msg
from isoframe.motions.formats.fields import TOUCHING, parse_number
from isoframe.motions.formats.rows import first_row, is_samples
from isoframe.motions.formats.source import (
    NUMBER,
    STEP_RANGE,
    HeaderField,
    SampleFile,
)
from isoframe.motions.formats.unit_names import (
    DISPLACEMENT,
    VELOCITY,
    acceleration_unit,
    other_quantity,
    units_named,
)

_SECONDS = r"s|se[cg]s?\.?|seconds?|segundos?"
_MILLISECONDS = r"ms|mse[cg]|mill?ise\w+"
_PER_SECOND = rf"sps|mps|(?:samples|muestras|datos|puntos)\s*(?:/|per|por)\s*(?:{_SECONDS})"
_UNIT = rf"(?:[ei]n\s+)?(?:{_SECONDS}|{_MILLISECONDS}|hz|{_PER_SECOND})"
_IS = rf"[\s,]*(?:[(\[]\s*{_UNIT}\s*[)\]]|{_UNIT})?(?:\s*\.{{2,}})?[\s:=;,]*"
_STEP = (
    r"\bdt|Δt|delta[ _]?t|time[ _]?(?:step|increment|interval)|sampl\w+[ _](?:interval|period)"
    r"|(?:paso|intervalo)(?: (?:de|entre) \w+| temporal)?|incremento(?: de tiempo| temporal)?|delta de tiempo"
    r"|(?:per[ií]odo|tiempo) de muestreo"
)
_RATE = (
    rf"sampl\w+[ _](?:rate|freq\w*)|(?:frecuencia|tasa|raz[oó]n|velocidad) de muestreo|\b(?:{_PER_SECOND})"
)
_RATES = (
    rf"({NUMBER})\s*(?:{_PER_SECOND})\b",
    rf"(?:{_RATE}){_IS}({NUMBER})",
    rf"\bmuestreo{_IS}({NUMBER})\s*hz",
)
_COUNT = (
    r"\bnpts|number of (?:samples|points)"
    r"|\b(?:n[uú]mero(?: total)?|cantidad|total|n[°º]|nro\.?) de (?:muestras|puntos|datos)"
)
_UNCORRECTED = r"\b(?:un|not\s+)corrected\b|\bno\s+corregid[oa]|\bsin\s+corre(?:gir|cci)|base\s+no\s+removida"
_NOT_ABOUT_SAMPLES = r"(?i)pg[avd]|peak|pico|m[aá]x|scale|escala|wave|onda|vs30|muestreo|sensitiv|trigger"
MINIMUM_COUNT = 5


def stated_step(source: SampleFile, start: int) -> float | None:
    if step := source.find(rf"(?:{_STEP})({_IS}{NUMBER}(?:\s*(?:{_MILLISECONDS})\b)?)", range(start)):
        in_milliseconds = re.search(rf"(?i)(?<![a-z])(?:{_MILLISECONDS})", step.text)
        number = HeaderField(step.line, re.sub(rf"(?i)^{_IS}", "", step.text))
        return source.step(source.number(number) / (1000 if in_milliseconds else 1), step.line)
    for pattern in _RATES:
        if rate := source.find(pattern, range(start)):
            return source.step_of_rate(rate)
    step = source.find(rf"^\s*\d+[\s;,]+(0?[.,]\d+)\s*(?:(?:{_SECONDS})\b|\D*\bdt\b)", range(start))
    return source.step(source.number(step), step.line) if step else None


def stated_count(source: SampleFile, start: int) -> HeaderField | None:
    return source.find(rf"(?:{_COUNT}){_IS}(\d+)", range(start))


def says_uncorrected(source: SampleFile, start: int) -> bool:
    """A `$` line is that of an exported motion, whose title may still carry the name of its raw file."""
    return bool(source.find(rf"^(?!\$).*(?:{_UNCORRECTED})", range(start)))


def stated_unit(source: SampleFile, start: int) -> HeaderField | None:
    """Return the unit that the header names, if it names only one."""
    found = [
        HeaderField(index, unit[0])
        for index, line in enumerate(source.lines[:start])
        if not re.search(_NOT_ABOUT_SAMPLES, line)
        for unit in units_named(line)
        if _is_declaration(line[: unit.start()], unit[0], line[unit.end() :])
    ]
    return found[0] if len({acceleration_unit(unit.text) for unit in found}) == 1 else None


def _is_declaration(before: str, unit: str, after: str) -> bool:
    """Return whether a word states the unit, unlike `0.3 g`, `g = 9.81`, `g x 100` or somebody's initial."""
    if re.search(r"\d\s*[x×*]?\s*$", before) or re.match(r"\s*([=×*]|x\s*\d)", after):
        return False
    introduced = re.search(
        r"(?i)(^\W*|[(\[;,]|\b(in|en|of|de|are|is|son)|(units?|unidad(es)?)\W*)\s*$", before
    )
    return len(unit) > 2 or bool(introduced and not re.match(r"\.? ?[A-Z][a-z]", after))


def refuse_other_quantity(source: SampleFile, start: int) -> None:
    if source.find(r"ac+el|\bacc\b", range(start)):
        return
    for index, line in enumerate(source.lines[:start]):
        declared = re.sub(r"(?i)^\W*(units?|unidad(es)?)\W*", "", line).partition(";")[0].strip()
        quantity = None if re.search(_NOT_ABOUT_SAMPLES, line) else other_quantity(declared)
        if quantity in (VELOCITY, DISPLACEMENT) and not source.hints.columns and not units_named(line):
            raise source.not_acceleration(quantity, index)


def first_row_after_sizes(source: SampleFile) -> int:
    """Return where the samples start, and spell out a bare count or step above them as a header would."""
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
    return number >= MINIMUM_COUNT and number.is_integer()


def _is_step(number: float) -> bool:
    return STEP_RANGE[0] <= number <= STEP_RANGE[1]


def _spelled_out(number: float) -> str:
    return f"npts = {number:.0f}" if _is_count(number) else f"dt = {number!r}"


def _are_sizes(source: SampleFile, lines: list[int]) -> bool:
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
                msg("this line counts the samples, among other numbers; keep only the count and the step"),
                lines[0],
            )
        return only_sizes
    # A count that the samples do not meet is told as a fault. The line under it may be their first.
    if len(lines) > 1 and numbers[0] == count and len(rows[0]) == 1:
        return False
    unlike = not all(number.is_integer() for number in near) or len(rows) / 2 < count < 2 * total
    return only_sizes and unlike and stands_out
