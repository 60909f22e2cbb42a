title: Cantilever with a triangular load that peaks at the tip
difficulty: 2
method: load-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: distributed, from: A, to: B, down: [0, q_0]}]
parameters:
  q_0:
    si: 6 to 48 kN/m by 0.5
    us: 0.4 to 3.6 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_B > L/600]
statement: |
  The load on cantilever $AB$ rises linearly from zero at the fixed end $A$ to intensity {{ q_0 }}
  at the free end $B$. The length is {{ L }}. The beam has the same flexural rigidity $EI$
  throughout.
parts:
  delta_B: {quantity: B.v, positive: down}
  theta_B: {quantity: B.slope, positive: ccw}
  M_A: {quantity: A.M, positive: ccw}
  v: {quantity: A-B.v, forms: [symbolic]}
  V_diagram: {quantity: V.diagram}
