title: The lightest section for a propped cantilever
difficulty: 3
forms: [numeric]
mirror: true
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: fixed, B: roller}
  loads:
    - {type: distributed, from: A, to: B, down: q}
    - {type: force, at: C, down: P}
design:
  shape: {lightest_such_that: [stress.largest <= sigma_a, -C.v <= L/600]}
parameters:
  q: {si: 4 to 16 kN/m by 0.5, us: 0.3 to 1.1 kip/ft by 0.05}
  P: {si: 10 to 60 kN by 2, us: 2 to 14 kip by 0.5}
  L: {si: 4.5 to 8 m by 0.25, us: 15 to 26 ft by 1}
  E: {si: 200 GPa, us: 29000 ksi}
  sigma_a: {si: 140 to 170 MPa by 5, us: 20 to 24 ksi by 1}
  shape: {table: steel-beam, gives: {I: I, S: S}}
statement: |
  A steel beam $AB$, of length {{ L }}, is fixed at $A$ and rests on a roller at $B$. It carries a
  uniform load {{ q }}, which includes its own weight, and a force {{ P }} at its middle $C$. The
  bending stress may not exceed {{ sigma_a }}, and $C$ may deflect by at most $L/600$.
parts:
  R_B: {quantity: B.Fy, positive: up}
  M_A: {quantity: A.moment, positive: hogging}
  section: {quantity: shape, ask: The lightest section that keeps within both limits}
  sigma: {quantity: stress.largest, ask: The largest bending stress in that section}
  delta_C: {quantity: C.v, positive: down, ask: The deflection at $C$ with that section}
