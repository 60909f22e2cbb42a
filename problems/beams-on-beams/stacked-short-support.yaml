title: Cantilever supported at its middle by a short beam
difficulty: 3
method: superposition
redundants: [seat.N]
mirror: true
structure:
  points: {A: 0, B: L/2, C: L, D: (L - L_2)/2, K: L/2, E: (L + L_2)/2}
  beams:
    - {through: [A, B, C], EI: E*I}
    - {through: [D, K, E], EI: E*I}
  supports: {A: fixed, D: pin, E: roller}
  links:
    seat: {type: contact, ends: [B, K]}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 6 to 48 kN by 0.5, us: 1.4 to 11 kip by 0.1, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 3 to 7 m by 0.2, us: 10 to 24 ft by 1, symbolic: [L, 2*L]}
  L_2: {si: 1.4 to 4.4 m by 0.2, us: 5 to 15 ft by 1, symbolic: [L/2, L/3, 2*L/5, 3*L/5]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [L/3 <= L_2 <= 0.65*L, delta_C > L/500]
statement: |
  To stiffen cantilever $AC$, of length {{ L }} and fixed at $A$, a simple beam $DE$ of span
  {{ L_2 }} is set beneath it. The cantilever's midpoint $B$ just touches the midpoint $K$ of that
  beam, and they touch nowhere else. A downward force {{ P }} is then applied at the free end $C$.
  The two beams have the same flexural rigidity $EI$.
parts:
  F: {quantity: seat.N, positive: compression, ask: The force between the two beams}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  R_D: {quantity: D.Fy, positive: up}
  R_E: {quantity: E.Fy, positive: up}
  M_max: {quantity: M.largest, ask: The largest bending moment in either beam}
  delta_C: {quantity: C.v, positive: down}
