"""A site in Peru."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from isoframe.codes.e030.code import E030
from isoframe.codes.e030.hazard import USE_FACTOR, VS30_2026
from isoframe.codes.e030.structure import live_load_share
from isoframe.codes.e031.code import E031
from isoframe.codes.site import CodedSite
from isoframe.files.schema import KeyProblem, Number, Positive, choice

SOILS = ("S0", "S1", "S2", "S3", "S4", "S5")


class PeruSite(CodedSite):
    code: Literal["E.030-2003", "E.030-2016", "E.030-2018", "E.030-2026"]
    """An isolated building is then checked to E.031, under this edition's hazard."""
    zone: Annotated[int, Field(ge=1, le=4)]
    """1 to 4; in 2003, 1 to 3."""
    soil: Annotated[str, choice(*SOILS)]
    """A class of this edition. One that needs a site study needs s, t_p and t_l in `values`."""
    category: Annotated[str, choice(*USE_FACTOR)]
    """Sets U and the share of the live load. A is read as A2."""
    vs30: Annotated[Number, Positive] | None = None
    """Shear-wave velocity in m/s, for 2026. Without it, S2 and S3 are taken at their soft end."""
    near_fault: bool | None = None
    """Whether the site is near an active fault. If not, one orientation of the records is enough."""

    @property
    def edition(self) -> int:
        return int(self.code[-4:])

    def fixed_base_code(self, system: str | None) -> E030:
        return E030(self.given(system), self.edition, self.zone, self.soil, self.category, self.vs30)

    def isolation_code(self, system: str | None) -> E031:
        return E031(self.given(system), self.fixed_base_code(system), self.near_fault)

    def live_share(self, use: str) -> float:
        return live_load_share(self.category, use)

    @model_validator(mode="before")
    @classmethod
    def _zone_is_of_the_edition(cls, given: object) -> object:
        if isinstance(given, dict) and (given.get("code"), str(given.get("zone"))) == ("E.030-2003", "4"):
            raise KeyProblem("zone", "E.030-2003 has zones 1 to 3, which are not those of later editions")
        return given

    @model_validator(mode="after")
    def _soil_is_of_the_edition(self) -> Self:
        soils = {2003: SOILS[1:5], 2026: SOILS}.get(self.edition, SOILS[:5])
        if self.soil not in soils:
            raise KeyProblem("soil", f"found '{self.soil}'; {self.code} has: {', '.join(soils)}")
        if self.edition == 2026 and self.vs30 and self.soil in VS30_2026:
            slowest, fastest = VS30_2026[self.soil]
            if not slowest <= self.vs30 <= fastest:
                raise KeyProblem(
                    "vs30", f"found {self.vs30:g}; {self.soil} is {slowest:g} to {fastest:g} m/s"
                )
        return self
