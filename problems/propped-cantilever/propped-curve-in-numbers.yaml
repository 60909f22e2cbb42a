title: The elastic curve of a propped cantilever with an overhang
difficulty: 3
method: moment-equation
structure:
  points: {A: 0, B: L, C: L + a}
  beams: [{through: [A, B, C], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 8 to 30 kN/m by 1, us: 0.6 to 2 kip/ft by 0.1, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 5 to 8 m by 0.5, us: 16 to 26 ft by 1, symbolic: [L, 2*L, 3*L]}
  a: {si: 1 to 2.6 m by 0.2, us: 3 to 8 ft by 0.5, symbolic: [L/3, L/4, L/2]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 80e6 to 240e6 mm^4 by 20e6, us: 200 to 600 in^4 by 50}
statement: |
  Beam $AC$ is fixed at $A$ and rests on a roller at $B$, {{ L }} from $A$. It overhangs the roller
  by {{ a }}, and carries a uniform load {{ q }} over its whole length.
parts:
  R_B: {quantity: B.Fy, positive: up}
  M_AB: {quantity: A-B.M, positive: sagging}
  v_AB: {quantity: A-B.v, positive: up}
  theta_B: {quantity: B.slope, positive: ccw}
