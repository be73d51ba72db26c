"""MkDocs hooks that let the built manual work with no network and no server."""

import html
import json
import re
from pathlib import Path

from latex2mathml.converter import convert

EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
LONG_CELL = re.compile(r"<td>(?=(?:<[^>]*>)*(?:[^<\n](?:<[^>]*>)*){80})")
WORKER_SHIM = "assets/iframe-worker.js"
"""Unless a polyfill has this name, the theme's offline plugin fetches one from the network."""


def on_page_content(content, page, **_):
    """Return the page with its LaTeX as MathML, which needs no script, and its long cells marked."""

    def mathml(found):
        tag, latex = found[1], html.unescape(found[2]).strip()
        equation = convert(latex, display="block" if tag == "div" else "inline")
        if "\\" in equation:
            raise ValueError(f"{page.file.src_uri}: unknown LaTeX command in {latex}")
        return f'<{tag} class="equation">{equation}</{tag}>'

    return EQUATION.sub(mathml, LONG_CELL.sub('<td class="long">', content))


def on_post_build(config):
    """Start the search worker from its text, because a page opened as a file may not load one."""
    site = Path(config.site_dir)
    (worker,) = site.glob("assets/javascripts/workers/search.*.min.js")
    source = json.dumps(worker.read_text(encoding="utf-8"))
    shim = f"""if (location.protocol === "file:") {{
  const Native = Worker;
  window.Worker = function () {{ return new Native(URL.createObjectURL(new Blob([{source}]))); }};
}}
"""
    (site / WORKER_SHIM).write_text(shim, encoding="utf-8")
