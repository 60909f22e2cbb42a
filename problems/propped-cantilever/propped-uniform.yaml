title: Propped cantilever under a uniform load
difficulty: 1
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 4 to 48 kN/m by 0.5, us: 0.3 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 2.4 to 9.6 m by 0.2, us: 8 to 32 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L, 3*L/2]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 40e6 to 480e6 mm^4 by 10e6, us: 100 to 1200 in^4 by 20}
require: [abs(theta_B) > 0.0015]
statement: |
  Beam $AB$ is built into a wall at its {{ left }} end $A$ and rests on a roller at $B$. It spans
  {{ L }} and carries a uniform load of intensity {{ q }}. Its flexural rigidity $EI$ is constant.
parts: {
  R_B: {quantity: B.Fy, positive: up}, R_A: {quantity: A.Fy, positive: up},
  M_A: {quantity: A.M, positive: ccw}, M_pos: M.max,
  theta_B: {quantity: B.slope, positive: ccw}, delta_max: v.largest,
  x_max: {quantity: v.largest.x, forms: [symbolic], weight: 0.5},
  x_1: {quantity: inflection.1, forms: [symbolic], weight: 0.5},
  V_x: {quantity: A-B.V, forms: [symbolic]}, M_x: {quantity: A-B.M, forms: [symbolic]},
  theta: {quantity: A-B.slope, forms: [symbolic]}, v: {quantity: A-B.v, forms: [symbolic]}}
