title: Propped cantilever with a force at midspan
difficulty: 2
method: moment-equation
mirror: true
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 20 to 160 kN by 1, us: 5 to 40 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P, 5*P]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [delta_max > L/2000]
statement: |
  A hoist hangs from the midpoint $C$ of beam $AB$ and pulls down on it with a force {{ P }}. The
  beam is fixed at $A$, rests on a roller at $B$ and spans {{ L }}. {% if numeric %}The section is
  {{ section }} in steel, with {{ E }} and {{ I }}, and the beam's own weight may be
  neglected.{% else %}The beam is prismatic, with flexural rigidity $EI$.{% endif %}
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_max: {quantity: v.largest}
  x_max: {quantity: v.largest.x, weight: 0.5}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  v_CB: {quantity: C-B.v, forms: [symbolic]}
  theta_CB: {quantity: C-B.slope, forms: [symbolic]}
  M_diagram: {quantity: M.diagram, forms: [numeric]}
