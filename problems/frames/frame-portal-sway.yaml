title: Portal frame that sways
difficulty: 3
method: slope-deflection
mirror: true
structure:
  points: {A: [0, 0], B: [0, h], C: [L, h], D: [L, 0]}
  beams:
    - {through: [A, B], EI: E*I}
    - {through: [B, C], EI: 2*E*I}
    - {through: [D, C], EI: E*I}
  supports: {A: fixed, D: pin}
  loads:
    - {type: force, at: B, right: P}
    - {type: distributed, from: B, to: C, down: q}
parameters:
  P: {si: 20 to 60 kN by 1, us: 4 to 14 kip by 0.25, symbolic: [q*h, 2*q*h, q*h/2]}
  q: {si: 8 to 24 kN/m by 0.5, us: 0.4 to 1.2 kip/ft by 0.05, symbolic: [q, 2*q, 3*q]}
  h: {si: 3 to 5 m by 0.2, us: 10 to 16 ft by 0.5, symbolic: [h, 2*h]}
  L: {si: 5 to 8 m by 0.2, us: 16 to 28 ft by 1, symbolic: [2*h, 3*h/2, 4*h/3]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 100e6 to 300e6 mm^4 by 10e6, us: 250 to 700 in^4 by 25}
require: [abs(M_BA) > abs(M_AB)/6]
statement: |
  Portal frame $ABCD$ is fixed at $A$ and pinned at $D$, and its corners $B$ and $C$ are rigid. Each
  column has height {{ h }} and flexural rigidity $EI$. The girder has length {{ L }} and flexural
  rigidity $2EI$, and carries a uniform load of intensity {{ q }}. A force {{ P }} pushes $B$ to the
  {{ right }}. Neglect the members' changes of length.
parts:
  Delta: {quantity: B.u, positive: right}
  M_AB: {quantity: A.moment.B, positive: cw}
  M_BA: {quantity: B.moment.A, positive: cw}
  M_CD: {quantity: C.moment.D, positive: cw}
  H_D: {quantity: D.Fx, positive: right}
