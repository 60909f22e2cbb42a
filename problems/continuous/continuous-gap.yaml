title: Simple beam that settles onto a middle support
difficulty: 3
structure:
  points: {A: 0, B: L, C: 2*L}
  beams: [{through: [A, B, C], EI: EI}]
  supports: {A: pin, B: {type: roller, gap: Delta}, C: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 8 to 80 kN/m by 1, us: 50 to 450 lb/in by 5}
  L: {si: 2 to 5 m by 0.1, us: 80 to 200 in by 4, symbolic: [L, 2*L, 3*L, L/2]}
  Delta: {si: 4 to 24 mm by 1, us: 0.15 to 1 in by 0.05, symbolic: [Delta, 2*Delta, 3*Delta, 4*Delta]}
  EI: {si: 4000 to 40000 kN*m^2 by 1000, us: 1.4e9 to 14e9 lb*in^2 by 0.2e9}
require: [1.5*q_c < q < 4*q_c]
statement: |
  Beam $ABC$ rests on a pin at $A$ and a roller at $C$, and has flexural rigidity {{ EI }}. Under its
  midpoint $B$, {{ L }} from each end, stands a third support, which before loading is a gap
  {{ Delta }} short of the beam. A uniform load on the whole beam is raised slowly from zero to the
  intensity {{ q }}, which is more than enough to close the gap.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_B: {quantity: B.moment, ask: The bending moment at $B$ under the full load}
  q_c: {quantity: q, such_that: B.Fy = 0, ask: The intensity at which the gap just closes}
  M_open:
    quantity: B.moment
    released: [B.Fy]
    forms: [symbolic]
    ask: The bending moment at $B$ under an intensity $q$ too small to close the gap
  graph:
    quantity: B.moment
    plot: {against: q, from: 0, to: 2*q, symbol: M_B}
