"""Explicit integrations in very short steps, which share no code with isoframe. Units: kN, m, s, tonne."""

import numba
import numpy as np

G, STEP = 9.80665, 2e-5


def fine(ground, dt, rest=0.0):
    """[instant, direction] at STEP, followed by `rest` seconds of stillness."""
    times = dt * np.arange(len(ground))
    instants = np.arange(0, times[-1] + rest, STEP)
    return np.column_stack([np.interp(instants, times, values, right=0) for values in ground.T])


@numba.njit
def storey_on_bearings(ground, masses, stiffness, damping, levers, bearings):
    """Peaks of the base's displacement (x, y), then of the floor's acceleration (x, y).

    Floor and base have equal `masses` along x, along y and in torsion; `stiffness` and `damping` join them.
    `levers` are [bearing, direction, degree of freedom]. A row of `bearings` is k2, Qd, the yield
    displacement and a dashpot. Hysteresis is that of Park, Wen and Ang, with exponent 2 and β = γ = 0.5.
    """
    u, v, z, peaks = np.zeros((2, 3)), np.zeros((2, 3)), np.zeros((len(bearings), 2)), np.zeros(4)
    force, moved, speed = np.zeros((2, 3)), np.zeros(2), np.zeros(2)
    for step in range(len(ground)):
        for i in range(3):
            shear = 0.0
            for j in range(3):
                shear += stiffness[i, j] * (u[1, j] - u[0, j]) + damping[i, j] * (v[1, j] - v[0, j])
            force[0, i], force[1, i] = shear, -shear
        for b in range(len(bearings)):
            for axis in range(2):
                moved[axis] = u[0, axis] + levers[b, axis, 2] * u[0, 2]
                speed[axis] = v[0, axis] + levers[b, axis, 2] * v[0, 2]
            loading = max(speed[0] * z[b, 0], 0.0) + max(speed[1] * z[b, 1], 0.0)
            for axis in range(2):
                z[b, axis] += STEP / bearings[b, 2] * (speed[axis] - z[b, axis] * loading)
                shear = (
                    bearings[b, 0] * moved[axis] + bearings[b, 1] * z[b, axis] + bearings[b, 3] * speed[axis]
                )
                for i in range(3):
                    force[0, i] -= levers[b, axis, i] * shear
        for level in range(2):
            for i in range(3):
                v[level, i] += STEP * (force[level, i] / masses[i] - (ground[step, i] if i < 2 else 0.0))
                u[level, i] += STEP * v[level, i]
        for axis in range(2):
            peaks[axis] = max(peaks[axis], abs(u[0, axis]))
            peaks[2 + axis] = max(peaks[2 + axis], abs(force[1, axis]) / masses[axis])
    return peaks


@numba.njit
def mass_on_pendulum(ground, curvature, mu, yield_displacement, drag, vertical_omega, large_angles):
    """Peaks of the displacement (x, y, in plan), then of the shear over the weight (x, y).

    The law is F = N·(u/R + μ). With `large_angles`, the shear adds to N, as in OpenSees's singleFPBearing.
    `drag` is the damping over the mass. A third column of `ground`
    excites the mass vertically, on a spring with 2 % damping.
    """
    x = y = vx = vy = slip_x = slip_y = fx = fy = w = vw = 0.0
    peaks = np.zeros(5)
    for step in range(len(ground)):
        lift = -(vertical_omega**2) * w - 0.04 * vertical_omega * vw
        if ground.shape[1] > 2:
            vw += STEP * (lift - ground[step, 2])
            w += STEP * vw
        slope_x, slope_y, normal = curvature * x, curvature * y, G + lift
        if large_angles:
            slope_x, slope_y = slope_x / np.sqrt(1 - slope_y**2), slope_y / np.sqrt(1 - slope_x**2)
            normal += fx * slope_x + fy * slope_y
        kept = min(1.0, yield_displacement * normal / G / (np.hypot(x - slip_x, y - slip_y) + 1e-30))
        slip_x, slip_y = x - kept * (x - slip_x), y - kept * (y - slip_y)
        fx = normal * slope_x + mu * G * (x - slip_x) / yield_displacement
        fy = normal * slope_y + mu * G * (y - slip_y) / yield_displacement
        vx -= STEP * (fx + drag * vx + ground[step, 0])
        vy -= STEP * (fy + drag * vy + ground[step, 1])
        x, y = x + STEP * vx, y + STEP * vy
        for index, value in enumerate((x, y, np.hypot(x, y), fx / G, fy / G)):
            peaks[index] = max(peaks[index], abs(value))
    return peaks


@numba.njit
def mass_on_sphere(ground, radius, mu, yield_displacement):
    """The peak displacement in plan, and the peak shear along x or y over the weight, by exact mechanics."""
    x = y = vx = vy = zx = zy = zz = reach = shear = 0.0
    for step in range(len(ground)):
        ax, ay, depth = ground[step, 0], ground[step, 1], np.sqrt(radius**2 - x**2 - y**2)
        vz = (x * vx + y * vy) / depth
        normal = (G * depth - ax * x - ay * y + vx**2 + vy**2 + vz**2) / radius
        # z is the friction over its limit. It lies in the tangent plane, within the unit circle.
        zx, zy, zz = (
            zx + vx * STEP / yield_displacement,
            zy + vy * STEP / yield_displacement,
            zz + vz * STEP / yield_displacement,
        )
        outwards = (zx * x + zy * y - zz * depth) / radius**2
        zx, zy, zz = zx - outwards * x, zy - outwards * y, zz + outwards * depth
        size = max(1.0, np.sqrt(zx**2 + zy**2 + zz**2))
        zx, zy, zz = zx / size, zy / size, zz / size
        fx, fy = normal * (x / radius + mu * zx), normal * (y / radius + mu * zy)
        vx, vy = vx - STEP * (fx + ax), vy - STEP * (fy + ay)
        x, y = x + STEP * vx, y + STEP * vy
        reach, shear = max(reach, np.hypot(x, y)), max(shear, abs(fx), abs(fy))
    return reach, shear / G
