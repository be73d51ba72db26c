"""A bearing's properties at each bound, its loops, and its stability by Annex II of E.031."""

import numpy as np
import pandas as pd

from isoframe.arrays import Floats
from isoframe.codes.e031 import limits, stability
from isoframe.devices.device import AXIAL, BOUNDS, SHEAR_X, BearingLaw
from isoframe.devices.rubber_geometry import RubberGeometry
from isoframe.results.checks.check import Check
from isoframe.workflow.bearing.specimen import Specimen, effective, post_yield_stiffness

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
    g, s = geometry.shear_modulus, geometry.shape_factor
    d_e, h_r = geometry.bonded_diameter, geometry.rubber_height
    whole, overlap = stability.a_r(d_e, 0.0), stability.a_r(d_e, specimen.d_tm)
    figures = {
        "Rubber height Hr (m)": h_r,
        "Shape factor S": s,
        "Total displacement DTM (m)": specimen.d_tm,
        "Overlap AR/A": overlap / whole,
        "Pcr at rest (kN)": stability.p_cr(g, s, d_e, h_r, whole),
        "Pcr at DTM (kN)": stability.p_cr(g, s, d_e, h_r, overlap),
        "Shear strain γD": specimen.d_tm / h_r,
        "Rotation strain γθ": stability.gamma_theta(d_e, geometry.layer_thickness, h_r, specimen.rotation),
    }
    if specimen.max_load and overlap:
        figures["Compression strain γC"] = stability.gamma_c(
            specimen.max_load, s, stability.e_c(g, s), overlap
        )
    return figures


def stability_checks(specimen: Specimen) -> list[Check]:
    device, d_tm = specimen.type.device, specimen.d_tm
    capacity = Check("displacement_capacity", "E.031 9.6", "Total displacement, against capacity")
    checks = [capacity.at_most(d_tm, device.capacity, "m")] if device.capacity else []
    if device.rubber is None:
        if specimen.law().slides:
            return checks or [capacity.needs("the bearing's capacity")]
        return [*checks, Check("stability", _ANNEX, "Buckling and strains").needs("the bearing's geometry")]
    return [*checks, *_rubber_checks(specimen, device.rubber)]


def _rubber_checks(specimen: Specimen, geometry: RubberGeometry) -> list[Check]:
    figures, heaviest = stability_figures(specimen, geometry), specimen.max_load
    shear = Check("shear_strain", _ANNEX, "Shear strain γD").at_most(
        figures["Shear strain γD"], stability.SHEAR_STRAIN
    )
    at_rest = Check("buckling_at_rest", _ANNEX, "Buckling factor, undeformed").at_least(
        figures["Pcr at rest (kN)"] / max(specimen.heaviest_mean_load, 1e-9), stability.SAFETY_AT_REST
    )
    displaced = Check("buckling_displaced", _ANNEX, "Buckling factor, at DTM").needs("max_load")
    total = Check("total_strain", _ANNEX, "Total shear strain").needs("max_load")
    tension = Check("tension_stress", "E.031 9.7", "Tensile stress, against 3G").needs("min_load")
    if heaviest:
        displaced = displaced.above(figures["Pcr at DTM (kN)"] / heaviest, stability.SAFETY_DISPLACED).noting(
            ""
        )
        total = total.not_applicable("displaced beyond its own diameter")
    if (squeezed := figures.get("Compression strain γC")) is not None:
        strain = figures["Shear strain γD"] + squeezed + 0.5 * figures["Rotation strain γθ"]
        total = total.at_most(strain, stability.TOTAL_STRAIN).noting("")
    if specimen.min_load is not None:
        stress = max(-specimen.min_load, 0.0) / geometry.rubber_area
        tension = tension.at_most(stress, limits.CAVITATION_OVER_G * geometry.shear_modulus, "kPa").noting("")
    return [at_rest, displaced, shear, total, tension]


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
    from isoframe.devices.laws import driven

    channels = np.zeros((len(path), AXIAL + 1))
    channels[:, SHEAR_X], channels[:, AXIAL] = path, load / law.kv
    return driven(law, channels, dt)[:, SHEAR_X]
