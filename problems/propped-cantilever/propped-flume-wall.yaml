title: Board in the wall of a flume
difficulty: 3
method: superposition
redundants: [B.Fy]
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*b*t^3/12, section: {shape: rectangle, b: b, h: t}}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: C, down: [gamma*a*b, 0]}]
parameters:
  L: {si: 1 to 2 m by 0.05, us: 40 to 80 in by 2}
  a: {si: 0.7 to 1.8 m by 0.05, us: 28 to 72 in by 1, symbolic: [a, 4*L/5, 3*L/4, 2*L/3, L/2]}
  b: {si: 140 to 300 mm by 10, us: 5.5 to 12 in by 0.5, symbolic: [b, 2*b, 3*b]}
  t: {si: 30 to 70 mm by 2, us: 1.25 to 2.75 in by 0.125, symbolic: [t, 2*t]}
  gamma: {si: 9.81 kN/m^3, us: 62.4 lb/ft^3}
  wood: {table: material, gives: {E: E}, among: [Douglas fir, southern pine, white oak]}
require: [L/2 <= a <= 0.9*L, sigma_max > E/6000]
limits: {strain: 0.0008}
statement: |
  The side of a flume is made of upright {% if numeric %}{{ wood }} {% endif %}boards, each of width
  {{ b }}, thickness {{ t }} and modulus of elasticity {{ E }}. A board is fixed at its foot $A$. At
  its top $B$, a height {{ L }} above $A$, a tie that does not stretch acts as a simple support.
  Water of unit weight {{ gamma }} stands to the level $C$, a height {{ a }} above $A$.

  The figure shows one board laid flat, with the water pressing down on it. Directions refer to the
  figure.
parts:
  R_B: {quantity: B.Fy, positive: up, ask: The force of the tie on the board at $B$}
  R_A: {quantity: A.Fy, positive: up, ask: The force of the support on the board at $A$}
  M_A: {quantity: A.M, positive: ccw}
  sigma_max: {quantity: stress.largest, ask: The largest bending stress in the board}
