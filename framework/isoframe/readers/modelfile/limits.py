"""How large a model may be."""

from isoframe.errors import InputError, Place

MAXIMUM_STOREYS = 200
MOST_BAYS = 50
MOST_ORIENTATIONS = 360
MOST_FREEDOMS = 2500
MOST_INFLUENCES = 12_000_000
"""Members times freedoms: the condensed model keeps each member's forces for each of its freedoms."""


def require_within_limits(members: int, dofs: int, place: Place) -> None:
    """The counts may be of a part of the model, so that a huge one is refused before it is built."""
    if dofs > MOST_FREEDOMS or members * dofs > MOST_INFLUENCES:
        raise InputError(
            f"{members:,} members or more, with {dofs:,} freedoms of floors and devices, "
            f"are beyond the limits: {MOST_FREEDOMS:,} freedoms, and {MOST_INFLUENCES:,} for the product",
            place,
        )
