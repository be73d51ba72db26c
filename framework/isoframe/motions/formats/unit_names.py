"""Units of acceleration as record headers spell them, in English and Spanish."""

import re

from isoframe.messages import Message, msg
from isoframe.units import ACCELERATION, G, unit_size

SPECTRUM, VELOCITY, DISPLACEMENT = msg("a spectrum"), msg("velocity"), msg("displacement")

_LENGTH = r"(?:mm|cm|m|inch|in|ft)"
_SECOND = r"(?:seconds?|segundos?|sec|seg|s)"
_SQUARED = rf"(?:\s*(?:\^|\*\*)?\s*[2²]|\s*[/_]\s*{_SECOND})"
_PER_SECOND_SQUARED = rf"{_LENGTH}(?:\s*[/_]?\s*{_SECOND}{_SQUARED}|[\s.·*]*s\^?-2)"
_OF_GRAVITY = {"g": G, "g's": G, "g/10": G / 10, "%g": G / 100, "mg": G / 1000, "milli-g": G / 1000}
_UNIT = rf"{_PER_SECOND_SQUARED}|gals?|g\s*/\s*10|%\s*g|milli-g|mg|g's|g"
_WORD = re.compile(rf"(?<![^\W_])(?:{_UNIT})(?![^\W_]|/)", re.IGNORECASE)


def acceleration_unit(name: str) -> float | None:
    """Return the size in m/s² of `cm/s2`, `CM/SEC/SEC`, `Gal (cm/s/s)`, `g/10` and the like."""
    plain = re.sub(r"(?<=\S)\s*\(.*", "", name).strip(" .()[]").lower()
    if not _WORD.fullmatch(plain):
        return None
    if length := re.match(_LENGTH, plain) if re.fullmatch(_PER_SECOND_SQUARED, plain) else None:
        return unit_size(f"{length[0]}/s2", ACCELERATION)
    return _OF_GRAVITY.get(plain.replace(" ", "")) or unit_size("gal", ACCELERATION)


def units_named(text: str) -> list[re.Match[str]]:
    """Return every word of `text` that could be a unit of acceleration."""
    return list(_WORD.finditer(text))


def other_quantity(text: str) -> Message | None:
    """Return what a title or a unit stands for, if that is plainly not acceleration."""
    patterns = {
        SPECTRUM: r"\bperiod|\bper[ií]odo|spectr(um|a)\b|\bespectro|^\W*(freq|frec)|^\W*p?s[adv]\b",
        VELOCITY: rf"(?<![a-z])vel(?![a-z])|veloc|(?:^|[(\[_ ]){_LENGTH}\s*/\s*{_SECOND}\s*(?:$|[)\](])",
        DISPLACEMENT: rf"(?<![a-z])d(is[pl]?|esp)(?![a-z])|d[ie]spl|(?:^|[(\[_]){_LENGTH}(?:$|[)\](])",
    }
    return next((name for name, pattern in patterns.items() if re.search(pattern, text, re.IGNORECASE)), None)
