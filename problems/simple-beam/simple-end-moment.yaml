title: Simple beam with a couple at one end
difficulty: 2
method: moment-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads: [{type: moment, at: A, cw: M_0}]
parameters:
  M_0:
    si: 24 to 240 kN*m by 2
    us: 18 to 180 kip*ft by 1
    symbolic: [M_0, 2*M_0, 3*M_0, 4*M_0, 5*M_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_max > L/1500]
statement: |
  A {{ clockwise }} couple {{ M_0 }} is applied at end $A$ of beam $AB$. The beam spans {{ L }}
  between a pin at $A$ and a roller at $B$, either of which can hold it down. The beam is prismatic,
  with flexural rigidity $EI$.
parts:
  theta_A: {quantity: A.slope, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  delta_max: {quantity: v.largest}
  x_max: {quantity: v.largest.x, weight: 0.5}
  v: {quantity: A-B.v, forms: [symbolic]}
  C_1: {quantity: A-B.slope.constant}
