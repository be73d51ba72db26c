# What the Lima thesis's unstated shallower beams can do to the tension in its bearings. The records are SIMULATED.
format: 1
name: Lima buildings with shallower corner beams
model: corner_beams_rule.py
vary:
  storeys: [3, 6, 9, 12]
set:
  analysis.bounds: [upper]

plots:
  tension: {x: slenderness, y: [spectrum.upper.p_min_kN, history.upper.p_min_kN], limit: 0}
