title: Two spans between walls
difficulty: 2
method: slope-deflection
mirror: true
structure:
  points: {A: 0, D: L/2, B: L, C: L + L_2}
  beams: [{through: [A, D, B, C], EI: [2*E*I, 2*E*I, E*I]}]
  supports: {A: fixed, B: roller, C: fixed}
  loads:
    - {type: force, at: D, down: P}
    - {type: distributed, from: B, to: C, down: q}
parameters:
  P: {si: 60 to 180 kN by 2, us: 14 to 40 kip by 0.5, symbolic: [q*L, 2*q*L, 3*q*L]}
  q: {si: 6 to 24 kN/m by 0.5, us: 0.4 to 1.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q]}
  L: {si: 6 to 9 m by 0.2, us: 20 to 30 ft by 1, symbolic: [L, 2*L, 3*L]}
  L_2: {si: 3 to 6 m by 0.2, us: 10 to 20 ft by 1, symbolic: [L/2, 2*L/3, 3*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 60e6 to 200e6 mm^4 by 10e6, us: 150 to 500 in^4 by 25}
require: [P*L > 1.5*q*L_2^2, abs(M_CB) > M_BA/8]
statement: |
  Beam $ABC$ is built into walls at $A$ and $C$, and runs without a joint over a roller at $B$. Span
  $AB$ has length {{ L }} and flexural rigidity $2EI$, and carries a force {{ P }} at its midpoint
  $D$. Span $BC$ has length {{ L_2 }} and flexural rigidity $EI$, and carries a uniform load of
  intensity {{ q }}.
parts:
  theta_B: {quantity: B.slope, positive: cw}
  M_AB: {quantity: A.moment.B, positive: cw}
  M_BA: {quantity: B.moment.A, positive: cw}
  M_CB: {quantity: C.moment.B, positive: cw}
  R_B: {quantity: B.Fy, positive: up}
