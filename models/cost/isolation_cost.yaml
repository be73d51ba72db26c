# One frame building, fixed and isolated: what the bearings and their base level cost, and what they buy.
# The sections stay the same. Costs come from the EXAMPLE prices of ../prices.yaml, without foundations or moat.
format: 1
name: A frame building, fixed and isolated (example prices)
model: [ed3_fixed.yaml, ed3_isolated.yaml]
only: [static, modal, spectrum]

plots:
  cost: {x: model, y: cost.per_floor_area}
  reinforcement: {x: model, y: members.reinforcement_kg}
  acceleration: {x: model, y: [spectrum.fixed.max_acceleration_g, spectrum.upper.max_acceleration_g]}
