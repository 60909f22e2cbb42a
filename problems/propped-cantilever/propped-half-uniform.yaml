title: Propped cantilever loaded on the half next to the wall
difficulty: 2
method: superposition
redundants: [B.Fy]
mirror: true
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 4 to 20 kN/m by 0.2, us: 280 to 1400 lb/ft by 10, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 2.4 to 6 m by 0.1, us: 8 to 20 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  wood: {table: material, gives: {E: E}, among: [Douglas fir, southern pine, white oak]}
  section: {table: timber, gives: {I: I, S: S}}
require: [sigma_max > E/3000]
limits: {strain: 0.001}
statement: |
  Goods stacked against a wall put a uniform load of intensity {{ q }} on half of a floor beam, from
  the wall $A$ to the midpoint $C$. The beam is fixed at $A$, rests on a roller at $B$ and spans
  {{ L }}. {% if numeric %}The beam is sawn from {{ wood }} to size {{ section }}, and its own
  weight may be neglected. {% endif %}The modulus of elasticity is {{ E }}, the moment of inertia
  {{ I }} and the section modulus {{ S }}.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  M_pos: {quantity: M.max}
  sigma_max: {quantity: stress.largest}
  delta_B0: {quantity: B.v, released: [B.Fy], positive: down}
  M_diagram: {quantity: M.diagram}
