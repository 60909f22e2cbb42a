title: A cantilever on a spring
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: {type: spring, k: k}}
  loads: [{type: distributed, from: A, to: B, down: q}]
# Each student's numbers are drawn from these ranges.
parameters:
  q: 4 to 12 kN/m by 0.5
  L: 3 to 5 m by 0.25
  k: 500 to 2000 kN/m by 100
  E: 200 GPa
  I: 80e6 to 160e6 mm^4 by 20e6
statement: |
  Cantilever $AB$, of length {{ L }}, carries a uniform load {{ q }}. Its end $B$ rests on a spring
  of stiffness {{ k }}.
parts:
  R_B: {quantity: B.Fy, positive: up}
  # Limits: a rigid prop, and no prop at all.
  R_rigid: {quantity: B.Fy, positive: up, limit: {k: infinity}}
  delta_free: {quantity: B.v, positive: down, limit: {k: 0}}
