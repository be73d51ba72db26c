"""The modelling options: rigid zones, cracking, shear deformation and P-delta."""

from isoframe.files.schema import Schema
from isoframe.model.floors import Fraction
from isoframe.model.sections import Modifier


class Cracking(Schema):
    """Factors on the bending stiffness of all members of a kind."""

    beams: Modifier = 1.0
    columns: Modifier = 1.0
    walls: Modifier = 1.0
    """Of each whole pier, with its flanges and end columns. Its axial and shear stiffness stay whole."""
    slab: Modifier = 1.0
    """The base slab, where it is meshed."""


class Modelling(Schema):
    rigid_zone: Fraction = 0.5
    """The share of each joint's size that is rigid."""
    shear_deformation: bool = False
    p_delta: bool = False
    """P-delta of the columns. That of the bearings is always included."""
    vertical_mass: bool = False
    """Give each joint its vertical mass."""
    cracking: Cracking = Cracking()
    transfer_beams: bool = False
    """Let a column stand on beams, with no column or bearing under it."""
