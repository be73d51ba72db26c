"""Writes model-reference.md from the schema of the model file."""

import inspect
from pathlib import Path
from typing import Annotated, Literal, get_args, get_origin

from pydantic import BaseModel, BeforeValidator

from isoframe.files.schema import Described
from isoframe.readers.modelfile.schema import ModelFile

PAGE = Path(__file__).with_name("model-reference.md")
PLAIN = {bool: "true or false", int: "a whole number", str: "a name", float: "a number", Path: "a path"}


def schemas_in(annotation):
    if inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        return [annotation]
    return [schema for argument in get_args(annotation) for schema in schemas_in(argument)]


def describe(annotation, metadata=()):
    for each in metadata:
        if isinstance(each, BeforeValidator) and isinstance(each.func, Described):
            return each.func.description
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return describe(arguments[0], arguments[1:])
    if origin is Literal:
        return " or ".join(f"`{each}`" for each in arguments)
    if origin is dict:
        return f"names, each with {describe(arguments[1])}"
    if origin is tuple and arguments[-1] is not Ellipsis and len(set(map(describe, arguments))) > 1:
        return f"a list of {' and '.join(map(describe, arguments))}"
    if origin is tuple:
        count = "a list" if arguments[-1] is Ellipsis else f"a list of {len(arguments)}"
        return f"{count}, each {describe(arguments[0])}"
    if arguments:
        return " or ".join(describe(each) for each in arguments if each is not type(None))
    if schemas_in(annotation):
        return f"[{annotation.__name__}](#{annotation.__name__.lower()})"
    return PLAIN[annotation]


def default_of(field):
    if field.is_required():  # unless a validator fills it in, as its description then says
        return "" if "Without it" in (field.description or "") else "required"
    value = field.get_default(call_default_factory=True)
    if value in (None, (), {}) or isinstance(value, BaseModel):
        return ""
    shown = (
        f"{value:g}" if isinstance(value, float) else str(list(value) if isinstance(value, tuple) else value)
    )
    return f"`{shown.lower() if isinstance(value, bool) else shown}`".replace("'", "")


def page():
    lines = [
        "# Model file reference\n",
        "Written from the schema by `write_model_reference.py`. Defaults are in kN, m and s. "
        "[The model file](model-file.md) explains units and selectors.",
    ]
    queue = [ModelFile]
    for schema in queue:
        lines += [
            f"\n## {schema.__name__}\n",
            *([f"{inspect.cleandoc(schema.__doc__)}\n"] if schema.__doc__ else []),
        ]
        lines += ["| Key | Takes | Default | Meaning |", "|---|---|---|---|"]
        for key, field in schema.model_fields.items():
            takes = describe(field.annotation, field.metadata)
            meaning = " ".join((field.description or "").split()).replace("|", "\\|")
            lines.append(f"| `{key}` | {takes} | {default_of(field)} | {meaning} |")
            queue += [each for each in schemas_in(field.annotation) if each not in queue]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
