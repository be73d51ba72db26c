"""Published figures, and the tables of docs/validation.md that the tests hold true."""

import functools
import re
from pathlib import Path

import pandas as pd

from shared_data import ROOT, SHARED

THIRD_PARTY = SHARED / "validation"
"""The records and stored histories of the outside problems."""


@functools.cache
def table_of(name, keys=1):
    """A table whose first line gives its source, and whose first `keys` columns are its index."""
    lima_summary = name == "lima_summary"
    path = (
        ROOT / "models/lima/published.csv"
        if lima_summary
        else Path(__file__).with_name("tables") / f"{name}.csv"
    )
    return pd.read_csv(path, comment="#", index_col=list(range(keys)), encoding="utf-8")


def documented(heading, row):
    """The numbers in the table row that starts with `row`, under a heading of docs/validation.md."""
    page = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    section = page.split(f"# {heading}")[1].split("\n#")[0]
    (cells,) = re.findall(rf"^\| {re.escape(row)} \|(.*)", section, re.MULTILINE)
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", cells.replace(",", ""))]
