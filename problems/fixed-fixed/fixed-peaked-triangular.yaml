title: Fixed-fixed beam under a load that peaks at midspan
difficulty: 2
method: superposition
redundants: [A.M, B.M]
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: fixed}
  loads:
    - {type: distributed, from: A, to: C, down: [0, q_0]}
    - {type: distributed, from: C, to: B, down: [q_0, 0]}
parameters:
  q_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 4 to 11 m by 0.2, us: 13 to 36 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_C > L/2000]
statement: |
  Lintel $AB$ is built in at both ends and spans {{ L }}. The masonry above it gives a load that
  rises linearly from zero at each end to intensity {{ q_0 }} at the midpoint $C$. The lintel's
  flexural rigidity $EI$ is constant.
parts:
  M_A: {quantity: A.M, positive: ccw}
  M_B: {quantity: B.M, positive: ccw}
  R_A: {quantity: A.Fy, positive: up}
  M_pos: {quantity: M.max}
  x_1: {quantity: inflection.1, weight: 0.5}
  x_2: {quantity: inflection.2, weight: 0.5}
  delta_C: {quantity: C.v, positive: down}
