title: Simple beam with a couple at midspan
difficulty: 2
method: moment-equation
mirror: true
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads: [{type: moment, at: C, ccw: M_0}]
parameters:
  M_0:
    si: 40 to 360 kN*m by 2
    us: 30 to 260 kip*ft by 2
    symbolic: [M_0, 2*M_0, 3*M_0, 4*M_0, 5*M_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [abs(theta_C) > 0.002]
statement: |
  Beam $AB$, of length {{ L }}, has a pin at $A$ and a roller at $B$, both of which keep it from
  moving up or down. A {{ counterclockwise }} couple {{ M_0 }} acts at its midpoint $C$. The
  flexural rigidity $EI$ is constant.
parts:
  theta_A: {quantity: A.slope, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  theta_C: {quantity: C.slope, positive: ccw}
  delta_C: {quantity: C.v, positive: down, weight: 0.5}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  shape: {quantity: v.diagram}
