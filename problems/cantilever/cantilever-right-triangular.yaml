title: Cantilever with a load that grows from its free end
difficulty: 2
method: moment-equation
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {B: fixed}
  loads: [{type: distributed, from: A, to: B, down: [0, w_0]}]
parameters:
  w_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [w_0, 2*w_0, 3*w_0, 4*w_0, 5*w_0]
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_A > L/800]
statement: |
  Cantilever $AB$, of length {{ L }}, is free at its left end $A$ and fixed at its right end $B$.
  The load grows linearly from zero at $A$ to intensity {{ w_0 }} at $B$. The flexural rigidity $EI$
  is constant.
parts:
  delta_A: {quantity: A.v, positive: down}
  theta_A: {quantity: A.slope, positive: ccw}
  v: {quantity: A-B.v, forms: [symbolic]}
  C_1: {quantity: A-B.slope.constant}
  C_2: {quantity: A-B.v.constant}
