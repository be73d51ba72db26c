"""What the pages share: their templates, and the figures that are embedded in them."""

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
"""The mark of a page that the program may replace."""
MAX_COLUMNS = 11


@dataclass(frozen=True)
class Picture:
    """A figure as a data URL, with its finished title and caption."""

    source: str
    title: str
    caption: str


def picture(figure: Figure, title: str = "", caption: str = "") -> Picture:
    """Return a figure that is ready for a page."""
    return Picture(f"data:image/svg+xml;base64,{b64encode(page_svg(figure)).decode()}", title, caption)


def render(template: str, locale: Locale, **content: Any) -> str:
    """Return the page that a template makes of `content`."""
    return _environment().get_template(template).render(locale=locale, generator=GENERATOR, **content)


def in_notebook(page: str) -> str:
    """Return a page inside a frame, which a notebook can show."""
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
