"""Starts marimo on the lab or on a copy of a lesson, for this computer alone."""

import runpy
import shutil
import socket
import sys
from importlib.util import find_spec
from pathlib import Path

from isoframe.errors import InputError, Place
from isoframe.files.shipped import shipped_folder
from isoframe.messages import msg, reason_of

LOOPBACK = "127.0.0.1"


def require_marimo() -> None:
    if find_spec("marimo") is None:
        raise InputError(
            msg(
                "the lab needs marimo, which is not installed. "
                'In your copy of isoframe, run: python -m pip install -e ".[lab]"'
            )
        )


def require_free(port: int) -> None:
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError:
        raise InputError(
            msg("port {port} is in use or not allowed; choose another", port=port), Place("--port")
        ) from None


def lessons() -> dict[int, Path]:
    paths = sorted((shipped_folder("models") / "lessons").glob("[0-9]*_*.py"))
    return {int(path.stem.partition("_")[0]): path for path in paths}


def copy_lesson(number: int, folder: Path) -> Path:
    """Copy a lesson with its model and suites. An existing file is kept, since it holds a student's work."""
    shipped = lessons()
    if number not in shipped:
        listed = "; ".join(path.stem.replace("_", " ") for path in shipped.values())
        raise InputError(
            msg("found {number}; expected one of: {lessons}", number=number, lessons=listed),
            Place("--lesson"),
        )
    lesson = shipped[number]
    try:
        folder.mkdir(exist_ok=True)
        for path in (lesson, *lesson.parent.glob("*.yaml")):
            if not (folder / path.name).exists():
                shutil.copyfile(path, folder / path.name)
    except OSError as error:
        raise InputError(
            msg("cannot copy the lesson to {folder}: {reason}", folder=folder, reason=reason_of(error))
        ) from None
    return folder / lesson.name


def serve_lab(port: int | None, browser: bool) -> None:
    app = Path(__file__).with_name("app.py")
    look = ("--config", "display.theme=light")  # the plots are drawn on white
    _marimo("run", str(app), *_serving(port, browser), *look)


def serve_lesson(path: Path, port: int | None, browser: bool) -> None:
    """Open a lesson in the editor, which asks for a token because it runs any code that it is sent."""
    _marimo(
        "edit", str(path), *_serving(port, browser), "--token", "--config", "runtime.auto_instantiate=true"
    )


def _serving(port: int | None, browser: bool) -> list[str]:
    where = ["--host", LOOPBACK, *(["--port", str(port)] if port else [])]
    offline = ["--no-sandbox", "--config", "server.skip_update_check=true"]
    return [*where, *offline, *([] if browser else ["--headless"])]


def _marimo(*arguments: str) -> None:
    """Run marimo in this process, which has the engine loaded already, and which Ctrl+C then ends."""
    sys.argv = ["marimo", *arguments]
    runpy.run_module("marimo", run_name="__main__")
