"""Concrete, formwork and reinforcement, by storey and type of member.

Columns and walls are measured from floor to floor, beams between the columns' faces at their whole depth, and
slabs between the faces of beams and walls.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from isoframe.concrete.schedule import Schedule
from isoframe.concrete.surroundings import width_on
from isoframe.model.materials import Concrete
from isoframe.model.mesh import Mesh
from isoframe.model.plan import Segment
from isoframe.readers.modelfile.member_schema import Prices

AMOUNTS = {"concrete": "m3", "formwork": "m2", "reinforcement": "kg"}
COLUMNS = [f"{item}_{unit}" for item, unit in AMOUNTS.items()]

Row = tuple[int, str, float, float, float]


def quantities_of(mesh: Mesh, schedule: Schedule, prices: Prices) -> pd.DataFrame:
    rows = [(*row[:4], row[4] * (1 + prices.laps)) for row in _members(mesh, schedule)]
    rows += _slabs(mesh, prices.slab_reinforcement)
    table = pd.DataFrame(rows, columns=["level", "kind", *COLUMNS])
    return table.groupby(["level", "kind"], as_index=False)[COLUMNS].sum()


def _members(mesh: Mesh, schedule: Schedule) -> Iterator[Row]:
    hidden = _sides_in_slabs(mesh)
    for span in schedule.spans:
        yield span.member.level, "beam", 0.0, 0.0, span.design.mass
        for piece in span.pieces:
            geometry, length = piece.profile.geometry, piece.length - sum(piece.faces)
            girth = geometry.width + 2 * geometry.depth - min(hidden[piece.ends], 2 * geometry.depth)
            yield piece.level, "beam", geometry.area * length, girth * length, 0.0
    over_bearings = _depths_over_bearings(mesh)
    for each in schedule.uprights:
        member, shape = each.member, each.design.column.shape
        girth = math.pi * shape.h if shape.is_round else 2 * (shape.h + shape.b)
        for level, length in (member.level, member.length), (0, over_bearings.get(member.ends[0], 0.0)):
            if length:
                yield (
                    level,
                    "column",
                    shape.area * length,
                    girth * length,
                    each.design.mass * length / member.length,
                )
    for pier in schedule.piers:
        section, height = pier.design.wall.section, pier.design.wall.height
        yield pier.pier.level, "wall", section.area * height, section.perimeter * height, pier.design.mass


def _depths_over_bearings(mesh: Mesh) -> dict[int, float]:
    """By node: the first storey's columns go on down between the base beams."""
    base, depths = mesh.building.level(0), dict[int, float]()
    for span, beam in base.beams.items():
        for node in (mesh.node_at[0, point] for point in span):
            depths[node] = max(depths.get(node, 0.0), beam.geometry.depth)
    return depths


def _sides_in_slabs(mesh: Mesh) -> dict[tuple[int, int], float]:
    """By the ends of each piece of beam: the height of its sides that needs no forms."""
    by_span: defaultdict[tuple[int, Segment], float] = defaultdict(float)
    for level in mesh.free_levels:
        for panel, slab_panel in level.slab_panels.items():
            for span in panel.edges:
                by_span[level.number, span] += (
                    slab_panel.floor.slab.thickness if slab_panel.floor.slab else 0.0
                )
    return {mesh.members[at].ends: by_span[key] for key, chain in mesh.chains.items() for at in chain.beams}


def _slabs(mesh: Mesh, reinforcement: float) -> Iterator[Row]:
    """A slab that states its weight has the volume of concrete that weighs so much."""
    for level in mesh.free_levels:
        for panel, slab_panel in level.slab_panels.items():
            if not ((slab := slab_panel.floor.slab) and isinstance(slab_panel.material, Concrete)):
                continue
            x, y = panel.size
            south, north, west, east = (width_on(level, span) / 2 for span in panel.edges)
            area = max(x - west - east, 0.0) * max(y - south - north, 0.0)
            solid = (
                slab_panel.slab_weight / slab_panel.material.unit_weight
                if slab_panel.material.unit_weight
                else math.inf
            )
            volume = area * min(slab.thickness, solid)
            yield level.number, "slab", volume, area, reinforcement * volume
