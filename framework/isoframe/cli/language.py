"""The option --lang, which every command takes, and the translation of the command line's help."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer
from typer.core import TyperCommand, TyperGroup

from isoframe.errors import InputError, Place, require_one_of
from isoframe.messages import (
    LANGUAGE_VARIABLE,
    LANGUAGES,
    Message,
    current_language,
    msg,
    recognised,
    verbatim,
)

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
    require_one_of(language, LANGUAGES, Place(source))
    return language


def _language_option() -> Any:
    def declared(lang: Annotated[str | None, typer.Option(metavar="en|es", help=_HELP)] = None) -> None: ...

    holder = typer.Typer(add_completion=False)
    holder.command()(declared)
    (option,) = typer.main.get_command(holder).params
    option.expose_value = False
    return option


# The argument parser has no catalogue, and gives these texts finished.
_HELP_WORDS = (
    msg("Usage:"),
    msg("Arguments:"),
    msg("Options:"),
    msg("Commands:"),
    msg("[required]"),
    msg("[default:"),
    msg("[OPTIONS]"),
    msg("COMMAND [ARGS]..."),
)
_USAGE_ERRORS = (
    msg("Missing command."),
    msg("Missing argument {name}."),
    msg("Missing option {name}."),
    msg("No such command {name}. Did you mean {others}?"),
    msg("No such command {name}."),
    msg("No such option: {name} (Possible options: {others})"),
    msg("No such option: {name}"),
    msg("Option {name} requires an argument."),
    msg("Option {name} does not take a value."),
    msg("Got unexpected extra argument(s) ({arguments})"),
    # Older versions of Typer use Click, which has these forms.
    msg("No such option {name}. (Did you mean one of: {others}?)"),
    msg("No such option {name}. Did you mean {others}?"),
    msg("No such option {name}."),
    msg("Got unexpected extra argument ({arguments})"),
    msg("Got unexpected extra arguments ({arguments})"),
)


if TYPE_CHECKING:
    _Base = TyperCommand
else:
    _Base = object


class _Localised(_Base):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.params = [*self.params, _language_option()]
        parts: list[Any] = [self, *self.params]
        for part in parts:
            part.help = part.help and msg(part.help).render()

    def get_help_option(self, ctx: Any) -> Any:
        option: Any = super().get_help_option(ctx)
        option.help = msg("Show this message and exit.").render()
        return option

    def get_help(self, ctx: Any) -> str:
        text = super().get_help(ctx)
        for words in _HELP_WORDS:
            text = text.replace(words, words.render())
        return text


class _Command(_Localised, TyperCommand):
    pass


class _Group(_Localised, TyperGroup):
    def make_context(self, *arguments: Any, **options: Any) -> Any:
        with _translating_usage_errors():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: Any) -> Any:
        with _translating_usage_errors():
            return super().invoke(ctx)


@contextmanager
def _translating_usage_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        # The parser's classes have no public name that all versions of Typer share.
        kinds, usage = [kind.__name__ for kind in type(error).__mro__], cast(Any, error)
        if current_language() == "en" or "UsageError" not in kinds or "NoArgsIsHelpError" in kinds:
            raise
        problem = recognised(usage.format_message(), _USAGE_ERRORS) or _invalid_value(usage)
        command = usage.ctx.command_path if usage.ctx else "isoframe"
        raise InputError(problem + "\n" + msg("Try '{command} --help' for help.", command=command)) from None


def _invalid_value(error: Any) -> Message:
    if not (parameter := getattr(error, "param", None)):
        return verbatim(error.format_message())
    causes = {
        "valid int": msg("expected a whole number"),
        "valid (float|number)": msg("expected a number"),
        "range|than": msg("it is outside the allowed range"),
    }
    cause = next((each for sign, each in causes.items() if re.search(sign, error.message)), error.message)
    return msg("Invalid value for '{name}': {cause}.", name=parameter.opts[0], cause=cause)


def add_languages(app: typer.Typer) -> None:
    """Give every command of `app` the option --lang, and its help in the language that is current then."""
    app.info.cls = _Group
    for command in app.registered_commands:
        command.cls = _Command
    for group in app.registered_groups:
        if group.typer_instance:
            add_languages(group.typer_instance)
