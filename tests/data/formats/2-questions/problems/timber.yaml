title: A joist
forms: [numeric]
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*b*h^3/12, section: {shape: rectangle, b: b, h: h}}]
  supports: {A: pin, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters: {L: 4 m, q: 4 kN/m, E: 12 GPa, b: 100 mm, s: 9 MPa, h: 100 to 400 mm}
design:
  h: {least_such_that: [stress.largest <= s], round_up: 20 mm}
statement: The stress may reach {{ s }}.
parts:
  h: {quantity: h, ask: The depth to order}
  sigma: stress.largest
