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
  T_1: {si: 5 to 70 degC by 1, us: 40 to 160 degF by 2}
  T_2: {si: 5 to 70 degC by 1, us: 40 to 160 degF by 2}
  alpha: {si: 12e-6 1/degC, us: 6.5e-6 1/degF}
  E: {si: 200 GPa, us: 29000 ksi}
  section:
    table: steel-beam
    gives: {I: I, h: depth}
    symbolic: {I: [I, 3*I, 5*I, 7*I], h: [h, 2*h]}
require: [abs(T_2 - T_1) > (T_1 + T_2)/6, 8*h < L, L < 40*h]
statement: |
  Beam $AB$ is fixed at $A$, and at $B$ a roller keeps it from moving up or down. It carries no
  load{% if numeric %}, and the weight of its steel shape, {{ section }}, may be
  neglected{% endif %}. It has length {{ L }}, depth {{ h }}, moment of inertia {{ I }}, modulus of
  elasticity {{ E }} and coefficient of thermal expansion {{ alpha }}. From a uniform temperature,
  its top face is brought to {{ T_1 }} and its bottom face to {{ T_2 }}; in between, the temperature
  varies linearly.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
