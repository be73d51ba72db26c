"""What the drawings of an isolated building state (E.031 article 7)."""

from collections.abc import Iterator

import numpy as np

from isoframe.analysis.results import PreparedModel
from isoframe.checks.forces.isolated import Design
from isoframe.checks.stability import stabilities
from isoframe.codes.e031.static import beta_m

Row = tuple[str, float, str]
"""A quantity, its value and its unit."""
FIRST_OF_A_TYPE = "Number of bearings"
"""From its first row on, `item` is a name that the user gave."""


def drawing_rows(prepared: PreparedModel, design: Design) -> Iterator[tuple[str, str, float, str]]:
    """For the system, then for each type of bearing by its name."""
    yield from (("system", *row) for row in _system(prepared, design))
    for name in sorted({bearing.type.name for bearing in prepared.structure.mesh.bearings}):
        yield from ((name, *row) for row in _bearing_type(prepared, design, name))


def _system(prepared: PreparedModel, design: Design) -> Iterator[Row]:
    yield "Displacement DM, static", max(each.d_m for each in prepared.static.values()), "m"
    yield "Total displacement DTM, static", max(each.d_tm for each in prepared.static.values()), "m"
    yield "Total displacement DTM", design.d_tm, "m"
    for bound, static in prepared.static.items():
        yield f"Effective stiffness, {bound} bound", static.bearings.stiffness, "kN/m"
        yield f"Effective damping, {bound} bound", static.bearings.damping, "-"


def _bearing_type(prepared: PreparedModel, design: Design, name: str) -> Iterator[Row]:
    """Stiffness and damping are the means of the type, at each bound's DM."""
    bearings = prepared.structure.mesh.bearings
    own = [index for index, bearing in enumerate(bearings) if bearing.type.name == name]
    yield FIRST_OF_A_TYPE, len(own), "-"
    yield "Total displacement DTM", design.d_tm, "m"
    for bound, static in prepared.static.items():
        stiffness = float(np.mean([static.bearings.secants[index] for index in own]))
        energy = np.mean(
            [static.bearings.devices.bearings[index].energy_per_cycle(static.d_m) for index in own]
        )
        yield f"Effective stiffness, {bound} bound", stiffness, "kN/m"
        yield f"Effective damping, {bound} bound", beta_m(float(energy), stiffness, static.d_m), "-"
    yield "Ultimate axial load at DTM", float(design.demands.compression[own].max()), "kN"
    if rubber := [each for each in stabilities(prepared, design) if each.bearing.type.name == name]:
        yield "Buckling factor, undeformed", min(each.factor_at_rest for each in rubber), "-"
        yield "Buckling factor, at DTM under Pmax", min(each.factor_displaced for each in rubber), "-"
    for bound, symbol in (("lower", "λmin"), ("upper", "λmax")):
        for quantity, factor in bearings[own[0]].type.factors(bound).items():
            yield f"{symbol}({quantity})", factor, "-"
