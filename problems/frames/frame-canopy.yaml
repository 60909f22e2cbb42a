title: Tip of a canopy, by virtual work
difficulty: 2
method: virtual-work
mirror: true
structure:
  points: {A: [0, 0], B: [0, h], C: [L, h]}
  beams:
    - {through: [A, B], EI: 2*E*I}
    - {through: [B, C], EI: E*I}
  supports: {A: fixed}
  loads:
    - {type: distributed, from: B, to: C, down: q}
    - {type: force, at: B, right: P}
parameters:
  q: {si: 3 to 12 kN/m by 0.2, us: 0.2 to 0.8 kip/ft by 0.02, symbolic: [q, 2*q, 3*q]}
  P: {si: 4 to 16 kN by 0.5, us: 1 to 3.6 kip by 0.1, symbolic: [P, 2*P, 3*P]}
  h: {si: 2.6 to 4.4 m by 0.2, us: 9 to 14 ft by 0.5, symbolic: [h, 2*h]}
  L: {si: 2 to 3.6 m by 0.2, us: 6 to 12 ft by 0.5, symbolic: [L, 2*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 40e6 to 160e6 mm^4 by 5e6, us: 100 to 380 in^4 by 10}
statement: |
  A canopy has a post $AB$, of height {{ h }} and flexural rigidity $2EI$, that is fixed at $A$. The
  arm $BC$, of length {{ L }} and flexural rigidity $EI$, is rigidly joined to it and carries a
  uniform load of intensity {{ q }}. A force {{ P }} pushes $B$ to the {{ right }}. Neglect the
  members' changes of length.
parts:
  delta_C: {quantity: C.v, positive: down}
  u_C: {quantity: C.u, positive: right}
  theta_C: {quantity: C.slope, positive: cw}
