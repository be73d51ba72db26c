"""The versions of what computes the results."""

import sys
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version

OPENSEES_BINARY = {"win32": "openseespywin", "darwin": "openseespymac"}.get(sys.platform, "openseespylinux")
"""The package that holds OpenSees itself. `openseespy` only imports it, and takes any later version."""
PACKAGES = ("isoframe", "openseespy", OPENSEES_BINARY, "numpy", "scipy", "numba")


def package_versions() -> dict[str, str]:
    """Return the version of each installed package on which the results depend."""
    versions = {}
    for name in PACKAGES:
        with suppress(PackageNotFoundError):
            versions[name] = version(name)
    return versions
