"""Messages keep their template and values, and the catalogue translates every one of them."""

import ast
import json
import pickle
from string import Formatter

import numpy as np
import pytest

import catalogue
import isoframe
from buildings import write_model
from isoframe.errors import InputError, Place
from isoframe.messages import Message, Quantity, composed, joined, msg, nmsg, recognised, verbatim

STALE = "run `python tests/catalogue.py`, and translate the empty entries"


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def fields(template):
    return {part[1:] for part in Formatter().parse(template) if (part[1] or "").isidentifier()}


def test_every_message_has_a_translation_with_the_same_values():
    entries = {entry.id: entry for entry in catalogue.spanish() if entry.id}
    assert {entry.id for entry in catalogue.extracted() if entry.id} ^ set(entries) == set(), STALE
    assert [key for key, entry in entries.items() if entry.fuzzy or not all(forms(entry.string))] == []
    lasts = [(forms(key)[-1], forms(entry.string)[-1]) for key, entry in entries.items()]
    assert [english for english, spanish in lasts if fields(english) != fields(spanish)] == []


def test_no_template_is_a_finished_sentence_or_lacks_a_value():
    faults = []
    for path in catalogue.PACKAGE.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("msg", "nmsg", "locale"):
                given = {each.arg for each in call.keywords}
                needed = {
                    each[0] for arg in call.args for text in catalogue.literals(arg) for each in fields(text)
                }
                if any(isinstance(each, ast.JoinedStr) for each in call.args) or (
                    given and None not in given and needed - given
                ):
                    faults.append(f"{path.name}:{call.lineno}")
    assert faults == []


def test_a_message_survives_json_and_pickle_and_converts_its_forces():
    """One tonne-force is 9.80665 kN."""
    error = InputError(
        composed("{} < {:.1f}", Quantity(np.float64(980.665), "kN"), Quantity(98.0665, "kPa")),
        Place("a.yaml", 3, "site"),
    )
    message = msg("Error: {error}", error=error) + "!"
    assert message == "Error: a.yaml, line 3, site: 980.7 kN < 98.1 kPa!"
    for copy in (
        Message.from_json(json.loads(json.dumps(message.as_json()))),
        pickle.loads(pickle.dumps(message)),
    ):
        assert copy.render("es", "tonf") == "Error: a.yaml, línea 3, site: 100 tonf < 10.0 tonf/m²!"


def test_an_error_keeps_plain_arguments_and_its_template_through_pickle():
    error = pickle.loads(pickle.dumps(InputError(msg("Storeys"), Place("a.yaml", 3))))
    assert [(type(each), each) for each in error.args] == [(str, "a.yaml, line 3: Storeys")]
    assert error.message.render("es") == "a.yaml, línea 3: Pisos"


def test_what_the_user_typed_is_neither_translated_nor_formatted():
    message = joined("; ", [verbatim("Storeys"), "{Storeys}", "", msg("Storeys")])
    assert message.render("es") == "Storeys; {Storeys}; Pisos"


def test_spanish_groups_thousands_with_a_space():
    message = composed("{:,}, {:,.0f}", 1250, Quantity(26083.0, "kN"))
    assert (message, message.render("es")) == ("1,250, 26,083 kN", "1\xa0250, 26\xa0083 kN")


def test_a_plural_follows_its_count():
    assert [nmsg("one {what}", "{count} {what}s", count=n, what="bay") for n in (0, 1, 2)] == [
        "0 bays",
        "one bay",
        "2 bays",
    ]


def test_a_finished_sentence_is_recognised_with_its_numbers_as_they_were():
    assert (
        recognised("Ground: peak 0.40 g", ["line {line}", "Ground: peak {peak:.2f} g"]).render("es")
        == "Suelo: máximo 0.40 g"
    )
    assert recognised("something else", ["line {line}"]) is None


def test_python_follows_the_variable_unless_a_language_is_given(tmp_path, monkeypatch):
    monkeypatch.setenv("ISOFRAME_LANG", "es_PE.UTF-8")
    with pytest.raises(InputError, match="clave desconocida"):
        isoframe.load(write_model(tmp_path), sight=1)
    result = isoframe.run(write_model(tmp_path), only="modal", out=tmp_path / "out")
    assert '<html lang="es"' in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert repr(isoframe.open_result(tmp_path / "out", lang="en")) != repr(result)
    monkeypatch.setenv("ISOFRAME_LANG", "fr")
    with pytest.raises(InputError, match="ISOFRAME_LANG: found 'fr'"):
        isoframe.open_result(tmp_path / "out")
