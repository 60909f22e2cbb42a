title: Simple beam loaded on its right half
difficulty: 2
method: moment-equation
structure:
  points: {A: 0, B: L, C: 2*L}
  beams: [{through: [A, B, C], EI: E*I}]
  supports: {A: pin, C: roller}
  loads: [{type: distributed, from: B, to: C, down: w}]
parameters:
  w: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [w, 2*w, 3*w, 4*w, 5*w]}
  L: {si: 1.6 to 5 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_B > L/400]
statement: |
  Beam $ABC$ has a pin at $A$ and a roller at $C$. Its halves $AB$ and $BC$ each have length
  {{ L }}, and only the right half is loaded, with uniform intensity {{ w }}. The beam has the same
  flexural rigidity $EI$ throughout.
parts:
  R_A: {quantity: A.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
  n: {quantity: degree, weight: 0.5}
  delta_B: {quantity: B.v, positive: down}
  v_AB: {quantity: A-B.v, forms: [symbolic]}
  v_BC: {quantity: B-C.v, forms: [symbolic]}
  C_1: {quantity: A-B.slope.constant}
