"""What the members' design adds to a run's summary."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from isoframe.checks.check import Check, verdict_of
from isoframe.concrete.basis import Basis
from isoframe.concrete.cost import cost_summary
from isoframe.concrete.quantities import COLUMNS
from isoframe.concrete.schedule import Schedule
from isoframe.concrete.surroundings import has_concrete_slab
from isoframe.readers.modelfile.member_schema import Prices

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
    checks += _unchecked(basis, schedule)
    listed = [*summary["checks"], *(check.as_plain() for check in checks)]
    return {
        **summary,
        "verdict": verdict_of(check["status"] for check in listed),
        "members": members,
        "cost": cost_summary(basis.mesh, tables["cost"], prices),
        "checks": listed,
        "notes": [*summary["notes"], *_notes(basis, schedule, failing, prices)],
    }


def _unchecked(basis: Basis, schedule: Schedule) -> Iterator[Check]:
    if schedule.skipped:
        yield Check("other_members", "E.060", "Members that are not designed")
    if _assumes_slab_steel(basis, schedule):
        check = Check("slab_bars", "E.060 21.6.2.2", "Strong columns, with the slab's own bars")
        yield check.needs("members.slab_steel_ratio")
    if any(span.design.beam.is_deep for span in schedule.spans):
        check = Check("deep_beams", "E.060 10.7.2", "Flexure of deep beams")
        yield check.noting("their bars are found for plane sections, which deep beams do not keep")


def _assumes_slab_steel(basis: Basis, schedule: Schedule) -> bool:
    """Whether more bars in the slab than the minimum could make a strong column weak."""
    strong = any(joint.needs_strong_column and not joint.is_weak for joint in schedule.joints)
    return strong and basis.steel.slab_ratio is None


def _notes(basis: Basis, schedule: Schedule, failing: list[str], prices: Prices) -> Iterator[str]:
    if failing:
        names = ", ".join(failing[:NAMED]) + ", ..." * (len(failing) > NAMED)
        yield (
            f"Members that cannot work, with their levels: {names}. The table failing_members says why. "
            "The cost is that of the sections as they are."
        )
    if schedule.skipped:
        yield f"{len(schedule.skipped)} members are neither designed nor priced: see skipped_members."
    if not all(
        has_concrete_slab(slab_panel)
        for level in basis.mesh.free_levels
        for slab_panel in level.slab_panels.values()
    ):
        yield "Floors without a concrete slab are not priced."
    if _assumes_slab_steel(basis, schedule):
        yield (
            "The strong-column rule counts only the minimum steel of the slabs, and more would lower its "
            "ratio. Give members.slab_steel_ratio."
        )
    if raised := basis.earthquake.raised:
        yield (
            f"{raised} members are designed for 125 % of the earthquake: their wall or frame takes "
            "30 % or more of a storey's shear."
        )
    if prices.example:
        yield "The cost comes from example prices, not from a quotation. Name your own in members.prices."
