title: Propped cantilever with a couple at the prop
difficulty: 1
method: moment-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: moment, at: B, ccw: M_0}]
parameters:
  M_0:
    si: 24 to 240 kN*m by 2
    us: 18 to 180 kip*ft by 1
    symbolic: [M_0, 2*M_0, 3*M_0, 4*M_0, 5*M_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [abs(theta_B) > 0.003]
statement: |
  Beam $AB$, of length {{ L }}, is fixed at $A$. At $B$ a roller keeps it from moving up or down but
  lets it turn. The only load is a {{ counterclockwise }} couple {{ M_0 }} applied at $B$. The beam
  has the same flexural rigidity $EI$ throughout.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  V_x: {quantity: A-B.V, forms: [symbolic]}
  M_x: {quantity: A-B.M, forms: [symbolic]}
  theta: {quantity: A-B.slope, forms: [symbolic]}
  v: {quantity: A-B.v, forms: [symbolic]}
  shape: {quantity: v.diagram, forms: [numeric]}
