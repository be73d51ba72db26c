"""The option --lang, which every command takes, and the translation of the command line's help."""

from collections.abc import Sequence
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from isoframe.errors import InputError, Place
from isoframe.messages import LANGUAGE_VARIABLE, LANGUAGES, current_language, msg

_HELP = "The language of all messages and reports. By default, ISOFRAME_LANG, or else en."


def chosen_language(arguments: Sequence[str]) -> str:
    """Return the language of the last --lang, or else that of ISOFRAME_LANG.

    It is read before the arguments are parsed, so that their help and their errors are translated too.
    """
    language, source = current_language(), LANGUAGE_VARIABLE
    for argument, following in zip(arguments, [*arguments[1:], language], strict=False):
        if argument == "--":
            break
        if argument.partition("=")[0] == "--lang":
            language, source = argument.partition("=")[2] or following, "--lang"
    if language not in LANGUAGES:
        problem = msg("found '{found}'; expected one of: {known}", found=language, known=", ".join(LANGUAGES))
        raise InputError(problem, Place(source))
    return language


def _language_option() -> Any:
    def declared(lang: Annotated[str | None, typer.Option(metavar="en|es", help=_HELP)] = None) -> None: ...

    holder = typer.Typer(add_completion=False)
    holder.command()(declared)
    (option,) = typer.main.get_command(holder).params
    option.expose_value = False
    return option


class _Command(TyperCommand):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        _localise(self)


class _Group(TyperGroup):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        _localise(self)


def _localise(command: Any) -> None:
    command.params = [*command.params, _language_option()]
    for part in (command, *command.params):
        part.help = part.help and msg(part.help).render()


def add_languages(app: typer.Typer) -> None:
    """Give every command of `app` the option --lang, and its help in the language that is current then."""
    app.info.cls = _Group
    for command in app.registered_commands:
        command.cls = _Command
    for group in app.registered_groups:
        if group.typer_instance:
            add_languages(group.typer_instance)
