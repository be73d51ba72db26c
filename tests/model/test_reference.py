"""The generated reference pages are current, and describe every key."""

import runpy

import pytest

from isoframe.files.schema import Schema
from shared_data import ROOT

SCRIPT = "docs/scripts/write_references.py"


@pytest.fixture(scope="module")
def writer():
    return runpy.run_path(str(ROOT / SCRIPT))


def test_the_reference_pages_are_those_of_the_source(writer):
    stale = [path.name for path, text in writer["pages"]().items() if path.read_text("utf-8") != text]
    assert not stale, f"run `python {SCRIPT}`"


@pytest.mark.parametrize("name", ["model", "suite", "study", "bearing", "price", "catalogue"])
def test_every_key_has_a_description(writer, name):
    assert writer["undescribed_keys"](writer["FILES"][name][0]) == set()


def test_a_nested_key_without_a_description_is_found(writer):
    class Part(Schema):
        width: float
        """The width, in m."""
        depth: float

    class Whole(Schema):
        parts: dict[str, Part | None]
        """The parts, by name."""

    assert writer["undescribed_keys"](Whole) == {"parts.depth"}


def test_a_key_is_listed_with_its_synonym_and_its_default():
    page = (ROOT / "docs" / "reference" / "model-file.md").read_text(encoding="utf-8")
    (row,) = (line for line in page.splitlines() if line.startswith("| `drop`"))
    assert "`isolator_offset`" in row
    assert "Default: `0 m`" in row
