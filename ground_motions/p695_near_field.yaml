# The 28 near-field pairs of FEMA P695 (2009), appendix A, as recorded. All are of crustal earthquakes.
# NF1 to NF14 hold a velocity pulse.
# They need the p695 extra: pip install ".[p695]", in your copy of isoframe.
format: 1
scaling: amplitude
pairs:
  - {name: NF1 Imperial Valley-06 1979, event: Imperial Valley-06 1979, p695: NF1}
  - {name: NF2 Imperial Valley-06 1979, event: Imperial Valley-06 1979, p695: NF2}
  - {name: NF3 Irpinia 1980, event: Irpinia 1980, p695: NF3}
  - {name: NF4 Superstition Hills-02 1987, event: Superstition Hills-02 1987, p695: NF4}
  - {name: NF5 Loma Prieta 1989, event: Loma Prieta 1989, p695: NF5}
  - {name: NF6 Erzican 1992, event: Erzican 1992, p695: NF6}
  - {name: NF7 Cape Mendocino 1992, event: Cape Mendocino 1992, p695: NF7}
  - {name: NF8 Landers 1992, event: Landers 1992, p695: NF8}
  - {name: NF9 Northridge-01 1994, event: Northridge-01 1994, p695: NF9}
  - {name: NF10 Northridge-01 1994, event: Northridge-01 1994, p695: NF10}
  - {name: NF11 Kocaeli 1999, event: Kocaeli 1999, p695: NF11}
  - {name: NF12 Chi-Chi 1999, event: Chi-Chi 1999, p695: NF12}
  - {name: NF13 Chi-Chi 1999, event: Chi-Chi 1999, p695: NF13}
  - {name: NF14 Duzce 1999, event: Duzce 1999, p695: NF14}
  - {name: NF15 Gazli 1976, event: Gazli 1976, p695: NF15}
  - {name: NF16 Imperial Valley-06 1979, event: Imperial Valley-06 1979, p695: NF16}
  - {name: NF17 Imperial Valley-06 1979, event: Imperial Valley-06 1979, p695: NF17}
  - {name: NF18 Nahanni 1985, event: Nahanni 1985, p695: NF18}
  - {name: NF19 Nahanni 1985, event: Nahanni 1985, p695: NF19}
  - {name: NF20 Loma Prieta 1989, event: Loma Prieta 1989, p695: NF20}
  - {name: NF21 Loma Prieta 1989, event: Loma Prieta 1989, p695: NF21}
  - {name: NF22 Cape Mendocino 1992, event: Cape Mendocino 1992, p695: NF22}
  - {name: NF23 Northridge-01 1994, event: Northridge-01 1994, p695: NF23}
  - {name: NF24 Northridge-01 1994, event: Northridge-01 1994, p695: NF24}
  - {name: NF25 Kocaeli 1999, event: Kocaeli 1999, p695: NF25}
  - {name: NF26 Chi-Chi 1999, event: Chi-Chi 1999, p695: NF26}
  - {name: NF27 Chi-Chi 1999, event: Chi-Chi 1999, p695: NF27}
  - {name: NF28 Denali 2002, event: Denali 2002, p695: NF28}
