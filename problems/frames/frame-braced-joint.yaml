title: Couple on a joint of three members
difficulty: 3
method: superposition
mirror: true
structure:
  points: {A: [0, H], B: [a, H], C: [a + b, H], D: [a, 0]}
  beams:
    - {through: [A, B, C], EI: E*I}
    - {through: [D, B], EI: E*I}
  supports: {A: pin, C: pin, D: pin}
  loads: [{type: moment, at: B, ccw: M_0}]
parameters:
  M_0: {si: 30 to 180 kN*m by 1, us: 20 to 130 kip*ft by 1, symbolic: [M_0, 2*M_0, 3*M_0]}
  H: {si: 2.6 to 4 m by 0.2, us: 9 to 13 ft by 0.5}
  a: {si: 4.2 to 6 m by 0.2, us: 14 to 20 ft by 1, symbolic: [3*H/2, 4*H/3, 5*H/4, 5*H/3]}
  b: {si: 6.4 to 9 m by 0.2, us: 21 to 30 ft by 1, symbolic: [2*H, 5*H/2, 3*H]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
statement: |
  Beam $ABC$ has spans {{ a }} and {{ b }}, and is joined rigidly at $B$ to a column $DB$ of height
  {{ H }}. The ends $A$, $C$ and $D$ are pinned. A {{ counterclockwise }} couple {{ M_0 }} acts on
  the joint $B$.
  {% if numeric %}All members are the steel shape {{ section }}, with {{ E }} and {{ I }}.{% else %}All
  members have flexural rigidity $EI$.{% endif %} Neglect weight and axial deformation.
parts:
  R_A: {quantity: A.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: down}
  H_D: {quantity: D.Fx, positive: left}
  theta_B: {quantity: B.slope, positive: ccw}
