"""The messages of the source. Run this file to bring the Spanish catalogue up to date, then translate."""

import ast
import functools
import re
from pathlib import Path

import jinja2
import typer
from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from isoframe.messages import Message, translations

PACKAGE = Path(__file__).parents[1] / "framework" / "isoframe"
SPANISH = PACKAGE / "translations" / "es" / "LC_MESSAGES" / "isoframe.po"


def literals(node):
    """Yield the strings that an argument can be: a literal, or either side of a conditional."""
    if isinstance(node, ast.IfExp):
        yield from (*literals(node.body), *literals(node.orelse))
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value


def in_python(path):
    for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(call, ast.Call) and call.args:
            name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
            if name in ("msg", "locale", "_locale"):
                yield from literals(call.args[0])
            elif name == "nmsg":
                yield tuple(each.value for each in call.args)


def in_template(path):
    for call in jinja2.Environment().parse(path.read_text(encoding="utf-8")).find_all(jinja2.nodes.Call):
        if getattr(call.node, "name", "") == "locale" and isinstance(call.args[0], jinja2.nodes.Const):
            yield call.args[0].value


def in_schemas():
    """Yield the module and the text of each description that `isoframe schema` can print."""
    import isoframe.bearing_tests.specimen
    import isoframe.motions.suite_file
    import isoframe.pipeline.frequency_response
    import isoframe.readers.modelfile.schema
    import isoframe.sizing.catalogue
    import isoframe.studies.schema  # noqa: F401
    from isoframe.files.schema import Schema

    pending = [Schema]
    while pending:
        schema = pending.pop()
        pending += schema.__subclasses__()
        own = [field for name, field in schema.model_fields.items() if name in schema.__annotations__]
        if schema.__module__.startswith("isoframe."):
            path = "/".join(schema.__module__.split(".")[1:]) + ".py"
            yield from ((path, field.description) for field in own if field.description)


def in_commands():
    """Yield the module and the text of each help string of the command line."""
    from isoframe.cli.main import app

    pending = [typer.main.get_command(app)]
    while pending:
        command = pending.pop()
        pending += getattr(command, "commands", {}).values()
        path = f"cli/{command.callback.__module__.split('.')[-1] if command.callback else command.name}.py"
        yield from ((path, each.help) for each in (command, *command.params))


def extracted():
    """Return a catalogue of every message, with the files that use it and no translations."""
    found = {
        (path.relative_to(PACKAGE).as_posix(), template)
        for pattern, read in (("*.py", in_python), ("*.html", in_template))
        for path in PACKAGE.rglob(pattern)
        for template in read(path)
    }
    catalogue = Catalog("es", "isoframe", project="isoframe", fuzzy=False, header_comment=HEADER)
    catalogue.mime_headers = [("Plural-Forms", "nplurals=2; plural=(n != 1);")]
    for path, template in sorted(found | {*in_schemas(), *in_commands()}, key=str):
        if template:
            catalogue.add(template, locations=[(path, None)]).flags.clear()
    return catalogue


def untranslated(text):
    """Return the parts of a text that would stay in English: templates, and values that are phrases."""
    if not isinstance(text, Message):
        is_phrase = isinstance(text, str) and re.search(r"[a-z]{3} [a-z]{2}", text)
        return [text] if is_phrase and text not in translations("es") else []
    parts = [each for value in text.values.values() for each in untranslated(value)]
    return untranslated(text.template) + parts


def words_of(text):
    """Return the words of a text, without options, and keys and names of files, which have a mark inside."""
    plain = re.sub(r"`.*?`|\{.*?\}|--[\w-]+|\S*\w[._/]\w\S*", " ", text)
    return set(re.findall(r"[a-záéíóúñ]{3,}", plain.lower()))


def english_in(text, typed=""):
    """Return the words that are neither in the catalogue's Spanish nor among those that the user typed."""
    return sorted(words_of(text) - _spanish_words() - words_of(typed) - {"tonf", "isoframe"})


@functools.cache
def _spanish_words():
    return words_of(" ".join(each for forms in translations("es").values() for each in forms))


def spanish():
    with SPANISH.open("rb") as file:
        return read_po(file)


def write(catalogue):
    with SPANISH.open("wb") as file:
        write_po(file, catalogue, width=110, ignore_obsolete=True)


HEADER = "# The Spanish of isoframe, in the terms of E.031, E.030 and E.060. Braces hold values."

if __name__ == "__main__":
    old, new = spanish(), extracted()
    new.creation_date, new.revision_date = old.creation_date, old.revision_date
    for entry in new:
        if entry.id and entry.id in old:
            entry.string = old[entry.id].string
    write(new)
