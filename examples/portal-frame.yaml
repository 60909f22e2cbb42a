# A two-hinged portal with a uniform load on its girder. Solve it, and find the corner moment too:
#   beamgrader solve portal-frame.yaml --find B.moment.C
structure:
  points: {A: [0, 0], B: [0, h], C: [L, h], D: [L, 0]}
  beams:
    - {through: [A, B], EI: EI}
    - {through: [B, C], EI: EI}
    - {through: [C, D], EI: EI}
  supports: {A: pin, D: pin}
  loads:
    - {type: distributed, from: B, to: C, down: w}
# Without values, the results are formulas alone.
values: {w: 12 kN/m, L: 6 m, h: 3 m, EI: 20000 kN*m^2}
