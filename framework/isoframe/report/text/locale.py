"""The language and the force unit in which results are shown. Stored results stay in English and kN."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from isoframe.errors import Place, require_one_of
from isoframe.messages import (
    FORCE_UNITS,
    LANGUAGE_VARIABLE,
    LANGUAGES,
    Message,
    converted_unit,
    current_language,
    msg,
)
from isoframe.motions.pair import record_label
from isoframe.report.text.labels import LABELS, TERMS, TITLES, UNITS


def number(value: float) -> str:
    """Return a number with three significant digits, or with all those of a whole number."""
    if 0 < abs(value) < 1e-4:
        return f"{value:.1e}"
    return f"{value + 0.0:,.0f}" if abs(value) >= 99.95 or value == round(value) else f"{value:#.3g}"


@dataclass(frozen=True)
class Locale:
    """The reader's language and force unit, which render messages, headings and numbers."""

    lang: str = field(default_factory=current_language)
    units: str = "kN"
    messages: Mapping[str, Message] = field(default_factory=dict, compare=False, repr=False)
    """The templates and values of stored texts, by their English."""

    def __post_init__(self) -> None:
        source = LANGUAGE_VARIABLE if self.lang == current_language() else "--lang"
        require_one_of(self.lang, LANGUAGES, Place(source))
        require_one_of(self.units, FORCE_UNITS, Place("--units"))

    def __call__(self, text: str, /, **values: object) -> str:
        """Render a message, a text that a result stores, or a literal template with its `values`."""
        if not isinstance(text, Message):
            text = msg(text, **values) if values else self.messages.get(text) or msg(text)
        return text.render(self.lang, self.units)

    def knowing(self, *indexes: Mapping[str, Message]) -> "Locale":
        """Return a locale that can also render the stored texts of these results."""
        return replace(self, messages=ChainMap(*map(dict, indexes), dict(self.messages)))

    def term(self, key: str) -> str:
        """Return the printed form of a word that the results hold, such as `lower` or `not_checked`."""
        return self(TERMS[key]) if key in TERMS else key

    def record(self, name: str) -> str:
        """Return a record's name, which is the user's but for the word that marks it as simulated."""
        return self(record_label(name))

    def title(self, table: str) -> str:
        """Return the title of a table, by the name of its file."""
        return self(TITLES[table]) if table in TITLES else table

    def number(self, value: float, decimals: int | None = None) -> str:
        """Return a number as text. Spanish groups thousands with a space, since a comma is a decimal mark."""
        text = number(value) if decimals is None else f"{round(value, decimals) + 0.0:,.{decimals}f}"
        return text if self.lang == "en" else text.replace(",", "\N{NO-BREAK SPACE}")

    def unit(self, unit: str) -> tuple[str, float]:
        """Return what is shown in place of an internal unit, and the factor that converts a value to it."""
        return converted_unit(unit, self.units)

    def factor(self, key: str) -> float:
        """Return the factor on the values of a column or a summary key, by the unit that ends its name."""
        return self.unit(parts_of(key)[2])[1]

    def label(self, key: str) -> str:
        """Return a heading without its unit."""
        stem, axis, _ = parts_of(key)
        return (
            self(LABELS[stem]) + f", {axis}" * bool(axis)
            if stem in LABELS
            else stem + f"_{axis}" * bool(axis)
        )

    def heading(self, key: str) -> str:
        """Return `Base shear, x (kN)` for `base_shear_x_kN`. A name without a label keeps its stem."""
        stem, _, unit = parts_of(key)
        shown, factor = self.unit(unit)
        return self.label(key) + f" ({shown})" * bool(unit) if stem in LABELS or factor != 1 else key

    def quantity(self, key: str, value: float) -> str:
        """Return the value of a summary key, with its unit."""
        unit, factor = self.unit(parts_of(key)[2])
        return f"{self.number(value * factor)} {unit}".strip()


ENGLISH = Locale("en")


def parts_of(key: str) -> tuple[str, str, str]:
    """Return the quantity, the direction and the unit in the name of a column or a summary key."""
    if key == "b_m":  # the damping factor BM, and no length
        return key, "", ""
    suffix = next((suffix for suffix in UNITS if key.endswith(suffix)), "")
    stem = key.removesuffix(suffix)
    quantity, _, axis = stem.rpartition("_")
    is_directed = stem not in LABELS and quantity and axis in ("x", "y", "z", "rz")
    return (*((quantity, axis) if is_directed else (stem, "")), UNITS.get(suffix, ""))
