# Every mapping and every list of choices that no problem of the bank has.
title: Many keys
structure:
  points: {A: 0, B: L, C: 2*L, D: 3*L, E: [3*L, L], F: 4*L}
  beams:
    - through: [A, B, C, D]
      EI: E*I
      section: [{shape: circle, d: d}, {shape: tube, d: d, d_inner: d/2}, {shape: rectangle, b: d, h: d}]
    - {through: [D, F], EI: E*I}
  supports: {A: fixed, E: pin}
  links: {spring: {type: spring, ends: [D, E], k: k}}
  loads: [{type: force, at: B, down: P}]
parameters:
  L: {si: 2 m, us: 6 ft, dimension: length}
  P: {si: 2 kN, us: 1 kip}
  k: {si: 200 kN/m, us: 1 kip/in}
  E: {si: 200 GPa, us: 29000 ksi}
  bar:
    table:
      si: {units: {I: mm^4, d: mm}, rows: {thick: {I: 9e7, d: 200}}}
      us: {units: {I: in^4, d: in}, rows: {thick: {I: 200, d: 8}}}
    gives: {I: I, d: d}
    among: {si: [thick], us: [thick]}
forms: [numeric, symbolic]
hints: {degree: Count the reactions.}
statement: A beam.
picture: {file: beam.svg, alt: A line}
parts:
  v_B: {quantity: B.v, unit: {si: mm}, forms: [numeric]}
  R_A: A.Fy
