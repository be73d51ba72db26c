"""Array types, and the decorators of compiled loops."""

from collections.abc import Callable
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

    from isoframe.kernel_cache import cache_for

    options = {"fastmath": {"contract", "reassoc", "nsz", "arcp"}, "error_model": "numpy"} | options
    kernel: Any = numba.njit(nogil=True, **options)(function)
    kernel._cache = cache_for(function)  # as cache=True does, with Numba's own
    return cast(_Function, kernel)
