title: Simple beam in four-point bending
difficulty: 2
method: moment-equation
structure:
  points: {A: 0, C: a, D: L - a, B: L}
  beams: [{through: [A, C, D, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: pin, B: roller}
  loads:
    - {type: force, at: C, down: P}
    - {type: force, at: D, down: P}
parameters:
  P: {si: 12 to 100 kN by 0.5, us: 3 to 22 kip by 0.2, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L]}
  a: {si: 0.8 to 3.6 m by 0.1, us: 2.5 to 12 ft by 0.5, symbolic: [a, L/3, L/4, L/5, 2*L/5]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I, S: S}}
require: [L/5 <= a <= 2*L/5, sigma_max > E/3500]
statement: |
  In a bending test, simple beam $AB$ of span {{ L }} carries two equal downward forces, {{ P }} at
  $C$ and the same at $D$. Each force is a distance {{ a }} from the nearer support.
  {% if numeric %}The beam is the steel shape {{ section }}, whose own weight may be neglected.
  It{% else %}The beam{% endif %} has modulus of elasticity {{ E }}, moment of inertia {{ I }} and
  section modulus {{ S }}.
parts:
  theta_A: {quantity: A.slope, positive: cw}
  delta_max: {quantity: v.largest}
  sigma_max: {quantity: stress.largest}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  v_CD: {quantity: C-D.v, forms: [symbolic]}
  M_diagram: {quantity: M.diagram}
