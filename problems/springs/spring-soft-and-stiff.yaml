title: A spring prop, from very soft to very stiff
mirror: true
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: {type: spring, k: k}}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 12 to 50 kN by 1, us: 3 to 12 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 3 to 5 m by 0.2, us: 10 to 16 ft by 1, symbolic: [L, 2*L]}
  a: {si: 1.5 to 4 m by 0.1, us: 5 to 13 ft by 0.5, symbolic: [L/2, L/3, 2*L/3, 3*L/4]}
  k: {si: 600 to 3000 kN/m by 100, us: 4 to 16 kip/in by 1}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 80e6 to 240e6 mm^4 by 20e6, us: 200 to 600 in^4 by 50}
require: [L/4 < a < 5*L/6]
statement: |
  Cantilever $AB$, of length {{ L }}, is fixed at its {{ left }} end $A$, and its tip $B$ rests on a
  spring of stiffness {{ k }}. A force {{ P }} acts at $C$, {{ a }} from $A$.
parts:
  R_B: {quantity: B.Fy, positive: up}
  M_A: {quantity: A.moment, positive: hogging}
  R_stiff: {quantity: B.Fy, positive: up, limit: {k: infinity}}
  M_stiff: {quantity: A.moment, positive: hogging, limit: {k: infinity}}
  delta_soft: {quantity: B.v, positive: down, limit: {k: 0}}
