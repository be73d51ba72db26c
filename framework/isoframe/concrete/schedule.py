"""Every concrete member of a building, designed."""

from collections.abc import Iterator
from dataclasses import dataclass

from isoframe.codes.e060.verdict import Verdict
from isoframe.concrete.basis import Basis, why_skipped
from isoframe.concrete.frames import DesignedColumn, Joint, designed_frames
from isoframe.concrete.piers import DesignedPier, designed_piers, is_designed
from isoframe.concrete.spans import DesignedBeam, designed_spans
from isoframe.model.mesh import Member


@dataclass(frozen=True)
class Schedule:
    spans: list[DesignedBeam]
    uprights: list[DesignedColumn]
    joints: list[Joint]
    piers: list[DesignedPier]
    skipped: list[tuple[Member, str]]
    """Each with the reason."""

    def verdicts(self) -> Iterator[tuple[Member, str, Verdict]]:
        """With the name of what was judged, and a member that stands for it."""
        yield from ((each.member, each.name, each.design.verdict) for each in self.spans)
        yield from ((each.member, each.member.name, each.design.verdict) for each in self.uprights)
        yield from ((each.walls[0], each.pier.name, each.design.verdict) for each in self.piers)


def schedule_of(basis: Basis) -> Schedule:
    mesh, spans = basis.mesh, designed_spans(basis)
    in_mixed_piers = {index for pier in mesh.piers if not is_designed(basis, pier) for index in pier.members}
    skipped = [
        (member, why or "another member of its pier is not designed")
        for index, member in enumerate(mesh.members)
        if (why := why_skipped(member)) or index in in_mixed_piers
    ]
    return Schedule(spans, *designed_frames(basis, spans), list(designed_piers(basis)), skipped)
