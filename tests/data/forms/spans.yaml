title: Two equal spans
structure:
  points: {A: 0, B: L, C: 2*L}
  beams: [{through: [A, B, C], EI: E*I}]
  supports: {A: pin, B: roller, C: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 15 kN/m}
  L: {si: 4 m}
  E: {si: 200 GPa}
  I: {si: 60e6 mm^4}
statement: Beam $ABC$ has two spans of {{ L }} and carries {{ q }}.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_B: B.moment
