title: Two-span beam with a temperature difference through its depth
difficulty: 3
method: superposition
redundants: [C.Fy]
mirror: true
structure:
  points: {A: 0, B: L, C: L + L_2}
  beams: [{through: [A, B, C], EI: E*I, section: {I: I, depth: h}}]
  supports: {A: pin, B: roller, C: roller}
  loads: [{type: gradient, from: A, to: C, alpha: alpha, depth: h, top: T_1, bottom: T_2}]
parameters:
  L: {si: 4 to 10 m by 0.2, us: 13 to 32 ft by 1, symbolic: [L, 2*L, 3*L]}
  L_2: {si: 2 to 7 m by 0.2, us: 7 to 24 ft by 1, symbolic: [L/2, L/3, 2*L/3, 3*L/4]}
  T_1: {si: 5 to 70 degC by 1, us: 40 to 160 degF by 2}
  T_2: {si: 5 to 70 degC by 1, us: 40 to 160 degF by 2}
  metal: {table: material, gives: {E: E, alpha: alpha}, among: [structural steel]}
  section: {table: steel-beam, gives: {I: I, h: depth}, symbolic: {h: [h, 2*h]}}
require: [abs(T_2 - T_1) > (T_1 + T_2)/6, L/3 <= L_2 <= 4*L/5, 8*h < L_2]
statement: |
  Beam $ABC$ is continuous over span $AB$, of length {{ L }}, and span $BC$, of length {{ L_2 }}.
  Each of its three supports can hold it down as well as up. It carries no load, and its weight may
  be neglected. From a uniform temperature, its top face is brought to {{ T_1 }} and its bottom face
  to {{ T_2 }} along the whole length, with a linear variation in between. The beam{% if numeric %},
  of steel shape {{ section }},{% endif %} has depth {{ h }}, moment of inertia {{ I }}, modulus of
  elasticity {{ E }} and coefficient of thermal expansion {{ alpha }}.
parts:
  R_C: {quantity: C.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  R_B: {quantity: B.Fy, positive: up}
  M_B: {quantity: B.moment, positive: sagging}
  delta_C0: {quantity: C.v, released: [C.Fy], positive: up}
