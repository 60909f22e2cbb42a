title: Fixed-fixed beam with a force off centre
difficulty: 2
redundants: [A.Fy, A.M]
mirror: true
define: {b: L - a}
structure:
  points: {A: 0, D: a, B: L}
  beams: [{through: [A, D, B], EI: E*I}]
  supports: {A: fixed, B: fixed}
  loads: [{type: force, at: D, down: P}]
parameters:
  P: {si: 15 to 180 kN by 1, us: 4 to 45 kip by 0.5, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 3 to 10 m by 0.2, us: 10 to 32 ft by 1}
  a:
    si: 0.8 to 8 m by 0.1
    us: 2.5 to 25 ft by 0.5
    symbolic: [a, L/3, 2*L/3, L/4, 3*L/4, L/5, 2*L/5, 3*L/5, 4*L/5]
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 10e6, us: 80 to 900 in^4 by 20}
require: [L/5 <= a <= 4*L/5, abs(a - b) > L/10, delta_D > L/3000]
statement: |
  Both ends of beam $AB$ are built in. The beam has length {{ L }} and constant flexural rigidity
  $EI$. A downward force {{ P }} acts at $D$, at distances {{ a }} from $A$ and {{ b }} from $B$.
parts:
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  R_B: {quantity: B.Fy, positive: up}
  M_B: {quantity: B.M, positive: ccw}
  delta_D: {quantity: D.v, positive: down}
