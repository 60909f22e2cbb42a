title: Cantilever with a couple at its tip
difficulty: 1
method: moment-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: moment, at: B, cw: M_0}]
parameters:
  M_0:
    si: 24 to 240 kN*m by 2
    us: 18 to 180 kip*ft by 1
    symbolic: [M_0, 2*M_0, 3*M_0, 4*M_0, 5*M_0]
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_B > L/400]
statement: |
  A {{ clockwise }} couple {{ M_0 }} acts at the free end $B$ of cantilever $AB$, which is fixed at
  $A$ and has length {{ L }}. The beam has the same flexural rigidity $EI$ throughout.
parts:
  theta_B: {quantity: B.slope, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
  v: {quantity: A-B.v, forms: [symbolic]}
  shape: {quantity: v.diagram}
