title: Frame pinned at both ends
difficulty: 3
method: superposition
redundants: [C.Fx]
mirror: true
structure:
  points: {A: [0, 0], D: [0, L/2], B: [0, L], C: [L_2, L]}
  beams:
    - {through: [A, D, B], EI: E*I}
    - {through: [B, C], EI: E*I}
  supports: {A: pin, C: pin}
  loads: [{type: force, at: D, right: P}]
parameters:
  P: {si: 20 to 160 kN by 1, us: 5 to 40 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 3 to 6 m by 0.2, us: 10 to 20 ft by 1, symbolic: [L, 2*L]}
  L_2: {si: 2.4 to 8 m by 0.2, us: 8 to 26 ft by 1, symbolic: [L, 2*L, 3*L/2, 3*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [3*L/4 <= L_2 <= 2*L, abs(theta_B) > 0.001]
statement: |
  Frame $ABC$ is pinned to supports at $A$ and $C$, and its corner $B$ is a rigid joint. The upright
  $AB$ has height {{ L }} and the level member $BC$ has length {{ L_2 }}. At $D$, the midpoint of
  $AB$, a horizontal force {{ P }} acts to the {{ right }}. Both members have flexural rigidity
  $EI$, and their changes of length may be neglected.
parts:
  H_C: {quantity: C.Fx, positive: right}
  R_C: {quantity: C.Fy, positive: up}
  H_A: {quantity: A.Fx, positive: right}
  R_A: {quantity: A.Fy, positive: up}
  M_max: {quantity: M.largest, ask: The largest bending moment in the frame}
  theta_B: {quantity: B.slope, positive: ccw}
