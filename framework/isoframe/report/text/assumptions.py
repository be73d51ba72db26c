"""The assumptions of a model, and which of its values are the program's defaults."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pydantic import BaseModel

from isoframe.files.schema import unit_of
from isoframe.messages import Message, msg
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.report.text.labels import SETTINGS
from isoframe.report.text.locale import Locale
from isoframe.report.text.text_table import TextTable

_ALWAYS = (
    msg("Members are linear elastic. Only bearings and dampers are nonlinear."),
    msg("Each floor is a rigid diaphragm, and its slab adds weight but no bending stiffness to the beams."),
    msg("The ground is rigid, and moves alike under every support."),
)
_AUTOMATIC = ("analysis.directions", "analysis.time_step")


class _Leaf(NamedTuple):
    key: str
    value: object
    unit: str
    default: bool

    def shown(self, locale: Locale) -> str:
        unit, factor = locale.unit(self.unit)
        return _text(self.value, locale, factor) + f"\N{NO-BREAK SPACE}{unit}" * bool(unit)


def statements(locale: Locale) -> list[str]:
    """Return the assumptions that hold for every model."""
    return [locale(text) for text in _ALWAYS]


def settings(file: ModelFile, locale: Locale) -> TextTable:
    """Return the table of the site and of the options of the model and the analysis."""
    rows = []
    for leaf in _leaves(file):
        key, value, _, default = leaf
        if key in SETTINGS or key.startswith(("site.", "wind.", "modelling.", "analysis.")):
            missing = locale("automatic") if key in _AUTOMATIC else locale("not given")
            shown = missing if value is None else leaf.shown(locale)
            if value is not None or key in SETTINGS:
                rows.append([locale(SETTINGS.get(key, "")), key, shown, locale("default") if default else ""])
    headings = [locale("Setting"), locale("Key"), locale("Value"), ""]
    return TextTable(locale("Site, model and analysis"), headings, rows, [False] * 4)


def properties(file: ModelFile, locale: Locale) -> TextTable:
    """Return the table of materials, floors and devices, without what a device derives from its geometry."""
    groups: dict[Message, Mapping[str, BaseModel]] = {
        msg("Material"): file.materials,
        msg("Floor"): file.floors,
        msg("Device"): {**(file.isolation.devices if file.isolation else {}), **file.dampers},
    }
    rows = []
    for kind, named in groups.items():
        for name, part in named.items():
            leaves = [leaf for leaf in _leaves(part) if leaf.value is not None]
            given, defaults = (
                "; ".join(
                    f"{leaf.key}:\N{NO-BREAK SPACE}{leaf.shown(locale)}"
                    for leaf in leaves
                    if leaf.default == wanted
                )
                for wanted in (False, True)
            )
            rows.append([locale(kind), name, given, defaults])
    headings = [locale("Kind"), locale("Name"), locale("Given"), locale("Defaults")]
    return TextTable(locale("Materials, floors and devices"), headings, rows, [False] * 4)


def _leaves(part: BaseModel, prefix: str = "") -> Iterator[_Leaf]:
    for name, field in type(part).model_fields.items():
        value = getattr(part, name)
        if isinstance(value, BaseModel):
            yield from _leaves(value, f"{prefix}{name}.")
        else:
            default = not field.is_required() and value == field.get_default(call_default_factory=True)
            yield _Leaf(f"{prefix}{name}", value, unit_of(field), default)


def _text(value: object, locale: Locale, factor: float) -> str:
    if isinstance(value, bool):
        return locale("yes") if value else locale("no")
    if isinstance(value, tuple | list):
        return f"[{', '.join(_text(each, locale, factor) for each in value)}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {_text(each, locale, factor)}' for key, each in value.items())}}}"
    if isinstance(value, float):
        value *= factor
        return f"{value:.0f}" if abs(value) >= 1e5 else f"{value:.5g}"
    return str(value)
