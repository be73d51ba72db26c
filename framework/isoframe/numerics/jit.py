"""Compilation with Numba, and its disk cache. A damaged or unwritable entry only costs its compilation."""

import hashlib
import inspect
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from platformdirs import user_cache_path

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Compile with Numba: cached on disk, free of the GIL, and correct for NaN and infinity."""
    return _compile(function)


def compiled_in_place(function: _Function) -> _Function:
    """Compile a function that allocates nothing, and so can skip Numba's reference counting."""
    return _compile(function, _nrt=False)


def compiled_for_finite(function: _Function) -> _Function:
    """Compile in place, for numbers known to be finite, so that maxima can be vectorised."""
    return _compile(function, _nrt=False, fastmath=True)


def compiled_inline(function: _Function) -> _Function:
    """Compile in place and inline: for the innermost steps, where a call would cost more."""
    return _compile(function, _nrt=False, forceinline=True)


def _compile(function: _Function, **options: Any) -> _Function:
    options = {"fastmath": {"contract", "reassoc", "nsz", "arcp"}, "error_model": "numpy"} | options
    kernel: Any = numba.njit(nogil=True, **options)(function)
    kernel._cache = _cache_for(function)  # as cache=True does, with Numba's own
    return cast(_Function, kernel)


_FunctionCache: Any = FunctionCache


class _KernelCache(_FunctionCache):  # type: ignore[misc]
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            found = super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None
        # Two processes that compile at once can file their entries under one name.
        return found if found and found.signature.args == tuple(sig) else None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


def _cache_for(function: Callable[..., Any]) -> Any:
    config: Any = numba.config
    users_folder, config.CACHE_DIR = config.CACHE_DIR, _folder(Path(inspect.getfile(function)).parent)
    try:
        return _KernelCache(function)
    finally:
        config.CACHE_DIR = users_folder


@cache
def _folder(home: Path) -> str:
    """Return the cache folder of the compiled functions that are defined in the folder `home`.

    Numba notices a change in a function's own file only. Compiled code may also use the files beside it,
    `numerics` and `elements`, so the name is a digest of them all.
    """
    package = Path(__file__).parents[1]
    shared = (path for name in ("numerics", "elements") for path in (package / name).rglob("*.py"))
    sources = sorted({*home.glob("*.py"), *shared})
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("isoframe", appauthor=False)
    return str(Path(root) / "kernels" / digest)
