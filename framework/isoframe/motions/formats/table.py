"""Plain columns, CSV, spreadsheets and SeismoSoft files: samples under a header of any wording."""

import re

from isoframe.motions.formats.columns import Header, channels_of
from isoframe.motions.formats.fields import read_block
from isoframe.motions.formats.rows import first_row, read_rows
from isoframe.motions.formats.source import NUMBER, Found, Source
from isoframe.motions.formats.unit_names import acceleration_unit, other_quantity, units_named
from isoframe.motions.recording import Channel

WRAPPED = "wrapped"
"""Given as the columns, it says that one channel runs on from row to row."""

_IS = r"\s*(?:[(\[]\s*(?:s|sec|seg|hz)\s*[)\]])?[\s:=;,]*"
_STEP = rf"(?:\bdt|Δt|delta[ _]?t|time[ _]?(?:step|increment)|paso(?: de tiempo)?|intervalo(?: de \w+)?){_IS}"
_RATE = rf"(?:sampl\w+[ _](?:rate|freq\w*)|(?:frecuencia|tasa) de muestreo){_IS}({NUMBER})"
_COUNT = rf"(?:\bnpts|number of (?:samples|points)|n[uú]mero de (?:muestras|puntos|datos)){_IS}(\d+)"
_NOT_ABOUT_SAMPLES = r"(?i)pg[avd]|peak|pico|m[aá]x|scale|escala|wave|onda|vs30|muestreo|sensitiv|trigger"


def recognises(source: Source) -> bool:
    return True


def read(source: Source) -> list[Channel]:
    start = first_row(source)
    header = Header(_stated_unit(source, start), _stated_step(source, start))
    _refuse_other_quantity(source, start)
    if [name.lower() for name in source.hints.columns] == [WRAPPED]:
        values, line_of = read_block(source, range(start, len(source.lines)))
        channels = [Channel("acceleration", source.step(header.dt), values * source.unit(header.unit))]
        last_line = line_of(-1)
    else:
        rows = read_rows(source, start)
        channels, last_line = channels_of(source, rows, header), rows.lines[-1]
    if declared := source.find(_COUNT, range(start)):
        source.check_count(max(len(channel.acceleration) for channel in channels), declared, last_line)
    return channels


def _stated_step(source: Source, start: int) -> float | None:
    if step := source.find(rf"{_STEP}({NUMBER}(?:\s*ms)?)", range(start)):
        return source.step(source.number(step) / (1000 if step.text.endswith("ms") else 1), step.line)
    rate = source.find(_RATE, range(start))
    return source.step_of_rate(rate) if rate else None


def _stated_unit(source: Source, start: int) -> Found | None:
    """The unit that the header names, if it names only one."""
    found = [
        Found(index, unit[0])
        for index, line in enumerate(source.lines[:start])
        if not re.search(_NOT_ABOUT_SAMPLES, line)
        for unit in units_named(line)
        if _is_declaration(line[: unit.start()], unit[0], line[unit.end() :])
    ]
    return found[0] if len({acceleration_unit(unit.text) for unit in found}) == 1 else None


def _is_declaration(before: str, unit: str, after: str) -> bool:
    """Not `0.3 g`, `g = 9.81`, `g x 100` or somebody's initial."""
    if re.search(r"\d\s*[x×*]?\s*$", before) or re.match(r"\s*([=×*]|x\s*\d)", after):
        return False
    introduced = re.search(r"(?i)(^\W*|[(\[;,]|\b(in|en|of|de)|(units?|unidad(es)?)\W*)\s*$", before)
    return len(unit) > 2 or bool(introduced and not re.match(r"\.? ?[A-Z][a-z]", after))


def _refuse_other_quantity(source: Source, start: int) -> None:
    if source.find(r"ac+el|\bacc\b", range(start)):
        return
    for index, line in enumerate(source.lines[:start]):
        declared = re.sub(r"(?i)^\W*(units?|unidad(es)?)\W*", "", line).partition(";")[0].strip()
        quantity = None if re.search(_NOT_ABOUT_SAMPLES, line) else other_quantity(declared)
        if quantity in ("velocity", "displacement") and not source.hints.columns and not units_named(line):
            raise source.not_acceleration(quantity, index)
