"""What a comparison of results shows of their members and cost."""

from collections.abc import Iterator, Mapping
from typing import Any

Summary = Mapping[str, Any]

SHOWN = {
    "members": ("failing", "concrete_m3", "formwork_m2", "reinforcement_kg"),
    "cost": ("concrete", "formwork", "reinforcement", "devices", "total", "per_floor_area"),
}
"""By section of the summary."""


def member_values(summary: Summary) -> Iterator[tuple[str, str, float]]:
    """Each with its section and its key. There are none unless the members were designed."""
    for section, keys in SHOWN.items():
        yield from ((section, key, summary[section][key]) for key in keys if section in summary)


def cost_notes(summaries: Mapping[str, Summary]) -> Iterator[str]:
    """`summaries` is by the results' names."""
    priced = {name: each for name, each in summaries.items() if "cost" in each}
    currencies = list(dict.fromkeys(each["cost"]["currency"] for each in priced.values()))
    if len(currencies) == 1:
        yield f"Costs are in {currencies[0]}, without foundations or moat."
    elif currencies:
        yield f"The costs cannot be compared: they are in {', '.join(currencies)}."
    for name, each in priced.items():
        if each["members"]["failing"] or each["members"]["skipped"]:
            yield f"The cost of {name} is too low: some of its members cannot work, or were not designed."
