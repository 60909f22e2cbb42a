title: Fixed-fixed beam under a triangular load
difficulty: 2
method: load-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: fixed, B: fixed}
  loads: [{type: distributed, from: A, to: B, down: [q_0, 0]}]
parameters:
  q_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 4 to 11 m by 0.2, us: 13 to 36 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I, S: S}}
require: [sigma_max > E/3500]
statement: |
  Neither end of beam $AB$ can move or turn. The beam spans {{ L }}, and its load decreases linearly
  from intensity {{ q_0 }} at $A$ to zero at $B$. {% if numeric %}The beam is the steel shape
  {{ section }}, whose own weight may be neglected. It{% else %}The beam{% endif %} has modulus of
  elasticity {{ E }}, moment of inertia {{ I }} and section modulus {{ S }}.
parts:
  R_B: {quantity: B.Fy, positive: up}
  M_B: {quantity: B.M, positive: ccw}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  n: {quantity: degree, weight: 0.5}
  sigma_max: {quantity: stress.largest}
  M_x: {quantity: A-B.M, forms: [symbolic]}
  v: {quantity: A-B.v, forms: [symbolic]}
