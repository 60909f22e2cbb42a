title: Beam held at both ends, under an inclined force
difficulty: 2
method: superposition
redundants: [B.Fy, B.Fx]
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I, EA: E*A}]
  supports: {A: fixed, B: pin}
  loads: [{type: force, at: C, down: P*sin(theta), right: P*cos(theta)}]
assume: [theta < pi/2]
parameters:
  P: {si: 30 to 160 kN by 1, us: 7 to 36 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 4 to 8 m by 0.2, us: 14 to 26 ft by 1}
  a: {si: 1.2 to 6 m by 0.2, us: 4 to 20 ft by 1, symbolic: [L/3, 2*L/3, 3*L/4, L/4]}
  theta: {si: 50 to 70 deg by 5, us: 50 to 70 deg by 5}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 60e6 to 240e6 mm^4 by 10e6, us: 150 to 600 in^4 by 25}
  A: {si: 5000 to 9000 mm^2 by 250, us: 8 to 14 in^2 by 0.5}
require: [0.25*L <= a <= 0.76*L, abs(2*a - L) > L/10]
statement: |
  Beam $AB$, of length {{ L }}, is fixed at $A$ and pinned at $B$, so that neither end can move. A
  force {{ P }} acts at $C$, at a distance {{ a }} from $A$. It points downward and to the
  {{ right }}, at an angle {{ theta }} to the beam.
  {% if numeric %}The beam has {{ E }}, {{ I }} and {{ A }}.{% else %}The beam has flexural rigidity
  $EI$ and axial rigidity $EA$.{% endif %} Include its axial deformation.
parts:
  R_B: {quantity: B.Fy, positive: up}
  H_B: {quantity: B.Fx, positive: left}
  H_A: {quantity: A.Fx, positive: left, weight: 0.5}
  M_A: {quantity: A.M, positive: ccw}
  u_C: {quantity: C.u, positive: right}
