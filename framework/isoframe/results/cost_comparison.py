"""The quantities and costs that a comparison of results shows, and its notes on them."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from isoframe.messages import Message, joined, msg

if TYPE_CHECKING:  # the terminal imports this module, and must not wait for pandas
    from isoframe.results.output import RunOutput

SHOWN = {
    "members": ("failing", "concrete_m3", "formwork_m2", "reinforcement_kg"),
    "cost": ("concrete", "formwork", "reinforcement", "devices", "total", "per_floor_area"),
}
"""The keys that are compared, by section of the summary."""


def member_values(summary: Mapping[str, Any]) -> Iterator[tuple[str, str, float]]:
    """Yield the section, the key and the value of each of `SHOWN`, if the members were designed."""
    for section, keys in SHOWN.items():
        yield from ((section, key, summary[section][key]) for key in keys if section in summary)


def cost_notes(outputs: Mapping[str, "RunOutput"]) -> Iterator[Message]:
    """Yield the notes on the currency and on incomplete costs. `outputs` is by the results' names."""
    priced = {name: each for name, each in outputs.items() if "cost" in each.summary}
    currencies = list(
        dict.fromkeys(each.message(each.summary["cost"]["currency"]) for each in priced.values())
    )
    if len(currencies) == 1:
        yield msg("Costs are in {currency}, without foundations or moat.", currency=currencies[0])
    elif currencies:
        yield msg("The costs cannot be compared: they are in {names}.", names=joined(", ", currencies))
    for name, each in priced.items():
        if each.summary["members"]["failing"] or each.summary["members"]["skipped"]:
            yield msg(
                "The cost of {name} is too low: some of its members cannot work, or were not designed.",
                name=name,
            )
