"""Whether OpenSees loads on this machine and, if not, why and what to do."""

import platform
import subprocess
import sys
from dataclasses import dataclass

from isoframe.messages import Message, msg
from isoframe.opensees.process import child_environment

# OpenSeesPy's wrapper swallows the real error, and leaves it as the context of its own.
_PROBE = """
try:
    from isoframe.opensees.procedures import ops
    print("loaded", ops.version())
except BaseException as error:
    while error.__context__:
        error = error.__context__
    print("failed", f"{type(error).__name__}: {error}")
"""

_ADVICE = {
    "no module named 'openseespy'": msg("Install it: python -m pip install openseespy"),
    "incompatible architecture": msg(
        "The wheel is for another processor. Use a Python that matches this Mac's, in a new environment."
    ),
    "library not loaded": msg(
        "A library that the wheel needs is missing. Install gfortran's with `brew install gcc`."
    ),
    "dll load failed": msg(
        "Each Windows wheel works with one Python only: openseespy 3.8 with Python 3.12. Use that pair in "
        "a new environment, and install the Microsoft Visual C++ Redistributable."
    ),
    "glibc": msg(
        "This Linux is too old for the wheel. Use a newer one, or Python 3.11 with openseespy 3.7.1.2."
    ),
    "cannot open shared object": msg(
        "A library of the wheel is missing. Reinstall it: pip install --force-reinstall openseespylinux"
    ),
    "64 bit": msg("Install a 64-bit Python."),
}
_OTHERWISE = msg(
    "The wheel may not suit this Python. Use Python 3.12, or 3.11 on Linux, in a new environment."
)


@dataclass(frozen=True)
class Diagnosis:
    """The version of OpenSees that loads, or the cause of its failure to load."""

    version: str | None
    cause: str = ""

    @property
    def advice(self) -> Message:
        return next((advice for sign, advice in _ADVICE.items() if sign in self.cause.lower()), _OTHERWISE)


def diagnose() -> Diagnosis:
    """Try to load OpenSees in a child process, and return what happened."""
    probe = subprocess.run(
        [sys.executable, "-P", "-c", _PROBE],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=child_environment() | {"PYTHONIOENCODING": "utf-8"},
        check=False,
    )
    outcome, _, detail = probe.stdout.strip().partition(" ")
    if outcome == "loaded":
        return Diagnosis(detail.split()[0])
    status, cause = probe.returncode, probe.stderr.strip()[-300:]
    return Diagnosis(
        None, detail or msg("the process ended with status {status}: {cause}", status=status, cause=cause)
    )


def machine() -> Message:
    """Return the version of Python, the operating system and the processor."""
    system = f"{platform.system()} {platform.machine()}"
    return msg("Python {version} on {system}", version=platform.python_version(), system=system)
