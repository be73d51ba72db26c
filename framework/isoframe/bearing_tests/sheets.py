"""A bearing's properties at each bound, its loops, and its stability by Annex II of E.031."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from isoframe.bearing_tests.specimen import Specimen, effective, post_yield_stiffness
from isoframe.checks.check import Check
from isoframe.checks.stability import Stability, tensile_stress
from isoframe.codes.e031 import limits, stability
from isoframe.elements.device import AXIAL, BOUNDS, SHEAR_X, BearingLaw
from isoframe.elements.isolators.rubber_geometry import RubberGeometry
from isoframe.numerics.arrays import Floats

STEPS_A_CYCLE = 400
_ANNEX = "E.031 Annex II"


def properties(specimen: Specimen) -> pd.DataFrame:
    """At DM and under the mean load."""

    def column(bound: str) -> dict[tuple[str, str], float]:
        law, reach = specimen.law(bound), specimen.displacements[bound]
        (k_eff, beta), k2 = effective(law, reach), post_yield_stiffness(law, reach)
        return {
            ("Initial stiffness k1", "kN/m"): law.k1,
            ("Post-yield stiffness k2", "kN/m"): k2,
            ("Characteristic strength Qd", "kN"): round(law.force(reach) - k2 * reach, 6),
            ("Yield force", "kN"): law.yield_force,
            ("Vertical stiffness", "kN/m"): law.kv,
            ("Displacement DM", "m"): reach,
            ("Force at DM", "kN"): law.force(reach),
            ("Effective stiffness", "kN/m"): k_eff,
            ("Energy per cycle", "kN·m"): law.energy_per_cycle(reach),
            ("Effective damping", ""): beta,
        }

    return pd.DataFrame({bound: column(bound) for bound in BOUNDS}).reset_index(names=["property", "unit"])


def stability_figures(specimen: Specimen, geometry: RubberGeometry) -> dict[str, float]:
    found = _stability(specimen, geometry)
    figures = {
        "Rubber height Hr (m)": geometry.rubber_height,
        "Shape factor S": geometry.shape_factor,
        "Total displacement DTM (m)": found.d_tm,
        "Overlap AR/A": found.overlap_ratio,
        "Pcr at rest (kN)": found.p_cr_at_rest,
        "Pcr at DTM (kN)": found.p_cr_displaced,
        "Shear strain γD": found.gamma_d,
        "Rotation strain γθ": found.gamma_theta,
    }
    return figures | ({"Compression strain γC": found.gamma_c} if specimen.max_load and found.overlap else {})


def _stability(specimen: Specimen, geometry: RubberGeometry) -> Stability:
    """What depends on a load that the specimen lacks is not to be shown."""
    p_max, p_min = specimen.max_load or 0.0, specimen.min_load or 0.0
    return Stability(geometry, specimen.d_tm, specimen.rotation, specimen.heaviest_mean_load, p_max, -p_min)


def stability_checks(specimen: Specimen) -> list[Check]:
    device, d_tm = specimen.type.device, specimen.d_tm
    capacity = Check("displacement_capacity", "E.031 9.6", "Total displacement, against capacity")
    checks = [capacity.at_most(d_tm, limit, "m")] if (limit := device.displacement_capacity) else []
    if device.rubber is None:
        if specimen.law().slides:
            return checks or [capacity.needs("the bearing's capacity")]
        return [*checks, Check("stability", _ANNEX, "Buckling and strains").needs("the bearing's geometry")]
    return [*checks, *_rubber_checks(specimen, device.rubber)]


def _rubber_checks(specimen: Specimen, geometry: RubberGeometry) -> Iterator[Check]:
    found, loaded = _stability(specimen, geometry), bool(specimen.max_load)
    at_rest = Check("buckling_at_rest", _ANNEX, "Buckling factor, undeformed")
    yield at_rest.at_least(found.factor_at_rest, stability.SAFETY_AT_REST)

    displaced = Check("buckling_displaced", _ANNEX, "Buckling factor, at DTM")
    if loaded:
        yield displaced.above(found.factor_displaced, stability.SAFETY_DISPLACED)
    else:
        yield displaced.needs("max_load")

    yield Check("shear_strain", _ANNEX, "Shear strain γD").at_most(found.gamma_d, stability.SHEAR_STRAIN)

    total = Check("total_strain", _ANNEX, "Total shear strain")
    if not loaded:
        yield total.needs("max_load")
    elif not found.overlap:
        yield total.not_applicable("displaced beyond its own diameter")
    else:
        yield total.at_most(found.total_strain, stability.TOTAL_STRAIN)

    tension = Check("tension_stress", "E.031 9.7", "Tensile stress, against 3G")
    if specimen.min_load is None:
        yield tension.needs("min_load")
    else:
        cavitation = limits.CAVITATION_OVER_G * geometry.shear_modulus
        yield tension.at_most(tensile_stress(geometry, found.tension), cavitation, "kPa")


def loop(specimen: Specimen, bound: str) -> tuple[Floats, Floats]:
    """Displacement and force round the first whole cycle at DM, from crest to crest."""
    law, reach = specimen.law(bound), specimen.displacements[bound]
    path = reach * np.sin(2 * np.pi * np.arange(5 * STEPS_A_CYCLE // 4 + 1) / STEPS_A_CYCLE)
    cycle = slice(STEPS_A_CYCLE // 4, None)
    if law.routine:
        return path[cycle], _driven(law, path, specimen.mean_load, specimen.period(bound) / STEPS_A_CYCLE)[
            cycle
        ]
    # Masing's rule: each branch is the backbone at twice its size.
    down, up = np.array_split(path[cycle], 2)
    falling = [law.force(reach) - 2 * law.force((reach - each) / 2) for each in down]
    rising = [2 * law.force((reach + each) / 2) - law.force(reach) for each in up]
    return path[cycle], np.array([*falling, *rising])


def _driven(law: BearingLaw, path: Floats, load: float, dt: float) -> Floats:
    """By the routine that the time histories use."""
    from isoframe.elements.laws import driven

    channels = np.zeros((len(path), AXIAL + 1))
    channels[:, SHEAR_X], channels[:, AXIAL] = path, load / law.kv
    return driven(law, channels, dt)[:, SHEAR_X]
