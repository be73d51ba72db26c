"""The forces of a section at its crushing strain, for many neutral axes (10.2)."""

import math

import numpy as np

from isoframe.numerics.arrays import Floats
from isoframe.numerics.jit import compiled


@compiled
def resultants(
    edges: Floats, bars: Floats, angles: Floats, shares: Floats, law: tuple[float, float, float, float]
) -> Floats:
    """[P, Mx, My or the neutral axis's depth; angle; share of the section's depth].

    `edges` is [edge, (x, y) of its start and then of its end], anticlockwise. `law` is the block's stress,
    β1, fy, and Es times the crushing strain.
    """
    block_stress, beta_1, fy, crushing_stress = law
    found = np.zeros((4, len(angles), len(shares)))
    diameters = np.sqrt(4 * bars[:, 2] / math.pi)
    for row, angle in enumerate(angles):
        # u points to the compressed side, and v along the neutral axis.
        cos, sin = math.cos(angle), math.sin(angle)
        u_0, v_0 = edges[:, 0] * cos + edges[:, 1] * sin, edges[:, 1] * cos - edges[:, 0] * sin
        u_1, v_1 = edges[:, 2] * cos + edges[:, 3] * sin, edges[:, 3] * cos - edges[:, 2] * sin
        u_bar, top, bottom = bars[:, 0] * cos + bars[:, 1] * sin, u_0.max(), u_0.min()
        for column, share in enumerate(shares):
            depth = share * (top - bottom)
            cut, area, about_u, about_v = top - beta_1 * depth, 0.0, 0.0, 0.0
            # Green's theorem, to which the cut itself adds nothing.
            for at in range(len(edges)):
                a, b = max(u_0[at], cut), max(u_1[at], cut)
                if abs(a - b) > 1e-12:
                    slope = (v_1[at] - v_0[at]) / (u_1[at] - u_0[at])
                    v_a, v_b = v_0[at] + slope * (a - u_0[at]), v_0[at] + slope * (b - u_0[at])
                    area += (a - b) * (v_a + v_b) / 2
                    about_u += (a - b) * (a * (2 * v_a + v_b) + b * (v_a + 2 * v_b)) / 6
                    about_v += (a - b) * (v_a * v_a + v_a * v_b + v_b * v_b) / 6
            p = block_stress * area
            m_x = block_stress * (about_u * cos - about_v * sin)
            m_y = block_stress * (about_u * sin + about_v * cos)
            for at in range(len(bars)):
                stress = min(max(crushing_stress * (1 - (top - u_bar[at]) / depth), -fy), fy)
                displaced = min(max((u_bar[at] - cut) / diameters[at] + 0.5, 0.0), 1.0)
                force = (stress - block_stress * displaced) * bars[at, 2]
                p, m_x, m_y = p + force, m_x + force * bars[at, 0], m_y + force * bars[at, 1]
            for index, value in enumerate((p, m_x, m_y, depth)):
                found[index, row, column] = value
    return found
