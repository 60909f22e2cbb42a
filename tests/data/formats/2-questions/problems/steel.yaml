title: A steel beam
forms: [numeric]
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: pin, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  L: 4 m
  q: 20 kN/m
  E: 200 GPa
  s: 160 MPa
  shape:
    gives: {I: I, S: S}
    table:
      si:
        units: {I: mm^4, S: mm^3, mass: kg/m}
        rows:
          Small: {I: 20e6, S: 200e3, mass: 20}
          Medium: {I: 40e6, S: 320e3, mass: 30}
          Large: {I: 60e6, S: 400e3, mass: 40}
design:
  shape: {lightest_such_that: [stress.largest <= s]}
statement: The stress may reach {{ s }}.
parts:
  section: {quantity: shape, ask: The lightest section that will do}
