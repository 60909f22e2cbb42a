title: The kink at the hinge of a fixed beam
difficulty: 3
mirror: true
structure:
  points: {A: 0, C: a, B: a + b}
  beams: [{through: [A, C, B], EI: E*I}]
  hinges: [C]
  supports: {A: fixed, B: fixed}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 8 to 36 kN/m by 1, us: 0.6 to 2.4 kip/ft by 0.1, symbolic: [q, 2*q, 3*q, 4*q]}
  a: {si: 2.4 to 4.6 m by 0.2, us: 8 to 15 ft by 0.5, symbolic: [a, 2*a]}
  b: {si: 2 to 4 m by 0.2, us: 6 to 13 ft by 0.5, symbolic: [a, 2*a, a/2, 3*a/2]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 60e6 to 200e6 mm^4 by 20e6, us: 150 to 500 in^4 by 50}
statement: |
  Cantilevers $AC$, of length {{ a }}, and $BC$, of length {{ b }}, are joined by a hinge at $C$.
  Only $AC$ is loaded, by a uniform load {{ q }}.
parts:
  R_B: {quantity: B.Fy, positive: up}
  delta_C: {quantity: C.v, positive: down}
  theta_CA: {quantity: C.slope.A, positive: ccw}
  theta_CB: {quantity: C.slope.B, positive: ccw}
  phi:
    quantity: C.slope.B - C.slope.A
    positive: ccw
    ask: The kink at the hinge, which is the rotation of $CB$ relative to $CA$ there
