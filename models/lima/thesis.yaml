# The slenderness study of J. L. Taipe Hanco (PUCP, 2025): eight buildings under every procedure of E.031.
# The thesis's own records cannot be shipped, so these are SIMULATED ones, matched to the same spectrum.
# To use the recorded ones, see ground_motions/lima_thesis.yaml and name your copy of it under `records`.
format: 1
name: Slenderness of isolated buildings in Lima
model: [ed3.yaml, ed6.yaml, ed9.yaml, ed12.yaml, ed15.yaml, ed18.yaml, ed21.yaml, ed24.yaml]
records: simulated
set:
  analysis.bounds: [lower, upper]

limit:   # as in the thesis, the time histories judge the tension
  key: model
  checks: [uplift_history, tension_stress, restoring_force, drift_history, overturning, buckling_displaced]

plots:
  displacement:
    x: slenderness
    y: [spectrum.lower.bearing_displacement_m, history.lower.bearing_displacement_m]
  period_ratio:
    x: slenderness
    y: [static.lower.period_ratio, static.nominal.period_ratio, static.upper.period_ratio]
    limit: 3
  restoring_force:
    x: slenderness
    y: [spectrum.lower.restoring_force_ratio, history.lower.restoring_force_ratio, static.lower.restoring_force_ratio]
    limit: 0.025
  tension:
    x: slenderness
    y: [spectrum.upper.p_min_kN, history.upper.p_min_kN, spectrum.lower.p_min_kN, history.lower.p_min_kN]
    limit: 0
  compression:
    x: slenderness
    y: [spectrum.upper.p_max_kN, history.upper.p_max_kN]
  overturning_factor:
    x: slenderness
    y: [spectrum.upper.overturning_factor, history.upper.overturning_factor]
    limit: 1
  drift:
    x: slenderness
    y: [checks.drift_spectrum.demand, checks.drift_history.demand, checks.drift_spectrum.limit, checks.drift_history.limit]
  p_delta:
    x: slenderness
    y: [spectrum.lower.p_delta_kNm, history.lower.p_delta_kNm, design.p_delta_kNm]
