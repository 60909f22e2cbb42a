title: Fixed-fixed beam under a uniform load
difficulty: 1
method: load-equation
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: fixed}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 4 to 11 m by 0.2, us: 13 to 36 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [delta_C > L/2500]
statement: |
  A floor beam $AB$ is built into walls at both ends and carries a uniform load of intensity {{ q }}
  over its clear span {{ L }}. Point $C$ is at midspan. {% if numeric %}The load includes the weight
  of the beam, which is the steel shape {{ section }} with {{ E }} and {{ I }}.{% else %}The
  flexural rigidity $EI$ is constant.{% endif %}
parts:
  M_A: {quantity: A.M, positive: ccw}
  M_B: {quantity: B.M, positive: ccw}
  R_A: {quantity: A.Fy, positive: up}
  delta_C: {quantity: C.v, positive: down}
  V_x: {quantity: A-C.V, forms: [symbolic]}
  M_x: {quantity: A-C.M, forms: [symbolic]}
  theta: {quantity: A-C.slope, forms: [symbolic]}
  v: {quantity: A-C.v, forms: [symbolic]}
  M_diagram: {quantity: M.diagram, forms: [numeric]}
