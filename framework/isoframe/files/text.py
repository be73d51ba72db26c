"""Text files, however they were saved."""

import codecs
import glob
from pathlib import Path

from isoframe.errors import InputError, Place

_WINDOWS_LETTERS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_TYPOGRAPHY = {"\N{MINUS SIGN}": "-", "\N{NO-BREAK SPACE}": " ", "\N{NARROW NO-BREAK SPACE}": " "}


def read_bytes(path: Path, size_limit: int, named_at: Place | None = None) -> bytes:
    """The file's content. `named_at` is the place that asked for it, for the error message."""
    try:
        if path.stat().st_size > size_limit:
            raise InputError(f"{path} is larger than the limit of {size_limit / 2**20:g} MiB", named_at)
        return path.read_bytes()
    except FileNotFoundError:
        # Windows hides endings, and Notepad saves model.yaml as model.yaml.txt.
        longer = sorted(path.parent.glob(f"{glob.escape(path.name)}.*"))
        hint = f"; did you mean {longer[0].name}?" if longer else ""
        raise InputError(f"file not found: {path}{hint}", named_at) from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}", named_at) from None


def decode(content: bytes, path: Path) -> str:
    """UTF-8, UTF-16 or Windows Latin-1 text, with every line ending as a newline."""
    try:
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = content.decode("utf-16")
        elif b"\0" in content[:2]:
            text = content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
        else:
            text = _decode_bytewise(content)
    except UnicodeDecodeError:
        raise InputError("not a text file, or cut short; save it as UTF-8", Place(path)) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode_bytewise(content: bytes) -> str:
    """Bytes that are not UTF-8 are Windows letters, one by one: a file edited in two programs holds both."""
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("utf-8-sig", "surrogateescape").translate(_WINDOWS_LETTERS)


def as_typed(text: str) -> str:
    """With the keyboard's blank and minus in place of those that come with text pasted from a page."""
    for printed, typed in _TYPOGRAPHY.items():
        text = text.replace(printed, typed)
    return text


def path_named(name: str, place: Place) -> Path:
    """A path is relative to the file that names it, and may have Windows's backslashes."""
    folder = place.source.parent if isinstance(place.source, Path) else Path()
    return folder / name.replace("\\", "/")
