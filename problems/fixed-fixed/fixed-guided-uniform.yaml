title: Beam with one fixed and one guided end
difficulty: 1
method: superposition
redundants: [B.M]
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: guided}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 2 to 6 m by 0.1, us: 6.5 to 20 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_B > L/1200]
statement: |
  Beam $AB$, of length {{ L }}, is fixed at $A$. End $B$ is held in a guide, which lets it slide up
  and down without friction but keeps it from turning. A uniform load of intensity {{ q }} covers
  the beam. The beam is prismatic, with flexural rigidity $EI$.
parts:
  M_B: {quantity: B.M, positive: ccw}
  M_A: {quantity: A.M, positive: ccw}
  R_A: {quantity: A.Fy, positive: up}
  delta_B: {quantity: B.v, positive: down}
  theta_B0: {quantity: B.slope, released: [B.M], positive: ccw}
  shape: {quantity: v.diagram}
