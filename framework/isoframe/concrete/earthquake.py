"""The design earthquake forces, parted into those of shaking along x and along y.

A design value is the worst of all cases, but a column does not meet both of its peak moments at once. A
spectrum analysis tells what share of its peak each force has in each direction.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from isoframe.analysis.demands.storeys import pier_map, resultant_rows
from isoframe.analysis.linear.response import LinearResponse
from isoframe.analysis.structure import Structure
from isoframe.model.mesh import BEAM_KINDS, VERTICAL_KINDS, Member, Mesh
from isoframe.model.plan import axis_along
from isoframe.numerics.arrays import Floats
from isoframe.opensees.condensation import UNLOADED_FORCES

REDUNDANT_SHARE, REDUNDANCY_FACTOR = 0.30, 1.25
"""E.030: a wall or a frame that takes this share of a storey's shear is designed for more."""
PIER_AXIAL, PIER_SHEARS, PIER_MOMENTS, PIER_HEAD_MOMENTS = 0, slice(1, 3), slice(3, 5), slice(6, 8)
_FOOT_MOMENTS, _HEAD_MOMENTS = slice(4, 6), slice(6, 8)
"""Among a member's forces."""


@dataclass(frozen=True)
class Earthquake:
    members: Floats
    """[direction, member, force]"""
    piers: Floats
    """[direction, pier, force]: those at the foot, then the two moments at the head."""
    pairing: Floats
    """[direction, pier, foot or head, 2]: how a pier's two moments go together, as `Actions` takes it."""
    raised: int = 0
    """How many members are designed for 125 %."""


def force_values(table: pd.DataFrame) -> Floats:
    return np.asarray(table[[name for name in table.columns if name.endswith(("_kN", "_kNm"))]], dtype=float)


def with_head_moments(mesh: Mesh, piers: Floats) -> Floats:
    """From signed forces at the foot, [pier, force, ...]."""
    heights = np.array([mesh.building.level(pier.level).height for pier in mesh.piers])
    carried = (piers[:, PIER_SHEARS].T * heights).T
    return np.concatenate([piers, piers[:, PIER_MOMENTS] - carried], axis=1)


def earthquake_of(
    structure: Structure,
    tables: Mapping[str, pd.DataFrame],
    responses: Sequence[Sequence[LinearResponse]],
    design_shears: Floats,
) -> Earthquake:
    """`responses` is [direction][eccentricity], and `design_shears` are the first storey's along x and y."""
    mesh = structure.mesh
    both = [_peaks(structure, each, way) for way, each in enumerate(responses)]
    members, piers, pairing, shears, factors = (np.array(part) for part in zip(*both, strict=True))
    scale = (design_shears / shears)[:, None, None]
    design = force_values(tables["design_members"])
    if mesh.piers:
        own = _own_head_moments(mesh, design), _own_head_moments(mesh, (scale * members).max(axis=0))
        piers = _pier_forces(mesh, force_values(tables["design_piers"]), scale * piers, *own)
    members = design * _shares(scale * members)
    if mesh.building.isolated:
        return Earthquake(members, piers, pairing)
    in_piers = factors[:, [pier.members[0] for pier in mesh.piers], None]
    return Earthquake(
        members * factors[..., None], piers * in_piers, pairing, int((factors > 1).any(axis=0).sum())
    )


def _peaks(
    structure: Structure, responses: Sequence[LinearResponse], way: int
) -> tuple[Floats, Floats, Floats, float, Floats]:
    """Those of members and piers, the piers' pairing, the first storey's shear, and redundancy factors."""
    mesh, influence = structure.mesh, structure.frame.member_influence
    to_piers, storey_rows = pier_map(mesh)[: 6 * len(mesh.piers)], resultant_rows(structure)[0, :, way]
    floor = {each.level: index for index, each in enumerate(structure.floors)}
    elements = [] if mesh.building.isolated else list(_lateral_elements(mesh, way))
    members, piers, shears, factors = [], [], [], np.ones(len(mesh.members))
    for each in responses:
        modal, storeys = influence @ each.displacement, each.peak(storey_rows @ each.forces)
        at_feet = to_piers @ modal.reshape(len(modal) * UNLOADED_FORCES, -1)
        members.append(each.peak(modal))
        piers.append(with_head_moments(mesh, at_feet.reshape(-1, 6, modal.shape[-1])))
        shears.append(storeys[floor[1]])
        for level, uprights, beams in elements:
            shear = np.sum([_sway_shares(mesh.members[at], way) @ modal[at, 1:3] for at in uprights], axis=0)
            if each.peak(shear) >= REDUNDANT_SHARE * storeys[floor[level]]:
                factors[[*uprights, *beams]] = REDUNDANCY_FACTOR
    worst = np.max([each.peak(modal) for each, modal in zip(responses, piers, strict=True)], axis=0)
    pairing = np.max(
        [_pairing(each, modal, worst) for each, modal in zip(responses, piers, strict=True)], axis=0
    )
    return np.max(members, axis=0), worst, pairing, float(max(shears)), factors


def _pairing(response: LinearResponse, modal: Floats, worst: Floats) -> Floats:
    """A wall in an L bends about both axes at once, and always with the same pair of signs."""
    shares = modal / np.maximum(worst, 1e-9)[..., None]
    x, y = (shares[:, [PIER_MOMENTS.start + axis, PIER_HEAD_MOMENTS.start + axis]] for axis in (0, 1))
    return np.stack([response.peak(x + y), response.peak(x - y)], axis=-1).clip(0.0, 2.0)


def _shares(peaks: Floats) -> Floats:
    greatest = peaks.max(axis=0)
    return np.asarray(np.divide(peaks, greatest, out=np.ones_like(peaks), where=greatest > 0))


def _own_head_moments(mesh: Mesh, members: Floats) -> Floats:
    """[pier, Mx or My]: the sum of its members' own peaks at the head, without their axial couple."""
    as_at_foot = np.zeros((len(members), UNLOADED_FORCES))
    as_at_foot[:, _FOOT_MOMENTS] = members[:, _HEAD_MOMENTS]
    sums = abs(pier_map(mesh)[: 6 * len(mesh.piers)]) @ as_at_foot.ravel()
    return np.asarray(sums.reshape(-1, 6)[:, PIER_MOMENTS])


def _pier_forces(mesh: Mesh, design: Floats, peaks: Floats, own_design: Floats, own_peaks: Floats) -> Floats:
    """Design values are at the foot alone, so the head's moments are scaled as the foot's forces are.

    Another bound or procedure may bend the head more than that. What its members' design moments show of it
    is added.
    """
    heights = np.array([[mesh.building.level(pier.level).height] for pier in mesh.piers])
    wanted, found = (
        each[:, PIER_MOMENTS] + heights * each[:, PIER_SHEARS] for each in (design, peaks.max(axis=0))
    )
    scale = np.divide(wanted, found, out=np.ones_like(found), where=found > 0)
    heads = scale * peaks[..., PIER_HEAD_MOMENTS].max(axis=0) + np.maximum(
        own_design - scale * own_peaks, 0.0
    )
    return np.asarray(np.hstack([design, heads]) * _shares(peaks))


def _sway_shares(member: Member, way: int) -> Floats:
    """Of an upright's major and minor shear, along x or y."""
    x, y, _ = member.depth_axis
    return np.array(((x, y), (y, -x))[way])


def _lateral_elements(mesh: Mesh, way: int) -> Iterator[tuple[int, Sequence[int], Sequence[int]]]:
    """Each storey's piers, and its frames along `way`: their level, their uprights and their beams."""
    in_piers = {index for pier in mesh.piers for index in pier.members}
    uprights: defaultdict[tuple[int, float], list[int]] = defaultdict(list)
    beams: defaultdict[tuple[int, float], list[int]] = defaultdict(list)
    for index, member in enumerate(mesh.members):
        line = member.level, round(mesh.nodes[member.ends[0]].position[1 - way], 6)
        if member.kind in VERTICAL_KINDS and index not in in_piers:
            uprights[line].append(index)
        elif member.kind in BEAM_KINDS and axis_along(member.axis, member.name) == way:
            beams[line].append(index)
    yield from ((pier.level, pier.members, ()) for pier in mesh.piers)
    for (level, across), columns in uprights.items():
        yield level, columns, beams[level, across] + beams[level - 1, across]
