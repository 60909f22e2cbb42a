title: Cantilever with a couple short of its tip
difficulty: 1
method: moment-equation
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: moment, at: C, cw: M_0}]
parameters:
  M_0: {si: 24 to 240 kN*m by 2, us: 18 to 180 kip*ft by 1, symbolic: [M_0, 2*M_0, 3*M_0, 4*M_0]}
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L]}
  a: {si: 0.6 to 3.6 m by 0.1, us: 2 to 12 ft by 0.5, symbolic: [a, L/2, L/3, 2*L/3, 3*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [L/3 <= a <= 4*L/5, delta_B > L/400]
statement: |
  Cantilever $AB$, of length {{ L }}, is fixed at $A$. A bracket at $C$, a distance {{ a }} from
  $A$, applies a {{ clockwise }} couple {{ M_0 }}; there is no other load. The beam is prismatic,
  with flexural rigidity $EI$.
parts:
  theta_B: {quantity: B.slope, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
  delta_C: {quantity: C.v, positive: down}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  v_CB: {quantity: C-B.v, forms: [symbolic]}
  shape: {quantity: v.diagram}
