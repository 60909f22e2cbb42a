title: Propped cantilever under a triangular load
difficulty: 2
method: load-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: [q_0, 0]}]
parameters:
  q_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [abs(theta_B) > 0.001]
statement: |
  The load on beam $AB$ falls linearly from intensity {{ q_0 }} at the fixed end $A$ to zero at the
  roller $B$. The span is {{ L }}. The flexural rigidity $EI$ is constant.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  V_x: {quantity: A-B.V, forms: [symbolic]}
  v: {quantity: A-B.v, forms: [symbolic]}
  M_diagram: {quantity: M.diagram}
