# ASSUMED. The isolated Cusco block, with viscous dampers in its isolation plane.
# Its bearings FAIL the checks for uplift and buckling. Do not copy their sizes.
format: 1
extends: cusco_isolated.yaml
name: Cusco block, isolated and damped (assumed)

isolation:
  devices:
    FVD: {kind: viscous_damper, c: 20, alpha: 0.5, stiffness: 10000, capacity: 0.35, bounds: {c: [0.85, 1.15]}}
  dampers: {C1-D1: FVD, C5-D5: FVD, A2-A3: FVD, F3-F4: FVD}
