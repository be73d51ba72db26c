"""All that the design of a building's members rests on."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from isoframe.codes.e060.materials import UNREDUCED, Rules, Steel
from isoframe.concrete.earthquake import Earthquake, force_values
from isoframe.model.loads import CASES, combination
from isoframe.model.materials import Concrete
from isoframe.model.mesh import BEAM_KINDS, Member, Mesh
from isoframe.numerics.arrays import Floats

DEAD, LIVE = combination(dead=1.0, live=0.0), combination(dead=0.0, live=1.0, snow=1.0)
"""Factors on the load cases. Snow counts as live load."""


@dataclass(frozen=True)
class Basis:
    mesh: Mesh
    tables: Mapping[str, pd.DataFrame]
    earthquake: Earthquake
    steel: Steel
    superstructure: Rules
    reductions: tuple[float, float]
    """R along x and along y."""
    drift: float
    """The greatest of any storey, inelastic."""
    displacement: float
    """The greatest of any floor, inelastic, or a bound on it."""
    d_tm: float = 0.0
    system: str | None = None

    def rules(self, level: int) -> Rules:
        return self.superstructure if level > 0 else UNREDUCED

    def gravity(self, table: str) -> Floats:
        """[dead or live, member or pier, force]"""
        by_case = force_values(self.tables[table])
        return np.tensordot([DEAD, LIVE], by_case.reshape(len(CASES), -1, by_case.shape[1]), axes=1)

    @cached_property
    def member_gravity(self) -> Floats:
        return self.gravity("gravity_members")

    @cached_property
    def p_delta(self) -> dict[int, float]:
        """By node over or under a bearing: Pmax at DTM, less the weight's moment, which was analysed."""
        if not self.mesh.bearings:
            return {}
        table, weights = self.tables["design_bearings"], self.tables["gravity_bearings"]["seismic_weight_kN"]
        stretch = max(self.d_tm / table["displacement_m"].max(), 1.0)
        excess = (stretch - weights / table["p_max_kN"]).clip(lower=0.0)
        over, under = (excess * table[f"p_delta_{end}_kNm"] for end in ("top", "bottom"))
        bearings = self.mesh.bearings
        moments = {each.node: moment for each, moment in zip(bearings, over, strict=True)}
        return moments | {
            each.support: moment
            for each, moment in zip(bearings, under, strict=True)
            if each.support is not None
        }


def why_skipped(member: Member) -> str | None:
    shapes = ("rectangle", "tee") if member.kind in BEAM_KINDS else ("rectangle", "circle", "wall")
    if not isinstance(member.profile.material, Concrete):
        return "it is not of concrete"
    if member.kind == "brace":
        return "braces are not designed"
    return None if member.profile.shape.shape in shapes else "its shape is not one that is designed"


def strength_of(member: Member) -> float:
    assert isinstance(member.profile.material, Concrete)
    return member.profile.material.fc
