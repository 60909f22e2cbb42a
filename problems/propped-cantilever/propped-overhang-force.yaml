title: Propped cantilever with a loaded overhang
difficulty: 1
method: superposition
redundants: [B.Fy]
mirror: true
structure:
  points: {A: 0, B: L, C: L + a}
  beams: [{through: [A, B, C], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 10 to 80 kN by 0.5, us: 2 to 18 kip by 0.2, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 3 to 7 m by 0.2, us: 10 to 24 ft by 0.5}
  a: {si: 0.8 to 3 m by 0.1, us: 2.5 to 10 ft by 0.5, symbolic: [a, L/2, L/3, L/4, 2*L/5]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [L/5 <= a <= L/2, delta_C > L/800]
statement: |
  Beam $ABC$ is fixed at $A$, passes over a roller at $B$ and ends in an overhang. Span $AB$ has
  length {{ L }} and the overhang $BC$ has length {{ a }}. A downward force {{ P }} acts at the free
  end $C$. {% if numeric %}The beam is the rolled steel shape {{ section }}, with {{ E }} and
  {{ I }}; neglect its own weight.{% else %}The flexural rigidity $EI$ is constant.{% endif %}
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_C: {quantity: C.v, positive: down}
  delta_B0: {quantity: B.v, released: [B.Fy], positive: down}
  shape: {quantity: v.diagram}
