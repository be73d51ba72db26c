"""Columns and pedestals, and the joints at which they meet the beams."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from isoframe.codes.e060.cage import Cage, Shape
from isoframe.codes.e060.column import Column, ColumnDesign, choose_cage, design_column
from isoframe.codes.e060.combinations import Actions, Demand, along_member
from isoframe.codes.e060.joint import (
    STRONG_COLUMN,
    BeamEnd,
    beam_moment,
    joint_shear,
    joint_strength,
    moment_with_slab,
)
from isoframe.codes.e060.materials import PROBABLE
from isoframe.concrete.basis import Basis, strength_of, why_skipped
from isoframe.concrete.spans import DesignedBeam, axis_of
from isoframe.concrete.surroundings import flanges_of
from isoframe.model.mesh import Member
from isoframe.numerics.arrays import Floats
from isoframe.opensees.condensation import MEMBER_FORCES

_AXIAL, _SHEARS, _FOOT, _HEAD = (
    [MEMBER_FORCES.index(name) for name in names]
    for names in (
        ("axial", "axial_j"),
        ("shear_major", "shear_minor"),
        ("moment_major_i", "moment_minor_i"),
        ("moment_major_j", "moment_minor_j"),
    )
)


@dataclass(frozen=True)
class DesignedColumn:
    member: Member
    design: ColumnDesign


@dataclass(frozen=True)
class Joint:
    """In the plane of one frame."""

    under: Member
    axis: int
    column_moment: float
    beam_moment: float
    needs_strong_column: bool
    shear: float
    shear_strength: float

    @property
    def is_weak(self) -> bool:
        return self.needs_strong_column and self.column_moment < STRONG_COLUMN * self.beam_moment


@dataclass(frozen=True)
class _Meeting:
    axis: int
    beams: Sequence[BeamEnd]
    across: Sequence[BeamEnd]
    shares: Mapping[int, float]
    """Of the beams' moments, for the column under the joint and then for any over it."""
    needs_strong_column: bool
    moment_with_slab: float

    @property
    def moment(self) -> float:
        """Of the beams' own bars."""
        return max(beam_moment(self.beams, sway) for sway in (0, 1))


def shape_of(basis: Basis, member: Member) -> Shape:
    geometry = member.profile.geometry
    return Shape(geometry.depth, geometry.width, strength_of(member), member.profile.shape.shape == "circle")


def designed_frames(basis: Basis, spans: Sequence[DesignedBeam]) -> tuple[list[DesignedColumn], list[Joint]]:
    """Columns within walls are designed with them."""
    members = basis.mesh.members
    in_piers = {index for pier in basis.mesh.piers for index in pier.members}
    columns = {
        index: _column(basis, index)
        for index, member in enumerate(members)
        if member.kind in ("column", "pedestal") and index not in in_piers and not why_skipped(member)
    }
    meetings = list(_meetings(basis, columns, spans))
    outlasting: defaultdict[int, list[Floats]] = defaultdict(list)
    from_beams = {index: np.full((2, 2, 2), np.inf) for index in columns}
    for meeting in meetings:
        for end, (index, share) in zip((1, 0), meeting.shares.items(), strict=False):
            shares = share * _towards(members[index], meeting.axis)
            from_beams[index][end, meeting.axis] = PROBABLE * meeting.moment * shares
            if meeting.needs_strong_column:
                outlasting[index].append(STRONG_COLUMN * meeting.moment_with_slab * shares)
    cages = {index: choose_cage(column, basis.steel, outlasting[index]) for index, column in columns.items()}

    joints = [_joint(basis, meeting, columns, cages) for meeting in meetings]
    weak = {
        index for each, joint in zip(meetings, joints, strict=True) if joint.is_weak for index in each.shares
    }
    joint_ratios: defaultdict[int, list[float]] = defaultdict(list)
    for meeting, joint in zip(meetings, joints, strict=True):
        joint_ratios[next(iter(meeting.shares))].append(joint.shear / joint.shear_strength)
    uprights = []
    for index, column in columns.items():
        member = members[index]
        handed = _handed(member, from_beams[index])
        design = design_column(column, cages[index], basis.rules(member.level), handed, is_weak=index in weak)
        if joint_ratios[index]:
            ratios = {**design.verdict.ratios, "joint_shear": Demand(max(joint_ratios[index]), "capacity")}
            design = replace(design, verdict=replace(design.verdict, ratios=ratios))
        uprights.append(DesignedColumn(member, design))
    return uprights, joints


def _towards(column: Member, axis: int) -> Floats:
    """The direction x or y, along the column's depth and its width. Its section is symmetric."""
    x, y, _ = column.depth_axis
    return np.abs(((x, y), (y, x))[axis])


def _handed(column: Member, moments: Floats) -> Floats:
    """From [end, frame, way] to [end, way]. Where a frame has no joint, nothing caps the column's moment."""
    acting = np.array([_towards(column, axis) for axis in (0, 1)]) > 1e-9
    return np.asarray(np.where(acting, moments, 0.0).sum(axis=1))


def _column(basis: Basis, index: int) -> Column:
    """Its forces at the foot, and under the beams at its head."""
    member = basis.mesh.members[index]
    gravity, swaying = basis.member_gravity[:, index], basis.earthquake.members[:, index]
    clear = member.length - sum(member.faces)
    share = np.array([[0.0], [clear / member.flexible_length]])
    dead, live = (
        np.column_stack([-case[_AXIAL], (1 - share) * case[_FOOT] + share * case[_HEAD]]) for case in gravity
    )
    earthquake = []
    for axis, peaks in enumerate(swaying):
        moments = along_member(peaks[_FOOT], peaks[_HEAD], peaks[_SHEARS] * member.flexible_length, share)
        moments += basis.p_delta.get(member.ends[1], 0.0) * _towards(member, axis)
        earthquake.append(np.column_stack([np.full(2, peaks[_AXIAL[0]]), moments]))
    return Column(
        shape=shape_of(basis, member),
        height=member.length,
        clear_height=clear,
        forces=Actions(dead, live, np.array(earthquake)),
        shear=Actions(gravity[0, _SHEARS, None], gravity[1, _SHEARS, None], swaying[:, _SHEARS, None]),
        restrained=(not member.pins[0], not member.pins[1] and member.kind != "pedestal"),
    )


def _meetings(
    basis: Basis, columns: Mapping[int, Column], spans: Sequence[DesignedBeam]
) -> Iterator[_Meeting]:
    """The joints of ductile frames. Two columns share the beams' moments as their section moduli do."""
    members = basis.mesh.members
    standing = {members[index].ends[0]: index for index in columns if not members[index].pins[0]}
    beams: defaultdict[tuple[int, int], list[BeamEnd]] = defaultdict(list)
    on_grid = {members[at].ends: key for (_, key), chain in basis.mesh.chains.items() for at in chain.beams}
    for span in spans:
        for end, piece in enumerate((span.pieces[0], span.pieces[-1])):
            if span.design.beam.restrained[end]:
                flanges = flanges_of(basis.mesh, piece, on_grid[piece.ends])
                beams[piece.ends[end], axis_of(piece)].append(BeamEnd(span.design, end, flanges))
    for index in columns:
        node = members[index].ends[1]
        if not basis.rules(members[index].level).frame or members[index].pins[1]:
            continue
        both = [index, *([standing[node]] if node in standing else [])]
        compressed = any(columns[each].is_compressed for each in both)
        for axis in (axis for axis in (0, 1) if beams[node, axis]):
            moduli = {
                each: columns[each].shape.area * _sides(members[each], columns[each], axis)[0]
                for each in both
            }
            shares = {each: modulus / sum(moduli.values()) for each, modulus in moduli.items()}
            along, across = beams[node, axis], beams[node, 1 - axis]
            yield _Meeting(axis, along, across, shares, compressed, moment_with_slab(along, basis.steel))


def _sides(member: Member, column: Column, axis: int) -> tuple[float, float]:
    """Along the frame and across it. A circle is a square of its area, and a skew column, of its width."""
    shape, towards = column.shape, _towards(member, axis)
    if shape.is_round or towards.min() > 1e-9:
        side = math.sqrt(shape.area) if shape.is_round else min(shape.h, shape.b)
        return side, side
    return (shape.h, shape.b) if towards[0] > 0.5 else (shape.b, shape.h)


def _joint(
    basis: Basis, meeting: _Meeting, columns: Mapping[int, Column], cages: Mapping[int, Cage]
) -> Joint:
    members, axis = basis.mesh.members, meeting.axis
    under, *over = meeting.shares
    between_inflections = (columns[under].height + columns[over[0]].height) / 2 if over else None
    along, across = ([each.design.beam.b for each in beams] for beams in (meeting.beams, meeting.across))
    depth, width = _sides(members[under], columns[under], axis)
    return Joint(
        under=members[under],
        axis=axis,
        column_moment=sum(
            float(columns[each].moments(cages[each], _towards(members[each], axis)).min())
            for each in meeting.shares
        ),
        beam_moment=meeting.moment_with_slab,
        needs_strong_column=meeting.needs_strong_column,
        shear=joint_shear(meeting.beams, basis.steel.fy, between_inflections),
        shear_strength=joint_strength(depth, width, columns[under].shape.fc, along, across),
    )
