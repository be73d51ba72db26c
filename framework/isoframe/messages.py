"""Text that a user reads: English templates with values, translated through a gettext catalogue.

A message keeps its template and its values, so it is rendered once, in the reader's language and force
unit. An f-string or `str.join` would keep only its English: combine messages with `msg`, `composed`,
`joined` or `+`.
"""

import errno
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from string import Formatter
from typing import Any, Literal, NamedTuple, Self, cast

Language = Literal["en", "es"]
ForceUnit = Literal["kN", "tonf"]

LANGUAGES = ("en", "es")
LANGUAGE_VARIABLE = "ISOFRAME_LANG"
FORCE_UNITS = {"kN": 1.0, "tonf": 9.80665}
"""The size of each force unit, in kN."""
CATALOGUES = Path(__file__).with_name("translations")


class _DefaultLanguage(str):
    """The "en" of a signature, which differs from one that the caller typed."""


DEFAULT_LANGUAGE = cast(Language, _DefaultLanguage("en"))
"""The default of a `lang` argument. `current_language` replaces it with that of ISOFRAME_LANG."""


class Quantity(NamedTuple):
    """A number with its internal unit. A message converts it to the reader's force unit."""

    value: float
    unit: str

    def __format__(self, specification: str) -> str:
        number = format(self.value, specification) if specification else four_digits(self.value)
        return f"{number} {self.unit}".strip()


class Message(str):
    """An English text that remembers its template and values. As a string, it is that English text."""

    template: str
    values: Mapping[str, Any]
    plural: str
    """The template for a `count` other than 1, if the message has one."""

    def __new__(cls, template: str, values: Mapping[str, object], plural: str = "") -> Self:
        kept = {name: _kept(value) for name, value in values.items()}
        message = super().__new__(cls, _rendered(template, kept, plural, "en", "kN"))
        message.template, message.values, message.plural = template, kept, plural
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.template, self.values, self.plural)

    def __add__(self, other: str) -> "Message":
        return composed("{}{}", self, other) if other else self

    def __radd__(self, other: str) -> "Message":
        return composed("{}{}", other, self) if other else self

    def render(self, language: str | None = None, units: str = "kN") -> str:
        """Return the text in `language`, by default the current one, with its forces in `units`."""
        return _rendered(self.template, self.values, self.plural, language or current_language(), units)

    def as_json(self) -> dict[str, Any]:
        """Return plain data from which `from_json` makes the same message."""
        values = {
            name: each.as_json() if isinstance(each, Message) else each for name, each in self.values.items()
        }
        return {"template": self.template, "values": values} | (
            {"plural": self.plural} if self.plural else {}
        )

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """Return the message that `as_json` described."""

        def value(each: Any) -> object:
            if isinstance(each, dict):
                return cls.from_json(each)
            return Quantity(*each) if isinstance(each, list | tuple) else each

        values = {name: value(each) for name, each in data["values"].items()}
        return cls(data["template"], values, data.get("plural", ""))


def msg(template: str, /, **values: object) -> Message:
    """Return a translatable message. `template` is a literal, with a named field for each of `values`.

    A template without values is taken as it stands, so its braces are not doubled.
    """
    return Message(template, values)


def nmsg(singular: str, plural: str, /, *, count: int, **values: object) -> Message:
    """Return a translatable message whose wording depends on `count`."""
    return Message(singular, {"count": count, **values}, plural)


def composed(template: str, /, *parts: object) -> Message:
    """Return a message whose own template has no words to translate, such as "{}: {}" or a formula."""
    return Message(template, {str(index): part for index, part in enumerate(parts)})


def verbatim(text: object) -> Message:
    """Return a message that is never translated: a name that the user typed, or a library's own text."""
    return composed("{}", text)


def joined(separator: str, parts: Iterable[object]) -> Message:
    """Return the parts that are not empty as one message, with `separator` between them."""
    kept = [part for part in parts if part != "" and part is not None]
    if len(kept) == 1 and isinstance(kept[0], Message):
        return kept[0]
    return composed(separator.join(["{}"] * len(kept)), *kept)


def recognised(text: str, templates: Iterable[str]) -> Message | None:
    """Return the message of the first template that could have given `text`.

    This is only for text that comes without its template: a library's own, or an older result folder's.
    """
    for template in templates:
        parts = list(Formatter().parse(template))
        pattern = "".join(re.escape(words) + "(.+?)" * (name is not None) for words, name, _, _ in parts)
        if match := re.fullmatch(pattern, text):
            names = [name for _, name, _, _ in parts if name is not None]
            return Message(template, dict(zip(names, match.groups(), strict=True)))
    return None


def reason_of(error: OSError) -> Message:
    """Return why the system refused a file: a translatable message for the usual causes, or its own words."""
    usual = {
        errno.ENOENT: msg("No such file or directory"),
        errno.EACCES: msg("Permission denied"),
        errno.EPERM: msg("Operation not permitted"),
        errno.EISDIR: msg("Is a directory"),
        errno.ENOTDIR: msg("Not a directory"),
        errno.EEXIST: msg("File exists"),
        errno.ENOSPC: msg("No space left on device"),
        errno.EROFS: msg("Read-only file system"),
        errno.ENAMETOOLONG: msg("File name too long"),
    }
    known = usual.get(error.errno or 0)
    return known if known and known == error.strerror else verbatim(error.strerror or str(error))


def as_plain(data: Any, index: dict[str, Message]) -> Any:
    """Return nested lists and dictionaries with each message as a plain string, and add those to `index`."""
    if isinstance(data, Message):
        if data.values:  # the catalogue finds the others by their text
            index[str(data)] = data
        return str(data)
    if isinstance(data, dict):
        return {key: as_plain(value, index) for key, value in data.items()}
    return [as_plain(value, index) for value in data] if isinstance(data, list) else data


def current_language(given: str = DEFAULT_LANGUAGE) -> str:
    """Return the given language, or else that of ISOFRAME_LANG ("es" for es_PE.UTF-8), or else "en"."""
    if not isinstance(given, _DefaultLanguage):
        return given
    name = os.environ.get(LANGUAGE_VARIABLE, "").strip().lower()
    return name.replace("-", "_").split("_")[0].split(".")[0] or "en"


@contextmanager
def using_language(language: str) -> Iterator[None]:
    """Make `language` the current one, for this process and for those that it starts."""
    before = os.environ.get(LANGUAGE_VARIABLE)
    os.environ[LANGUAGE_VARIABLE] = language
    try:
        yield
    finally:
        del os.environ[LANGUAGE_VARIABLE]
        if before is not None:
            os.environ[LANGUAGE_VARIABLE] = before


def converted_unit(unit: str, force_unit: str) -> tuple[str, float]:
    """Return the unit that is shown in place of an internal one, and the factor that converts to it."""
    if force_unit == "kN" or not unit.startswith(("kN", "kPa")):
        return unit, 1.0
    return unit.replace("kPa", "kN/m²").replace("kN", force_unit), 1 / FORCE_UNITS[force_unit]


def four_digits(number: float) -> str:
    """Return a number with four significant digits, or with all those before its decimal point."""
    return f"{number + 0.0:.4g}" if abs(number) < 1000 else f"{number:.0f}"


@cache
def translations(language: str) -> Mapping[str, tuple[str, ...]]:
    """Return the catalogue of a language: for each English template, its singular and any plural."""
    if language not in LANGUAGES[1:]:
        return {}
    from babel.messages.pofile import read_po

    with (CATALOGUES / language / "LC_MESSAGES" / "isoframe.po").open("rb") as file:
        entries = [(entry.id, entry.string) for entry in read_po(file) if entry.id and not entry.fuzzy]
    forms = ((_as_tuple(english), _as_tuple(translated)) for english, translated in entries)
    return {english[0]: translated for english, translated in forms if all(translated)}


class _AsTyped(str):
    """Text in the place of a number, as `recognised` gives it, ignores the field's format."""

    def __format__(self, specification: str) -> str:
        return str(self)


class _SpacedThousands(Formatter):
    """Groups thousands with a space, since a Spanish reader takes a comma for the decimal mark."""

    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        return text.replace(",", "\N{NO-BREAK SPACE}") if "," in format_spec else text


def _as_tuple(text: Any) -> tuple[str, ...]:
    return (text,) if isinstance(text, str) else tuple(text)


def _kept(value: object) -> object:
    """Return a value as JSON can hold it. An error or a place is kept as its message."""
    if isinstance(message := getattr(value, "message", value), Message):
        return message
    if isinstance(value, OSError) and value.strerror and value.filename:
        return composed("{}: '{}'", reason_of(value), value.filename)
    if isinstance(value, Quantity):
        return Quantity(float(value.value), value.unit)
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return str(value)


def _rendered(template: str, values: Mapping[str, Any], plural: str, language: str, units: str) -> str:
    def shown(value: object) -> object:
        if isinstance(value, Quantity):
            unit, factor = converted_unit(value.unit, units)
            return Quantity(value.value * factor, unit)
        if isinstance(value, Message):
            return str(value) if (language, units) == ("en", "kN") else value.render(language, units)
        return _AsTyped(value) if isinstance(value, str) else value

    forms = translations(language).get(template, (template, plural))
    text = forms[-1] if plural and values["count"] != 1 else forms[0]
    fields = {name: shown(value) for name, value in values.items()}
    if not fields:
        return text
    fill = str.format if language == "en" else _SpacedThousands().format
    return fill(text, *fields.values(), **fields)
