"""How large a model may be."""

from isoframe.errors import InputError, Place

MAXIMUM_STOREYS = 200
MAXIMUM_BAYS = 50
MAXIMUM_ORIENTATIONS = 360
MAXIMUM_DOFS = 2500
MAXIMUM_INFLUENCES = 12_000_000
"""Members times freedoms: the condensed model keeps each member's forces for each of its freedoms."""


def require_within_limits(members: int, dofs: int, place: Place) -> None:
    """The counts may be of a part of the model, so that a huge one is refused before it is built."""
    if dofs > MAXIMUM_DOFS or members * dofs > MAXIMUM_INFLUENCES:
        raise InputError(
            f"{members:,} members or more, with {dofs:,} freedoms of floors and devices, "
            f"are beyond the limits: {MAXIMUM_DOFS:,} freedoms, and {MAXIMUM_INFLUENCES:,} for the product",
            place,
        )
