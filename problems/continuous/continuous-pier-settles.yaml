title: Three spans on a pier that settles
difficulty: 3
method: three-moment
mirror: true
structure:
  points: {A: 0, B: L, C: L + L_2, D: 2*L + L_2}
  beams: [{through: [A, B, C, D], EI: [E*I, 2*E*I, E*I]}]
  supports: {A: pin, B: {type: roller, settlement: s}, C: roller, D: roller}
  loads: [{type: distributed, from: A, to: D, down: q}]
parameters:
  q: {si: 16 to 48 kN/m by 0.5, us: 1 to 3.2 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  s: {si: 4 to 15 mm by 1, us: 0.15 to 0.6 in by 0.05, symbolic: [s, 2*s]}
  L: {si: 4 to 7 m by 0.2, us: 14 to 24 ft by 1, symbolic: [L, 2*L]}
  L_2: {si: 6 to 10 m by 0.2, us: 20 to 32 ft by 1, symbolic: [3*L/2, 2*L, 4*L/3]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 120e6 to 400e6 mm^4 by 20e6, us: 300 to 950 in^4 by 50}
require: [1.2*L <= L_2 <= 2*L, M_B < M_C/4, M_B > 0.85*M_C]
statement: |
  A girder runs without a joint over a pin at $A$ and rollers at $B$, $C$ and $D$. Each outer span
  has length {{ L }} and flexural rigidity $EI$. The middle span has length {{ L_2 }} and flexural
  rigidity $2EI$. A uniform load of intensity {{ q }} covers all three, and the pier at $B$ settles
  by {{ s }}.
parts:
  M_B: {quantity: B.moment, positive: sagging}
  M_C: {quantity: C.moment, positive: sagging}
  R_A: {quantity: A.Fy, positive: up}
  R_B: {quantity: B.Fy, positive: up}
