"""Beams, from support to support, with the forces along them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from isoframe.analysis.demands.diagrams import Diagram, gravity_diagrams
from isoframe.codes.e060.beam import Beam, BeamDesign, design_beam
from isoframe.codes.e060.combinations import Actions, along_member
from isoframe.concrete.basis import DEAD, LIVE, Basis, strength_of, why_skipped
from isoframe.concrete.surroundings import support_widths, web_width
from isoframe.model.mesh import BEAM_KINDS, Member, Mesh
from isoframe.model.plan import axis_along
from isoframe.numerics.arrays import Floats
from isoframe.opensees.condensation import MEMBER_FORCES

STATIONS = 41
_IN_PLANE = [MEMBER_FORCES.index(name) for name in ("moment_major_i", "moment_major_j", "shear_major")]


@dataclass(frozen=True)
class DesignedBeam:
    pieces: tuple[Member, ...]
    design: BeamDesign

    @property
    def member(self) -> Member:
        return self.pieces[0]

    @property
    def name(self) -> str:
        """`A1-C1`, if it runs through B1 with no support there. Only a part of a bay keeps its number."""
        first, last = self.pieces[0].name, self.pieces[-1].name
        if len(self.pieces) == 1:
            return first
        whole = f"{first.split('-')[0]}-{last.split('-')[1].split('/')[0]}"
        return whole if first.endswith("/1") or "/" not in first else f"{whole}/{first.split('/')[1]}"


def axis_of(beam: Member) -> int:
    return axis_along(beam.axis, beam.name)


def designed_spans(basis: Basis) -> list[DesignedBeam]:
    mesh = basis.mesh
    chosen = [at for at, each in enumerate(mesh.members) if each.kind in BEAM_KINDS and not why_skipped(each)]
    diagrams: defaultdict[int, list[Diagram]] = defaultdict(list)
    meeting: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for axis in (0, 1):
        along = [index for index in chosen if axis_of(mesh.members[index]) == axis]
        for factors in (DEAD, LIVE):
            drawn = gravity_diagrams(mesh, basis.tables["gravity_members"], along, axis, factors)
            for index, diagram in zip(along, drawn, strict=True):
                diagrams[index].append(diagram)
    supports, widths = _supports(mesh), support_widths(mesh)
    runs = list(_runs(mesh, chosen, supports))
    for number, run in enumerate(runs):
        for node in _ends(mesh, run):
            meeting[node, axis_of(mesh.members[run[0]])].append(number)
    stiffness = [_stiffness([mesh.members[index] for index in run]) for run in runs]

    spans = []
    for run, own in zip(runs, stiffness, strict=True):
        pieces, nodes = tuple(mesh.members[index] for index in run), _ends(mesh, run)
        axis, faces = axis_of(pieces[0]), (pieces[0].faces[0], pieces[-1].faces[1])
        held = nodes[0] in supports and not pieces[0].pins[0], nodes[1] in supports and not pieces[-1].pins[1]
        p_delta = [
            basis.p_delta.get(node, 0.0)
            * own
            / sum(stiffness[each] for each in meeting[node, axis])
            * is_held
            for node, is_held in zip(nodes, held, strict=True)
        ]
        passed = [
            2 * face for node, face in zip(nodes, faces, strict=True) if face and len(meeting[node, axis]) > 1
        ]
        stations, moment, shear = _forces(
            basis, run, diagrams, p_delta if pieces[0].level == 0 else [0.0, 0.0]
        )
        beam = Beam(
            b=web_width(pieces[0]),
            h=pieces[0].profile.geometry.depth,
            fc=strength_of(pieces[0]),
            stations=stations,
            moment=moment,
            shear=shear,
            faces=faces,
            restrained=held,
            joint_depth=min(passed, default=np.inf),
            coupling=pieces[0].kind == "coupling_beam",
            support_width=min(
                widths.get((node, axis), np.inf) if is_held else np.inf
                for node, is_held in zip(nodes, held, strict=True)
            ),
        )
        spans.append(DesignedBeam(pieces, design_beam(beam, basis.steel, basis.rules(pieces[0].level))))
    return spans


def _supports(mesh: Mesh) -> set[int]:
    """The nodes over a column, a wall or a bearing."""
    over_uprights = {
        mesh.node_at[level.number, point] for level in mesh.free_levels for point in level.supported_points
    }
    return over_uprights | {bearing.node for bearing in mesh.bearings}


def _runs(mesh: Mesh, chosen: Sequence[int], supports: set[int]) -> Iterator[list[int]]:
    """Pieces of one section that follow one another with no support or pin between them."""
    starting = {(mesh.members[index].ends[0], axis_of(mesh.members[index])): index for index in chosen}
    following = {}
    for index in chosen:
        member = mesh.members[index]
        after = starting.get((member.ends[1], axis_of(member)))
        if after is not None and member.ends[1] not in supports:
            other = mesh.members[after]
            if other.profile.name == member.profile.name and not (member.pins[1] or other.pins[0]):
                following[index] = after
    for index in sorted(set(chosen) - set(following.values())):
        run = [index]
        while run[-1] in following:
            run.append(following[run[-1]])
        yield run


def _ends(mesh: Mesh, run: Sequence[int]) -> tuple[int, int]:
    return mesh.members[run[0]].ends[0], mesh.members[run[-1]].ends[1]


def _stiffness(pieces: Sequence[Member]) -> float:
    profile = pieces[0].profile
    rigidity = profile.material.modulus * profile.geometry.i_major * profile.modifiers.i_major
    return rigidity / sum(piece.length for piece in pieces)


def _forces(
    basis: Basis, run: Sequence[int], diagrams: Mapping[int, Sequence[Diagram]], p_delta: Sequence[float]
) -> tuple[Floats, Actions, Actions]:
    """Between the faces. The bearings' added P-delta moments bend the beam in double curvature."""
    places, moments, shears, length = [], [], [], 0.0
    for index in run:
        member = basis.mesh.members[index]
        at = np.linspace(member.faces[0], member.length - member.faces[1], STATIONS)
        first, last, shear = basis.earthquake.members[:, index, _IN_PLANE].T[..., None]
        share = (at - member.rigid_zones[0]) / member.flexible_length
        swaying = along_member(first, last, shear * member.flexible_length, share)
        moments.append([*(np.interp(at, each.distance, each.moment) for each in diagrams[index]), *swaying])
        shears.append(
            [*(np.interp(at, each.distance, each.shear) for each in diagrams[index]), *(shear + 0 * at)]
        )
        places.append(length + at)
        length += member.length
    stations, moment, shear = np.hstack(places), np.hstack(moments), np.hstack(shears)
    along = 2 + axis_of(basis.mesh.members[run[0]])
    moment[along] += np.abs(np.interp(stations, (0.0, length), (p_delta[0], -p_delta[1])))
    shear[along] += sum(p_delta) / length
    return stations - stations[0], _actions(moment), _actions(shear)


def _actions(rows: Floats) -> Actions:
    return Actions(rows[0, :, None], rows[1, :, None], rows[2:, :, None])
