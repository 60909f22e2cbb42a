title: Propped cantilever whose prop settles
difficulty: 2
method: moment-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: fixed, B: {type: roller, settlement: delta_B}}
parameters:
  delta_B:
    si: 6 to 40 mm by 1
    us: 0.25 to 1.6 in by 0.05
    symbolic: [delta_B, 2*delta_B, 3*delta_B, 4*delta_B]
  L: {si: 3 to 8 m by 0.1, us: 10 to 26 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I, S: S}}
require: [sigma_max > E/3500]
statement: |
  Beam $AB$, of length {{ L }}, is built into a wall at $A$ and carries no load. It is level and
  free of stress until the footing under $B$ settles by {{ delta_B }}. The roller at $B$ holds the
  beam to the footing, so that end goes down with it. {% if numeric %}The beam is the steel shape
  {{ section }}, whose own weight may be neglected. It{% else %}The beam{% endif %} has modulus of
  elasticity {{ E }}, moment of inertia {{ I }} and section modulus {{ S }}.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  sigma_max: {quantity: stress.largest}
  theta: {quantity: A-B.slope, forms: [symbolic]}
  v: {quantity: A-B.v, forms: [symbolic]}
  M_diagram: {quantity: M.diagram}
