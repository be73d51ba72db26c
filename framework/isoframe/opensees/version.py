"""Which versions of OpenSees give the results that were validated."""

import re

from isoframe.errors import AnalysisError
from isoframe.files.versions import OPENSEES_BINARY, package_versions

OLDEST = "3.7.1"


def installed_version() -> str | None:
    """That of the binary's package, which is known without loading it."""
    return package_versions().get(OPENSEES_BINARY)


def require_supported(version: str | None) -> None:
    if version and _numbers(version) < _numbers(OLDEST):
        raise AnalysisError(
            f"OpenSees {version} is too old: isoframe needs {OLDEST} or later. Install it: "
            f'python -m pip install --upgrade openseespy "{OPENSEES_BINARY}>={OLDEST}"'
        )


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]
