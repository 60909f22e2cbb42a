title: The depth of a built-in joist
forms: [numeric]
define: {I: b*h^3/12}
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I, section: {shape: rectangle, b: b, h: h}}]
  supports: {A: fixed, B: fixed}
  loads: [{type: distributed, from: A, to: B, down: q}]
# The student finds h, so its range says only where it should come out.
design:
  h: {least_such_that: [stress.largest <= sigma_a], round_up: 20 mm}
parameters:
  q: 3 to 8 kN/m by 0.5
  L: 3 to 5 m by 0.25
  b: 100 mm
  h: 100 to 400 mm
  sigma_a: 10 MPa
  E: 11 GPa
statement: |
  A timber joist $AB$, {{ L }} long and {{ b }} wide, is built in at both ends. It carries a uniform
  load {{ q }}, and its bending stress may not exceed {{ sigma_a }}.
parts:
  M_A: {quantity: A.moment, positive: hogging}
  h: {quantity: h, ask: The depth to order}
