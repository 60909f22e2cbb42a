title: Propped cantilever with a temperature difference through its depth
difficulty: 2
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I, section: {I: I, depth: h}}]
  supports: {A: fixed, B: roller}
  loads: [{type: gradient, from: A, to: B, alpha: alpha, depth: h, top: T_1, bottom: T_2}]
parameters:
  L: {si: 3 to 10 m by 0.2, us: 10 to 32 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L, 3*L/2]}
  h: {si: 200 to 600 mm by 25, us: 8 to 24 in by 1, symbolic: [h, 2*h, 3*h]}
  T_1: {si: 5 to 70 degC by 1, us: 40 to 160 degF by 2}
  T_2: {si: 5 to 70 degC by 1, us: 40 to 160 degF by 2}
  alpha: {si: 12e-6 1/degC, us: 6.5e-6 1/degF}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 20e6 to 1000e6 mm^4 by 10e6, us: 50 to 2400 in^4 by 25, symbolic: [I, 2*I, 3*I, 5*I]}
require: [abs(T_2 - T_1) > (T_1 + T_2)/6, h^4/160 < I < h^4/50, 8*h < L]
statement: |
  Beam $AB$ is fixed at $A$, and at $B$ a roller keeps it from moving up or down. It has length
  {{ L }}, depth {{ h }}, moment of inertia {{ I }}, modulus of elasticity {{ E }} and coefficient
  of thermal expansion {{ alpha }}, and it carries no load. Its top face is brought to the
  temperature {{ T_1 }} and its bottom face to {{ T_2 }}; in between, the temperature varies
  linearly.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
