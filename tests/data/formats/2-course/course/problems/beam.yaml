title: A propped beam
structure:
  points:
    A: 0
    B: L
  beams:
  - through:
    - A
    - B
    EI: E*I
  supports:
    A: fixed
    B: roller
  loads:
  - type: distributed
    from: A
    to: B
    down: q
parameters:
  q:
    si: 12 kN/m
  L:
    si: 4 m
  E:
    si: 200 GPa
  I:
    si: 100e6 mm^4
statement: A beam.
parts:
  R_B: B.Fy
  R_A: A.Fy
  d: v.largest
  M: M.diagram
