title: Continuous beam over two equal spans
difficulty: 1
method: superposition
redundants: [B.Fy]
structure:
  points: {A: 0, B: L, C: 2*L}
  beams: [{through: [A, B, C], EI: E*I, section: {I: I, S: S}}]
  supports: {A: pin, B: roller, C: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 2 to 12 kN/m by 0.1, us: 140 to 840 lb/ft by 10, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 2.4 to 6 m by 0.1, us: 8 to 20 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  wood: {table: material, gives: {E: E}, among: [Douglas fir, southern pine, white oak]}
  section: {table: timber, gives: {I: I, S: S}}
require: [sigma_max > E/3000]
limits: {strain: 0.001}
statement: |
  A floor beam $ABC$ runs in one piece over two equal spans, each of length {{ L }}, with a pin at
  $A$ and rollers at $B$ and $C$. It carries a uniform load of intensity {{ q }} from end to end.
  {% if numeric %}The beam is sawn from {{ wood }} to size {{ section }}, and the load includes its
  own weight. {% endif %}The modulus of elasticity is {{ E }}, the moment of inertia {{ I }} and the
  section modulus {{ S }}.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
  M_neg: {quantity: M.min, positive: hogging}
  sigma_max: {quantity: stress.largest}
  M_AB: {quantity: A-B.M, forms: [symbolic]}
  delta_B0: {quantity: B.v, released: [B.Fy], positive: down}
  V_diagram: {quantity: V.diagram}
