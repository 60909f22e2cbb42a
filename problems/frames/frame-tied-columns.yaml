title: Two columns tied at their tops
difficulty: 3
method: slope-deflection
mirror: true
structure:
  points: {A: [0, h_2 - h], B: [0, h_2], C: [L, h_2], D: [L, 0]}
  beams:
    - {through: [A, B], EI: EI}
    - {through: [D, C], EI: EI}
  supports: {A: fixed, D: fixed}
  links:
    tie: {type: rod, ends: [B, C], EA: EA}
  loads: [{type: force, at: C, right: P}]
assume: [h < h_2]
parameters:
  P: {si: 20 to 70 kN by 1, us: 5 to 16 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P]}
  h: {si: 3 to 4.6 m by 0.2, us: 10 to 15 ft by 0.5, symbolic: [h, 2*h]}
  h_2: {si: 4.4 to 7 m by 0.2, us: 14 to 23 ft by 0.5, symbolic: [3*h/2, 2*h, 4*h/3]}
  L: {si: 4 to 8 m by 0.5, us: 14 to 26 ft by 1, symbolic: [L, 2*L]}
  EI: {si: 60 to 160 MN*m^2 by 5, us: 150000 to 400000 kip*ft^2 by 10000}
  EA: {si: 30 to 90 MN by 2, us: 7000 to 20000 kip by 500}
require: [h_2 >= 1.25*h]
statement: |
  Columns $AB$ and $DC$ are fixed at their feet, and have heights {{ h }} and {{ h_2 }}. Each has
  flexural rigidity {{ EI }}. Their tops are level, and a pin-ended tie of length {{ L }} and axial
  rigidity {{ EA }} joins them. A force {{ P }} pulls $C$ to the {{ right }}.
parts:
  Delta_B: {quantity: B.u, positive: right}
  Delta_C: {quantity: C.u, positive: right}
  T: {quantity: tie.N, positive: tension}
  M_AB: {quantity: A.moment.B, positive: cw}
  M_DC: {quantity: D.moment.C, positive: cw}
