"""A file of samples as lines of text, whether it was saved as text or as a workbook."""

import re
from itertools import islice
from pathlib import Path

from isoframe.errors import InputError, Place
from isoframe.files.text import as_typed, decode
from isoframe.messages import msg
from isoframe.motions.formats import spreadsheet
from isoframe.motions.formats.source import Hints, SampleFile

SIZE_LIMIT = 128 * 2**20
MAXIMUM_LINES = 2_500_000
MAXIMUM_NUMBERS = 10_000_000

_END_OF_FILE_PADDING = "\x1a\0"
_SEISMOLOGICAL = msg(
    "remove the instrument's response and export the acceleration as text, with ObsPy for one"
)
_COLUMNS = msg("save the acceleration of each component as a column of text")
_FOREIGN_FORMATS = (
    ("GeoNet", rb"(?i)\W*(un)?corrected accelerogram[^\n]*(GNS|Geological)[^\n]*\n\s*Site ", _COLUMNS),
    # The header's version, at byte 304 in either byte order, among the marks of undefined values.
    ("SAC", rb"(?s)(?=.*-12345).{304}([\x06\x07]\0{3}|\0{3}[\x06\x07])", _SEISMOLOGICAL),
    ("SAC", rb"(?=[^a-df-zA-DF-Z]*-12345\.0)([^\n]*\n){15}\s*-?\d+ +[67] +-?\d+ ", _SEISMOLOGICAL),
    ("miniSEED", rb"(?s)[\d ]{6}[DRQM][ \0].{0,56}\0|MS\x03", _SEISMOLOGICAL),
    ("SEED", rb"\d{6}V 0\d\d", _SEISMOLOGICAL),
    # Version 4 has no signature: it starts with a type, two sizes, a flag and the length of a name.
    (
        "MATLAB",
        rb"(?s)MATLAB \d\.\d MAT-file|[\0-\x34]\0{3}.{8}[\0\x01]\0{3}[\x02-\x40]\0{3}[A-Za-z]",
        _COLUMNS,
    ),
    ("Kinemetrics EVT", rb"KMI[\0\x01]", _SEISMOLOGICAL),
    ("HDF5", rb"\x89HDF", _COLUMNS),
    ("NumPy", rb"\x93NUMPY", _COLUMNS),
    ("PDF", rb"%PDF-", _COLUMNS),
    (msg("compressed"), rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf", msg("unpack it")),
)


def sources_in(content: bytes, path: Path, hints: Hints) -> list[SampleFile]:
    """Return the lines of a text file, or of each sheet of a workbook that holds rows of numbers."""
    _refuse_foreign_format(content, path)
    if not spreadsheet.is_workbook(content):
        return [SampleFile(path, _lines(content, path), hints)]
    return [
        SampleFile(path, lines, hints, sheet) for sheet, lines in spreadsheet.sheets(content, path).items()
    ]


def _lines(content: bytes, path: Path) -> list[str]:
    text = decode(content, path).rstrip(_END_OF_FILE_PADDING)
    if not text.strip():
        raise InputError(msg("the file is empty"), Place(path))
    if text.count("\0", 0, 1000) > 10:
        raise InputError(msg("not a text file or a workbook; export the samples as text"), Place(path))
    if text.count("\n") > MAXIMUM_LINES or _has_too_many_numbers(text):
        problem = msg(
            "more than the limit of {lines:,} lines or {numbers:,} numbers",
            lines=MAXIMUM_LINES,
            numbers=MAXIMUM_NUMBERS,
        )
        raise InputError(problem, Place(path))
    return as_typed(text).replace("\0", " ").split("\n")


def _has_too_many_numbers(text: str) -> bool:
    if len(text) < 2 * MAXIMUM_NUMBERS:
        return False
    return any(islice(re.finditer(r"[\d.]+(?:[eE][-+]?\d+)?", text), MAXIMUM_NUMBERS, None))


def _refuse_foreign_format(content: bytes, path: Path) -> None:
    """Name a format that is not read, from the file's first bytes."""
    for name, signature, advice in _FOREIGN_FORMATS:
        if re.match(signature, content[:2048]):
            problem = msg(
                "this is a {name} file, which isoframe does not read; {advice}", name=name, advice=advice
            )
            raise InputError(problem, Place(path))
