"""The keys of `site` that every code has."""

from abc import ABC, abstractmethod
from typing import Annotated, Self

from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from isoframe.codes.code import Code, Given, IsolationCode
from isoframe.codes.e030.structure import R0, live_load_share
from isoframe.codes.site_spectrum import SpectrumPoints as SpectrumPoints
from isoframe.codes.values import Table
from isoframe.files.schema import KeyProblem, Number, Positive, Schema, suggest
from isoframe.numerics.arrays import Floats


class AnySite(Schema, ABC):
    code: str

    @abstractmethod
    def given(self, system: str | None) -> Given: ...

    @abstractmethod
    def isolation_code(self, system: str | None) -> IsolationCode: ...

    @abstractmethod
    def fixed_base_code(self, system: str | None) -> Code: ...

    def code_for(self, system: str | None, *, isolated: bool) -> Code:
        return self.isolation_code(system) if isolated else self.fixed_base_code(system)

    def live_share(self, use: str) -> float:
        """The share of the live load that counts in the seismic weight."""
        return live_load_share(None, use)

    def acceleration(self, period: ArrayLike, *, isolated: bool) -> Floats:
        return self.code_for(None, isolated=isolated).acceleration(period)


class CodedSite(AnySite, ABC):
    spectrum: SpectrumPoints | None = None
    """A site spectrum at 5 % damping, as pairs of period in s and pseudo-acceleration in g. It takes the
    place of SaM in E.031, of Z·U·C·S in E.030, of the design earthquake in Chile, and of MCER in ASCE 7."""
    values: dict[str, Annotated[Number, Positive]] = Field(default_factory=dict)
    """Your own numbers in place of the code's, by name, in m and s. docs/codes.md lists them."""

    def given(self, system: str | None) -> Given:
        return Given(system, self.values, self.spectrum)

    @model_validator(mode="after")
    def _values_are_known(self) -> Self:
        known: Table = {}
        for system in R0 if self.values else ():
            known |= self.isolation_code(system).table() | self.fixed_base_code(system).table()
        for name in self.values:
            if name not in known:
                raise KeyProblem("values", f"{self.code} has no value '{name}'; {suggest(name, known)}")
        return self
