title: Propped cantilever with a force off centre
difficulty: 2
method: superposition
redundants: [B.Fy]
mirror: true
define: {b: L - a}
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 20 to 160 kN by 1, us: 5 to 40 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L]}
  a:
    si: 0.8 to 7 m by 0.1
    us: 2.5 to 24 ft by 0.5
    symbolic: [a, L/3, 2*L/3, L/4, 3*L/4, 2*L/5, 3*L/5]
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [L/4 <= a <= 4*L/5, delta_C > L/2500]
statement: |
  Beam $AB$, of length {{ L }}, is fixed at $A$ and propped by a roller at $B$. A post stands on it
  at $C$, at distances {{ a }} from $A$ and {{ b }} from $B$, and presses down with a force {{ P }}.
  {% if numeric %}The beam is the rolled steel shape {{ section }}, with {{ E }} and {{ I }};
  neglect its own weight.{% else %}The flexural rigidity $EI$ is constant.{% endif %}
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  M_C: {quantity: C.moment, positive: sagging}
  delta_C: {quantity: C.v, positive: down}
  delta_B0: {quantity: B.v, released: [B.Fy], positive: down}
  V_diagram: {quantity: V.diagram}
