"""A file of samples as lines of text, whether it was saved as text or as a workbook."""

import re
from itertools import islice
from pathlib import Path

from isoframe.errors import InputError, Place
from isoframe.files.text import as_typed, decode
from isoframe.motions.formats import spreadsheet
from isoframe.motions.formats.foreign import refuse_foreign_format
from isoframe.motions.formats.source import Hints, Source

SIZE_LIMIT = 128 * 2**20
MAXIMUM_LINES = 2_500_000
MOST_NUMBERS = 10_000_000

_END_OF_FILE_PADDING = "\x1a\0"


def sources_in(content: bytes, path: Path, hints: Hints) -> list[Source]:
    """The text, or each sheet that holds rows of numbers."""
    refuse_foreign_format(content, path)
    if not spreadsheet.is_workbook(content):
        return [Source(path, _lines(content, path), hints)]
    return [Source(path, lines, hints, sheet) for sheet, lines in spreadsheet.sheets(content, path).items()]


def _lines(content: bytes, path: Path) -> list[str]:
    text = decode(content, path).rstrip(_END_OF_FILE_PADDING)
    if not text.strip():
        raise InputError("the file is empty", Place(path))
    if text.count("\0", 0, 1000) > 10:
        raise InputError("not a text file or a workbook; export the samples as text", Place(path))
    if text.count("\n") > MAXIMUM_LINES or _has_too_many_numbers(text):
        raise InputError(
            f"more than the limit of {MAXIMUM_LINES:,} lines or {MOST_NUMBERS:,} numbers", Place(path)
        )
    return as_typed(text).replace("\0", " ").split("\n")


def _has_too_many_numbers(text: str) -> bool:
    if len(text) < 2 * MOST_NUMBERS:
        return False
    return any(islice(re.finditer(r"[\d.]+(?:[eE][-+]?\d+)?", text), MOST_NUMBERS, None))
