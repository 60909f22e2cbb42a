title: Fixed-fixed beam with a couple at midspan
difficulty: 2
method: moment-equation
mirror: true
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: fixed}
  loads: [{type: moment, at: C, ccw: M_0}]
parameters:
  M_0:
    si: 40 to 360 kN*m by 2
    us: 30 to 260 kip*ft by 2
    symbolic: [M_0, 2*M_0, 3*M_0, 4*M_0, 5*M_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [abs(theta_C) > 0.001]
statement: |
  A bracket at the midpoint $C$ of beam $AB$ applies a {{ counterclockwise }} couple {{ M_0 }} to
  it. The beam has length {{ L }} and is fixed at both ends. The beam is prismatic, with flexural
  rigidity $EI$.
parts:
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  R_B: {quantity: B.Fy, positive: up}
  M_B: {quantity: B.M, positive: ccw}
  delta_C: {quantity: C.v, positive: down, weight: 0.5}
  theta_C: {quantity: C.slope, positive: ccw}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  shape: {quantity: v.diagram}
