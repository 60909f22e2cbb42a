title: Simple beam under a triangular load
difficulty: 2
method: load-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads: [{type: distributed, from: A, to: B, down: [0, q_0]}]
parameters:
  q_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_max > L/1000]
statement: |
  The load on simple beam $AB$ rises linearly from zero at $A$ to intensity {{ q_0 }} at $B$. The
  span is {{ L }}. The flexural rigidity $EI$ is constant.
parts:
  theta_A: {quantity: A.slope, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  delta_max: {quantity: v.largest}
  x_max: {quantity: v.largest.x, weight: 0.5}
  v: {quantity: A-B.v, forms: [symbolic]}
  V_diagram: {quantity: V.diagram}
