title: Fixed-fixed beam under a sine load
difficulty: 3
method: load-equation
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: fixed}
  loads: [{type: distributed, from: A, to: B, down: q_0*sin(pi*x/L)}]
parameters:
  q_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 4 to 11 m by 0.2, us: 13 to 36 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_max > L/2000]
statement: |
  Beam $AB$, of length {{ L }}, is fixed at both ends. Its load is half a sine wave with peak
  intensity {{ q_0 }}: at a distance $x$ from $A$ the intensity is
  ${{ q_0.symbol }}\sin\frac{\pi x}{ {{ L.symbol }} }$. The flexural rigidity $EI$ is constant.
parts:
  M_A: {quantity: A.M, positive: ccw}
  M_B: {quantity: B.M, positive: ccw}
  R_A: {quantity: A.Fy, positive: up}
  delta_max: {quantity: v.largest}
  M_x: {quantity: A-B.M, forms: [symbolic]}
  v: {quantity: A-B.v, forms: [symbolic]}
