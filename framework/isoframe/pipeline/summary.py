"""summary.json: the few numbers of a run, in kN, m and s."""

from collections.abc import Sequence
from typing import Any

from isoframe.analysis.demands.quantities import Demands, PeakResponse
from isoframe.analysis.demands.storeys import wall_shear_ratio
from isoframe.analysis.results import AnalysisResults, BoundModel, PreparedModel
from isoframe.analysis.structure import Structure
from isoframe.checks.check import Check, verdict_of
from isoframe.checks.forces.fixed_base import FixedDesign
from isoframe.checks.forces.isolated import Design
from isoframe.checks.overturning import overturning_of
from isoframe.numerics.arrays import Flags
from isoframe.pipeline.code_summary import add_code_values, static_values
from isoframe.results.output import FORMAT
from isoframe.units import G


def summary_of(
    analysed: AnalysisResults, design: Design | FixedDesign | None, checks: Sequence[Check]
) -> dict[str, Any]:
    prepared = analysed.prepared
    building = prepared.structure.building
    summary: dict[str, Any] = {
        "format": FORMAT,
        "name": building.name,
        "verdict": verdict_of(check.status for check in checks),
        "weight_kN": prepared.structure.weight,
        "slenderness": building.slenderness,
        "earthquake": prepared.code.earthquake,
        "modal": {bound: _modal(each) for bound, each in prepared.bound_models.items()},
    }
    if prepared.isolated:
        summary["vertical_frequency_hz"] = prepared.vertical_frequency
    if prepared.static:
        summary["static"] = {bound: static_values(prepared, bound) for bound in prepared.static}
    for procedure, outcomes in analysed.outcomes.items():
        for bound, outcome in outcomes.items():
            entry = summary.setdefault(procedure, {}).setdefault(bound, {})
            entry |= peak_response_values(prepared, bound, outcome.peak_response, procedure)
            entry |= _wall_and_link_values(
                prepared.bound_models[bound].structure, outcome.demands, analysed.is_excited(procedure)
            )
            if outcome.design_level:
                values = peak_response_values(
                    prepared.for_forces, bound, outcome.design_level.peak_response, procedure
                )
                summary.setdefault("design_earthquake", {}).setdefault(procedure, {})[bound] = values
    for bound, both in analysed.spectrum_bearings.items():
        for axis, bearings in zip("xy", both, strict=True):
            summary["spectrum"][bound] |= {
                f"k_eff_{axis}_kN_m": bearings.stiffness,
                f"beta_{axis}": bearings.damping,
                f"d_m_{axis}_m": bearings.displacement,
            }
    for bound, histories in analysed.histories.items():
        summary["history"][bound]["energy_error"] = max(row.energy_error for row in histories.rows)
    if suite := analysed.suite:
        names = [pair.name for pair in suite.pairs]
        summary["records"] = {"names": names, "scaling": suite.scaling, "simulated": suite.simulated}
        summary["records"]["scaling_range_s"] = list(analysed.scaling_range)
        worst = any(each.envelope for each in analysed.outcomes["history"].values())
        summary["records"]["statistic"] = "worst" if worst else "mean"
    add_code_values(summary, analysed, design)
    return summary | {"checks": [check.as_plain() for check in checks], "notes": analysed.notes}


def peak_response_values(
    prepared: PreparedModel, bound: str, peaks: PeakResponse, procedure: str
) -> dict[str, float]:
    values = {
        "base_shear_x_kN": peaks.base_shear[0],
        "base_shear_y_kN": peaks.base_shear[1],
        "roof_displacement_x_m": peaks.roof_displacement[0],
        "roof_displacement_y_m": peaks.roof_displacement[1],
        "max_drift": peaks.drift,
        "max_acceleration_g": peaks.acceleration / G,
        "overturning_kNm": peaks.overturning.max(),
        "overturning_factor": overturning_of(
            prepared.bound_models[bound].structure, peaks.overturning
        ).factor,
        "bearing_displacement_m": peaks.bearing_displacement,
        "p_max_kN": peaks.compression,
        "p_min_kN": 0.0 - peaks.tension,
        "uplift_m": peaks.uplift,
        "p_delta_kNm": peaks.p_delta_load * peaks.bearing_displacement,
    }
    # The static procedure has its own displacement, and says nothing of accelerations.
    if procedure == "static":
        del values["max_acceleration_g"]
    elif static := prepared.bound_models[bound].static:
        values["restoring_force_ratio"] = static.restoring_force(float(peaks.base_displacement.max()))
    if procedure == "history":
        values |= {"p_delta_simultaneous_kNm": peaks.p_delta, "residual_displacement_m": peaks.residual}
    return {key: float(value) for key, value in values.items()}


def _wall_and_link_values(structure: Structure, demands: Demands, is_excited: Flags) -> dict[str, float]:
    values: dict[str, float] = {}
    first_storey = structure.base + structure.building.isolated
    if structure.mesh.piers:
        values |= {
            f"wall_share_{axis}": float(share)
            for axis, share in zip("xy", wall_shear_ratio(demands, is_excited)[first_storey], strict=True)
        }
    for link, force, reach in zip(
        structure.mesh.links, demands.link_force, demands.link_deformation, strict=True
    ):
        name = link.type.device.kind.split("_")[-1]
        peaks = {f"{name}_force_kN": force} | ({"damper_stroke_m": reach} if name == "damper" else {})
        values |= {key: max(float(peak), values.get(key, 0.0)) for key, peak in peaks.items()}
    return values


def _modal(bound_model: BoundModel) -> dict[str, Any]:
    modes = bound_model.modes
    vertical = {"vertical_period_s": modes.fundamental_period(2)} if modes.mass_ratio[:, 2].any() else {}
    return {"periods_s": modes.periods.tolist()} | vertical
