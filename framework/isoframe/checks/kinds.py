"""Every kind of check: its title, its formula in symbols, and the code's values on which it rests."""

from typing import NamedTuple

from isoframe.checks.check import Check
from isoframe.codes.code import Code
from isoframe.codes.regularity import TESTS


class Kind(NamedTuple):
    title: str
    symbols: str
    values: str = ""
    """Names, with {} for the procedure. Those that a code lacks do not count."""


_CONDITIONS = {
    "period": Kind("Effective period", "TM", "longest_period"),
    "storeys": Kind("Storeys over the base level", "N", "most_storeys"),
    "height": Kind("Height over the base level", "H", "greatest_height"),
    "damping": Kind("Effective damping", "βM", "greatest_damping"),
    "dampers": Kind("Viscous dampers", "n"),
    "sliders": Kind("Bearings that depend on rate and load", "n"),
    "regularity": Kind("Irregularities", "n", " ".join(TESTS)),
    "period_ratio": Kind("Effective over fixed-base period", "TM/Tf", "period_separation"),
    "stiffness_ratio": Kind("Stiffness at DM over that at 0.2 DM", "k(DM)/k(0.2·DM)", "stiffness_ratio"),
    "travel": Kind("Travel of the bearings, against capacity", "max(DM, f·DTD) <= Dcap", "travel_factor"),
    "fault_distance": Kind("Distance to active faults", "d", "fault_distance"),
}
_SHEAR_FLOORS = (
    "minimum_c_over_r least_cs least_cs_over_sds r r_s activation_factor "
    "shear_floor_{0}_regular shear_floor_{0}_irregular"
)
_DISPLACEMENT = "least_torsion_factor displacement_floor"
_INELASTIC = "displacement_regular displacement_irregular"
_LOADS = "vertical_factor"

KINDS = {
    "site_spectrum": Kind("Site spectrum over the code's", "min Sa(T)/Sa0(T)", "site_spectrum_floor"),
    "regularity": Kind("Irregularities that are barred", "n", " ".join(TESTS)),
    "restoring_force": Kind("Restoring force over weight", "(F(D) − F(D/2))/P", "restoring_force"),
    "wind": Kind("Displacement of the bearings under wind", "F(D) = Vw, D"),
    "vertical_frequency": Kind("Vertical frequency", "√(ΣKv·g/P)/2π", "vertical_frequency"),
    "lambda_max": Kind("Upper property factor", "λmax", "lambda_max"),
    "lambda_min": Kind("Lower property factor", "λmin", "lambda_min"),
    "response": Kind("Drift, uplift and stability", ""),
    "fixed_base": Kind("Checks of a fixed-base building", ""),
    "drift": Kind("Storey drift", "Δ/h", f"drift_{{0}} r_s drift_reduction_{{0}} {_INELASTIC}"),
    "basement_drift": Kind("Drift under the isolation plane", "Δ/h", "basement_drift"),
    "p_delta": Kind("P-delta of the superstructure", "Δ/h <= 0.010/RI", "p_delta_drift"),
    "gross_sections": Kind("Gross sections in the model", "I = Ig"),
    "overturning": Kind("Overturning factor", "P·a/M", "overturning_factor"),
    "clearance": Kind("Total displacement, against clearance", "DTM <= s", _DISPLACEMENT),
    "displacement_restraint": Kind("Gap before the moat wall acts", "s >= f·DTM", "restraint_share"),
    "minimum_upper_shear": Kind("Shear over the base level", "Vs = V/Ra >= max(Vmin)", _SHEAR_FLOORS),
    "minimum_displacement": Kind("Total displacement", "D >= f·DTM/√(1 + (Tf/TM)²)", _DISPLACEMENT),
    "minimum_base_shear": Kind("Shear at the isolation plane", "V >= f·Vb", "isolation_shear_floor"),
    "minimum_superstructure_shear": Kind(
        "Base shear for members", "V >= f·Vb", "history_base_shear_regular history_base_shear_irregular"
    ),
    "lift_off": Kind("Lift-off of sliding bearings", "uz", _LOADS),
    "uplift": Kind("No uplift: least bearing load", "Pmin = Pg − PE", _LOADS),
    "displacement_capacity": Kind(
        "Total displacement, against capacity", "DTM <= min(Dcap, γ·Hr)", f"shear_strain {_DISPLACEMENT}"
    ),
    "damper_stroke": Kind("Damper stroke, against capacity", "u <= ucap"),
    "tension_stress": Kind("Tensile stress, against 3G", "−Pmin/A <= 3·G", f"cavitation {_LOADS}"),
    "buckling_at_rest": Kind(
        "Buckling factor, undeformed", "Pcr/P, Pcr = (π/√8)·G·S·(De/Hr)·A", "buckling_at_rest"
    ),
    "buckling_displaced": Kind(
        "Buckling factor, at DTM under Pmax",
        "Pcr/Pmax, Pcr = (π/√8)·G·S·(De/Hr)·AR",
        f"buckling_displaced {_LOADS}",
    ),
    "total_strain": Kind(
        "Total shear strain in the rubber", "γD + γC + 0.5·γθ", f"total_strain rubber_constant {_LOADS}"
    ),
    "rollout": Kind("Rollout displacement, against DTM", "φ/(1 + keff·H/Pmin) >= DTM", _DISPLACEMENT),
    "linear_site": Kind("Site admits linear procedures (1 = yes)", "f(Z, S)"),
    "static_site": Kind("Site admits the static procedure (1 = yes)", "f(Z, S)"),
    **{f"{which}_{name}": kind for which in ("linear", "static") for name, kind in _CONDITIONS.items()},
    "bounds": Kind("Property bounds analysed", "λmin, λmax"),
    "eccentricity": Kind("Accidental eccentricity", "e >= 0.05·b"),
    "directions": Kind("100 % with 30 %", "E1 + 0.3·E2"),
    "modal_analysis": Kind("Modes combined and damped as in the code", "CQC, β <= 0.05"),
    "orientations": Kind("Worst orientation", "max E(θ)"),
    "spectrum_floor": Kind("History not below spectrum", "E(t) >= E(Sa)"),
    "record_pairs": Kind("Record pairs, from separate events", "n", "minimum_pairs"),
    "record_scaling": Kind(
        "Mean SRSS spectrum over the target",
        "min Σ√(Sax² + Say²)/(n·Sa)",
        "record_floor matched_record_floor scaling_start scaling_end",
    ),
    "record_matching": Kind(
        "Matched component over the target", "min Sax/Sa", "matched_floor matching_start"
    ),
    "category_system": Kind("System admitted for the category (1 = yes)", "f(U, Z, R0)"),
    "wall_share": Kind("Walls' share of the base shear", "Vw/V", "wall_share"),
    "wall_storeys": Kind("Storeys with limited-ductility walls", "N", "wall_storeys"),
    "transfer": Kind("Load on discontinuous members", "max(ΣVd/V, ΣPd/P)", "transfer_share"),
    "static_procedure": Kind("Building admits the static procedure (1 = yes)", "f(N, H)", "greatest_height"),
    "least_shear": Kind(
        "Base shear, against its minimum",
        "VE/R >= Vmin",
        "r_0 minimum_c_over_r base_shear_regular base_shear_irregular",
    ),
    "centre_drift": Kind("Drift at the centre of mass", "Δcm/h", "centre_drift r r_0"),
    "extra_drift": Kind("Drift beyond that at the centre of mass", "(Δmax − Δcm)/h", "extra_drift r r_0"),
    "stability_index": Kind("Stability index, without P-delta", "N·Δ/(V·h·R)", "stability_index"),
    "joint": Kind("Setback from the property line", "max(2/3·D, s/2)", f"joint_slope {_INELASTIC}"),
    "history_damping": Kind("Viscous damping in the histories", "β", "history_damping"),
}


def check_of(code: Code, name: str, procedure: str = "") -> Check | None:
    """Yet to be judged; None if the code does not ask for it."""
    kind, full_name = KINDS[name], f"{name}_{procedure}" if procedure else name
    clause = code.clauses.get(full_name) or code.clauses.get(name)
    if clause is None:
        return None
    names = kind.values.format(procedure).split()
    return Check(
        id=full_name,
        clause=clause,
        title=f"{kind.title}, {procedure}" if procedure else kind.title,
        formula=kind.symbols,
        rests_on=tuple(each for each in names if each in code and code.values[each].source != "code"),
    )
