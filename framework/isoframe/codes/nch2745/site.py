"""A site in Chile."""

from typing import Annotated, Literal

from pydantic import Field

from isoframe.codes.e030.structure import live_load_fraction
from isoframe.codes.nch433.code import IMPORTANCE, SOILS, NCh433
from isoframe.codes.nch2745.code import NCh2745
from isoframe.codes.site import CodedSite
from isoframe.files.schema import Length, NotNegative, choice


class ChileSite(CodedSite):
    """A site in Chile."""

    code: Literal["NCh2745-2013", "NCh433-DS61"]
    """With either, an isolated building is checked to NCh2745, and a fixed-base one to NCh433 with DS61."""
    zone: Annotated[int, Field(ge=1, le=3)]
    """The seismic zone, 1 to 3."""
    soil: Annotated[str, choice(*SOILS)]
    """The soil class of DS61. On E and F an isolated building needs `spectrum`."""
    category: Annotated[str, choice(*IMPORTANCE)]
    """The occupancy category, which sets I for a fixed-base building. Offices and dwellings are II."""
    fault_distance: Annotated[Length, NotNegative] | None = None
    """The distance to the nearest active fault, such as 25000 m. Only the static procedure needs it."""

    def fixed_base_code(self, system: str | None) -> NCh433:
        return NCh433(self.given(system), self.zone, self.soil, self.category)

    def isolation_code(self, system: str | None) -> NCh2745:
        return NCh2745(self.given(system), self.fixed_base_code(system), self.fault_distance)

    def live_share(self, use: str) -> float:
        """Return the fractions of E.030 for a common building."""
        return live_load_fraction("C", use)
