title: Continuous beam over three equal spans
difficulty: 2
method: superposition
redundants: [B.Fy, C.Fy]
structure:
  points: {A: 0, B: L, C: 2*L, D: 3*L}
  beams: [{through: [A, B, C, D], EI: E*I, section: {I: I, S: S}}]
  supports: {A: pin, B: roller, C: roller, D: roller}
  loads: [{type: distributed, from: A, to: D, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I, S: S}}
require: [sigma_max > E/3500]
statement: |
  The girder of a walkway is continuous over three equal spans, each of length {{ L }}. It has a pin
  at $A$ and rollers at $B$, $C$ and $D$, and carries a uniform load of intensity {{ q }} on all
  three spans. {% if numeric %}The load includes the weight of the girder, which is the steel shape
  {{ section }}. {% endif %}The modulus of elasticity is {{ E }}, the moment of inertia {{ I }} and
  the section modulus {{ S }}.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  R_D: {quantity: D.Fy, positive: up}
  M_pos: {quantity: M.max}
  M_neg: {quantity: M.min, positive: hogging}
  sigma_max: {quantity: stress.largest}
  M_diagram: {quantity: M.diagram}
