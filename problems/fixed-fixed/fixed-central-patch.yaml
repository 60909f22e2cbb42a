title: Fixed-fixed beam loaded over a central patch
difficulty: 2
structure:
  points: {A: 0, C: (L - b)/2, D: (L + b)/2, B: L}
  beams: [{through: [A, C, D, B], EI: E*I}]
  supports: {A: fixed, B: fixed}
  loads: [{type: distributed, from: C, to: D, down: q}]
parameters:
  q: {si: 6 to 72 kN/m by 1, us: 0.4 to 5 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 3 to 10 m by 0.2, us: 10 to 32 ft by 1, symbolic: [L, 2*L, 3*L]}
  b: {si: 1.2 to 8 m by 0.2, us: 4 to 26 ft by 1}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 300e6 mm^4 by 10e6, us: 80 to 720 in^4 by 20}
require: [0.4*L <= b <= 0.8*L]
statement: |
  Beam $AB$ is built in at both ends and spans {{ L }}. A uniform load of intensity {{ q }} covers
  only the stretch $CD$, of length {{ b }}, which is centred on the span. The flexural rigidity $EI$
  is constant.
parts:
  M_A: {quantity: A.M, positive: ccw}
  R_A: {quantity: A.Fy, positive: up}
  M_B: {quantity: B.M, positive: ccw}
  M_third:
    quantity: A.M
    when: {b: L/3}
    ask: The reaction moment at $A$ if the same intensity covers just the middle third of the span
  graph:
    quantity: A.M
    plot: {against: b, from: 0, to: L, symbol: M_A, x_per: L, y_per: q*L^2/12}
