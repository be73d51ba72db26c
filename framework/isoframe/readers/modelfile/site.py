"""The site: one schema for each family of codes."""

from typing import Annotated

from isoframe.codes.asce7.site import AsceSite
from isoframe.codes.e030.site import PeruSite as PeruSite
from isoframe.codes.nch2745.site import ChileSite
from isoframe.codes.uncoded import UncodedSite as UncodedSite
from isoframe.files.schema import one_of, variants_of

_Sites = PeruSite | ChileSite | AsceSite | UncodedSite
Site = Annotated[_Sites, one_of("code", variants_of(_Sites, "code"))]
