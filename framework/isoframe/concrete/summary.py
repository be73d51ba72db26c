"""The sections, checks and notes that the design of the members adds to a run's summary."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from isoframe.checks.check import Check, verdict_of
from isoframe.checks.kinds import declare
from isoframe.concrete.cost import QUANTITY_COLUMNS, cost_summary
from isoframe.concrete.geometry import has_concrete_slab
from isoframe.concrete.inputs import DesignInputs
from isoframe.concrete.schedule import Schedule
from isoframe.messages import Message, msg, nmsg
from isoframe.readers.modelfile.member_schema import Prices

MEMBERS = declare("members", msg("Members that fail"), "n")
OTHER_MEMBERS = declare("other_members", msg("Members that are not designed"))
SLAB_BARS = declare("slab_bars", msg("Strong columns, with the slab's own bars"))
DEEP_BEAMS = declare("deep_beams", msg("Flexure of deep beams"))
NAMED_FAILURES = 3
"""The number of failing members that a note names."""


def extended_summary(
    summary: Mapping[str, Any],
    inputs: DesignInputs,
    schedule: Schedule,
    tables: Mapping[str, pd.DataFrame],
    prices: Prices,
) -> dict[str, Any]:
    """Return a run's summary with the sections `members` and `cost`, and their checks and notes."""
    member_checks = list(schedule.member_checks())
    failing = [f"{name} ({member.level})" for member, name, check in member_checks if check.reasons]
    members = {
        "code": "E.060-2009",
        "clause": inputs.superstructure.clause,
        "designed": len(member_checks),
        "failing": len(failing),
        "skipped": len(schedule.skipped),
        "utilisation": max(check.utilisation.value for *_, check in member_checks),
        **{name: float(tables["quantities"][name].sum()) for name in QUANTITY_COLUMNS},
    }
    checks = [MEMBERS.with_clause("E.060").at_most(len(failing), 0)]
    checks += _unchecked(inputs, schedule)
    listed = [*summary["checks"], *(check.as_plain() for check in checks)]
    return {
        **summary,
        "verdict": verdict_of(check["status"] for check in listed),
        "members": members,
        "cost": cost_summary(inputs.mesh, tables["cost"], prices),
        "checks": listed,
        "notes": [*summary["notes"], *_notes(inputs, schedule, failing, prices)],
    }


def _unchecked(inputs: DesignInputs, schedule: Schedule) -> Iterator[Check]:
    if schedule.skipped:
        yield OTHER_MEMBERS.with_clause("E.060")
    if _assumes_slab_steel(inputs, schedule):
        yield SLAB_BARS.with_clause("E.060 21.6.2.2").needs("members.slab_steel_ratio")
    if any(span.design.beam.is_deep for span in schedule.spans):
        note = msg("their bars are found for plane sections, which deep beams do not keep")
        yield DEEP_BEAMS.with_clause("E.060 10.7.2").noting(note)


def _assumes_slab_steel(inputs: DesignInputs, schedule: Schedule) -> bool:
    """Return whether more bars in the slab than the minimum could make a strong column weak."""
    strong = any(joint.needs_strong_column and not joint.is_weak for joint in schedule.joints)
    return strong and inputs.steel.slab_ratio is None


def _notes(inputs: DesignInputs, schedule: Schedule, failing: list[str], prices: Prices) -> Iterator[Message]:
    if failing:
        names = ", ".join(failing[:NAMED_FAILURES]) + ", ..." * (len(failing) > NAMED_FAILURES)
        yield msg(
            "Members that cannot work, with their levels: {names}. The table failing_members says why. "
            "The cost is that of the sections as they are.",
            names=names,
        )
    if schedule.skipped:
        yield nmsg(
            "{count} member is neither designed nor priced: see skipped_members.",
            "{count} members are neither designed nor priced: see skipped_members.",
            count=len(schedule.skipped),
        )
    if not all(
        has_concrete_slab(slab_panel)
        for level in inputs.mesh.free_levels
        for slab_panel in level.slab_panels.values()
    ):
        yield msg("Floors without a concrete slab are not priced.")
    if _assumes_slab_steel(inputs, schedule):
        yield msg(
            "The strong-column rule counts only the minimum steel of the slabs, and more would lower its "
            "ratio. Give members.slab_steel_ratio."
        )
    if count := inputs.earthquake.redundancy_count:
        yield msg(
            "{count} members are designed for 125 % of the earthquake: their wall or frame takes "
            "30 % or more of a storey's shear.",
            count=count,
        )
    if prices.example:
        yield msg(
            "The cost comes from example prices, not from a quotation. Name your own in members.prices."
        )
