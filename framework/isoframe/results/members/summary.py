"""What the members' design adds to a run's summary."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from isoframe.model.member_schema import Prices
from isoframe.results.checks.check import Check, verdict_of
from isoframe.results.members.basis import Basis
from isoframe.results.members.cost import cost_summary
from isoframe.results.members.quantities import COLUMNS, has_concrete_slab
from isoframe.results.members.schedule import Schedule

NAMED = 3
"""So many failing members are named in a note."""


def extended_summary(
    summary: Mapping[str, Any],
    basis: Basis,
    schedule: Schedule,
    tables: Mapping[str, pd.DataFrame],
    prices: Prices,
) -> dict[str, Any]:
    verdicts = list(schedule.verdicts())
    failing = [f"{name} ({member.level})" for member, name, verdict in verdicts if verdict.reasons]
    members = {
        "code": "E.060-2009",
        "clause": basis.superstructure.clause,
        "designed": len(verdicts),
        "failing": len(failing),
        "skipped": len(schedule.skipped),
        "utilisation": max(verdict.utilisation.value for *_, verdict in verdicts),
        **{name: float(tables["quantities"][name].sum()) for name in COLUMNS},
    }
    checks = [Check("members", "E.060", "Members that cannot work", formula="n").at_most(len(failing), 0)]
    if schedule.skipped:
        checks.append(Check("other_members", "E.060", "Members that are not designed"))
    listed = [*summary["checks"], *(check.as_plain() for check in checks)]
    return {
        **summary,
        "verdict": verdict_of(check["status"] for check in listed),
        "members": members,
        "cost": cost_summary(basis.mesh, tables["cost"], prices),
        "checks": listed,
        "notes": [*summary["notes"], *_notes(basis, schedule, failing, prices)],
    }


def _notes(basis: Basis, schedule: Schedule, failing: list[str], prices: Prices) -> Iterator[str]:
    if failing:
        names = ", ".join(failing[:NAMED]) + ", ..." * (len(failing) > NAMED)
        yield (
            f"Members that cannot work, with their levels: {names}. The table failing_members says why. "
            "The cost is that of the sections as they are."
        )
    if schedule.skipped:
        yield f"{len(schedule.skipped)} members are neither designed nor priced: see skipped_members."
    if not all(has_concrete_slab(deck) for level in basis.mesh.free_levels for deck in level.decks.values()):
        yield "Floors without a concrete slab are not priced."
    if raised := basis.earthquake.raised:
        yield (
            f"{raised} members are designed for 125 % of the earthquake: their wall or frame takes "
            "30 % or more of a storey's shear."
        )
    if prices.example:
        yield "The cost comes from example prices, not from a quotation. Name your own in members.prices."
