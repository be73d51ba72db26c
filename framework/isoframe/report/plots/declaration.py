"""What a report must know of a plot, which each plot declares where it is written."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from isoframe.errors import InputError
from isoframe.messages import Message, msg
from isoframe.results.ordering import OrderedOutput

Section = Literal["model", "earthquake", "building", "bearings", "members"]
_Function = TypeVar("_Function")

NO_EARTHQUAKE = msg("this plot needs an earthquake analysis, which the result lacks")
NO_HISTORIES = msg("this plot needs time histories, which the result lacks")


@dataclass(frozen=True)
class Declaration:
    """The place, the words and the needs of a plot. It decorates the function that draws the plot."""

    name: str
    """The name of its method in `Plots`, and of its exported files."""
    section: Section
    title: Message
    caption: Message
    needs: Mapping[str, Message] = field(default_factory=dict)
    """The tables without which it cannot be drawn, each with the error for a result that lacks it."""
    applies: Callable[[OrderedOutput], bool] = lambda _: True
    """Any further condition for a report to show it."""

    def __call__(self, function: _Function) -> _Function:
        DECLARED[self.name] = self
        return function

    def can_draw(self, output: OrderedOutput) -> bool:
        return all(table in output.tables for table in self.needs) and self.applies(output)

    def require(self, output: OrderedOutput) -> None:
        for table, error in self.needs.items():
            if table not in output.tables:
                raise InputError(error)


DECLARED: dict[str, Declaration] = {}
"""Every plot of a result, by name."""
