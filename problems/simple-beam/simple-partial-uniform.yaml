title: Simple beam with a uniform load on part of the span
difficulty: 3
method: moment-equation
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L]}
  a: {si: 0.8 to 7 m by 0.1, us: 2.5 to 24 ft by 0.5, symbolic: [a, L/3, 2*L/3, L/4, 3*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [L/4 <= a <= 4*L/5, delta_C > L/1000]
statement: |
  Beam $AB$ is simply supported and has length {{ L }}. A uniform load of intensity {{ q }} starts
  at $A$ and stops at $C$, a distance {{ a }} along the beam. The beam has the same flexural
  rigidity $EI$ throughout.
parts:
  theta_A: {quantity: A.slope, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  delta_C: {quantity: C.v, positive: down}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  v_CB: {quantity: C-B.v, forms: [symbolic]}
  M: {quantity: M.ordinates, forms: [numeric]}
