title: Two spans with a wall and an overhang
difficulty: 3
method: three-moment
mirror: true
structure:
  points: {A: 0, B: L, E: L + L_2/2, C: L + L_2, D: L + L_2 + c}
  beams: [{through: [A, B, E, C, D], EI: E*I}]
  supports: {A: fixed, B: roller, C: roller}
  loads:
    - {type: distributed, from: A, to: B, down: q}
    - {type: force, at: E, down: P}
    - {type: force, at: D, down: Q}
parameters:
  q: {si: 12 to 36 kN/m by 0.5, us: 0.8 to 2.4 kip/ft by 0.05, symbolic: [q, 2*q, 3*q]}
  P: {si: 50 to 140 kN by 2, us: 12 to 32 kip by 0.5, symbolic: [q*L, 3*q*L/2]}
  Q: {si: 10 to 30 kN by 1, us: 2 to 7 kip by 0.25, symbolic: [q*L/4, q*L/3]}
  L: {si: 5 to 8 m by 0.2, us: 16 to 26 ft by 1, symbolic: [L, 2*L]}
  L_2: {si: 4 to 7 m by 0.2, us: 14 to 24 ft by 1, symbolic: [L, 3*L/4]}
  c: {si: 1 to 2 m by 0.1, us: 3 to 7 ft by 0.5, symbolic: [L/4, L/3]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 100e6 to 300e6 mm^4 by 10e6, us: 250 to 700 in^4 by 25}
require: [M_A < -q*L^2/30]
statement: |
  Beam $ABCD$ is fixed at $A$, runs over rollers at $B$ and $C$, and overhangs to $D$. Span $AB$, of
  length {{ L }}, carries a uniform load of intensity {{ q }}. Span $BC$, of length {{ L_2 }},
  carries a force {{ P }} at its midpoint $E$. The overhang has length {{ c }}, and a force {{ Q }}
  acts at its tip. The flexural rigidity $EI$ is the same throughout.
parts:
  M_A: {quantity: A.moment, positive: sagging}
  M_B: {quantity: B.moment, positive: sagging}
  R_A: {quantity: A.Fy, positive: up}
  R_B: {quantity: B.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
