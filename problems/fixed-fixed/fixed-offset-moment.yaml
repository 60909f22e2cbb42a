title: Fixed-fixed beam with a couple off centre
difficulty: 3
method: superposition
redundants: [B.Fy, B.M]
mirror: true
define: {b: L - a}
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: fixed}
  loads: [{type: moment, at: C, ccw: M_0}]
parameters:
  M_0: {si: 40 to 300 kN*m by 2, us: 30 to 220 kip*ft by 2, symbolic: [M_0, 2*M_0, 3*M_0, 4*M_0]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L]}
  a:
    si: 0.8 to 7 m by 0.1
    us: 2.5 to 24 ft by 0.5
    symbolic: [a, L/4, 3*L/4, L/5, 4*L/5, 2*L/5, 3*L/5]
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require:
  - L/6 <= a <= 5*L/6
  - abs(3*a - L) > L/6
  - abs(3*b - L) > L/6
  - abs(a - b) > L/10
  - abs(theta_C) > 0.002
statement: |
  Beam $AB$ has length {{ L }} and both its ends are fixed. A {{ counterclockwise }} couple
  {{ M_0 }} is applied at $C$, at distances {{ a }} from $A$ and {{ b }} from $B$. The beam has the
  same flexural rigidity $EI$ throughout.
parts:
  R_B: {quantity: B.Fy, positive: up}
  M_B: {quantity: B.M, positive: ccw}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  theta_C: {quantity: C.slope, positive: ccw}
  M_diagram: {quantity: M.diagram}
