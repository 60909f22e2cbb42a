title: Fixed-fixed beam with a uniform load on part of the span
difficulty: 3
method: superposition
redundants: [B.Fy, B.M]
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: fixed}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 4 to 11 m by 0.2, us: 13 to 36 ft by 0.5, symbolic: [L]}
  a:
    si: 1.6 to 8 m by 0.2
    us: 5 to 27 ft by 0.5
    symbolic: [a, L/2, L/3, 2*L/3, 3*L/4, 2*L/5, 3*L/5]
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [L/3 <= a <= 4*L/5, delta_C > L/4000]
statement: |
  Beam $AB$ is built in at both ends and has length {{ L }}. A uniform load of intensity {{ q }}
  extends from $A$ to $C$, a distance {{ a }}; the rest of the beam is unloaded. The beam has the
  same flexural rigidity $EI$ throughout.
parts:
  R_B: {quantity: B.Fy, positive: up}
  M_B: {quantity: B.M, positive: ccw}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_C: {quantity: C.v, positive: down}
  V: {quantity: V.ordinates, forms: [numeric]}
  V_diagram: {quantity: V.diagram, forms: [symbolic]}
