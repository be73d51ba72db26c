"""How far a study has come: a bar on a terminal, and a line now and then elsewhere."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from rich.console import Console
from rich.progress import BarColumn, TextColumn
from rich.progress import Progress as Bar

from isoframe.messages import Message, joined, msg

LINE_INTERVAL = 10.0


@dataclass(frozen=True)
class StudyProgress:
    """The counts of cases and workers at one moment, and the estimated time that remains."""

    done: int
    total: int
    failed: int
    seconds_left: float | None
    workers: int

    @property
    def message(self) -> Message:
        parts = [msg("{done} of {total} cases", done=self.done, total=self.total)]
        parts += [msg("{count} without a result", count=self.failed)] if self.failed else []
        parts += [msg("about {time} left", time=duration(self.seconds_left))] if self.seconds_left else []
        return joined(", ", parts if self.workers else [*parts, msg("waiting for workers")])


def duration(seconds: float) -> str:
    """Return a time in s, min or h, whichever suits it."""
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


@contextmanager
def showing_progress(language: str) -> Iterator[Callable[[StudyProgress], None]]:
    """Yield a function that shows the progress on the standard error stream."""
    terminal = Console(stderr=True, markup=False, highlight=False, force_jupyter=False)
    columns = BarColumn(24), TextColumn("{task.description}", markup=False)
    with Bar(*columns, console=terminal, transient=True, disable=not terminal.is_terminal) as bar:
        task, printed = bar.add_task("", total=None), -LINE_INTERVAL

        def show(progress: StudyProgress) -> None:
            nonlocal printed
            line = progress.message.render(language)
            bar.update(task, description=line, completed=progress.done, total=progress.total)
            due = progress.seconds_left is not None or not progress.workers
            if due and not terminal.is_terminal and time.monotonic() - printed > LINE_INTERVAL:
                terminal.print(line)
                printed = time.monotonic()

        yield show
