"""Progress, tables and verdicts in the terminal."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn
from rich.table import Table
from rich.text import Text

from isoframe.messages import Message, msg
from isoframe.report.text import digest
from isoframe.report.text.locale import Locale
from isoframe.report.text.text_table import TextTable

_STYLES = {
    "pass": "green",
    "fail": "bold red",
    "incomplete": "yellow",
    "not_checked": "yellow",
    "not_applicable": "cyan",
}
_HEADINGS = {
    "pass": msg("Passed"),
    "not_applicable": msg("Not applicable"),
    "superseded": msg("Not met, and does not govern"),
    "needs_dynamic": msg("Needs a dynamic analysis, which was run"),
    "needs_history": msg("Needs a time history, which was run"),
    "raised": msg("Raised to the minimum"),
    "allowed": msg("Allowed by the user"),
    "not_checked": msg("Not checked"),
    "fail": msg("FAILED"),
}


def rendered(text: object) -> str:
    """Return a message in the current language, and anything else as its text."""
    return text.render() if isinstance(text, Message) else str(text)


def console(*, stderr: bool = False) -> Console:
    """Return a console without markup, so that the names that users type stay as they are."""
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


@contextmanager
def progress_bar() -> Iterator[Callable[[Message, float | None], None]]:
    """Yield a function that shows progress: a bar on a terminal, and elsewhere a line for each stage."""
    terminal = console(stderr=True)
    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeRemainingColumn(),
    )
    with Progress(*columns, console=terminal, transient=True, disable=not terminal.is_terminal) as bar:

        def report(message: Message, fraction: float | None) -> None:
            stage = rendered(message)
            if not bar.tasks or bar.tasks[0].description != stage:
                for task in bar.task_ids:
                    bar.remove_task(task)
                bar.add_task(stage, total=None if fraction is None else 1.0)
                if not terminal.is_terminal:
                    terminal.print(f"{stage} ...")
            bar.update(bar.task_ids[0], completed=fraction)

        yield report


def show_grid(grid: TextTable) -> None:
    """Print a table. Where its first column has no heading, the title takes its place."""
    terminal, (first, *others) = console(), grid.headings
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for heading, numeric in zip([first or grid.title, *others], grid.numeric, strict=True):
        table.add_column(heading, justify="right" if numeric else "left", overflow="fold")
    for row in grid.rows:
        table.add_row(*row)
    if first:
        terminal.print(grid.title, style="bold", soft_wrap=True)
    else:
        table.columns[0].min_width = 34
    terminal.print(table)
    terminal.print()


def show_numbers(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table of numbers with four significant digits. The first column names the rows."""
    cells = [[f"{cell:.4g}" if isinstance(cell, float) else rendered(cell) for cell in row] for row in rows]
    show_grid(
        TextTable(
            rendered(title),
            list(map(rendered, headings)),
            cells,
            [index > 0 for index in range(len(headings))],
        )
    )


def show_notes(notes: Iterable[str]) -> None:
    for note in notes:
        console().print(rendered(note), style="yellow", soft_wrap=True)


def show_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        console(stderr=True).print(msg("Warning: {warning}", warning=warning).render(), soft_wrap=True)


def show_summary(summary: Mapping[str, Any], locale: Locale) -> None:
    """Print the results and the checks of a run, with the verdict last."""
    terminal = console()
    terminal.print()
    terminal.print(summary["name"], style="bold")
    terminal.print(digest.description(summary, locale), end="\n\n")
    for table in digest.result_tables(summary, locale):
        show_grid(table)
    _show_checks(terminal, summary["checks"], locale)
    show_notes(map(locale, summary["notes"]))
    terminal.print(
        f"{summary['name']}: {digest.verdict(summary, locale)}.", style=f"bold {_STYLES[summary['verdict']]}"
    )


def _show_checks(terminal: Console, checks: list[dict[str, Any]], locale: Locale) -> None:
    """Print the checks by status, with the reason under those that did not pass."""
    for status, heading in _HEADINGS.items():
        chosen = [check for check in checks if digest.outcome_category(check) == status]
        if not chosen:
            continue
        table = Table(
            locale(heading), locale("Clause"), box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=0
        )
        table.header_style = _STYLES[chosen[0]["status"]]
        table.columns[0].min_width, table.columns[0].overflow = 41, "fold"
        table.add_column(locale("Demand and limit"), justify="right", no_wrap=True)
        for check in chosen:
            title = Text(locale(check["title"]))
            if check["note"] and status not in ("pass", "raised", "needs_dynamic", "needs_history"):
                title.append(f"\n  {locale(check['note'])}", style="dim")
            table.add_row(title, locale(check["clause"]).split(",")[0], digest.comparison(check, locale))
        terminal.print(table)
        terminal.print()
