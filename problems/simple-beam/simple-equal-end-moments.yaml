title: Simple beam in pure bending
difficulty: 1
method: moment-equation
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: pin, B: roller}
  loads:
    - {type: moment, at: A, cw: M_0}
    - {type: moment, at: B, ccw: M_0}
parameters:
  M_0:
    si: 24 to 240 kN*m by 2
    us: 18 to 180 kip*ft by 1
    symbolic: [M_0, 2*M_0, 3*M_0, 4*M_0, 5*M_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I, S: S}}
require: [sigma_max > E/3500]
statement: |
  Two equal and opposite couples, each of magnitude {{ M_0 }}, act at the ends of simple beam $AB$:
  clockwise at $A$ and counterclockwise at $B$. The span is {{ L }}, and $C$ is its midpoint.
  {% if numeric %}The beam is the steel shape {{ section }}, whose own weight may be neglected.
  It{% else %}The beam{% endif %} has modulus of elasticity {{ E }}, moment of inertia {{ I }} and
  section modulus {{ S }}.
parts:
  delta_C: {quantity: C.v, positive: down}
  theta_A: {quantity: A.slope, positive: cw}
  sigma_max: {quantity: stress.largest}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  C_1: {quantity: A-C.slope.constant}
