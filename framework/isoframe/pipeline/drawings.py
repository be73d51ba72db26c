"""The data that the drawings of an isolated building must state (E.031, article 7)."""

from collections.abc import Iterator

import numpy as np

from isoframe.analysis.results import PreparedModel
from isoframe.checks.forces.isolated import IsolatedCodeForces
from isoframe.checks.kinds import BOUND_NAMES
from isoframe.checks.stability import stabilities
from isoframe.codes.common import beta_m
from isoframe.messages import Message, composed, msg

Row = tuple[Message, float, str]
"""A quantity, its value and its unit."""
FIRST_OF_A_TYPE = msg("Number of bearings")
"""The first quantity of each isolator type. From its first row on, `item` is a name that the user gave."""


def drawing_rows(
    prepared: PreparedModel, design: IsolatedCodeForces
) -> Iterator[tuple[str, Message, float, str]]:
    """Yield the item, quantity, value and unit: for the system, then for each isolator type by its name."""
    yield from (("system", *row) for row in _system(prepared, design))
    for name in sorted({bearing.type.name for bearing in prepared.structure.mesh.bearings}):
        yield from ((name, *row) for row in _bearing_type(prepared, design, name))


def _effective_properties(bound: str, stiffness: float, damping: float) -> Iterator[Row]:
    yield msg("Effective stiffness, {bound}", bound=BOUND_NAMES[bound]), stiffness, "kN/m"
    yield msg("Effective damping, {bound}", bound=BOUND_NAMES[bound]), damping, "-"


def _system(prepared: PreparedModel, design: IsolatedCodeForces) -> Iterator[Row]:
    yield msg("Displacement DM, static"), max(each.d_m for each in prepared.static.values()), "m"
    yield msg("Total displacement DTM, static"), max(each.d_tm for each in prepared.static.values()), "m"
    yield msg("Total displacement DTM"), design.d_tm, "m"
    for bound, static in prepared.static.items():
        yield from _effective_properties(bound, static.bearings.stiffness, static.bearings.damping)


def _bearing_type(prepared: PreparedModel, design: IsolatedCodeForces, name: str) -> Iterator[Row]:
    """Stiffness and damping are the means of the type, at each bound's DM."""
    bearings = prepared.structure.mesh.bearings
    own = [index for index, bearing in enumerate(bearings) if bearing.type.name == name]
    yield FIRST_OF_A_TYPE, len(own), "-"
    yield msg("Total displacement DTM"), design.d_tm, "m"
    for bound, static in prepared.static.items():
        stiffness = float(np.mean([static.bearings.secants[index] for index in own]))
        energy = np.mean(
            [static.bearings.devices.bearings[index].energy_per_cycle(static.d_m) for index in own]
        )
        yield from _effective_properties(bound, stiffness, beta_m(float(energy), stiffness, static.d_m))
    yield msg("Ultimate axial load at DTM"), float(design.demands.compression[own].max()), "kN"
    if rubber := [each for each in stabilities(prepared, design) if each.bearing.type.name == name]:
        yield msg("Buckling factor, undeformed"), min(each.factor_at_rest for each in rubber), "-"
        yield msg("Buckling factor, at DTM under Pmax"), min(each.factor_displaced for each in rubber), "-"
    for bound, symbol in (("lower", "λmin"), ("upper", "λmax")):
        for quantity, factor in bearings[own[0]].type.factors(bound).items():
            yield composed("{}({})", symbol, quantity), factor, "-"
