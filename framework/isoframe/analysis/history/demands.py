"""Demands of one time history, whichever engine ran it."""

import numpy as np

from isoframe.analysis.demands.quantities import BearingLoads, Demands
from isoframe.analysis.demands.storeys import drift_rows, pier_map, resultant_rows, split_piers, support_rows
from isoframe.analysis.history.energy import EnergyMeter
from isoframe.analysis.history.engine import Engine, History
from isoframe.analysis.history.history_set import Loop, RecordCase, Trace
from isoframe.analysis.structure import Structure
from isoframe.elements.device import AXIAL, SHEAR_X, SHEAR_Y, SUPPORT_X, SUPPORT_Y, TILT_X, TILT_Y
from isoframe.numerics.arrays import Floats, Ints
from isoframe.numerics.jit import compiled
from isoframe.numerics.peaks import Outputs, product_peaks

LOOP_RESOLUTION = 0.02
"""A loop keeps a point whenever it has travelled this share of its own size."""


class HistoryReader:
    """Turns the histories of one engine into demands."""

    def __init__(self, engine: Engine, *, all_loops: bool) -> None:
        self.all_loops = all_loops
        history_case, structure = engine.history_case, engine.history_case.structure
        self.history_case, self.energy = history_case, EnergyMeter(engine)
        modes, mesh = history_case.modes, structure.mesh
        members = structure.frame.member_influence.reshape(-1, structure.size)
        storeys = np.concatenate([drift_rows(structure), [modes.centres]]).reshape(-1, structure.size)
        resultants = (resultant_rows(structure) @ modes.inertia).reshape(4 * len(structure.floors), -1)
        supports = (rows.reshape(-1, structure.size) for rows in support_rows(structure))
        parts = [rows @ engine.basis for rows in (storeys, *supports, pier_map(mesh) @ members, members)]
        parts.append(resultants @ engine.to_modal_forces)
        self.outputs = Outputs(np.concatenate(parts))
        self.splits = np.cumsum([len(part) for part in parts[:-1]])
        self.accelerations = (modes.centres @ modes.shapes).reshape(2 * len(structure.floors), -1)
        self.top_fraction = np.array([law.top_fraction for law in history_case.bearings.devices.bearings])

    def demands(self, history: History, loads: BearingLoads) -> Demands:
        """Gravity and the earthquake are added, as if nothing lifted. The residual is yet to be found."""
        structure = self.history_case.structure
        outputs = np.split(self.outputs.peaks(history.coordinates), self.splits)
        storeys, supports, pedestals, walls, members, resultants = outputs
        *edges, displacement = storeys.reshape(3, -1, 2)
        piers, wall_shear = split_piers(structure.mesh, walls)
        shear, moment = resultants.reshape(2, -1, 2)
        geometry = structure.width, structure.building.drop
        peaks = _bearing_peaks(
            history.deformation, history.force, loads.maximum, self.top_fraction, *geometry
        )
        sway, bearing_shear, rotation, p_delta, joint_moment = np.sqrt(peaks[:5])
        gained, lost, uplift = peaks[5:]
        stroke, pull = link_peaks(structure, history)
        return Demands(
            displacement=displacement,
            drift=np.maximum(*edges),
            acceleration=product_peaks(self.accelerations, history.modal_acceleration).reshape(-1, 2),
            shear=shear,
            moment=moment,
            wall_shear=wall_shear,
            support_displacement=np.linalg.norm(supports.reshape(-1, 2), axis=1),
            pedestal_drift=pedestals.reshape(-1, 2),
            bearing_displacement=sway,
            bearing_shear=bearing_shear,
            bearing_rotation=rotation,
            compression=loads.maximum + gained,
            tension=lost - loads.minimum,
            load_gain=gained,
            load_loss=lost,
            uplift=uplift,
            p_delta_load=np.maximum(self.top_fraction, 1 - self.top_fraction) * (loads.maximum + gained),
            p_delta_top=self.top_fraction * p_delta,
            p_delta_bottom=(1 - self.top_fraction) * p_delta,
            joint_moment=joint_moment,
            residual=np.zeros(len(sway)),
            link_force=pull,
            link_deformation=stroke,
            piers=piers,
            members=members.reshape(len(structure.mesh.members), -1),
        )

    def floor_accelerations(self, history: History) -> dict[int, Floats]:
        """[instant, direction] at the superstructure's lowest floor and at its roof, by level."""
        structure = self.history_case.structure
        rows = self.accelerations.reshape(len(structure.floors), 2, -1).astype(np.float32)
        ends = [structure.base, len(structure.floors) - 1]
        values = (rows[ends].reshape(4, -1) @ history.modal_acceleration.T).reshape(2, 2, -1)
        return {structure.floors[floor].level: each.T for floor, each in zip(ends, values, strict=True)}

    def trace(self, case: RecordCase, history: History, demands: Demands) -> Trace:
        energy, floors = self.energy.measure(history), self.floor_accelerations(history)
        return Trace(case, self.history_case.dt, self.loops(history, demands), energy, floors)

    def loops(self, history: History, demands: Demands) -> list[Loop]:
        count = None if self.all_loops else 1
        bearings = np.argsort(-demands.bearing_displacement, kind="stable")[:count]
        return [self._loop(history, demands, bearing) for bearing in bearings.tolist()]

    def _loop(self, history: History, demands: Demands, bearing: int) -> Loop:
        at = self.history_case.structure.width * bearing
        sway = history.deformation[:, at + SHEAR_X : at + SHEAR_Y + 1]
        force = history.force[:, at + SHEAR_X : at + AXIAL + 1]
        kept = _loop_instants(
            sway, force, demands.bearing_displacement[bearing], demands.bearing_shear[bearing]
        )
        return Loop(bearing, np.column_stack([kept * self.history_case.dt, sway[kept], force[kept]]))


def link_peaks(structure: Structure, history: History) -> list[Floats]:
    """Each link's greatest deformation and force."""
    both = history.deformation, history.force
    return [np.abs(structure.by_link(values.T)).max(axis=1).astype(float) for values in both]


def peak_uplift(structure: Structure, history: History) -> tuple[Floats, Floats]:
    """Each bearing's greatest tension and opening."""
    least_force, least_shortening = (
        structure.by_bearing(values.min(axis=0))[:, AXIAL].astype(float)
        for values in (history.force, history.deformation)
    )
    return -least_force, np.maximum(-least_shortening, 0.0)


@compiled
def _loop_instants(sway: Floats, force: Floats, reach: float, strength: float) -> Ints:
    kept = np.zeros(len(sway), np.bool_)
    last, farthest, distance = 0, 0, 0.0
    for step in range(len(sway)):
        moved = (sway[step, 0] - sway[last, 0]) ** 2 + (sway[step, 1] - sway[last, 1]) ** 2
        changed = (force[step, 0] - force[last, 0]) ** 2 + (force[step, 1] - force[last, 1]) ** 2
        if moved > (LOOP_RESOLUTION * reach) ** 2 or changed > (LOOP_RESOLUTION * strength) ** 2:
            kept[step], last = True, step
        if sway[step, 0] ** 2 + sway[step, 1] ** 2 > distance:
            farthest, distance = step, sway[step, 0] ** 2 + sway[step, 1] ** 2
    kept[0] = kept[farthest] = kept[-1] = True
    return np.flatnonzero(kept)


@compiled
def _bearing_peaks(
    deformation: Floats, force: Floats, heaviest: Floats, top_fraction: Floats, width: int, drop: float
) -> Floats:
    """Five squared vector peaks and three axial ones for each bearing."""
    peaks = np.zeros((8, len(heaviest)))
    for step in range(len(force)):
        for b in range(len(heaviest)):
            at = width * b
            x, y = deformation[step, at + SHEAR_X], deformation[step, at + SHEAR_Y]
            fx, fy = force[step, at + SHEAR_X], force[step, at + SHEAR_Y]
            gain = force[step, at + AXIAL] - force[0, at + AXIAL]
            load = heaviest[b] + gain
            mx, my = drop * fx + top_fraction[b] * load * x, drop * fy + top_fraction[b] * load * y
            rx, ry = deformation[step, at + TILT_X], deformation[step, at + TILT_Y]
            if width > SUPPORT_Y:
                rx, ry = rx - deformation[step, at + SUPPORT_X], ry - deformation[step, at + SUPPORT_Y]
            peaks[0, b] = max(peaks[0, b], x * x + y * y)
            peaks[1, b] = max(peaks[1, b], fx * fx + fy * fy)
            peaks[2, b] = max(peaks[2, b], rx * rx + ry * ry)
            peaks[3, b] = max(peaks[3, b], load * load * (x * x + y * y))
            peaks[4, b] = max(peaks[4, b], mx * mx + my * my)
            peaks[5, b] = max(peaks[5, b], gain)
            peaks[6, b] = max(peaks[6, b], -gain)
            peaks[7, b] = max(peaks[7, b], -deformation[step, at + AXIAL])
    return peaks
