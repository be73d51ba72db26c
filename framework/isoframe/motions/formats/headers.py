"""What the lines above a table state, in any wording, in English or Spanish."""

import re

from isoframe.motions.formats.source import NUMBER, Found, Source
from isoframe.motions.formats.unit_names import acceleration_unit, other_quantity, units_named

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


def stated_step(source: Source, start: int) -> float | None:
    if step := source.find(rf"(?:{_STEP})({_IS}{NUMBER}(?:\s*(?:{_MILLISECONDS})\b)?)", range(start)):
        in_milliseconds = re.search(rf"(?i)(?<![a-z])(?:{_MILLISECONDS})", step.text)
        number = Found(step.line, re.sub(rf"(?i)^{_IS}", "", step.text))
        return source.step(source.number(number) / (1000 if in_milliseconds else 1), step.line)
    for pattern in _RATES:
        if rate := source.find(pattern, range(start)):
            return source.step_of_rate(rate)
    step = source.find(rf"^\s*\d+[\s;,]+(0?[.,]\d+)\s*(?:(?:{_SECONDS})\b|\D*\bdt\b)", range(start))
    return source.step(source.number(step), step.line) if step else None


def stated_count(source: Source, start: int) -> Found | None:
    return source.find(rf"(?:{_COUNT}){_IS}(\d+)", range(start))


def says_uncorrected(source: Source, start: int) -> bool:
    """A `$` line is that of an exported motion, whose title may still carry the name of its raw file."""
    return bool(source.find(rf"^(?!\$).*(?:{_UNCORRECTED})", range(start)))


def stated_unit(source: Source, start: int) -> Found | None:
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
    introduced = re.search(
        r"(?i)(^\W*|[(\[;,]|\b(in|en|of|de|are|is|son)|(units?|unidad(es)?)\W*)\s*$", before
    )
    return len(unit) > 2 or bool(introduced and not re.match(r"\.? ?[A-Z][a-z]", after))


def refuse_other_quantity(source: Source, start: int) -> None:
    if source.find(r"ac+el|\bacc\b", range(start)):
        return
    for index, line in enumerate(source.lines[:start]):
        declared = re.sub(r"(?i)^\W*(units?|unidad(es)?)\W*", "", line).partition(";")[0].strip()
        quantity = None if re.search(_NOT_ABOUT_SAMPLES, line) else other_quantity(declared)
        if quantity in ("velocity", "displacement") and not source.hints.columns and not units_named(line):
            raise source.not_acceleration(quantity, index)
