title: Continuous beam over two unequal spans
difficulty: 2
redundants: [B.Fy]
mirror: true
structure:
  points: {A: 0, B: L, C: L + L_2}
  beams: [{through: [A, B, C], EI: E*I}]
  supports: {A: pin, B: roller, C: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 4 to 48 kN/m by 0.5, us: 0.3 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 2 to 7 m by 0.2, us: 6 to 24 ft by 0.5, symbolic: [L, 2*L, 3*L]}
  L_2:
    si: 3 to 12 m by 0.2
    us: 10 to 40 ft by 1
    symbolic: [2*L, 3*L/2, 4*L/3, 5*L/3, 5*L/4, 7*L/4]
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 60e6 to 600e6 mm^4 by 20e6, us: 150 to 1500 in^4 by 50}
require: [1.2*L <= L_2 <= 2*L, abs(M_B) > E*sqrt(I*sqrt(I))/6000]  # At least about 50 MPa.
statement: |
  Beam $ABC$ runs without a joint over a pin at $A$ and rollers at $B$ and $C$. Span $AB$ has length
  {{ L }} and span $BC$ has length {{ L_2 }}. A uniform load of intensity {{ q }} covers both spans,
  and the flexural rigidity $EI$ is the same throughout.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
  M_B: {quantity: B.moment, positive: sagging}
