title: Cantilever with a force at its tip
difficulty: 1
method: moment-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: fixed}
  loads: [{type: force, at: B, down: P}]
parameters:
  P: {si: 10 to 80 kN by 0.5, us: 2 to 18 kip by 0.2, symbolic: [P, 2*P, 3*P, 4*P, 5*P]}
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I, S: S}}
require: [sigma_max > E/3500]
statement: |
  The jib of a wall crane is a cantilever $AB$ of length {{ L }}, fixed at $A$. A load {{ P }} hangs
  from its tip $B$. {% if numeric %}The beam is the steel shape {{ section }}, whose own weight may
  be neglected. It{% else %}The beam{% endif %} has modulus of elasticity {{ E }}, moment of inertia
  {{ I }} and section modulus {{ S }}.
parts:
  delta_B: {quantity: B.v, positive: down}
  theta_B: {quantity: B.slope, positive: ccw}
  sigma_max: {quantity: stress.largest}
  v: {quantity: A-B.v, forms: [symbolic]}
