"""Where compiled code is kept between runs. A damaged or unwritable entry only costs its compilation."""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from platformdirs import user_cache_path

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


def cache_for(function: Callable[..., Any]) -> Any:
    config: Any = numba.config
    users_folder, config.CACHE_DIR = config.CACHE_DIR, _folder()
    try:
        return _KernelCache(function)
    finally:
        config.CACHE_DIR = users_folder


@cache
def _folder() -> str:
    """Numba notices a change in a function's own file only, and the kernels compile in code from others."""
    patterns = "arrays.py", "lanes.py", "analysis/*.py", "devices/*.py", "results/screen.py"
    sources = [path for pattern in patterns for path in sorted(Path(__file__).parent.glob(pattern))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("isoframe", appauthor=False)
    return str(Path(root) / "kernels" / digest)
