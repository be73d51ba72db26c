"""Runs commands in a child process, since OpenSees can end the process that it lives in."""

import errno
import os
import pickle
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from isoframe.errors import AnalysisError
from isoframe.memory import OutOfMemory, tells_of_memory
from isoframe.messages import Message, msg, verbatim
from isoframe.opensees.version import installed_version, require_supported

_HARMLESS = re.compile("Terminating|ignoring nodes|greater than the tolerance|Model by")


class Command(NamedTuple):
    """A call to OpenSeesPy, or to a function of `procedures`. A query's value is sent back."""

    name: str
    arguments: tuple[Any, ...]
    is_query: bool = False


class Answer(NamedTuple):
    """The value of a query, and the time that it took."""

    value: Any
    seconds: float


class SolutionFailed(AnalysisError):
    """OpenSees ran, and found no solution."""


def command(name: str, *arguments: Any) -> Command:
    """Return a call whose value is discarded."""
    return Command(name, arguments)


def query(name: str, *arguments: Any) -> Command:
    """Return a call whose value is sent back."""
    return Command(name, arguments, is_query=True)


def execute(commands: Iterable[Command], progress: Callable[[float], None] | None = None) -> list[Answer]:
    """Return the answers to the queries among `commands`. `progress` receives the fraction that is done."""
    require_supported(installed_version())
    try:
        with tempfile.TemporaryDirectory(prefix="isoframe-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            (folder / "job").write_bytes(pickle.dumps([tuple(each) for each in commands]))
            status = _run_worker(folder, progress)
            if status != 0 or not (folder / "answers").exists():
                if tells_of_memory(cause := _cause_in(folder / "log")):
                    raise OutOfMemory(msg("in OpenSees"))
                raise AnalysisError(
                    msg("OpenSees stopped with status {status}: {cause}", status=status, cause=cause)
                )
            with (folder / "answers").open("rb") as file:
                answers, failure = pickle.load(file)
    except OSError as error:
        if error.errno == errno.ENOMEM:
            raise OutOfMemory(msg("to start OpenSees")) from None
        raise AnalysisError(
            msg("cannot work in the folder for temporary files: {cause}", cause=error)
        ) from None
    if failure:
        message, found_no_solution = failure
        raise SolutionFailed(message) if found_no_solution else AnalysisError(message)
    return [Answer(*answer) for answer in answers]


def child_environment() -> dict[str, str]:
    source_root = str(Path(__file__).resolve().parents[2])
    search_path = os.pathsep.join(filter(None, (os.environ.get("PYTHONPATH"), source_root)))
    return os.environ | {"PYTHONPATH": search_path, "OMP_NUM_THREADS": "1"}


def _run_worker(folder: Path, progress: Callable[[float], None] | None) -> int:
    arguments = [sys.executable, "-P", "-m", "isoframe.opensees.worker", str(folder)]
    with (
        (folder / "log").open("wb") as log,
        subprocess.Popen(
            arguments, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log, env=child_environment()
        ) as child,
    ):
        try:
            for line in child.stdout or ():
                if progress and line.startswith(b"progress "):
                    progress(float(line.split()[1]))
            return child.wait()
        finally:
            child.kill()


def _cause_in(log: Path) -> Message:
    lines = [line.strip() for line in log.read_text(encoding="utf-8", errors="replace").splitlines()]
    if any(line.startswith("Timeout (") for line in lines):
        return msg("an element was caught in an endless loop")
    # The wrapper replaces an import error with one of its own, so the real cause is further up.
    causes = [
        line for line in lines if line.startswith(("ImportError", "OSError: lib", "ModuleNotFoundError"))
    ]
    said = [
        line for line in lines if line and not _HARMLESS.search(line) and not line.startswith(("File", "^"))
    ]
    if causes:
        return msg("{cause}; `isoframe doctor` says what to do", cause=causes[0])
    return verbatim(" | ".join(said[-6:])) if said else msg("it left no message")
