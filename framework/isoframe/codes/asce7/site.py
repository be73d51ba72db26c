"""A site under ASCE 7-16."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from isoframe.codes.asce7.code import Asce7, Asce7Isolation
from isoframe.codes.site import CodedSite
from isoframe.files.schema import KeyProblem, Number, Positive, Time, choice
from isoframe.messages import msg

InG = Annotated[Number, Field(gt=0, le=5)]


class AsceSite(CodedSite):
    """A site under ASCE 7-16."""

    code: Literal["ASCE7-16"]
    """An isolated building is checked to chapter 17. A fixed-base one is analysed under MCER, unchecked."""
    sms: InG
    """The MCER spectral acceleration at short periods, SMS, in g."""
    sm1: InG
    """The MCER spectral acceleration at a period of 1 s, SM1, in g."""
    tl: Annotated[Time, Positive]
    """The long-period transition period TL, in s."""
    site_class: Annotated[str, choice(*"ABCDEF")] | None = None
    """The site class, which decides whether linear procedures are allowed."""

    def fixed_base_code(self, system: str | None) -> Asce7:
        return Asce7(self.given(system), self.sms, self.sm1, self.tl)

    def isolation_code(self, system: str | None) -> Asce7Isolation:
        return Asce7Isolation(self.given(system), self.sms, self.sm1, self.tl, self.site_class)

    def live_share(self, use: str) -> float:
        return {"storage": 0.25, "tank": 1.0}.get(use, 0.0)

    @model_validator(mode="after")
    def _corners_are_in_order(self) -> Self:
        if self.tl <= self.sm1 / self.sms:
            raise KeyProblem(
                "tl",
                msg("found {tl:g}; must exceed SM1/SMS = {ts:.3g} s", tl=self.tl, ts=self.sm1 / self.sms),
            )
        return self
