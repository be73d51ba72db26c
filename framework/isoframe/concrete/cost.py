"""The quantities of concrete, formwork and reinforcement, and the cost of them and of the devices.

Columns and walls are measured from floor to floor, beams between the columns' faces at their whole depth, and
slabs between the faces of beams and walls.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import pandas as pd

from isoframe.concrete.geometry import width_on
from isoframe.concrete.schedule import Schedule
from isoframe.errors import InputError
from isoframe.messages import msg
from isoframe.model.loads import floor_area
from isoframe.model.materials import Concrete
from isoframe.model.mesh import Mesh
from isoframe.model.plan import Segment
from isoframe.readers.modelfile.member_schema import Prices

ITEM_UNITS = {"concrete": "m3", "formwork": "m2", "reinforcement": "kg"}
QUANTITY_COLUMNS = [f"{item}_{unit}" for item, unit in ITEM_UNITS.items()]

_Takeoff = tuple[int, str, float, float, float]
"""A level, a kind of member, and its concrete in m³, formwork in m² and reinforcement in kg."""
_CostItem = tuple[str, str, float, str, float]
"""An item, the kind of member or the device that it is for, the amount, its unit and its price."""


def quantity_table(mesh: Mesh, schedule: Schedule, prices: Prices) -> pd.DataFrame:
    """Return the quantities by level and kind of member, with the allowance for laps in the members' bars."""
    rows = [(*row[:4], row[4] * (1 + prices.laps)) for row in _members(mesh, schedule)]
    rows += _slabs(mesh, prices.slab_reinforcement)
    table = pd.DataFrame(rows, columns=["level", "kind", *QUANTITY_COLUMNS])
    return table.groupby(["level", "kind"], as_index=False)[QUANTITY_COLUMNS].sum()


def _members(mesh: Mesh, schedule: Schedule) -> Iterator[_Takeoff]:
    hidden = _sides_in_slabs(mesh)
    for span in schedule.spans:
        yield span.member.level, "beam", 0.0, 0.0, span.design.mass
        for piece in span.pieces:
            geometry, length = piece.profile.geometry, piece.length - sum(piece.faces)
            perimeter = geometry.width + 2 * geometry.depth - min(hidden[piece.ends], 2 * geometry.depth)
            yield piece.level, "beam", geometry.area * length, perimeter * length, 0.0
    over_bearings = _depths_over_bearings(mesh)
    for each in schedule.columns:
        member, section = each.member, each.design.column.section
        perimeter = math.pi * section.h if section.is_circular else 2 * (section.h + section.b)
        for level, length in (member.level, member.length), (0, over_bearings.get(member.ends[0], 0.0)):
            if length:
                yield (
                    level,
                    "column",
                    section.area * length,
                    perimeter * length,
                    each.design.mass * length / member.length,
                )
    for pier in schedule.piers:
        plan, height = pier.design.wall.section, pier.design.wall.height
        yield pier.pier.level, "wall", plan.area * height, plan.perimeter * height, pier.design.mass


def _depths_over_bearings(mesh: Mesh) -> dict[int, float]:
    """Return, by node, the length in m by which a first-storey column continues between the base beams."""
    base, depths = mesh.building.level(0), dict[int, float]()
    for segment, beam in base.beams.items():
        for node in (mesh.node_at[0, point] for point in segment):
            depths[node] = max(depths.get(node, 0.0), beam.geometry.depth)
    return depths


def _sides_in_slabs(mesh: Mesh) -> dict[tuple[int, int], float]:
    """Return, by the nodes of each beam element, the height in m of its sides that needs no formwork."""
    by_segment: defaultdict[tuple[int, Segment], float] = defaultdict(float)
    for level in mesh.free_levels:
        for panel, slab_panel in level.slab_panels.items():
            for segment in panel.edges:
                by_segment[level.number, segment] += (
                    slab_panel.floor.slab.thickness if slab_panel.floor.slab else 0.0
                )
    return {
        mesh.members[at].ends: by_segment[key] for key, chain in mesh.chains.items() for at in chain.beams
    }


def _slabs(mesh: Mesh, reinforcement: float) -> Iterator[_Takeoff]:
    """Yield each slab panel's quantities. A slab with a given weight has the volume that weighs so much."""
    for level in mesh.free_levels:
        for panel, slab_panel in level.slab_panels.items():
            if not ((slab := slab_panel.floor.slab) and isinstance(slab_panel.material, Concrete)):
                continue
            length, width = (
                max(panel.width_across(first) - width_on(level, first) / 2 - width_on(level, second) / 2, 0.0)
                for first, second in (panel.edges[:2], panel.edges[2:])
            )
            area = length * width
            solid = (
                slab_panel.slab_weight / slab_panel.material.unit_weight
                if slab_panel.material.unit_weight
                else math.inf
            )
            volume = area * min(slab.thickness, solid)
            yield level.number, "slab", volume, area, reinforcement * volume


def device_costs(mesh: Mesh, prices: Prices) -> Iterator[_CostItem]:
    """Yield the cost item of each type of device but moat walls, and refuse a device that has no price."""
    types = [each.type for each in mesh.bearings] + [each.type for each in mesh.links]
    for (name, kind), count in Counter((each.name, each.device.kind) for each in types).items():
        if kind == "moat":
            continue
        if (price := prices.devices.get(name, prices.devices.get(kind))) is None:
            message = msg(
                "the prices have none for the device '{name}'; add '{name}' or '{kind}' under `devices`",
                name=name,
                kind=kind,
            )
            raise InputError(message, mesh.building.place("members", "prices"))
        yield "devices", name, count, str(msg("each")), price


def cost_table(mesh: Mesh, quantities: pd.DataFrame, prices: Prices) -> pd.DataFrame:
    """Return the amount, the unit price and the cost of each item, by kind of member or by device."""
    totals = quantities.groupby("kind")[QUANTITY_COLUMNS].sum()
    items: list[_CostItem] = [
        (item, str(kind), float(amount), unit, getattr(getattr(prices, item), str(kind)))
        for item, unit in ITEM_UNITS.items()
        for kind, amount in totals[f"{item}_{unit}"].items()
    ]
    table = pd.DataFrame(
        [*items, *device_costs(mesh, prices)], columns=["item", "kind", "amount", "unit", "price"]
    )
    return table.assign(cost=table["amount"] * table["price"], currency=str(prices.unit))


def cost_summary(mesh: Mesh, table: pd.DataFrame, prices: Prices) -> dict[str, Any]:
    """Return the summary's section `cost`.

    The floor area leaves out the base level and basements, to be the same with and without isolators.
    """
    by_item = {item: float(table["cost"][table["item"] == item].sum()) for item in (*ITEM_UNITS, "devices")}
    total, area = sum(by_item.values()), sum(map(floor_area, mesh.building.levels[1:]))
    return {
        "currency": prices.unit,
        "example_prices": prices.example,
        **by_item,
        "total": total,
        "floor_area_m2": area,
        "per_floor_area": total / area,
    }
