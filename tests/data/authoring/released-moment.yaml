title: Stepped propped cantilever
structure:
  points: {A: 0, C: a, B: 2*a}
  beams: [{through: [A, C, B], EI: [2*EI, EI]}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters:
  a: {si: 2.5 to 3.5 m by 0.1}
  P: {si: 45 to 65 kN by 1}
  EI: {si: 800 to 1000 kN*m^2 by 50}
redundants: [C.moment]
statement: |
  Beam $AB$ is clamped at $A$ and has a roller at $B$. Each half is {{ a }} long; $CB$ has stiffness {{ EI }} and $AC$ twice that.
  A force {{ P }} acts at $C$. Solve by putting a hinge at $C$.
parts:
  n: degree
  phi_left: {quantity: C.slope.A, released: [C.moment]}
  phi_right: {quantity: C.slope.B, released: [C.moment]}
  M_C: C.moment
  B_v: B.Fy
  A_v: A.Fy
  A_m: A.M
  w_C: {quantity: C.v, positive: down}
  phi_C: {quantity: C.slope, positive: cw}
limits: {strain: 0.0061, deflection: 0.03, slope: 0.108}
