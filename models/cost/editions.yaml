# One wall building under the four editions of E.030: its design shear, reinforcement and cost.
# The sections stay the same, so only the steel changes. Costs come from the EXAMPLE prices of ../prices.yaml.
format: 1
name: A wall building under four editions of E.030 (example prices)
model: ../cusco/cusco_fixed.yaml
set:
  members: true
  sections.M25.thickness: 0.35   # at 25 cm the walls are too thin for their amplified shear
vary:
  site.code: [E.030-2003, E.030-2016, E.030-2018, E.030-2026]   # Cusco is in zone 2 of each
only: [static, modal, spectrum]

plots:
  shear: {x: site.code, y: [fixed_base.base_shear_x_kN, fixed_base.base_shear_y_kN]}
  reinforcement: {x: site.code, y: members.reinforcement_kg}
  cost: {x: site.code, y: cost.per_floor_area}
