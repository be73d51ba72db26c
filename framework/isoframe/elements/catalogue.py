"""The kinds of device that a file may name."""

from typing import Annotated

from isoframe.elements.isolators.multiple_pendulum import DoublePendulum, TriplePendulum
from isoframe.elements.isolators.rubber import HighDampingRubber, LeadRubber, LowDampingRubber
from isoframe.elements.isolators.slider import FlatSlider, Pendulum
from isoframe.elements.links.contact import Restrainer
from isoframe.elements.links.viscous import ViscousDamper
from isoframe.files.schema import one_of, variants_of

_Kinds = (
    LeadRubber
    | HighDampingRubber
    | LowDampingRubber
    | FlatSlider
    | Pendulum
    | DoublePendulum
    | TriplePendulum
    | ViscousDamper
    | Restrainer
)
AnyDevice = Annotated[_Kinds, one_of("kind", variants_of(_Kinds, "kind"))]
"""The entry of any kind of device in a model file."""
Damper = Annotated[ViscousDamper, one_of("kind", variants_of(ViscousDamper, "kind"))]
"""The entry of a damper in a model file."""
