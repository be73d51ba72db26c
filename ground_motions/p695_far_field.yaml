# The 22 far-field pairs of FEMA P695 (2009), appendix A, as recorded. All are of crustal earthquakes.
# They need the p695 extra: pip install ".[p695]", in your copy of isoframe.
format: 1
scaling: amplitude
pairs:
  - {name: FF1 Northridge 1994, event: Northridge 1994, p695: FF1}
  - {name: FF2 Northridge 1994, event: Northridge 1994, p695: FF2}
  - {name: FF3 Duzce 1999, event: Duzce 1999, p695: FF3}
  - {name: FF4 Hector Mine 1999, event: Hector Mine 1999, p695: FF4}
  - {name: FF5 Imperial Valley 1979, event: Imperial Valley 1979, p695: FF5}
  - {name: FF6 Imperial Valley 1979, event: Imperial Valley 1979, p695: FF6}
  - {name: FF7 Kobe 1995, event: Kobe 1995, p695: FF7}
  - {name: FF8 Kobe 1995, event: Kobe 1995, p695: FF8}
  - {name: FF9 Kocaeli 1999, event: Kocaeli 1999, p695: FF9}
  - {name: FF10 Kocaeli 1999, event: Kocaeli 1999, p695: FF10}
  - {name: FF11 Landers 1992, event: Landers 1992, p695: FF11}
  - {name: FF12 Landers 1992, event: Landers 1992, p695: FF12}
  - {name: FF13 Loma Prieta 1989, event: Loma Prieta 1989, p695: FF13}
  - {name: FF14 Loma Prieta 1989, event: Loma Prieta 1989, p695: FF14}
  - {name: FF15 Manjil 1990, event: Manjil 1990, p695: FF15}
  - {name: FF16 Superstition Hills 1987, event: Superstition Hills 1987, p695: FF16}
  - {name: FF17 Superstition Hills 1987, event: Superstition Hills 1987, p695: FF17}
  - {name: FF18 Cape Mendocino 1992, event: Cape Mendocino 1992, p695: FF18}
  - {name: FF19 Chi-Chi 1999, event: Chi-Chi 1999, p695: FF19}
  - {name: FF20 Chi-Chi 1999, event: Chi-Chi 1999, p695: FF20}
  - {name: FF21 San Fernando 1971, event: San Fernando 1971, p695: FF21}
  - {name: FF22 Friuli 1976, event: Friuli 1976, p695: FF22}
