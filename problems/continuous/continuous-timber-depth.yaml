title: Sizing a timber beam over two spans
difficulty: 3
forms: [numeric]
structure:
  points: {A: 0, D: L/2, B: L, C: 2*L}
  beams: [{through: [A, D, B, C], EI: E*b*h^3/12, section: {shape: rectangle, b: b, h: h}}]
  supports: {A: pin, B: roller, C: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
design:
  h:
    least_such_that: [stress.largest <= sigma_a, -D.v <= L/500]
    round_up: {si: 20 mm, us: 0.5 in}
parameters:
  q: {si: 3 to 9 kN/m by 0.2, us: 200 to 600 lb/ft by 10}
  L: {si: 3 to 5.4 m by 0.2, us: 10 to 18 ft by 0.5}
  b: {si: 80 to 140 mm by 20, us: 3.5 to 5.5 in by 1}
  E: {si: 9 to 12 GPa by 1, us: 1300 to 1800 ksi by 100}
  sigma_a: {si: 9 to 14 MPa by 1, us: 1300 to 2000 psi by 100}
  h: {si: 160 to 400 mm, us: 6 to 16 in}
statement: |
  A timber beam $AC$ is continuous over two spans, each {{ L }} long, and carries a uniform load
  {{ q }}. Its section is a rectangle of width {{ b }} and depth $h$. The bending stress may not
  exceed {{ sigma_a }}, and the middle $D$ of a span may deflect by at most $L/500$.
parts:
  M_B: {quantity: B.moment, positive: hogging}
  h_min: {quantity: h, before_rounding: true, ask: The least depth that keeps within both limits}
  h: {quantity: h, ask: The depth to order}
  sigma: {quantity: stress.largest, ask: The largest bending stress with that depth}
  delta_D: {quantity: D.v, positive: down, ask: The deflection at $D$ with that depth}
