"""Analysis under a spectrum of the user's, with no checks."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from isoframe.codes.code import Code, Given, IsolationCode
from isoframe.codes.e030.structure import R0
from isoframe.codes.e031 import static
from isoframe.codes.e031.code import ANALYSIS
from isoframe.codes.site import AnySite, SpectrumPoints
from isoframe.codes.values import Table, stated
from isoframe.numerics.arrays import Floats


@dataclass(frozen=True)
class NoCode(Code):
    @property
    def name(self) -> str:
        return "none"

    @property
    def earthquake(self) -> str:
        return "the spectrum of the model file"

    def own_acceleration(self, period: Floats) -> None:
        return None


@dataclass(frozen=True)
class NoIsolationCode(NoCode, IsolationCode):
    """The static procedure and the ranges of the records are those of E.031."""

    def table(self) -> Table:
        return stated(**ANALYSIS)

    @property
    def r_a(self) -> float:
        return static.r_a(R0[self.given.system]) if self.given.system else 1.0

    def fixed_base_shear(self, period: float, irregularities: Collection[str]) -> float:
        return 0.0

    def site_allows(self, procedures: str) -> tuple[bool, str]:
        return True, ""


class UncodedSite(AnySite):
    code: Literal["none"]
    """Analysis only, with no code checks."""
    spectrum: SpectrumPoints
    """Pairs of period in s and pseudo-acceleration in g, joined by straight lines."""

    def given(self, system: str | None) -> Given:
        return Given(system, {}, self.spectrum)

    def isolation_code(self, system: str | None) -> IsolationCode:
        return NoIsolationCode(self.given(system))

    def fixed_base_code(self, system: str | None) -> Code:
        return NoCode(self.given(system))
