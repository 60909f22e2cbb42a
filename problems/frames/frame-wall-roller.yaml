title: Post with an arm, steadied by a roller on a wall
difficulty: 2
method: superposition
redundants: [B.Fx]
mirror: true
structure:
  points: {A: [0, 0], B: [0, a], C: [0, H], D: [L, H]}
  beams:
    - {through: [A, B, C], EI: E*I}
    - {through: [C, D], EI: E*I}
  supports: {A: fixed, B: {type: roller, angle: 90}}
  loads: [{type: distributed, from: C, to: D, down: q}]
parameters:
  q: {si: 4 to 24 kN/m by 0.2, us: 0.3 to 1.6 kip/ft by 0.02, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 1.6 to 3 m by 0.1, us: 5 to 10 ft by 0.5}
  H: {si: 3.4 to 5 m by 0.2, us: 11 to 17 ft by 1, symbolic: [2*L, 5*L/2, 3*L]}
  a: {si: 2 to 3.6 m by 0.2, us: 7 to 12 ft by 1, symbolic: [L, 3*L/2, 5*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [0.33*H <= a <= 0.8*H]
statement: |
  Post $AC$, of height {{ H }}, is fixed at its foot $A$. At $B$, at a height {{ a }}, a roller
  that runs on a wall keeps it from moving sideways in either direction. A level arm $CD$ of length
  {{ L }} is joined rigidly to the top, and carries a uniform load {{ q }}.
  {% if numeric %}Both members are the steel shape {{ section }}, with {{ E }} and {{ I }}. Neglect
  their weight and their axial deformation.{% else %}Both members have flexural rigidity $EI$.
  Neglect their axial deformation.{% endif %}
parts:
  H_B: {quantity: B.Fx, positive: left}
  M_A: {quantity: A.M, positive: cw}
  u_C: {quantity: C.u, positive: right}
  delta_D: {quantity: D.v, positive: down}
