title: Cantilever with a force short of its tip
difficulty: 1
method: moment-equation
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 10 to 80 kN by 0.5, us: 2 to 18 kip by 0.2, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L]}
  a: {si: 0.6 to 3.6 m by 0.1, us: 2 to 12 ft by 0.5, symbolic: [a, L/2, L/3, 2*L/3, 3*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [L/3 <= a <= 4*L/5, delta_B > L/800]
statement: |
  A trolley stands at $C$ on cantilever $AB$, a distance {{ a }} from the fixed end $A$, and bears
  down with a force {{ P }}. The cantilever has length {{ L }}. {% if numeric %}The beam is the
  rolled steel shape {{ section }}, with {{ E }} and {{ I }}; neglect its own weight.{% else %}The
  flexural rigidity $EI$ is constant.{% endif %}
parts:
  theta_B: {quantity: B.slope, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
  delta_C: {quantity: C.v, positive: down}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  v_CB: {quantity: C-B.v, forms: [symbolic]}
  shape: {quantity: v.diagram}
