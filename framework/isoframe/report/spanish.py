"""English into the Spanish of E.031, by the catalogue in spanish.toml."""

import re
import tomllib
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from string import Formatter

_SYMBOLS = re.compile(r"T = \S+ s|λ\w+\(\w+\)|\w+(\.[^\s,]+)+|")
"""These read the same in both languages: a period, a property factor, a key of the model file."""


@cache
def catalogue() -> dict[str, dict[str, str]]:
    return tomllib.loads(files("isoframe.report").joinpath("spanish.toml").read_text(encoding="utf-8"))


@cache
def phrases() -> dict[str, str]:
    parts = (part for name, part in catalogue().items() if name != "patterns")
    return {english: spanish for part in parts for english, spanish in part.items()}


def in_spanish(text: str) -> str:
    """A finished sentence. Any part that the catalogue lacks, such as an error message, stays as it is."""
    head, found, tail = text.partition("; ")
    return (
        translated(text)
        or _by_pattern(text, in_spanish, name=".+?")
        or (f"{in_spanish(head)}; {in_spanish(tail)}" if found else text)
    )


@cache
def translated(text: str) -> str | None:
    """None, unless all of it is known."""
    if text in phrases():
        return phrases()[text]
    if _SYMBOLS.fullmatch(text):
        return text
    # A name never runs on into the next part of a note.
    return _by_parts(text, "; ") or _by_pattern(text, translated, name="[^;]+?") or _by_parts(text, ", ")


def _by_parts(text: str, separator: str) -> str | None:
    head, found, tail = text.rpartition(separator)
    first, last = (translated(head), translated(tail)) if found else (None, None)
    return f"{first}{separator}{last}" if first and last else None


def _by_pattern(text: str, translate: Callable[[str], str | None], name: str) -> str | None:
    for pattern, spanish in _patterns(name):
        if match := pattern.fullmatch(text):
            fields = match.groupdict()
            inner = {key: translate(part) for key, part in fields.items() if key.endswith("text")}
            if all(inner.values()):
                return spanish.format(**fields | inner)
    return None


@cache
def _patterns(name: str) -> list[tuple[re.Pattern[str], str]]:
    """`name` is what a name or a number may look like."""

    def field(key: str | None) -> str:
        return f"(?P<{key}>{'.+' if key.endswith('text') else name})" if key else ""

    def pattern(template: str) -> str:
        return "".join(re.escape(words) + field(key) for words, key, _, _ in Formatter().parse(template))

    patterns = catalogue()["patterns"].items()
    return [(re.compile(pattern(english), re.DOTALL), spanish) for english, spanish in patterns]
