"""Formats that are not read, known by their first bytes so that a refusal can name them."""

import re
from pathlib import Path

from isoframe.errors import InputError, Place

_SEISMOLOGICAL = "remove the instrument's response and export the acceleration as text, with ObsPy for one"
_COLUMNS = "save the acceleration of each component as a column of text"
_FORMATS = (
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
    ("compressed", rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf", "unpack it"),
)


def refuse_foreign_format(content: bytes, path: Path) -> None:
    for name, signature, advice in _FORMATS:
        if re.match(signature, content[:2048]):
            raise InputError(f"this is a {name} file, which isoframe does not read; {advice}", Place(path))
