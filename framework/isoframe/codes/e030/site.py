"""A site in Peru."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from isoframe.codes.e030.code import E030
from isoframe.codes.e030.hazard import USE_FACTOR, VS30_2026
from isoframe.codes.e030.structure import live_load_fraction
from isoframe.codes.e031.code import E031
from isoframe.codes.site import CodedSite
from isoframe.files.schema import KeyProblem, Number, Positive, choice
from isoframe.messages import msg

SOILS = ("S0", "S1", "S2", "S3", "S4", "S5")


class PeruSite(CodedSite):
    """A site in Peru."""

    code: Literal["E.030-2003", "E.030-2016", "E.030-2018", "E.030-2026"]
    """The edition of E.030. An isolated building is checked to E.031, under this edition's hazard."""
    zone: Annotated[int, Field(ge=1, le=4)]
    """The seismic zone: 1 to 4, or 1 to 3 in the edition of 2003."""
    soil: Annotated[str, choice(*SOILS)]
    """The soil class in this edition. If it needs a site study, give s, t_p and t_l in `values`."""
    category: Annotated[str, choice(*USE_FACTOR)]
    """The building category, which sets U and the fraction of live load in the weight. A is read as A2."""
    vs30: Annotated[Number, Positive] | None = None
    """The shear-wave velocity Vs30, in m/s, for 2026. Without it, S2 and S3 are taken at their soft end."""
    near_fault: bool | None = None
    """Whether the site is near an active fault. If not, one orientation of the records is enough."""

    @property
    def edition(self) -> int:
        """The year of the edition of E.030."""
        return int(self.code[-4:])

    def fixed_base_code(self, system: str | None) -> E030:
        return E030(self.given(system), self.edition, self.zone, self.soil, self.category, self.vs30)

    def isolation_code(self, system: str | None) -> E031:
        return E031(self.given(system), self.fixed_base_code(system), self.near_fault)

    def live_share(self, use: str) -> float:
        return live_load_fraction(self.category, use)

    @model_validator(mode="before")
    @classmethod
    def _zone_is_of_the_edition(cls, given: object) -> object:
        if isinstance(given, dict) and (given.get("code"), str(given.get("zone"))) == ("E.030-2003", "4"):
            raise KeyProblem(
                "zone", msg("E.030-2003 has zones 1 to 3, which are not those of later editions")
            )
        return given

    @model_validator(mode="after")
    def _soil_is_of_the_edition(self) -> Self:
        soils = {2003: SOILS[1:5], 2026: SOILS}.get(self.edition, SOILS[:5])
        if self.soil not in soils:
            raise KeyProblem(
                "soil",
                msg(
                    "found '{soil}'; {code} has: {soils}",
                    soil=self.soil,
                    code=self.code,
                    soils=", ".join(soils),
                ),
            )
        if self.edition == 2026 and self.vs30 and self.soil in VS30_2026:
            slowest, fastest = VS30_2026[self.soil]
            if not slowest <= self.vs30 <= fastest:
                raise KeyProblem(
                    "vs30",
                    msg(
                        "found {vs30:g}; {soil} is {slowest:g} to {fastest:g} m/s",
                        vs30=self.vs30,
                        soil=self.soil,
                        slowest=slowest,
                        fastest=fastest,
                    ),
                )
        return self
