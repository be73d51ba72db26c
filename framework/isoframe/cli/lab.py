"""The command `isoframe lab`."""

from pathlib import Path
from typing import Annotated

import typer

from isoframe.cli.options import echo
from isoframe.messages import current_language, msg

LESSON_FOLDER = Path("isoframe-lessons")


def lab(
    lesson: Annotated[
        int | None, typer.Option(metavar="N", help=f"Open lesson 1 to 6, from a copy in {LESSON_FOLDER}/.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, metavar="N", help="By default, a free one.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open the classroom lab, or a lesson, in the browser."""
    from isoframe.lab import launch

    launch.require_marimo()
    if port:
        launch.require_free(port)
    if lesson is not None:
        path = launch.copy_lesson(lesson, LESSON_FOLDER)
        if current_language() != "en":
            echo(msg("The lessons are in English only."))
        echo(msg("Opening {path}, which is yours to change. Ctrl+C ends it.", path=path))
        launch.serve_lesson(path, port, not no_browser)
        return

    echo(msg("Starting the lab; the first time takes up to a minute. Ctrl+C ends it."))
    from isoframe.lab.experiment import warm_up

    warm_up()
    launch.serve_lab(port, not no_browser)
