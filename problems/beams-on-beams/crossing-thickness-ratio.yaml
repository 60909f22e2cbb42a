title: Crossing planks that share a load equally
difficulty: 3
crossing: true
structure:
  points: {A: -L_1/2, F: 0, B: L_1/2, C: -L_2/2, G: 0, D: L_2/2}
  beams:
    - {through: [A, F, B], EI: E*b*t_1^3/12, section: {shape: rectangle, b: b, h: t_1}}
    - {through: [C, G, D], EI: E*b*t_2^3/12, section: {shape: rectangle, b: b, h: t_2}}
  supports: {A: pin, B: roller, C: pin, D: roller}
  links:
    seat: {type: contact, ends: [F, G]}
  loads: [{type: force, at: F, down: P}]
design:
  t_1:
    such_that: A.Fy = C.Fy
    because: By symmetry each plank's two reactions are equal, so it is enough to compare one of each.
parameters:
  P: {si: 0.8 to 9 kN by 0.1, us: 200 to 2000 lb by 20, symbolic: [P, 2*P, 3*P, 5*P]}
  L_1: {si: 1.6 to 4.4 m by 0.1, us: 5 to 15 ft by 0.25, symbolic: [L_1, 2*L_1, 3*L_1]}
  L_2: {si: 1.6 to 4.4 m by 0.1, us: 5 to 15 ft by 0.5, symbolic: [L_2, 2*L_2]}
  b: {si: 150 to 300 mm by 25, us: 6 to 12 in by 1}
  t_2: {si: 40 to 120 mm by 5, us: 1.5 to 5 in by 0.25}
  E: {si: 11 GPa, us: 1.6e6 psi}
  t_1: {si: 30 to 160 mm, us: 1.2 to 6.5 in}
require: [abs(L_1 - L_2) > L_2/8]
statement: |
  Two simply supported planks with the same modulus {{ E }} and the same width {{ b }} cross at
  right angles at their midpoints, where $F$ on the upper one just touches $G$ on the lower. The
  upper plank $AB$ spans {{ L_1 }}. The lower plank $CD$ spans {{ L_2 }} and has thickness {{ t_2 }}.
  A force {{ P }} is put on the crossing. The thickness $t_1$ of the upper plank is to be such that
  all four reactions are equal.
parts:
  r: {quantity: t_1/t_2, ask: The ratio $t_1/t_2$ of the thicknesses, forms: [symbolic]}
  t_1: {quantity: t_1, ask: The thickness of the upper plank, forms: [numeric]}
  R_A: {quantity: A.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up, forms: [symbolic]}
  delta_F: {quantity: F.v, positive: down}
