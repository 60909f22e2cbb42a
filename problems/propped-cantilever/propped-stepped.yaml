title: Propped cantilever with a stepped section
difficulty: 3
method: superposition
redundants: [B.Fy]
mirror: true
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: [E*I_1, E*I]}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 240e6 mm^4 by 10e6, us: 80 to 600 in^4 by 20}
  I_1:
    si: 60e6 to 500e6 mm^4 by 10e6
    us: 140 to 1200 in^4 by 20
    symbolic: [2*I, 3*I, 4*I, 3*I/2]
require: [3*I/2 <= I_1 <= 4*I, delta_C > L/2000]
statement: |
  Beam $AB$ is fixed at $A$, rests on a roller at $B$, and carries a uniform load of intensity
  {{ q }} over its whole span {{ L }}. Cover plates stiffen the half next to the wall: the moment of
  inertia is {{ I_1 }} from $A$ to the midpoint $C$, and {{ I }} from $C$ to $B$. The modulus of
  elasticity is {{ E }} throughout.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_C: {quantity: C.v, positive: down}
  delta_B0: {quantity: B.v, released: [B.Fy], positive: down}
  V: {quantity: V.ordinates, forms: [numeric]}
