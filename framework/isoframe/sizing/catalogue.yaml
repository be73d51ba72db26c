# The isolators that `isoframe design` may choose. These are generic sizes, not a maker's product list:
# put your supplier's in a copy of this file, and pass it with --catalogue. Bare numbers are in kN and m.
format: 1
types: 3   # at most; each type needs its own prototypes

lead_rubber:
  shear_moduli: [0.30 MPa, 0.35 MPa, 0.40 MPa, 0.50 MPa, 0.70 MPa]
  lead_yield: 7.93 MPa
  lead_step: 5 mm
  cover: 19 mm
  shim_thickness: 2.5 mm
  end_plate: 50 mm
  pressure: 20.7 MPa   # on the bonded area, under the maximum load
  # The rubber is at most half the bonded diameter high, and the core 8 to 28 % of the diameter.
  sizes:
    - {diameter: 400 mm, layer_thickness: 4 mm, layers: [12, 45], lead: [30 mm, 110 mm]}
    - {diameter: 450 mm, layer_thickness: 4 mm, layers: [12, 51], lead: [35 mm, 125 mm]}
    - {diameter: 500 mm, layer_thickness: 4 mm, layers: [12, 57], lead: [40 mm, 140 mm]}
    - {diameter: 550 mm, layer_thickness: 4 mm, layers: [12, 60], lead: [45 mm, 155 mm]}
    - {diameter: 600 mm, layer_thickness: 5 mm, layers: [12, 56], lead: [50 mm, 170 mm]}
    - {diameter: 650 mm, layer_thickness: 5 mm, layers: [12, 60], lead: [50 mm, 180 mm]}
    - {diameter: 700 mm, layer_thickness: 5 mm, layers: [12, 60], lead: [55 mm, 195 mm]}
    - {diameter: 750 mm, layer_thickness: 5 mm, layers: [12, 60], lead: [60 mm, 210 mm]}
    - {diameter: 800 mm, layer_thickness: 6 mm, layers: [12, 60], lead: [65 mm, 225 mm]}
    - {diameter: 850 mm, layer_thickness: 6 mm, layers: [12, 60], lead: [70 mm, 240 mm]}
    - {diameter: 900 mm, layer_thickness: 6 mm, layers: [12, 60], lead: [70 mm, 250 mm]}
    - {diameter: 950 mm, layer_thickness: 7 mm, layers: [12, 60], lead: [75 mm, 265 mm]}
    - {diameter: 1000 mm, layer_thickness: 7 mm, layers: [12, 60], lead: [80 mm, 280 mm]}
    - {diameter: 1050 mm, layer_thickness: 7 mm, layers: [12, 60], lead: [85 mm, 295 mm]}
    - {diameter: 1100 mm, layer_thickness: 7 mm, layers: [12, 60], lead: [90 mm, 310 mm]}
    - {diameter: 1150 mm, layer_thickness: 8 mm, layers: [12, 60], lead: [90 mm, 320 mm]}
    - {diameter: 1200 mm, layer_thickness: 8 mm, layers: [12, 60], lead: [95 mm, 335 mm]}
    - {diameter: 1250 mm, layer_thickness: 8 mm, layers: [12, 60], lead: [100 mm, 350 mm]}
    - {diameter: 1300 mm, layer_thickness: 9 mm, layers: [12, 60], lead: [105 mm, 365 mm]}
    - {diameter: 1400 mm, layer_thickness: 9 mm, layers: [12, 60], lead: [110 mm, 390 mm]}
    - {diameter: 1500 mm, layer_thickness: 10 mm, layers: [12, 60], lead: [120 mm, 420 mm]}
    - {diameter: 1600 mm, layer_thickness: 10 mm, layers: [12, 60], lead: [130 mm, 450 mm]}

pendulum:
  radius: {least: 1 m, most: 6.2 m, step: 0.05 m}
  friction: {least: 0.02, most: 0.12, step: 0.0025}
  travel: {least: 100 mm, most: 1000 mm, step: 25 mm}
  travel_over_radius: 0.3
  settlement: 1 mm   # under the mean load; it gives the vertical stiffness
