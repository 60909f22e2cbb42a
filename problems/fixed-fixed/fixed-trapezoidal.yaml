title: Clamped bar under a trapezoidal load
difficulty: 3
method: superposition
redundants: [A.M, B.M]
structure:
  points: {A: 0, D: L/4, C: L/2, F: 3*L/4, B: L}
  beams: [{through: [A, D, C, F, B], EI: E*b*h^3/12, section: {shape: rectangle, b: b, h: h}}]
  supports: {A: fixed, B: fixed}
  loads:
    - {type: distributed, from: A, to: D, down: [0, q_0]}
    - {type: distributed, from: D, to: F, down: q_0}
    - {type: distributed, from: F, to: B, down: [q_0, 0]}
parameters:
  q_0: {si: 8 to 48 kN/m by 0.5, us: 45 to 270 lb/in by 5, symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0]}
  L: {si: 200 to 600 mm by 20, us: 8 to 24 in by 1, symbolic: [L, 2*L, 4*L]}
  b: {si: 30 to 80 mm by 5, us: 1.25 to 3 in by 0.25, symbolic: [b, 2*b]}
  h: {si: 12 to 30 mm by 1, us: 0.5 to 1.25 in by 0.125}
  metal:
    table: material
    gives: {E: E}
    among: [structural steel, stainless steel, aluminium alloy, brass]
require: [10*h <= L, sigma_max > E/5000]
statement: |
  A flat bar $AB$ in a machine is clamped at both ends and has a free length {{ L }}. Its section is
  a rectangle of width {{ b }} and depth {{ h }}, and {% if numeric %}it is made of {{ metal }} with
  {{ E }}{% else %}its modulus of elasticity is {{ E }}{% endif %}. A pad presses down on the bar
  with uniform intensity {{ q_0 }} between the quarter points $D$ and $F$; from there the load falls
  linearly to zero at each end. Point $C$ is at midspan.
parts:
  M_A: {quantity: A.M, positive: ccw, unit: {si: N*m, us: lb*in}}
  R_A: {quantity: A.Fy, positive: up}
  M_pos: {quantity: M.max, unit: {si: N*m, us: lb*in}}
  sigma_max: {quantity: stress.largest}
  delta_C: {quantity: C.v, positive: down}
