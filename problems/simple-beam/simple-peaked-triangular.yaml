title: Simple beam under a load that peaks at midspan
difficulty: 2
method: moment-equation
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads:
    - {type: distributed, from: A, to: C, down: [0, q_0]}
    - {type: distributed, from: C, to: B, down: [q_0, 0]}
parameters:
  q_0:
    si: 6 to 48 kN/m by 0.5
    us: 0.4 to 3.6 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [delta_C > L/800]
statement: |
  Beam $AB$ is simply supported over an opening of width {{ L }} and carries a gable wall. The load
  rises linearly from zero at each support to intensity {{ q_0 }} at the midpoint $C$.
  {% if numeric %}The section is {{ section }} in steel, with {{ E }} and {{ I }}, and the beam's
  own weight may be neglected.{% else %}The beam is prismatic, with flexural rigidity
  $EI$.{% endif %}
parts:
  delta_C: {quantity: C.v, positive: down}
  theta_A: {quantity: A.slope, positive: cw}
  M_pos: {quantity: M.max}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  V_diagram: {quantity: V.diagram}
