"""Arguments that several commands share, and how they are read."""

from collections.abc import Sequence
from os.path import realpath
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from isoframe.errors import InputError, Place
from isoframe.messages import Message, composed, msg

if TYPE_CHECKING:
    from isoframe.files.schema import Schema
    from isoframe.readers.modelfile.model import Model

_Options = TypeVar("_Options", bound="Schema")

ModelPath = Annotated[Path, typer.Argument(metavar="MODEL", help="The model file.", show_default=False)]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key, such as site.zone=3. May be repeated."),
]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Cores to use. By default, all.")]
Units = Annotated[str, typer.Option(metavar="kN|tonf", help="The force unit of pages, plots and verdicts.")]
Export = Annotated[
    str, typer.Option(metavar="LIST", help="Plots and tables as files: all, or some of png,svg,pdf,xlsx,tex.")
]


def echo(message: Message, *, err: bool = False) -> None:
    """Print a message in the current language."""
    typer.echo(message.render(), err=err)


def load_model(path: Path, settings: Sequence[str] | None) -> "Model":
    """Load a model and warn of ambiguous commas. Only `check` and `run` print all of a model's warnings."""
    from isoframe.readers.modelfile.commas import comma_warnings
    from isoframe.readers.modelfile.loading import load_with_settings

    model = load_with_settings(path, settings or ())
    for key, warning in comma_warnings(model):
        echo(msg("Warning: {warning}", warning=composed("{}: {}.", model.place(*key), warning)), err=True)
    return model


def listed_periods(text: str) -> tuple[str, ...]:
    """Return the items of `--periods`, with a warning if a comma may be a decimal mark."""
    from isoframe.cli.terminal import show_warnings
    from isoframe.readers.modelfile.commas import rising_list_warning

    periods = listed(text)
    if ", " not in text and (warning := rising_list_warning(periods)):
        show_warnings([composed("--periods: {}.", warning)])
    return periods


def listed(text: str) -> tuple[str, ...]:
    return tuple(item.strip() for item in text.split(",")) if text else ()


def checked_options(schema: type[_Options], **given: object) -> _Options:
    """Validate options under the rules, and with the messages, of the same keys in a file."""
    from isoframe.files.schema import validate
    from isoframe.files.tree import Entries, from_python

    tree = Entries(Place(msg("options")))
    for key, value in given.items():
        if value is not None:
            tree.put(key, from_python(value, Place(f"--{key}")), Place(f"--{key}"))
    return validate(schema, tree)


def cores(jobs: int | None) -> int:
    from isoframe.pipeline.run import Request, available_cores

    return Request(jobs=jobs).jobs or available_cores()


def short_names(paths: Sequence[Path]) -> list[str]:
    """Return as much of the end of each path as tells them apart."""
    parts = [Path(realpath(path)).parts for path in paths]
    for depth in range(1, max(map(len, parts)) + 1):
        if len(set(names := ["/".join(each[-depth:]) for each in parts])) == len(paths):
            return names
    twice = next(each for each in parts if parts.count(each) > 1)
    raise InputError(msg("{path} is named twice", path=Path(*twice)))
