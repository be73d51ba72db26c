"""Text files, however they were saved."""

import codecs
import glob
from pathlib import Path

from isoframe.errors import InputError, Place
from isoframe.messages import msg, reason_of

_WINDOWS_LETTERS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_TYPOGRAPHY = {"\N{MINUS SIGN}": "-", "\N{NO-BREAK SPACE}": " ", "\N{NARROW NO-BREAK SPACE}": " "}


def read_bytes(path: Path, size_limit: int, named_at: Place | None = None) -> bytes:
    """Return a file's content. `named_at` is the place that names the file, for errors."""
    try:
        if path.stat().st_size > size_limit:
            message = msg(
                "{path} is larger than the limit of {size:g} MiB", path=path, size=size_limit / 2**20
            )
            raise InputError(message, named_at)
        return path.read_bytes()
    except FileNotFoundError:
        # Windows hides endings, and Notepad saves model.yaml as model.yaml.txt.
        longer = sorted(path.parent.glob(f"{glob.escape(path.name)}.*"))
        message = msg("file not found: {path}", path=path)
        if longer:
            message = msg("file not found: {path}; did you mean {name}?", path=path, name=longer[0].name)
        raise InputError(message, named_at) from None
    except OSError as error:
        message = msg("cannot read {path}: {reason}", path=path, reason=reason_of(error))
        raise InputError(message, named_at) from None


def decode(content: bytes, path: Path) -> str:
    """Return UTF-8, UTF-16 or Windows Latin-1 content as text, with every line ending as a newline."""
    try:
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = content.decode("utf-16")
        elif b"\0" in content[:2]:
            text = content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
        else:
            text = _decode_bytewise(content)
    except UnicodeDecodeError:
        raise InputError(msg("not a text file, or cut short; save it as UTF-8"), Place(path)) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode_bytewise(content: bytes) -> str:
    """Bytes that are not UTF-8 are Windows letters, one by one: a file edited in two programs holds both."""
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("utf-8-sig", "surrogateescape").translate(_WINDOWS_LETTERS)


def as_typed(text: str) -> str:
    """Return text with the keyboard's space and minus in place of those pasted from a document."""
    for printed, typed in _TYPOGRAPHY.items():
        text = text.replace(printed, typed)
    return text


def path_named(name: str, place: Place) -> Path:
    """Return the path that a file names. It is relative to that file, and may have backslashes."""
    folder = place.source.parent if isinstance(place.source, Path) else Path()
    return folder / name.replace("\\", "/")
