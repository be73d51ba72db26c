"""Interaction diagrams as rows of a table, so that a result folder can draw them again."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from isoframe.codes.e060.interaction import Surface
from isoframe.concrete.schedule import Schedule
from isoframe.model.mesh import Member
from isoframe.numerics.arrays import Floats

POINTS = 61


def interaction_table(schedule: Schedule) -> pd.DataFrame:
    """For the column of each section, and the storey of each pier, that is nearest its strength."""
    parts: list[pd.DataFrame] = []
    columns = sorted(schedule.uprights, key=lambda each: each.design.verdict.ratios["interaction"])
    for column in {each.member.profile.name: each for each in columns}.values():
        surface, loads = column.design.cage.surface, column.design.column.loads.values
        parts += _diagram(column.member, column.member.name, surface, loads, surface.utilisation(loads))
    piers = sorted(schedule.piers, key=lambda each: each.design.verdict.ratios["interaction"])
    for each in {each.pier.name: each for each in piers}.values():
        pier, loads = each.design.pier, each.design.wall.loads.values
        parts += _diagram(each.walls[0], each.pier.name, pier.surface, loads, pier.utilisation(loads))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def _diagram(
    member: Member, name: str, surface: Surface, loads: Floats, ratios: Floats
) -> Iterator[pd.DataFrame]:
    labels = {"level": member.level, "member": name, "kind": member.kind, "section": member.profile.name}
    for curve, points in _curves(surface, loads.reshape(-1, 3), int(ratios.argmax())):
        forces = dict(zip(("compression_kN", "moment_x_kNm", "moment_y_kNm"), points.T, strict=True))
        yield pd.DataFrame(labels | {"utilisation": ratios.max(), "curve": curve} | forces)


def _curves(surface: Surface, loads: Floats, worst: int) -> Iterator[tuple[str, Floats]]:
    nominal = np.linspace(surface.forces[0, 0, 0], surface.forces[0, 0, -1], POINTS)
    factored = np.linspace(-surface.maximum_tension, surface.maximum_compression, POINTS)
    factored = np.union1d(factored, (0.0, surface.transition))
    for axis, towards in zip("xy", np.eye(2), strict=True):
        for name, axial, strength in (
            ("nominal", nominal, surface.moment),
            ("design", factored, surface.design_moment),
        ):
            sides = [
                np.column_stack([axial, np.outer(strength(axial, way), way)]) for way in (towards, -towards)
            ]
            yield f"{name}_{axis}", np.vstack([sides[0], sides[1][::-1]])
    governing = loads[[worst]]
    phi = surface.phi(governing[:, 0])
    contour = phi * surface.contours(governing[:, 0] / phi)[:, 0].T
    contour = np.vstack([contour, contour[:1]])
    yield "contour", np.column_stack([np.full(len(contour), governing[0, 0]), contour])
    yield "loads", np.unique(loads, axis=0)
    yield "governing", governing
