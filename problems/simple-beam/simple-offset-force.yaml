title: Simple beam with a force off centre
difficulty: 2
method: moment-equation
mirror: true
define: {b: L - a}
assume: [a >= b]
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 20 to 160 kN by 1, us: 5 to 40 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 4.4 to 8 m by 0.2, us: 15 to 26 ft by 0.5}
  a: {si: 3 to 6 m by 0.1, us: 10 to 20 ft by 0.5, symbolic: [a, 2*L/3, 3*L/4, 3*L/5, 4*L/5]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [0.58*L <= a <= 0.85*L, delta_max > L/1200]
statement: |
  A wheel stands on simple beam $AB$ at $C$ and bears down with a force {{ P }}. The span is
  {{ L }}, and $C$ is nearer to $B$ than to $A$: it lies at distances {{ a }} from $A$ and {{ b }}
  from $B$. {% if numeric %}The beam is the rolled steel shape {{ section }}, with {{ E }} and
  {{ I }}; neglect its own weight.{% else %}The flexural rigidity $EI$ is constant.{% endif %}
parts:
  theta_A: {quantity: A.slope, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  delta_max: {quantity: v.largest}
  x_max: {quantity: v.largest.x, weight: 0.5}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  M_diagram: {quantity: M.diagram}
