title: End couples that cancel the sag at midspan
difficulty: 2
structure:
  points: {A: 0, C: a/2, B: a}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads:
    - {type: distributed, from: A, to: B, down: w}
    - {type: moment, at: A, ccw: M_0}
    - {type: moment, at: B, cw: M_0}
design:
  M_0: {such_that: C.v = 0}
parameters:
  w: {si: 4 to 48 kN/m by 0.5, us: 0.3 to 3.6 kip/ft by 0.05, symbolic: [w, 2*w, 3*w, 4*w, 5*w]}
  a: {si: 2.4 to 9.6 m by 0.2, us: 8 to 32 ft by 0.5, symbolic: [a, 2*a, 3*a]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 300e6 mm^4 by 10e6, us: 80 to 720 in^4 by 20}
  M_0: {si: 4 to 400 kN*m, us: 3 to 300 kip*ft}
statement: |
  A simple beam $AB$ of span {{ a }} sags under a uniform load of intensity {{ w }}. Two equal and
  opposite couples $M_0$ are then applied to its ends, as shown, and raised until the midpoint $C$
  is back on the line of the supports. The flexural rigidity $EI$ is constant.
parts:
  M_0: {quantity: M_0, ask: The size of the couples}
  M_C: {quantity: C.moment, positive: sagging}
  theta_A: {quantity: A.slope, positive: ccw}
