title: Rigid girder on columns of two heights
difficulty: 2
method: superposition
redundants: [D.Fx, D.Fy]
mirror: true
structure:
  points: {A: [0, 0], B: [0, H], C: [L, H], D: [L, H - h]}
  beams:
    - {through: [A, B], EI: E*I}
    - {through: [B, C], rigid: true}
    - {through: [D, C], EI: E*I}
  supports: {A: fixed, D: pin}
  loads: [{type: force, at: B, right: P}]
parameters:
  P: {si: 20 to 120 kN by 1, us: 5 to 27 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P]}
  H: {si: 4 to 6 m by 0.2, us: 13 to 20 ft by 1}
  h: {si: 2.2 to 4.4 m by 0.2, us: 7 to 15 ft by 1, symbolic: [H/2, 2*H/3, 3*H/4]}
  L: {si: 5 to 9 m by 0.25, us: 16 to 30 ft by 1, symbolic: [H, 3*H/2, 2*H]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [0.45*H <= h <= 0.85*H]
statement: |
  A girder $BC$ of length {{ L }} is so stiff that it may be taken as rigid. It is joined rigidly to
  two columns: $AB$, of height {{ H }}, which is fixed at its foot, and $DC$, of height {{ h }}, which
  is pinned at its foot. A horizontal force {{ P }} pushes to the {{ right }} at $B$.
  {% if numeric %}Both columns are the steel shape {{ section }}, with {{ E }} and {{ I }}.{% else %}Both
  columns have flexural rigidity $EI$.{% endif %} Neglect weight and axial deformation.
parts:
  H_D: {quantity: D.Fx, positive: left}
  R_D: {quantity: D.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  u_B: {quantity: B.u, positive: right}
