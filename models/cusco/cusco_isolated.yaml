# ASSUMED. The Cusco block on lead-rubber bearings, whose strength and stiffness are near the 3 % of the weight
# and the 0.4 of it per metre that the study's periods and damping imply.
# Its bearings FAIL the checks for uplift and buckling. Do not copy their sizes.
format: 1
extends: cusco_fixed.yaml
name: Cusco block, isolated (assumed)

isolation:
  devices:
    LRB:
      kind: lead_rubber
      bounds: class_I
      geometry: {diameter: 0.55, cover: 0.019, lead_diameter: 0.075, layers: 32, layer_thickness: 0.007, shear_modulus: 0.4 MPa}
  layout: LRB
