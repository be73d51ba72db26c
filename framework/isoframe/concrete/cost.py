"""Quantities times prices."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import pandas as pd

from isoframe.concrete.quantities import AMOUNTS, COLUMNS
from isoframe.errors import InputError
from isoframe.model.loads import floor_area
from isoframe.model.mesh import Mesh
from isoframe.readers.modelfile.member_schema import Prices

Line = tuple[str, str, float, str, float]
"""The item, what it is for, the quantity, its unit and its price."""


def device_lines(mesh: Mesh, prices: Prices) -> Iterator[Line]:
    """A moat wall is no device that is bought."""
    types = [each.type for each in mesh.bearings] + [each.type for each in mesh.links]
    for (name, kind), count in Counter((each.name, each.device.kind) for each in types).items():
        if kind == "moat":
            continue
        if (price := prices.devices.get(name, prices.devices.get(kind))) is None:
            message = (
                f"the prices have none for the device '{name}'; add '{name}' or '{kind}' under `devices`"
            )
            raise InputError(message, mesh.building.place("members", "prices"))
        yield "devices", name, count, "each", price


def cost_table(mesh: Mesh, quantities: pd.DataFrame, prices: Prices) -> pd.DataFrame:
    totals = quantities.groupby("kind")[COLUMNS].sum()
    lines: list[Line] = [
        (item, str(kind), float(amount), unit, getattr(getattr(prices, item), str(kind)))
        for item, unit in AMOUNTS.items()
        for kind, amount in totals[f"{item}_{unit}"].items()
    ]
    table = pd.DataFrame(
        [*lines, *device_lines(mesh, prices)], columns=["item", "kind", "amount", "unit", "price"]
    )
    return table.assign(cost=table["amount"] * table["price"], currency=prices.unit)


def cost_summary(mesh: Mesh, table: pd.DataFrame, prices: Prices) -> dict[str, Any]:
    """The floor area leaves out the base level and basements, to be the same with and without bearings."""
    by_item = {item: float(table["cost"][table["item"] == item].sum()) for item in (*AMOUNTS, "devices")}
    total, area = sum(by_item.values()), sum(map(floor_area, mesh.building.levels[1:]))
    return {
        "currency": prices.unit,
        "example_prices": prices.example,
        **by_item,
        "total": total,
        "floor_area_m2": area,
        "per_floor_area": total / area,
    }
