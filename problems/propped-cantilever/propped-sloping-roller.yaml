title: Cantilever propped by a roller on a slope
difficulty: 2
method: superposition
redundants: [B.R]
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: {type: roller, angle: theta}}
  loads: [{type: force, at: C, down: P}]
assume: [theta < pi/2]
parameters:
  P: {si: 20 to 120 kN by 1, us: 5 to 28 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 4 to 8 m by 0.2, us: 14 to 26 ft by 1}
  a: {si: 1.6 to 6 m by 0.2, us: 6 to 20 ft by 1, symbolic: [L/2, 2*L/3, 3*L/4, L/3]}
  theta: {si: 20 to 40 deg by 5, us: 20 to 40 deg by 5}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [0.33*L < a < 0.8*L]
statement: |
  Beam $AB$, of length {{ L }}, is fixed at $A$. At $B$ it rests on a roller, on a smooth slope that
  rises to the {{ right }} at an angle {{ theta }} to the horizontal. A force {{ P }} acts downward
  at $C$, at a distance {{ a }} from $A$.
  {% if numeric %}The beam is the steel shape {{ section }}, with {{ E }} and {{ I }}. Neglect its
  weight and its axial deformation.{% else %}The flexural rigidity is $EI$. Neglect axial
  deformation.{% endif %}
parts:
  R_B: {quantity: B.R}
  H_A: {quantity: A.Fx, positive: right}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
