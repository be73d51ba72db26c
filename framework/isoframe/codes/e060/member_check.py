"""The demand-to-capacity ratios of a member, and the reasons why it fails."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from isoframe.codes.e060.combinations import GoverningValue
from isoframe.codes.e060.materials import FC_RANGE
from isoframe.messages import Message, msg

REASONS = {
    "flexure": msg("the moment needs more steel than the section may hold"),
    "interaction": msg("the axial force and moments need more steel than the section may hold"),
    "shear": msg("the section is too small for its shear"),
    "sliding": msg("no web steel stops the wall from sliding at its joint"),
    "joint_shear": msg("the joint at its top is too small for the beams' bars"),
}
"""The reason for a failure, by the name of the check whose ratio exceeds 1."""
BARS_DO_NOT_FIT = msg("the section is too small to hold its bars and hoops")
ROUNDING = 1e-9


@dataclass(frozen=True)
class MemberCheck:
    """The result of all the checks of one member."""

    ratios: Mapping[str, GoverningValue]
    """The demand over the design strength, by the name of the check."""
    violations: tuple[Message, ...] = ()
    """The limits of size and detailing that the member does not meet."""

    @property
    def governing(self) -> str:
        """The name of the check with the maximum ratio."""
        return max(self.ratios, key=lambda name: self.ratios[name].value)

    @property
    def utilisation(self) -> GoverningValue:
        return self.ratios[self.governing]

    @property
    def reasons(self) -> list[Message]:
        """The reasons why the member fails. There are none if it passes."""
        exceeded = [REASONS[name] for name, ratio in self.ratios.items() if ratio.value > 1 + ROUNDING]
        return list(dict.fromkeys((*exceeded, *self.violations)))


def ratio_of(demand: GoverningValue, strength: float) -> GoverningValue:
    """Return a demand over a design strength in the same unit, with the demand's combination."""
    return GoverningValue(demand.value / strength, demand.combination)


def concrete_violations(fc: float) -> Iterator[Message]:
    """Yield a violation if f'c, in kPa, is outside the limits for seismic members (21.3.2)."""
    if not FC_RANGE[0] <= fc <= FC_RANGE[1]:
        yield msg("f'c is outside 21 to 55 MPa (21.3.2)")
