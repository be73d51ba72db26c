"""What the pages share: their templates, and figures that travel inside them."""

from base64 import b64encode
from dataclasses import dataclass
from functools import cache
from html import escape
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from isoframe.report.plots.style import page_svg
from isoframe.report.text.locale import Locale

GENERATOR = '<meta name="generator" content="isoframe">'
"""Marks a page as one that the program may replace."""
MOST_COLUMNS = 11


@dataclass(frozen=True)
class Picture:
    source: str
    title: str
    caption: str


def picture(figure: Figure, title: str = "", caption: str = "") -> Picture:
    return Picture(f"data:image/svg+xml;base64,{b64encode(page_svg(figure)).decode()}", title, caption)


def render(template: str, locale: Locale, **content: Any) -> str:
    return _environment().get_template(template).render(locale=locale, generator=GENERATOR, **content)


def in_notebook(page: str) -> str:
    return f'<iframe srcdoc="{escape(page)}" style="width: 100%; height: 40rem; border: 0"></iframe>'


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader("isoframe.report.pages"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
