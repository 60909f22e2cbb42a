title: Propped cantilever
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 15 kN/m}
  L: {si: 4 m}
  E: {si: 200 GPa}
  I: {si: 60e6 mm^4}
statement: Beam $AB$ of length {{ L }} is fixed at $A$, rests on a roller at $B$ and carries {{ q }}.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  M_pos: M.max
  theta_B: {quantity: B.slope, positive: ccw}
