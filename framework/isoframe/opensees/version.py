"""The versions of OpenSees that give the validated results."""

import re

from isoframe.errors import AnalysisError
from isoframe.files.versions import OPENSEES_BINARY, package_versions
from isoframe.messages import msg

MINIMUM_VERSION = "3.7.1"


def installed_version() -> str | None:
    """Return the version of the binary's package, which is known without loading it."""
    return package_versions().get(OPENSEES_BINARY)


def require_supported(version: str | None) -> None:
    """Raise an AnalysisError if this version of OpenSees is too old."""
    if version and _numbers(version) < _numbers(MINIMUM_VERSION):
        raise AnalysisError(
            msg(
                "OpenSees {version} is too old: isoframe needs {minimum} or later. Install it: "
                'python -m pip install --upgrade openseespy "{package}>={minimum}"',
                version=version,
                minimum=MINIMUM_VERSION,
                package=OPENSEES_BINARY,
            )
        )


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]
