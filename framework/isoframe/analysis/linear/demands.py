"""Demands of the static and spectrum analyses. Each is formed mode by mode, and then combined."""

import numpy as np

from isoframe.analysis.demands.quantities import BearingLoads, Demands
from isoframe.analysis.demands.storeys import drift_rows, pier_map, resultant_rows, split_piers, support_rows
from isoframe.analysis.linear.response import LinearResponse
from isoframe.analysis.structure import Structure
from isoframe.elements.device import AXIAL, SHEAR_X, SHEAR_Y
from isoframe.numerics.arrays import Floats


def linear_demands(structure: Structure, response: LinearResponse, loads: BearingLoads) -> Demands:
    peak, u, drop = response.peak, response.displacement, structure.building.drop
    devices, mesh = response.bearings.devices, structure.mesh
    laws, deformation = devices.bearings, structure.by_bearing(response.deformation)
    force = structure.by_bearing(response.bearings.springs[:, None] * response.deformation)

    def vector(channels: Floats) -> Floats:
        return np.asarray(np.hypot(peak(channels[:, SHEAR_X]), peak(channels[:, SHEAR_Y])))

    shear, moment = peak(resultant_rows(structure) @ response.forces)
    masses = np.array([floor.mass for floor in structure.floors])
    acceleration = (
        response.forces[: 3 * len(masses)].reshape(len(masses), 3, -1)[:, :2] / masses[:, None, None]
    )
    strokes = structure.by_link(response.deformation)
    stroke, speed = peak(strokes), peak(strokes * response.omega)
    pulls = [
        law.peak_force(d, v / d) if d else 0.0 for law, d, v in zip(devices.links, stroke, speed, strict=True)
    ]

    sway, bearing_shear = vector(deformation), vector(force)
    rotation = peak(structure.bearing_rotations(response.deformation))
    rotation += np.abs(structure.bearing_rotations(structure.resting_deformation))
    axial = peak(force[:, AXIAL])
    compression, tension = loads.maximum + axial, axial - loads.minimum
    top_fraction = np.array([law.top_fraction for law in laws])
    influence = structure.frame.member_influence
    members = influence.reshape(-1, structure.size) @ u
    piers, wall_shear = split_piers(mesh, peak(pier_map(mesh) @ members))
    supports, pedestals = (peak(rows @ u) for rows in support_rows(structure))
    return Demands(
        displacement=peak(response.centres @ u),
        drift=peak(drift_rows(structure) @ u).max(axis=0),
        acceleration=peak(acceleration),
        shear=shear,
        moment=moment,
        wall_shear=wall_shear,
        support_displacement=np.linalg.norm(supports, axis=1),
        pedestal_drift=pedestals,
        bearing_displacement=sway,
        bearing_shear=bearing_shear,
        bearing_rotation=np.linalg.norm(rotation, axis=1),
        compression=compression,
        tension=tension,
        load_gain=axial,
        load_loss=axial,
        p_delta_load=np.maximum(top_fraction, 1 - top_fraction) * compression,
        uplift=np.maximum(tension, 0.0) / np.array([law.kv for law in laws]),
        p_delta_top=top_fraction * compression * sway,
        p_delta_bottom=(1 - top_fraction) * compression * sway,
        joint_moment=drop * bearing_shear + top_fraction * compression * sway,
        residual=np.zeros(len(laws)),
        link_force=np.array(pulls),
        link_deformation=stroke,
        piers=piers,
        members=peak(members).reshape(influence.shape[:2]),
    )
