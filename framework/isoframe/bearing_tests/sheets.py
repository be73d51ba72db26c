"""An isolator's properties at each bound, its loops, and its stability by Annex II of E.031."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from isoframe.bearing_tests.specimen import Specimen, effective_properties, post_yield_stiffness
from isoframe.checks.check import Check
from isoframe.checks.stability import Stability, tensile_stress
from isoframe.codes.common import CAVITATION_OVER_G
from isoframe.codes.e031 import stability
from isoframe.elements.device import AXIAL, BOUNDS, SHEAR_X, BearingLaw
from isoframe.elements.isolators.rubber_geometry import RubberGeometry
from isoframe.messages import Message, msg
from isoframe.numerics.arrays import Floats

STEPS_PER_CYCLE = 400


def properties(specimen: Specimen) -> pd.DataFrame:
    """Return the properties at DM under the mean load, with a column for each bound."""

    def column(bound: str) -> dict[tuple[Message, str], float]:
        law, amplitude = specimen.law(bound), specimen.displacements[bound]
        (k_eff, beta), k2 = effective_properties(law, amplitude), post_yield_stiffness(law, amplitude)
        return {
            (msg("Initial stiffness k1"), "kN/m"): law.k1,
            (msg("Post-yield stiffness k2"), "kN/m"): k2,
            (msg("Characteristic strength Qd"), "kN"): round(law.force(amplitude) - k2 * amplitude, 6),
            (msg("Yield force"), "kN"): law.yield_force,
            (msg("Vertical stiffness"), "kN/m"): law.kv,
            (msg("Displacement DM"), "m"): amplitude,
            (msg("Force at DM"), "kN"): law.force(amplitude),
            (msg("Effective stiffness"), "kN/m"): k_eff,
            (msg("Energy per cycle"), "kN·m"): law.energy_per_cycle(amplitude),
            (msg("Effective damping"), ""): beta,
        }

    labels = pd.DataFrame(list(column("nominal")), columns=["property", "unit"], dtype=object)
    return labels.assign(**{bound: list(column(bound).values()) for bound in BOUNDS})


def stability_figures(specimen: Specimen, geometry: RubberGeometry) -> dict[Message, float]:
    """Return the buckling loads and strains of a rubber isolator, by labels that give their units."""
    found = _stability(specimen, geometry)
    figures = {
        msg("Rubber height Hr (m)"): geometry.rubber_height,
        msg("Shape factor S"): geometry.shape_factor,
        msg("Total displacement DTM (m)"): found.d_tm,
        msg("Overlap AR/A"): found.overlap_ratio,
        msg("Pcr at rest (kN)"): found.p_cr_at_rest,
        msg("Pcr at DTM (kN)"): found.p_cr_displaced,
        msg("Shear strain γD"): found.gamma_d,
        msg("Rotation strain γθ"): found.gamma_theta,
    }
    return figures | (
        {msg("Compression strain γC"): found.gamma_c} if specimen.max_load and found.overlap else {}
    )


def _stability(specimen: Specimen, geometry: RubberGeometry) -> Stability:
    """Return the stability. What depends on a load that the specimen lacks must not be shown."""
    p_max, p_min = specimen.max_load or 0.0, specimen.min_load or 0.0
    return Stability(geometry, specimen.d_tm, specimen.rotation, specimen.heaviest_mean_load, p_max, -p_min)


def stability_checks(specimen: Specimen) -> list[Check]:
    """Return the checks of displacement capacity and, for rubber, of buckling, strain and tension."""
    device, d_tm = specimen.type.device, specimen.d_tm
    capacity = Check("displacement_capacity", "E.031 9.6", msg("Total displacement, against capacity"))
    checks = [capacity.at_most(d_tm, limit, "m")] if (limit := device.displacement_capacity) else []
    if device.rubber is None:
        if specimen.law().slides:
            return checks or [capacity.needs(msg("the bearing's capacity"))]
        return [
            *checks,
            Check("stability", stability.CLAUSE, msg("Buckling and strains")).needs(
                msg("the bearing's geometry")
            ),
        ]
    return [*checks, *_rubber_checks(specimen, device.rubber)]


def _rubber_checks(specimen: Specimen, geometry: RubberGeometry) -> Iterator[Check]:
    found, loaded = _stability(specimen, geometry), bool(specimen.max_load)
    at_rest = Check("buckling_at_rest", stability.CLAUSE, msg("Buckling factor, undeformed"))
    yield at_rest.at_least(found.factor_at_rest, stability.SAFETY_AT_REST)

    displaced = Check("buckling_displaced", stability.CLAUSE, msg("Buckling factor, at DTM"))
    if loaded:
        yield displaced.above(found.factor_displaced, stability.SAFETY_DISPLACED)
    else:
        yield displaced.needs("max_load")

    yield Check("shear_strain", stability.CLAUSE, msg("Shear strain γD")).at_most(
        found.gamma_d, stability.SHEAR_STRAIN
    )

    total = Check("total_strain", stability.CLAUSE, msg("Total shear strain"))
    if not loaded:
        yield total.needs("max_load")
    elif not found.overlap:
        yield total.not_applicable(msg("displaced beyond its own diameter"))
    else:
        yield total.at_most(found.total_strain, stability.TOTAL_STRAIN)

    tension = Check("tension_stress", "E.031 9.7", msg("Tensile stress, against 3G"))
    if specimen.min_load is None:
        yield tension.needs("min_load")
    else:
        cavitation = CAVITATION_OVER_G * geometry.shear_modulus
        yield tension.at_most(tensile_stress(geometry, found.tension), cavitation, "kPa")


def loop(specimen: Specimen, bound: str) -> tuple[Floats, Floats]:
    """Return the displacement and force, in m and kN, of the first whole cycle at DM, from peak to peak."""
    law, amplitude = specimen.law(bound), specimen.displacements[bound]
    path = amplitude * np.sin(2 * np.pi * np.arange(5 * STEPS_PER_CYCLE // 4 + 1) / STEPS_PER_CYCLE)
    cycle = slice(STEPS_PER_CYCLE // 4, None)
    if law.routine:
        dt = specimen.period(bound) / STEPS_PER_CYCLE
        return path[cycle], _driven(law, path, specimen.mean_load, dt)[cycle]
    # Masing's rule: each branch is the backbone at twice its size.
    down, up = np.array_split(path[cycle], 2)
    falling = [law.force(amplitude) - 2 * law.force((amplitude - each) / 2) for each in down]
    rising = [2 * law.force((amplitude + each) / 2) - law.force(amplitude) for each in up]
    return path[cycle], np.array([*falling, *rising])


def _driven(law: BearingLaw, path: Floats, load: float, dt: float) -> Floats:
    """Return the shear from the same routine that the response histories use."""
    from isoframe.elements.laws import driven

    deformations = np.zeros((len(path), AXIAL + 1))
    deformations[:, SHEAR_X], deformations[:, AXIAL] = path, load / law.kv
    return driven(law, deformations, dt)[:, SHEAR_X]
