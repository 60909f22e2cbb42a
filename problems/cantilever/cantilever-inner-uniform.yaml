title: Cantilever loaded next to its support
difficulty: 2
method: moment-equation
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L]}
  a: {si: 0.6 to 3.6 m by 0.1, us: 2 to 12 ft by 0.5, symbolic: [a, L/2, L/3, 2*L/3, 3*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [L/3 <= a <= 4*L/5, delta_B > L/1000]
statement: |
  Cantilever $AB$ is fixed at $A$ and has length {{ L }}. A uniform load of intensity {{ q }} covers
  the length {{ a }} from the support to $C$, and $CB$ is unloaded. The flexural rigidity $EI$ is
  constant.
parts:
  theta_B: {quantity: B.slope, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
  delta_C: {quantity: C.v, positive: down}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  v_CB: {quantity: C-B.v, forms: [symbolic]}
  shape: {quantity: v.diagram}
