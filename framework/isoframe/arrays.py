"""Array types, and the decorators of compiled loops."""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Ints = NDArray[np.integer[Any]]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Compile with numba: cached on disk, free of the GIL, and honest about NaN and infinity."""
    return _compile(function)


def compiled_in_place(function: _Function) -> _Function:
    """The same for a function that allocates nothing, and so can skip numba's reference counting."""
    return _compile(function, _nrt=False)


def compiled_for_finite(function: _Function) -> _Function:
    """In place too, and for numbers known to be finite, so that maxima can be vectorised."""
    return _compile(function, _nrt=False, fastmath=True)


def compiled_inline(function: _Function) -> _Function:
    """In place too, and copied into its callers: for the innermost steps, where a call would cost more."""
    return _compile(function, _nrt=False, forceinline=True)


def _compile(function: _Function, **options: Any) -> _Function:
    import numba

    options = {"fastmath": {"contract", "reassoc", "nsz", "arcp"}, "error_model": "numpy"} | options
    config: Any = numba.config
    users_folder, config.CACHE_DIR = config.CACHE_DIR, _kernel_folder()
    try:
        return cast(_Function, numba.njit(cache=True, nogil=True, **options)(function))
    finally:
        config.CACHE_DIR = users_folder


@cache
def _kernel_folder() -> str:
    """Numba notices a change in a function's own file only, and the kernels compile in code from others."""
    from platformdirs import user_cache_path

    patterns = "arrays.py", "lanes.py", "analysis/*.py", "devices/*.py", "results/screen.py"
    sources = [path for pattern in patterns for path in sorted(Path(__file__).parent.glob(pattern))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("isoframe", appauthor=False)
    return str(Path(root) / "kernels" / digest)
