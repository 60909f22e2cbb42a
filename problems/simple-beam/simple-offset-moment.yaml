title: Simple beam with a couple off centre
difficulty: 3
method: moment-equation
mirror: true
define: {b: L - a}
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads: [{type: moment, at: C, ccw: M_0}]
parameters:
  M_0: {si: 30 to 280 kN*m by 2, us: 22 to 200 kip*ft by 2, symbolic: [M_0, 2*M_0, 3*M_0, 4*M_0]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L]}
  a: {si: 0.8 to 7 m by 0.1, us: 2.5 to 24 ft by 0.5, symbolic: [a, L/3, 2*L/3, L/4, 3*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [L/5 <= a <= 4*L/5, abs(a - b) >= 0.3*L, abs(delta_C) > L/2000]
statement: |
  An arm welded to beam $AB$ at $C$ applies a {{ counterclockwise }} couple {{ M_0 }}. Point $C$
  lies at distances {{ a }} from $A$ and {{ b }} from $B$, and the span is {{ L }}. The pin at $A$
  and the roller at $B$ both keep the beam from moving up or down. The beam has the same flexural
  rigidity $EI$ throughout.
parts:
  theta_A: {quantity: A.slope, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  delta_C: {quantity: C.v, positive: down}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  M: {quantity: M.ordinates, forms: [numeric]}
