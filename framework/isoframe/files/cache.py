"""Results that are slow to compute, kept on disk under a hash of everything that they depend on."""

import hashlib
import io
import os
import sqlite3
import uuid
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from isoframe.files.versions import PACKAGES
from isoframe.numerics.arrays import Floats

SIZE_LIMIT = 2**30
"""The maximum size of each kind of entry, in bytes."""
MAXIMUM_WAIT = 120.0
"""Seconds for which a process waits for another that is computing the same array."""

Ingredient = str | float | Floats


def program_digest(package: Path) -> str:
    """Return a hash of the source and the versions, so that an edited checkout is another program."""
    digest = hashlib.sha256()
    files = {*package.rglob("*.py"), *package.rglob("*.yaml")} - {*package.glob("data/**/*")}
    for path in sorted(files, key=Path.as_posix):
        source = path.read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{path.relative_to(package).as_posix()}:{len(source)}:".encode() + source)
    for name in PACKAGES:
        with suppress(PackageNotFoundError):
            digest.update(f"{name} {version(name)}".encode())
    return digest.hexdigest()


# Taken at import: the code that is running is that which was on disk then.
PROGRAM = program_digest(Path(__file__).resolve().parents[1])


def cache_folder() -> Path:
    """Return ISOFRAME_CACHE, or else the user's cache folder. It is always safe to delete."""
    return Path(os.environ.get("ISOFRAME_CACHE") or user_cache_path("isoframe", appauthor=False))


def key_of(*inputs: Ingredient) -> str:
    """Return a hash of the program and the inputs."""
    digest = hashlib.sha256(PROGRAM.encode())
    for part in inputs:
        content = part.encode() if isinstance(part, str) else np.asarray(part, float).tobytes()
        digest.update(f"{isinstance(part, str)}{np.shape(part)}{len(content)}:".encode() + content)
    return digest.hexdigest()


class DiskCache:
    """Cached entries of one kind. A damaged one is a miss; a folder that cannot be written only costs
    time."""

    def __init__(self, name: str, compression: int = zipfile.ZIP_STORED) -> None:
        self.folder, self.compression = cache_folder() / name, compression

    def read(self, key: str) -> bytes | None:
        """Return an entry, or None if it is missing or damaged."""
        entry, content = self.folder / f"{key}.zip", None
        with suppress(OSError, ValueError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
            with zipfile.ZipFile(entry) as archive:
                content = archive.read("content")  # verifies the checksum
            os.utime(entry)
        return content

    def write(self, key: str, content: bytes) -> bool:
        """Store an entry, and return whether that was possible."""
        draft = self.folder / f"{uuid.uuid4().hex}.draft"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with zipfile.ZipFile(draft, "w", self.compression) as archive:
                archive.writestr("content", content)
            draft.replace(self.folder / f"{key}.zip")
        except OSError:
            return False
        finally:
            with suppress(OSError):
                draft.unlink()
        return True

    def trim(self) -> None:
        """Delete the entries that were used longest ago, down to the size limit."""
        with suppress(OSError):
            ours = [self.folder.glob("[0-9a-f]" * n + end) for n, end in ((64, ".zip"), (32, ".draft"))]
            entries = [(entry.stat(), entry) for found in ours for entry in found]
            kept = 0
            for status, entry in sorted(entries, key=lambda item: -item[0].st_mtime):
                kept += status.st_size
                if kept > SIZE_LIMIT:
                    entry.unlink(missing_ok=True)


def cached(compute: Callable[[], Floats], *inputs: Ingredient) -> Floats:
    """Return the result of `compute`, from the cache if it is there. It must depend on `inputs` alone."""
    cache, key = DiskCache("arrays"), key_of(*inputs)
    if (content := cache.read(key)) is None:
        with _one_at_a_time(key):
            if (content := cache.read(key)) is None:
                array, buffer = compute(), io.BytesIO()
                np.save(buffer, array)
                cache.write(key, buffer.getvalue())
                cache.trim()
                return array
    return np.asarray(np.load(io.BytesIO(content)))


@contextmanager
def _one_at_a_time(key: str) -> Iterator[None]:
    """SQLite's is the standard library's one lock that works on every system and dies with its process."""
    with ExitStack() as held:
        with suppress(OSError, sqlite3.Error):
            folder = cache_folder() / "locks"
            folder.mkdir(parents=True, exist_ok=True)
            lock = held.enter_context(closing(sqlite3.connect(folder / key[:2], timeout=MAXIMUM_WAIT)))
            lock.execute("BEGIN EXCLUSIVE")
        yield
