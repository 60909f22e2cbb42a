title: Frame with a fixed foot and a roller
difficulty: 2
method: superposition
redundants: [C.Fy]
mirror: true
structure:
  points: {A: [0, 0], D: [0, L/2], B: [0, L], C: [L_2, L]}
  beams:
    - {through: [A, D, B], EI: E*I}
    - {through: [B, C], EI: E*I}
  supports: {A: fixed, C: roller}
  loads: [{type: force, at: D, right: P}]
parameters:
  P: {si: 10 to 80 kN by 0.5, us: 2 to 18 kip by 0.2, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 3 to 6 m by 0.2, us: 10 to 20 ft by 1, symbolic: [L, 2*L]}
  L_2: {si: 2.4 to 8 m by 0.2, us: 8 to 26 ft by 1, symbolic: [L, 2*L, 3*L/2, 3*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [3*L/4 <= L_2 <= 2*L, abs(u_B) > L/800]
statement: |
  Column $AB$, of height {{ L }}, is fixed at its foot $A$ and joined rigidly at $B$ to a level beam
  $BC$ of length {{ L_2 }}. End $C$ rests on a roller that is free to move horizontally. A
  horizontal force {{ P }} pushes to the {{ right }} at $D$, halfway up the column.
  {% if numeric %}Both members are the steel shape {{ section }}, with {{ E }} and {{ I }}. Neglect
  their weight and their axial deformation.{% else %}Both members have flexural rigidity $EI$.
  Neglect their axial deformation.{% endif %}
parts:
  R_C: {quantity: C.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  H_A: {quantity: A.Fx, positive: right, weight: 0.5}
  M_A: {quantity: A.M, positive: ccw}
  M_max: {quantity: M.largest, ask: The largest bending moment in the frame}
  u_B: {quantity: B.u, positive: right}
  delta_C0: {quantity: C.v, released: [C.Fy], positive: down}
