"""The reader of what older result folders lack: geometry.json and messages.json."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from string import Formatter

from isoframe.checks import catalogue as checks
from isoframe.messages import Message, Quantity, composed, joined, msg, recognised, translations
from isoframe.model.meshing import mesh_of
from isoframe.readers.resolving import building_of
from isoframe.results.geometry import Geometry, geometry_of
from isoframe.results.output import RunOutput, stored_model

_FORCE = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?(?:e[-+]\d+)?) (kN/m|kN·m|kN|kPa)(?![\w/])")
_UNIT_ONLY_AT_THE_END = re.compile(r": .*\d [<>]=? .*(kN|kPa)$")
_PHRASE = re.compile(r"[a-z]{3} [a-z]{2}|[a-z]{4}: [a-z]")
_TYPED_FIELDS = ("name", "names", "record", "device", "section", "bearing", "key", "path")
"""The fields of a template that hold what the user typed."""


@lru_cache(maxsize=2)
def rebuilt_geometry(model_text: str) -> Geometry:
    """Return the geometry of the resolved model file that a result keeps. OpenSees is not needed."""
    return geometry_of(mesh_of(building_of(stored_model(model_text))))


def with_recognised_texts(output: RunOutput) -> RunOutput:
    """Return a result whose `messages` are those that the present catalogue finds for its plain texts."""
    messages = {text: _message(text) for text in _sentences(output)}
    for check in output.summary["checks"]:
        if _has_english(messages[check["title"]]) and (title := getattr(checks, "check_title", str)(check["id"])) != check["id"]:
            messages[check["title"]] = title
        if formula := check.get("formula"):
            # The earliest formulas leave their forces unmarked, so they are true only in kN.
            is_unmarked = _UNIT_ONLY_AT_THE_END.search(formula)
            messages[formula] = composed("{}", formula) if is_unmarked else _with_forces(formula)
    return replace(output, messages=messages, has_plain_texts=True)


def texts_as_stored(output: RunOutput, language: str, units: str) -> list[str]:
    """Return the texts of an older folder that cannot be shown wholly in `language` and `units`."""
    return [
        text
        for text, message in (output.messages.items() if output.has_plain_texts else ())
        if (language != "en" and _has_english(message))
        or (units != "kN" and re.search(r"\d (kN|kPa)", message.render("en", units)))
    ]


def _sentences(output: RunOutput) -> Iterator[str]:
    summary = output.summary
    yield from (summary["earthquake"], *summary["notes"])
    yield from (check.get(key, "") for check in summary["checks"] for key in ("title", "clause", "note"))
    yield from (step for record in output.provenance.get("records", ()) for step in record["processing"])
    for table in output.tables.values():
        for column in table.columns.intersection(["quantity", "reason", "currency"]):
            yield from map(str, table[column].unique())


def _message(text: str) -> Message:
    """Return the text as one known sentence, as several between semicolons, or else as it is."""
    catalogue = translations("es")
    if text in catalogue:
        return msg(text)
    # The template with most words goes first, so that one such as "needs {what}" is the last resort.
    candidates = (each for each in catalogue if "{" in each and _longest_words(each) in text)
    ranked = sorted(candidates, key=lambda each: -len(re.sub(r"\{.*?\}", "", each)))
    found = recognised(text, ranked)
    if found and not any("; " in value for value in found.values.values()):
        return Message(found.template, {name: _value(name, value) for name, value in found.values.items()})
    return joined("; ", map(_message, text.split("; "))) if "; " in text else composed("{}", text)


@lru_cache(maxsize=4096)
def _longest_words(template: str) -> str:
    """Return the longest stretch between fields, or a text that is in no sentence if there is no word."""
    try:
        longest = max((words for words, *_ in Formatter().parse(template)), key=len)
    except ValueError:  # a template without values may have single braces
        return "\0"
    return longest if re.search(r"[A-Za-z]{3}", longest) else "\0"


def _value(name: str, text: str) -> object:
    if name in _TYPED_FIELDS:
        return text
    message = _with_forces(text) if _FORCE.fullmatch(text) else _message(text)
    return text if message.template == "{}" and not _FORCE.fullmatch(text) else message


def _with_forces(text: str) -> Message:
    """Return the text with each force as a quantity, which keeps its number of digits."""
    parts: list[object] = []
    pieces = _FORCE.split(text)
    for words, number, unit in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=False):
        digits = len(number.partition("e")[0].replace(".", "").lstrip("0"))
        template = f"{{:.{digits}g}}" if digits > 4 and "." in number else "{}"
        parts += [words, composed(template, Quantity(float(number), unit))]
    return joined("", [*parts, pieces[-1]])


def _has_english(text: object) -> bool:
    if not isinstance(text, Message):
        return isinstance(text, str) and bool(_PHRASE.search(text))
    is_known = text.template in translations("es") or not _PHRASE.search(text.template)
    return not is_known or any(map(_has_english, text.values.values()))
